//! Cameras, the section plane, the demos, and a window at rest.

use std::sync::Arc;

use diedro_render::View;
use egui::{Event, Key, MouseWheelUnit, PointerButton, vec2};

use super::driver::Driver;

#[test]
fn function_keys_choose_the_views() {
    let mut app = Driver::new();
    for (key, view) in [Key::F1, Key::F2, Key::F3, Key::F4].into_iter().zip(View::ALL) {
        app.press(key);
        assert_eq!(
            View::ALL.map(|other| app.editor().cameras.rect(other).is_some()),
            View::ALL.map(|other| other == view)
        );
    }
    app.press(Key::F5);
    assert!(View::ALL.iter().all(|&view| app.editor().cameras.rect(view).is_some()));
}

#[test]
fn zoom_keeps_the_point_under_the_cursor() {
    let mut app = Driver::with_script("a = box size=10");
    for view in [View::Top, View::Perspective] {
        let (corner, height) = (app.at(view, [8.0, 2.0, 10.0]), app.editor().cameras.get(view).height);
        app.hover(corner);
        let (unit, source) = (MouseWheelUnit::Line, egui::MouseWheelSource::Wheel);
        app.send(Event::MouseWheel {
            unit,
            delta: vec2(0.0, 3.0),
            phase: egui::TouchPhase::Move,
            source,
            modifiers: Default::default(),
        });
        app.harness.run();
        assert!(app.editor().cameras.get(view).height < 0.8 * height);
        assert!(app.at(view, [8.0, 2.0, 10.0]).distance(corner) < 0.1);
    }
}

#[test]
fn the_right_button_orbits_and_the_middle_one_pans() {
    let mut app = Driver::with_script("a = box size=10");
    let (from, before) = (app.at(View::Perspective, [5.0; 3]), *app.editor().cameras.get(View::Perspective));
    app.drag_with(PointerButton::Secondary, from, from + vec2(60.0, 0.0));
    assert!(app.editor().cameras.get(View::Perspective).yaw < before.yaw - 0.2);
    app.drag_with(PointerButton::Middle, from, from + vec2(0.0, 40.0));
    assert!(app.at(View::Perspective, [5.0; 3]).y > from.y + 30.0 && app.editor().selection.is_empty());
    app.press(Key::Home);
    assert!(app.at(View::Perspective, [5.0; 3]).distance(from) < 0.1);
}

#[test]
fn the_views_follow_a_model_that_outgrows_them() {
    let mut app = Driver::with_script("a = box size=10");
    app.click("More");
    app.click("Linear pattern");
    app.fill("Step X", "100");
    app.press(Key::Enter);
    app.press(Key::Escape);
    app.click_point(View::Top, [205.0, 5.0, 10.0]);
    assert!(!app.editor().selection.is_empty());
}

#[test]
fn the_section_plane_measures_a_void() {
    let mut app = Driver::with_script("a = box size=10\nb = box size=4 at=3,3,3\nsubtract a b");
    app.click("Section");
    app.click("Section properties");
    app.assert_figures("Area", &[84.0]);
    app.assert_figures("Second moment Ixx", &[(1e4 - 256.0) / 12.0]);
}

#[test]
fn an_edit_prepares_only_the_solid_it_changes() {
    let mut app = Driver::with_script("a = box size=10\nb = box size=4 at=20,0,0");
    let before = app.editor().stage().scene.clone();
    app.command("move b by=1,0,0");
    let kept = before
        .bodies
        .iter()
        .zip(&app.editor().stage().scene.bodies)
        .map(|(old, new)| Arc::ptr_eq(&old.mesh, &new.mesh));
    assert_eq!(kept.collect::<Vec<_>>(), [true, false]);
}

#[test]
fn an_idle_window_asks_for_no_frames() {
    let mut app = Driver::with_script("a = box size=10\nb = box size=4 at=3,3,10");
    for label in ["Solid a", "Section", "Subtract", "Cylinder", "Step 2: b", "Size X", "Command"] {
        app.click(label);
        app.hover(app.at(View::Top, [1.0, 1.0, 10.0]));
        app.harness.run_steps(40);
        let delay = app.harness.output().viewport_output[&egui::ViewportId::ROOT].repaint_delay;
        assert_eq!(delay, std::time::Duration::MAX, "after {label}: {:?}", app.harness.ctx.repaint_causes());
    }
}

#[test]
fn every_demo_opens_from_the_menu() {
    let mut app = Driver::new();
    for demo in crate::app::files::demos() {
        app.click("Demos");
        app.click(demo.title);
        assert_eq!((app.modeler().tab().title.as_str(), app.modeler().tabs.len()), (demo.title, 1));
        assert!(app.figures("Volume")[0] > 0.0);
    }
}
