//! The workbench, used with the pointer and the keys.

use diedro_kernel::EulerKind;
use diedro_render::View;
use egui::{Key, Modifiers};

use super::driver::Driver;

const CUBE: &str = "cube = box size=20,20,20\n";
const TWO_CUBES: &str = "a = box size=20,20,20\nb = box size=20,20,20 at=10,10,10\n";

fn workbench(mut driver: Driver) -> Driver {
    driver.click("Topology");
    driver
}

/// Checks the operators that are enabled, and the numbers in the Euler-Poincaré equation.
#[track_caller]
fn assert_state(driver: &Driver, enabled: &[&str], equation: &str) {
    let names = EulerKind::ALL.map(|kind| kind.to_string());
    assert_eq!(names.iter().filter(|name| driver.is_enabled(name)).collect::<Vec<_>>(), enabled);
    assert_shows(driver, equation);
}

#[track_caller]
fn assert_shows(driver: &Driver, text: &str) {
    assert!(driver.shows(text), "no {text:?} among {:#?}", driver.labels());
}

/// Clicks the widget whose label starts so.
fn click_starting(driver: &mut Driver, start: &str) {
    let label = driver.labels().into_iter().find(|label| label.starts_with(start));
    driver.click(&label.unwrap_or_else(|| panic!("no {start:?} among {:#?}", driver.labels())));
}

/// The text of the structure diagram's box for a level.
fn record(driver: &Driver, level: &str) -> String {
    let is_record = |label: &String| label.starts_with(&format!("{level} ")) && label.contains(": ");
    driver.labels().into_iter().find(is_record).unwrap()
}

#[test]
fn a_triangle_is_built_by_clicking_and_undone() {
    let mut driver = workbench(Driver::new());
    assert_state(&driver, &["MVFS"], "0 − 0 + 0 − 0 = 2 (0 − 0)");
    driver.click_point(View::Top, [-20.0, -20.0, 0.0]);
    driver.click("MVFS");
    assert_state(&driver, &["KVFS"], "1 − 0 + 1 − 0 = 2 (1 − 0)");

    driver.click_point(View::Top, [20.0, -20.0, 0.0]);
    assert_state(&driver, &["MVFS", "KVFS", "MEV"], "1 − 0 + 1 − 0 = 2 (1 − 0)");
    driver.click("MEV");
    assert_state(&driver, &["KEV"], "2 − 1 + 1 − 0 = 2 (1 − 0)");

    driver.click_point(View::Top, [0.0, 20.0, 0.0]);
    assert_state(&driver, &["MVFS", "MEV", "KEV"], "2 − 1 + 1 − 0 = 2 (1 − 0)");
    driver.click("MEV");
    assert_state(&driver, &["KEV"], "3 − 2 + 1 − 0 = 2 (1 − 0)");

    driver.holding(Modifiers::SHIFT, |driver| driver.click_point(View::Top, [-20.0, -20.0, 0.0]));
    assert_state(&driver, &["MEF"], "Selected: vertex v3, vertex v1");
    driver.click("MEF");
    assert_state(&driver, &[], "3 − 3 + 2 − 0 = 2 (1 − 0)");
    let solid = driver.editor().document().bodies()[0].solid();
    let corners: Vec<_> = solid.vertices().map(|vertex| vertex.point().to_array()).collect();
    assert_eq!(corners, [[-20.0, -20.0, 0.0], [20.0, -20.0, 0.0], [0.0, 20.0, 0.0]]);
    driver.click_point(View::Top, [0.0, -20.0, 0.0]);
    assert_state(&driver, &["KEV", "KEF"], "Selected: edge e1");

    for equation in ["3 − 2 + 1 − 0 =", "2 − 1 + 1 − 0 =", "1 − 0 + 1 − 0 =", "0 − 0 + 0 − 0 ="] {
        driver.click("Undo");
        assert_shows(&driver, equation);
    }
    assert!(driver.editor().document().bodies().is_empty() && !driver.is_enabled("Undo"));
    driver.click("Redo");
    assert_state(&driver, &["KVFS"], "1 − 0 + 1 − 0 = 2 (1 − 0)");
}

