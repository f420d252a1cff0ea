//! `render`, and the modeler with nothing to open on.

use crate::support::*;

const PART: (&str, &str) = ("a.dro", "a = tube radius=5 inner=3 height=4\n");

#[test]
fn a_picture_has_the_size_view_and_mode_asked_for() {
    let folder = Folder::with(&[PART]);
    let pictures = ["", "--view top", "--view top --mode wireframe"].map(|options| {
        folder.out(&format!("render a.dro -o a.png --size 200x150 {options}"));
        folder.bytes("a.png")
    });
    for png in &pictures {
        assert_eq!((&png[1..4], &png[16..24]), (&b"PNG"[..], [200u32, 150].map(u32::to_be_bytes).as_flattened()));
    }
    assert!(pictures[0] != pictures[1] && pictures[1] != pictures[2]);
}

#[cfg(target_os = "linux")]
#[test]
fn no_adapter_and_no_display_are_clear_errors() {
    let folder = Folder::with(&[PART]);
    let drivers =
        ["VK_DRIVER_FILES", "VK_ICD_FILENAMES", "__EGL_VENDOR_LIBRARY_FILENAMES"].map(|name| (name, "none.json"));
    Run::of(folder.command("render a.dro -o a.png").envs(drivers)).assert_fails(1, "no GPU adapter");
    Run::of(folder.command("a.dro").env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY")).assert_fails(1, "display");
    assert_eq!(folder.file_count(), 1);
}
