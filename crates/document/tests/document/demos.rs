//! The scripts that ship with the program.

use diedro_assets::{DEMOS, EXAMPLES};
use diedro_booleans::geometric_faults;

use crate::*;

fn shipped(name: &str) -> Document {
    document(DEMOS.iter().chain(EXAMPLES).find(|script| script.name == name).unwrap().text)
}

#[test]
fn every_script_gives_sound_solids_and_no_warning() {
    for script in DEMOS.iter().chain(EXAMPLES) {
        let mut document = Document::new();
        assert_eq!(run(&mut document, script.text).warnings, [""; 0], "{}", script.name);
        assert!(!document.bodies().is_empty());
        for body in document.bodies() {
            assert!(volume(&document, body.name()) > 0.0);
            assert_eq!(geometric_faults(body.solid()), [], "{}", script.name);
        }
    }
}

#[test]
fn the_demos_are_what_they_say() {
    let welcome = shipped("welcome");
    assert_close(volume(&welcome, "subtraction") + volume(&welcome, "intersection"), 64_000.0);
    assert_close(volume(&shipped("two-cubes"), "notched"), 56_000.0);
    assert_eq!(measure(&shipped("drilled-block"), "drilled").counts.genus, 3);
    assert_eq!(measure(&shipped("torus-and-box"), "common").counts.genus, 1);
    let smooth = 8.0 * (2.0 - 2f64.sqrt()) * 8000.0;
    assert!((volume(&shipped("three-cylinders"), "steinmetz") / smooth - 1.0).abs() < 2e-3);
    let closed = measure(&shipped("voids"), "closed").counts;
    assert_eq!((closed.regions, closed.shells), (2, 4));
    // The bore, two bolt holes, four screw holes and the grease hole.
    let housing = measure(&shipped("pillow-block"), "housing").counts;
    assert_eq!((housing.regions, housing.genus), (1, 8));
}

#[test]
fn the_examples_match_their_drawings_and_follow_their_parameters() {
    assert_close(volume(&shipped("t-beam"), "beam"), (100.0 * 20.0 + 80.0 * 20.0) * 300.0);
    let cases = [
        ("flange", "edit 5 value=6", [9, 7]),
        ("pulley", "edit 5 value=4", [6, 5]),
        ("bracket", "edit 1 value=80", [4, 4]),
        ("spring", "edit 4 value=3", [0, 0]),
    ];
    for (name, edit, holes) in cases {
        let mut document = shipped(name);
        let before = measure(&document, name);
        assert_eq!(run(&mut document, edit).warnings, [""; 0], "{name}");
        let after = measure(&document, name);
        assert_eq!(
            [&before, &after].map(|part| (part.counts.regions, part.counts.genus)),
            holes.map(|genus| (1, genus))
        );
        assert_ne!(before.volume, after.volume);
    }
    // Six turns, less a little for the ground ends.
    let coil = disc(2.0, 16) * 15.0 * 48.0 * (2.0 * PI / 48.0).sin();
    assert!((5.8..6.0).contains(&(volume(&shipped("spring"), "spring") / coil)));
}