/// Clicks an operator, and checks the equation after it, after Undo and after Redo.
#[track_caller]
fn assert_applies(driver: &mut Driver, operator: &str, before: &str, after: &str) {
    assert!(driver.is_enabled(operator), "{operator} is off among {:#?}", driver.labels());
    for (button, equation) in [(operator, after), ("Undo", before), ("Redo", after)] {
        driver.click(button);
        assert_shows(driver, equation);
    }
}

/// Selects what is at these points, and nothing else.
fn select(driver: &mut Driver, points: &[(View, [f64; 3])]) {
    if !driver.shows("Nothing is selected.") {
        driver.press(Key::Escape);
    }
    for &(view, point) in points {
        driver.holding(Modifiers::SHIFT, |driver| driver.click_point(view, point));
    }
}

#[test]
fn each_operator_and_its_inverse_are_applied_by_their_buttons() {
    const PLAIN: &str = "8 − 12 + 6 − 0 = 2 (1 − 0)";
    let mut driver = workbench(Driver::with_script(CUBE));
    let top = |x, y| (View::Top, [x, y, 20.0]);
    let (corner, inner, front) = (top(0.0, 0.0), top(10.0, 10.0), (View::Front, [5.0, 0.0, 5.0]));
    let driver = &mut driver;

    select(driver, &[corner, top(20.0, 20.0)]);
    assert_applies(driver, "MEF", PLAIN, "8 − 13 + 7 − 0 = 2 (1 − 0)");
    select(driver, &[inner]);
    assert_applies(driver, "KEF", "8 − 13 + 7 − 0 = 2 (1 − 0)", PLAIN);

    let (wire, ring) = ("9 − 13 + 6 − 0 = 2 (1 − 0)", "9 − 12 + 6 − 1 = 2 (1 − 0)");
    select(driver, &[corner]);
    driver.click_point(inner.0, inner.1);
    assert_applies(driver, "MEV", PLAIN, wire);
    select(driver, &[top(5.0, 5.0)]);
    assert_applies(driver, "KEMR", wire, ring);
    select(driver, &[corner, inner]);
    assert_applies(driver, "MEKR", ring, wire);
    select(driver, &[inner]);
    assert_applies(driver, "KEV", wire, PLAIN);

    let handle = "8 − 12 + 5 − 1 = 2 (1 − 1)";
    select(driver, &[inner, front]);
    assert_applies(driver, "KFMRH", PLAIN, handle);
    select(driver, &[top(20.0, 20.0)]);
    assert_applies(driver, "MFKRH", handle, PLAIN);

    // A lone vertex's face has no area to click, so it is reached through the structure diagram.
    let two_shells = "9 − 12 + 7 − 0 = 2 (2 − 0)";
    driver.click("Place");
    driver.click_point(inner.0, inner.1);
    assert_applies(driver, "MVFS", PLAIN, two_shells);
    select(driver, &[inner]);
    let face = record(driver, "Face");
    driver.click(&face);
    driver.holding(Modifiers::SHIFT, |driver| driver.click_point(View::Top, [15.0, 5.0, 20.0]));
    assert_applies(driver, "KSFMR", two_shells, ring);
    select(driver, &[inner]);
    assert_applies(driver, "MSFKR", ring, two_shells);
    select(driver, &[inner]);
    assert_applies(driver, "KVFS", two_shells, PLAIN);
}

#[test]
fn a_disabled_operator_says_what_it_needs() {
    let mut driver = workbench(Driver::with_script(CUBE));
    driver.click_point(View::Top, [10.0, 0.0, 20.0]);
    driver.hover(driver.widget("KEMR").rect().center());
    driver.wait_until(|driver| driver.shows("KEMR needs an edge with the same loop on both sides, but edge"));
}

