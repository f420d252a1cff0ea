//! What version 0.1.0 accepted and printed still holds. Additions are allowed.
//!
//! The files in `released/0.1.0` were written by that version, or run with it. A figure in them changes only when it
//! is shown to have been wrong.

use std::fs;
use std::path::{Path, PathBuf};

use diedro_document::{Document, Spec};
use diedro_kernel::{Progress, SurfaceKind};
use serde_json::Value;

use crate::support::*;

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/released/0.1.0").join(name)
}

fn text(name: &str) -> String {
    fs::read_to_string(fixture(name)).unwrap()
}

/// The lines of a fixture that are not comments.
fn entries(name: &str) -> Vec<String> {
    text(name).lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(str::to_owned).collect()
}

fn folder_with(names: &[&str]) -> Folder {
    let folder = Folder::with(&[]);
    for name in names {
        fs::copy(fixture(name), folder.path(name)).unwrap();
    }
    folder
}

fn open(name: &str) -> Document {
    Document::open(fixture(name), &Default::default(), &Progress::new()).unwrap()
}

/// Every released key is there, with a value of the same shape and size.
#[track_caller]
fn assert_keeps(got: &Value, released: &Value, place: &str) {
    match (got, released) {
        (Value::Object(got), Value::Object(released)) => {
            for (key, value) in released {
                let got = got.get(key).unwrap_or_else(|| panic!("{place} has lost `{key}`"));
                assert_keeps(got, value, &format!("{place}.{key}"));
            }
        }
        (Value::Array(got), Value::Array(released)) if got.len() == released.len() => {
            for (index, (got, value)) in got.iter().zip(released).enumerate() {
                assert_keeps(got, value, &format!("{place}[{index}]"));
            }
        }
        (Value::Number(a), Value::Number(b)) if a.is_f64() && b.is_f64() => {
            let [a, b] = [a, b].map(|number| number.as_f64().unwrap());
            assert!((a - b).abs() <= 1e-9 * b.abs().max(1.0), "{place} is {a}, and was {b}");
        }
        _ => assert_eq!(got, released, "{place}"),
    }
}

/// The solids of a file are those of a table that the release printed.
#[track_caller]
fn assert_solids(folder: &Folder, file: &str, table: &str) {
    let rows = entries(table).into_iter().map(|row| serde_json::from_str(&row).unwrap()).collect();
    assert_keeps(&folder.json(&format!("props {file}"))["solids"], &Value::Array(rows), file);
}

#[test]
fn commands_and_flags_are_accepted() {
    let folder = folder_with(&["wedge.dro", "tetrahedron.obj"]);
    for line in entries("command-lines.txt") {
        let run = folder.run(&line);
        let needs_gpu = line.starts_with("render") && !cfg!(feature = "gui");
        assert_eq!(run.status, i32::from(needs_gpu), "{line}: {}", run.err);
    }
}

#[test]
fn json_keeps_its_keys() {
    let folder = folder_with(&["wedge.dro"]);
    for (words, released) in [("props wedge.dro", "props.json"), ("section wedge.dro --plane xy", "section.json")] {
        assert_keeps(&folder.json(words), &serde_json::from_str(&text(released)).unwrap(), released);
    }
}

#[test]
fn csv_keeps_its_columns_in_their_places() {
    let (table, released) = (folder_with(&["wedge.dro"]).out("props wedge.dro --csv"), text("props.csv"));
    let cells = |table: &str, columns: usize| -> Value {
        let cell = |cell: &str| serde_json::from_str(cell).unwrap_or_else(|_| Value::from(cell));
        table.lines().map(|line| line.split(',').take(columns).map(cell).collect::<Value>()).collect()
    };
    let columns = released.lines().next().unwrap().split(',').count();
    assert_keeps(&cells(&table, columns), &cells(&released, columns), "props.csv");
}

#[test]
fn script_commands_keep_their_defaults_and_require_nothing_new() {
    for line in entries("script-commands.txt") {
        let (name, words) = line.split_once(' ').unwrap_or((&line, ""));
        let spec = Spec::find(name).unwrap_or_else(|| panic!("`{name}` is gone"));
        for word in words.split_whitespace() {
            let (key, default) = word.split_once('=').map_or((word, None), |(key, value)| (key, Some(value)));
            let parameter = spec.parameter(key.trim_end_matches('!'));
            let parameter = parameter.unwrap_or_else(|| panic!("`{name}` has lost `{key}`"));
            assert!(default.is_none() || parameter.default == default, "the default of `{name} {key}` has changed");
        }
        for key in spec.parameters.iter().filter(|parameter| parameter.required).map(|parameter| parameter.key) {
            assert!(words.split(' ').any(|word| word == format!("{key}!")), "`{name}` now requires `{key}`");
        }
    }
}

#[test]
fn a_script_of_every_command_makes_the_same_solids() {
    assert_solids(&folder_with(&["language.dro", "tetrahedron.obj"]), "language.dro", "language.jsonl");
}

#[test]
fn a_saved_document_opens_without_the_file_that_it_imported() {
    assert_solids(&folder_with(&["stored.diedro"]), "stored.diedro", "stored.jsonl");
}

#[test]
fn a_saved_document_keeps_looks_surfaces_and_sketches() {
    let document = open("stored.diedro");
    let body = |name| document.body(name).unwrap();
    let has = |name, kind| body(name).solid().faces().any(|face| face.style().surface.kind == kind);
    assert_eq!(document.parameters().collect::<Vec<_>>(), [("r", 2.0)]);
    assert_eq!((body("part").material().unwrap().name, body("ball").density()), ("steel", Some(3.0)));
    assert_eq!(body("tip").color(), Some([214, 72, 64, 255]));
    assert_eq!(body("part").solid().faces().filter(|face| face.style().color == Some([16, 32, 48, 128])).count(), 4);
    assert!(body("part").is_visible() && !body("ring").is_visible() && body("lamina").is_handmade());
    assert!(has("part", SurfaceKind::Cylinder { radius: 2.0 }) && has("ball", SurfaceKind::Sphere { radius: 1.0 }));
    assert!(has("ring", SurfaceKind::Torus { major: 3.0, minor: 1.0 }) && has("twisted", SurfaceKind::Sweep));
    let sketch = document.drawing("s").unwrap().sketch().parts();
    assert_eq!([sketch.edges.len(), sketch.points.len(), sketch.crossings.len(), sketch.emptied.len()], [14, 1, 2, 1]);
}

#[test]
fn a_saved_history_can_be_edited_and_built_on() {
    let mut document = open("stored.diedro");
    let script = "edit 1 value=3\nprism = extrude s height=2\nmev lamina from=v3 to=9,9,9\nkev lamina vertex=v8";
    document.run(script, &Progress::new()).unwrap();
    let volume = |name| diedro_properties::MassProperties::of(document.body(name).unwrap().solid()).volume;
    assert_close(&["part", "prism", "lamina"].map(volume).into(), [1000 - 2 * 3 * 3 * 10, (8 - 1) * 2, 12]);
}

#[test]
fn unfinished_work_opens_as_it_was_left() {
    let document = open("unfinished.diedro");
    let failing: Vec<bool> = document.steps().map(|step| step.error().is_some()).collect();
    assert_eq!(failing, [false, true, false, false, false]);
    assert_eq!(document.body("block").unwrap().solid().face_count(), 7);
    let wire = document.body("wire").unwrap();
    assert!(wire.finished().is_err());
    assert_eq!((wire.solid().vertex_count(), wire.solid().edge_count()), (3, 1));
}
