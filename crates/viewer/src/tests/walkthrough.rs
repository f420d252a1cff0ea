//! A newcomer's first two minutes, with the mouse and a few typed numbers.

use std::f64::consts::TAU;

use diedro_render::View;
use egui::Key;

use super::driver::Driver;
use super::polygon_area;

/// A faceted torus is its tube's section swept along the sides of a polygon.
fn torus_volume(major: f64, minor: f64) -> f64 {
    48.0 * (TAU / 48.0).sin() * major * polygon_area(minor, 24.0)
}

#[test]
fn from_a_box_to_an_exported_part() {
    let mut app = Driver::start(tempfile::TempDir::new().unwrap(), &[]);
    app.click("Start your own model");

    app.click("Box");
    app.fill("Size Y", "40");
    app.click_point(View::Top, [0.0, 0.0, 0.0]);
    app.assert_volume(32000.0);

    app.click("Cylinder");
    app.fill("Radius", "5");
    app.click_point(View::Perspective, [0.0, 0.0, 20.0]);
    app.assert_volume(polygon_area(5.0, 48.0) * 20.0);
    app.assert_figures("Centroid", &[0.0, 0.0, 30.0]);

    // The cylinder only stands on the box, so the tool sinks it in.
    app.click("Subtract");
    assert!(app.shows("Sink it in first"));
    app.click("Apply");
    app.assert_volume(32000.0 - polygon_area(5.0, 48.0) * 20.0);

    app.click("Torus");
    app.fill("Major", "12");
    app.fill("Minor", "4");
    app.fill("Position Z", "16");
    app.click("Add");
    app.assert_volume(torus_volume(12.0, 4.0));

    // The torus is centred on the top face and clears the hole, so its lower half is left.
    app.click("Intersect");
    app.press(Key::Enter);
    let half = torus_volume(12.0, 4.0) / 2.0;
    app.assert_volume(half);
    let moment_of_half_section = (0..12).map(|side| {
        let [a, b] = [side, side + 1].map(|corner| (TAU * f64::from(corner) / 24.0).sin() * 4.0);
        polygon_area(4.0, 24.0) / 24.0 * (a + b) / 3.0
    });
    let depth = moment_of_half_section.sum::<f64>() / (polygon_area(4.0, 24.0) / 2.0);
    app.assert_figures("Centroid", &[0.0, 0.0, 20.0 - depth]);

    // A hole out to the centre circle leaves the outer quarter, whose centroid is `depth` further out.
    app.click("cylinder1");
    app.fill("Radius", "12");
    app.press(Key::Enter);
    app.click("Done");
    app.assert_volume(half / 2.0 * (12.0 + depth) / 12.0);

    app.click("Undo");
    app.assert_volume(half);

    let (document, mesh) = (app.path("ring.diedro"), app.path("ring.stl"));
    app.shortcut(Key::S);
    app.shortcut(Key::A);
    app.type_text(document.to_str().unwrap());
    app.click("Save");
    app.shortcut(Key::W);
    assert!(!app.shows("ring.diedro"));

    app.shortcut(Key::O);
    app.click("ring.diedro");
    app.click("Open");
    app.assert_volume(half);
    assert!(app.shows("Step 2: cylinder1"));

    app.click("File");
    app.click("Export… Ctrl+E");
    app.click("Export");
    let model = diedro_formats::read(&mesh, &Default::default(), &Default::default()).unwrap();
    let volume = diedro_properties::MassProperties::of(&model.parts[0].solid).volume;
    assert!((volume / half - 1.0).abs() < 1e-6, "{volume}");
}