#[test]
fn a_lamina_is_swept_into_a_solid_and_an_edge_is_drawn_on_its_face() {
    let lamina = "a = mvfs at=0,0,0\nmev a from=v1 to=40,0,0\nmev a from=v2 to=0,40,0\nmef a from=v3 to=v1\n";
    let mut driver = workbench(Driver::with_script(lamina));
    driver.click_point(View::Top, [10.0, 10.0, 0.0]);
    driver.click("Sweep");
    assert_shows(&driver, "6 − 9 + 5 − 0 = 2 (1 − 0)");
    let volume = driver.editor().stage().volume(crate::editor::body_id("a"));
    assert!((volume.unwrap() - 8000.0).abs() < 1e-9);

    driver.click_point(View::Top, [0.0, 0.0, 10.0]);
    driver.click_point(View::Top, [10.0, 10.0, 10.0]);
    driver.click("MEV");
    assert_shows(&driver, "Vertex v7: 10, 10, 10");
    driver.click_point(View::Top, [5.0, 5.0, 10.0]);
    driver.click("KEMR");
    assert_shows(&driver, "7 − 9 + 5 − 1 = 2 (1 − 0)");
}

#[test]
fn the_structure_follows_the_model_and_the_model_follows_the_structure() {
    let mut driver = workbench(Driver::with_script(CUBE));
    driver.click_point(View::Top, [20.0, 20.0, 20.0]);
    assert!(record(&driver, "Vertex").ends_with(": 20, 20, 20"));
    let (face, half) = (record(&driver, "Face"), record(&driver, "Half-edge"));
    for step in 1..=4 {
        driver.click("Next half-edge");
        assert_eq!((record(&driver, "Face") == face, record(&driver, "Half-edge") == half), (true, step == 4));
    }
    click_starting(&mut driver, "Mate ");
    assert_ne!(record(&driver, "Face"), face);
    click_starting(&mut driver, "Mate ");
    assert_eq!(record(&driver, "Half-edge"), half);
    for parent in ["Selected: loop", "Selected: face"] {
        driver.click("Parent");
        assert_shows(&driver, parent);
    }
    click_starting(&mut driver, "Edge e");
    assert_state(&driver, &["KEV", "KEF"], "Selected: edge");
}

#[test]
fn previous_and_next_reach_voids_and_other_regions() {
    let script = "a = box size=9,9,9\nb = box size=3,3,3 at=3,3,3\nc = subtract a b\nd = box size=2,2,2 at=20,0,0\ne = union c d\n";
    let mut driver = workbench(Driver::with_script(script));
    assert_shows(&driver, "24 − 36 + 18 − 0 = 2 (3 − 0)");
    assert!(record(&driver, "Region").ends_with("2 shells"));
    driver.click("Next shell");
    assert!(record(&driver, "Shell").ends_with("void, 6 faces"));
    driver.click("Previous region");
    assert!(record(&driver, "Region").ends_with("1 shell") && !driver.is_enabled("Next shell"));
}

#[test]
fn the_schlegel_diagram_shares_the_selection() {
    let mut driver = workbench(Driver::with_script(CUBE));
    driver.click_point(View::Top, [10.0, 10.0, 20.0]);
    driver.click("Open this face");
    // With the top opened, the bottom is in the middle.
    driver.click("Schlegel diagram");
    let face = record(&driver, "Face");
    assert!(record(&driver, "Vertex").ends_with(", 0"));
    driver.click_point(View::Front, [10.0, 0.0, 10.0]);
    assert_ne!(record(&driver, "Face"), face);

    let ring = workbench(Driver::with_script("ring = tube radius=9 inner=4 height=3 segments=6\n"));
    assert_shows(&ring, "This shell has genus 1.");
}

