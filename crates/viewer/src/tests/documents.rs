//! Tabs, prompts, dialogs, dropped files, reloading and recovery.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use diedro_render::View;
use egui::Key;

use super::driver::Driver;

/// A tetrahedron of volume 36 that lacks one face.
const OPEN_MESH: &str = "OFF\n4 3 0\n0 0 0\n6 0 0\n0 6 0\n0 0 6\n3 0 2 1\n3 0 1 3\n3 0 3 2\n";

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        fs::read(&self.0).map_err(|error| error.to_string())
    }
}

fn drop_file(app: &mut Driver, name: &str, text: &str) {
    let path = app.path(name);
    fs::write(&path, text).unwrap();
    app.harness.input_mut().dropped_files.push(Arc::new(Dropped(path)));
    app.settle();
}

/// Ends the modeler without asking it, and starts another with the same state folder.
fn restart(Driver { harness, folder, .. }: Driver) -> Driver {
    drop(harness);
    Driver::start(folder, &[])
}

#[test]
fn closing_a_changed_document_asks_first() {
    let mut app = Driver::with_script("a = box size=10");
    app.command("scale a by=2");
    app.shortcut(Key::N);
    app.command("box size=1");
    app.shortcut(Key::Q);
    assert!(app.shows("Save the changes to model.dro?"));
    app.click("Cancel");
    app.assert_volume(8000.0);

    app.shortcut(Key::W);
    app.click("Save");
    app.press(Key::Enter);
    assert!(app.path("model.diedro").exists());
    assert_eq!(fs::read_to_string(app.path("model.dro")).unwrap(), "a = box size=10");
    app.assert_volume(1.0);
    app.shortcut(Key::W);
    app.click("Don't save");
    assert!(app.editor().document().bodies().is_empty());
}

#[test]
fn a_file_is_replaced_only_after_a_question() {
    let mut app = Driver::with_script("a = box size=10");
    fs::write(app.path("model.stl"), "precious").unwrap();
    app.shortcut(Key::E);
    app.press(Key::Enter);
    assert!(app.shows("already exists"));
    assert_eq!(fs::read(app.path("model.stl")).unwrap(), b"precious");
    app.click("Replace");
    assert_eq!(fs::read(app.path("model.stl")).unwrap().len(), 84 + 12 * 50);
}

#[test]
fn a_bad_file_is_explained_and_nothing_is_lost() {
    let mut app = Driver::with_script("a = box size=10");
    drop_file(&mut app, "bad.dro", "box size=1\ncylnder");
    assert!(app.shows("bad.dro:2:"));
    app.click("OK");
    assert_eq!(app.modeler().tabs.len(), 1);
    app.assert_volume(1000.0);
}

#[test]
fn a_dropped_mesh_joins_the_model_with_its_holes_filled() {
    let mut app = Driver::with_script("a = box size=10 at=20,0,0");
    drop_file(&mut app, "open mesh.off", OPEN_MESH);
    app.click("Fill the holes");
    app.assert_volume(36.0);
    assert_eq!(app.editor().document().bodies().len(), 2);
}

#[test]
fn a_script_that_changes_on_disk_is_reloaded_under_the_same_camera() {
    let mut app = Driver::with_script("a = box size=10");
    let camera = *app.editor().cameras.get(View::Perspective);
    fs::write(app.path("model.dro"), "a = box size=100").unwrap();
    app.wait_until(|app| app.shows("Reloaded"));
    app.assert_volume(1e6);
    assert_eq!(*app.editor().cameras.get(View::Perspective), camera);

    fs::write(app.path("model.dro"), "a = box size=").unwrap();
    app.wait_until(|app| app.shows("model.dro:1:"));
    app.assert_volume(1e6);

    app.command("scale a by=2");
    fs::write(app.path("model.dro"), "a = box size=3").unwrap();
    app.wait_until(|app| app.shows("has changed on disk"));
    app.settle();
    app.click("Keep my changes");
    app.assert_volume(8e6);
}

#[test]
fn an_openscad_tree_that_is_replaced_on_disk_is_reloaded_under_the_same_camera() {
    let mut app = Driver::with_file("model.csg", "cube(size = [10, 10, 10]);");
    let camera = *app.editor().cameras.get(View::Perspective);
    fs::write(app.path("next.tmp"), "cube(size = [100, 20, 3]);").unwrap();
    fs::rename(app.path("next.tmp"), app.path("model.csg")).unwrap();
    app.wait_until(|app| app.shows("Reloaded"));
    app.assert_volume(6000.0);
    assert_eq!(*app.editor().cameras.get(View::Perspective), camera);
}

#[test]
fn a_script_is_followed_through_renames_and_the_replacing_of_its_folder() {
    let root = tempfile::TempDir::new().unwrap();
    let (folder, script) = (root.path().join("parts"), root.path().join("parts/model.dro"));
    fs::create_dir(&folder).unwrap();
    fs::write(&script, "a = box size=1").unwrap();
    let mut app = Driver::start(root, std::slice::from_ref(&script));

    // As Vim saves: the old file becomes the backup, and a new one takes its name.
    for (side, volume) in [(2, "Volume: 8 "), (3, "Volume: 27 ")] {
        fs::rename(&script, folder.join("model.dro~")).unwrap();
        fs::write(&script, format!("a = box size={side}")).unwrap();
        app.wait_until(|app| app.shows(volume));
    }
    fs::remove_dir_all(&folder).unwrap();
    fs::create_dir(&folder).unwrap();
    for (side, volume) in [(4, "Volume: 64 "), (5, "Volume: 125 ")] {
        fs::write(&script, format!("a = box size={side}")).unwrap();
        app.wait_until(|app| app.shows(volume));
    }
}

#[test]
fn unsaved_work_is_offered_until_it_is_saved_or_discarded() {
    let mut app = Driver::new();
    app.command("box size=2,3,4");
    let mut app = restart(app);
    app.click("Ask next time");
    let mut app = restart(app);
    app.click("Recover");
    app.assert_volume(24.0);
    assert!(app.modeler().tab().is_changed());
    let mut app = restart(app);
    app.click("Discard");
    assert!(!restart(app).shows("Recover"));
}

#[test]
fn recent_files_and_switches_are_remembered() {
    let mut app = Driver::with_script("a = box size=10");
    app.click("Picture");
    app.click("Facet edges");
    let mut app = restart(app);
    assert!(app.editor().settings().facet_edges);
    app.click("File");
    app.click("Open recent");
    app.click("model.dro");
    app.assert_volume(1000.0);
}
