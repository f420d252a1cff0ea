//! The paths of imports in saved documents and exported scripts.

use std::fs;
use std::path::{Path, PathBuf};

use diedro_document::format_name;

use crate::saved::{open, scratch};
use crate::*;

/// An empty folder but for `project/out` and a block of volume 6 at `project/parts/block.off`.
fn folders(name: &str) -> PathBuf {
    fs::remove_dir_all(scratch(name)).unwrap();
    let root = scratch(name);
    ["project/parts", "project/out"].iter().for_each(|folder| fs::create_dir_all(root.join(folder)).unwrap());
    document("a = box size=1,2,3").save(root.join("project/parts/block.off")).unwrap();
    root
}

/// As the window imports: by the whole path.
fn importing(file: &Path) -> Document {
    document(&format!("block = import file={}", format_name(file.to_str().unwrap())))
}

/// Saves a document of one import, and gives the path that the file holds.
fn saved_path(document: &Document, file: &Path) -> String {
    document.save(file).unwrap();
    fs::read_to_string(file).unwrap().split_once("file=\"").unwrap().1.split_once('"').unwrap().0.to_owned()
}

/// A change of units reads the file again.
#[track_caller]
fn assert_reads_its_import(mut document: Document) {
    run(&mut document, "edit 1 units=cm");
    assert_close(volume(&document, "block"), 6000.0);
}

#[test]
fn an_import_is_saved_relative_to_wherever_the_file_goes() {
    let root = folders("paths-anywhere");
    let block = root.join("project/parts/block.off");
    for source in [importing(&block), open(&block).unwrap()] {
        for (file, expected) in [
            ("project/parts/a.diedro", "block.off"),
            ("project/a.diedro", "parts/block.off"),
            ("project/out/a.diedro", "../parts/block.off"),
            ("project/out/a.dro", "../parts/block.off"),
            ("project/out/../../a.dro", "project/parts/block.off"),
        ] {
            assert_eq!(saved_path(&source, &root.join(file)), expected);
            assert_reads_its_import(open(&root.join(file)).unwrap());
        }
    }
}

#[test]
fn a_project_can_be_moved_and_saved_again_elsewhere() {
    let root = folders("paths-moved");
    importing(&root.join("project/parts/block.off")).save(root.join("project/out/a.diedro")).unwrap();
    fs::rename(root.join("project"), root.join("moved")).unwrap();
    let moved = open(&root.join("moved/out/a.diedro")).unwrap();
    assert_eq!(saved_path(&moved, &root.join("moved/b.diedro")), "parts/block.off");
    assert_reads_its_import(moved.clone());

    fs::remove_dir_all(root.join("moved/parts")).unwrap();
    assert_eq!(saved_path(&moved, &root.join("c.diedro")), "moved/parts/block.off");
}

#[test]
fn a_save_in_place_keeps_a_relative_path_as_typed_and_mends_an_absolute_one() {
    let root = folders("paths-in-place");
    let (script, block) = (root.join("project/a.dro"), root.join("project/parts/block.off"));
    for (typed, expected) in [("./parts/block.off", "./parts/block.off"), (block.to_str().unwrap(), "parts/block.off")]
    {
        fs::write(&script, format!("import file={}", format_name(typed))).unwrap();
        assert_eq!(saved_path(&open(&script).unwrap(), &script), expected);
    }
}

#[test]
fn a_released_document_with_an_absolute_path_opens_and_is_saved_with_a_relative_one() {
    let root = folders("paths-released");
    fs::write(root.join("old.diedro"), include_str!("../fixtures/absolute-import.diedro")).unwrap();
    let old = open(&root.join("old.diedro")).unwrap();
    assert_close(volume(&old, "block"), 6.0);
    let path = saved_path(&old, &root.join("old.diedro"));
    assert!(path.starts_with("../") && path.ends_with("/parts/block.off"), "{path}");
}

#[test]
fn a_recovered_copy_finds_its_import_after_its_own_folder_is_removed() {
    let root = folders("paths-recovered");
    fs::create_dir_all(root.join("recovery/1")).unwrap();
    importing(&root.join("project/parts/block.off")).save(root.join("recovery/1/a.diedro")).unwrap();
    let recovered = open(&root.join("recovery/1/a.diedro")).unwrap();
    fs::remove_dir_all(root.join("recovery")).unwrap();
    assert_eq!(saved_path(&recovered, &root.join("project/a.diedro")), "parts/block.off");
    assert_reads_its_import(document(&recovered.to_script()));
    assert_reads_its_import(recovered);
}

#[cfg(unix)]
#[test]
fn paths_hold_through_linked_folders() {
    let root = folders("paths-linked");
    fs::create_dir_all(root.join("other")).unwrap();
    for (real, link) in [("project/out", "out"), ("project", "alias"), ("project/parts", "other/library")] {
        std::os::unix::fs::symlink(root.join(real), root.join(link)).unwrap();
    }
    for (import, file, expected) in [
        ("project/parts/block.off", "out/a.diedro", "../parts/block.off"),
        ("alias/parts/block.off", "project/a.diedro", "parts/block.off"),
        ("other/library/block.off", "other/a.diedro", "library/block.off"),
        ("out/../parts/block.off", "a.diedro", "project/parts/block.off"),
    ] {
        assert_eq!(saved_path(&importing(&root.join(import)), &root.join(file)), expected);
        assert_reads_its_import(open(&root.join(file)).unwrap());
    }
}

#[cfg(unix)]
#[test]
fn a_document_is_the_same_through_a_link_to_it() {
    let root = folders("paths-link-to-document");
    let (real, link) = (root.join("project/out/a.diedro"), root.join("a.diedro"));
    importing(&root.join("project/parts/block.off")).save(&real).unwrap();
    std::os::unix::fs::symlink("project/out/a.diedro", &link).unwrap();
    assert_reads_its_import(open(&link).unwrap());
    assert_eq!(saved_path(&open(&link).unwrap(), &link), "../parts/block.off");
    assert_reads_its_import(open(&real).unwrap());
}