#[test]
fn a_solid_is_replayed_as_euler_operators_and_the_document_stays() {
    let mut driver = workbench(Driver::with_script(CUBE));
    let revision = driver.editor().document().revision();
    driver.click("Replay");
    // One MVFS, an MEV for each other vertex and an MEF for each other face.
    assert_shows(&driver, "1 of 13");
    driver.press(Key::ArrowRight);
    assert_shows(&driver, "2 − 1 + 1 − 0 = 2 (1 − 0)");
    driver.click("Play");
    driver.wait_until(|driver| driver.shows("8 − 12 + 6 − 0 = 2 (1 − 0)"));
    driver.click("Previous step");
    assert_shows(&driver, "8 − 11 + 5 − 0 = 2 (1 − 0)");
    assert_eq!(driver.editor().document().revision(), revision);
}

#[test]
fn replay_follows_the_boolean_page_with_a_solid_and_facets_are_outlined() {
    let mut driver = workbench(Driver::with_script(TWO_CUBES));
    assert!(driver.editor().settings().facet_edges);
    driver.click("Boolean");
    driver.click("Replay");
    assert_shows(&driver, "1 of 13");
    driver.click("Leave");
    assert!(!driver.editor().settings().facet_edges);
}

/// Each half-plane's verdict with the boolean's decision on it, in alphabetical order.
fn wedge(driver: &Driver) -> [String; 4] {
    let labels = driver.labels();
    let mut rows = ["A1", "A2", "B1", "B2"].map(|tag| {
        let verdict = labels.iter().find_map(|label| label.strip_prefix(&format!("{tag} is "))).unwrap();
        let decision = ["kept", "removed"].into_iter().find(|word| labels.contains(&format!("{tag} {word}")));
        format!("{verdict}: {}", decision.unwrap())
    });
    rows.sort();
    rows
}

#[test]
fn of_two_flush_faces_the_boolean_is_shown_to_keep_one() {
    // The two tops are level, and overlap.
    let mut driver = workbench(Driver::with_script("a = box size=20,20,20\nb = box size=20,10,10 at=10,5,10\n"));
    for label in ["Boolean", "Union", "Intersection edges"] {
        driver.click(label);
    }
    let mut flush = 0;
    for _ in 0..driver.figures("Intersection edges")[0] as usize {
        let aligned: Vec<_> = wedge(&driver).into_iter().filter(|row| row.starts_with("aligned")).collect();
        if !aligned.is_empty() {
            assert_eq!((aligned.len(), aligned.iter().filter(|row| row.ends_with("kept")).count()), (2, 1));
            flush += 1;
        }
        driver.click("Next intersection edge");
    }
    assert!(flush > 0);
}

#[test]
fn a_subtraction_is_shown_stage_by_stage() {
    // The same, whether the solids are still there or a boolean has consumed them.
    for script in [TWO_CUBES.to_owned(), format!("{TWO_CUBES}c = subtract a b\n")] {
        let mut driver = workbench(Driver::with_script(&script));
        driver.click("Boolean");
        driver.click("Negation");
        assert_shows(&driver, "A − B = not (not A + B)");
        driver.press(Key::ArrowRight);
        assert_shows(&driver, "Intersection edges: 6");
        let wedges = [[15.0, 10.0, 20.0], [10.0, 15.0, 20.0]].map(|point| {
            driver.click_point(View::Top, point);
            driver.labels().into_iter().find(|label| label.starts_with("WEDGE AT EDGE")).unwrap()
        });
        assert_ne!(wedges[0], wedges[1]);
        let expected = ["inside B: removed", "inside not A: removed", "outside B: kept", "outside not A: kept"];
        assert_eq!(wedge(&driver), expected);
        driver.click("Verdicts");
        assert_shows(&driver, "Parts of A inside B: 3");
        assert_shows(&driver, "Parts of B outside not A: 3");
        driver.click("Cleaned");
        assert_shows(&driver, "14 − 21 + 9 − 0 = 2 (1 − 0)");
    }
}
