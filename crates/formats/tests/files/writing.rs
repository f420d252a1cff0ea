//! What is written reads back the same, and a failed write changes nothing.

use std::collections::BTreeMap;
use std::{fs, io};

use diedro_formats::{Format, Part, WriteError, write, write_atomically};
use diedro_kernel::{DAffine3, DVec3, Solid};
use diedro_modeling::cuboid;

use crate::support::*;

const AWKWARD: &str = "it's \"peça\" <1> & \\ 🔩";

/// A cube of side 6 with a square hole and a void: volume 216 - 6 - 1, in 16 faces.
fn holed() -> Solid {
    solid(
        "difference() { cube(6, true); cube([1, 1, 6], true); multmatrix([[1,0,0,1], [0,1,0,1], [0,0,1,1]]) cube(1); }",
    )
}

fn written(extension: &str, parts: &[Part]) -> Result<Vec<u8>, WriteError> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(format!("a.{extension}"));
    write(&path, parts).map(|()| fs::read(path).unwrap())
}

#[test]
fn meshes_read_back_with_their_faces_and_no_repairs() {
    for extension in ["STL", "obj", "off", "ply", "3mf"] {
        let bytes = written(extension, &[Part::new("a", holed()).with_color(Some([1, 2, 3, 4]))]).unwrap();
        let model = open(&format!("a.{extension}"), bytes);
        assert_solid(&model, 209.0, 16);
        assert_eq!(warnings(&model), "");
    }
}

#[test]
fn an_empty_result_can_be_written_and_read() {
    for format in Format::ALL.iter().filter(|format| format.can_write()) {
        let bytes = written(format.extensions()[0], &[Part::new("a", Solid::empty())]).unwrap();
        if format.can_read() {
            assert!(
                open(&format!("a.{}", format.extensions()[0]), bytes).parts.iter().all(|part| part.solid.is_empty())
            );
        }
    }
}

#[test]
fn names_stay_text() {
    let parts = [Part::new(AWKWARD, holed()).with_color(Some([9, 8, 7, 6])), Part::new("two\nlines", holed())];
    let back = open("a.3mf", written("3mf", &parts).unwrap()).parts;
    assert_eq!((&back[0].name[..], back[0].color, &back[1].name[..]), (AWKWARD, Some([9, 8, 7, 6]), "two\nlines"));
    assert_eq!(open("a.obj", written("obj", &parts[..1]).unwrap()).parts[0].name, AWKWARD);
    assert_eq!(open("a.obj", written("obj", &parts[1..]).unwrap()).parts[0].name, "two lines");
    assert_eq!(gltf(&parts)["nodes"][0]["name"], AWKWARD);
}

fn gltf(parts: &[Part]) -> serde_json::Value {
    let bytes = written("glb", parts).unwrap();
    let word = |index: usize| u32::from_le_bytes(bytes.as_chunks().0[index]) as usize;
    assert_eq!((&bytes[..4], word(2)), (&b"glTF"[..], bytes.len()));
    serde_json::from_slice(&bytes[20..20 + word(3)]).unwrap()
}

#[test]
fn gltf_is_in_metres_with_y_up() {
    let positions = &gltf(&[Part::new("a", cuboid(DVec3::new(1000.0, 2000.0, 3000.0)).unwrap())])["accessors"][0];
    assert_eq!(positions["min"], serde_json::json!([0.0, 0.0, -2.0]));
    assert_eq!(positions["max"], serde_json::json!([1.0, 3.0, 0.0]));
}

#[test]
fn step_has_whole_faces_rings_and_voids() {
    let text = String::from_utf8(written("step", &[Part::new(AWKWARD, holed())]).unwrap()).unwrap();
    let counts = ["=ADVANCED_FACE(", "=FACE_BOUND(", "=EDGE_CURVE(", "=BREP_WITH_VOIDS(", "=ORIENTED_CLOSED_SHELL("];
    assert_eq!(counts.map(|entity| text.matches(entity).count()), [16, 2, 36, 1, 1]);
    assert!(text.is_ascii());
}

#[test]
fn stl_stays_closed_where_rounding_joins_corners() {
    let chipped =
        solid("difference() { cube(100); multmatrix([[1,0,0,99.999999], [0,1,0,99.999999], [0,0,1,0]]) cube(100); }");
    assert_eq!(chipped.face_count(), 8);
    let bytes = written("stl", &[Part::new("a", chipped)]).unwrap();
    let mut sides = BTreeMap::new();
    for record in bytes[84..].chunks(50) {
        let corner = |k: usize| &record[12 + 12 * (k % 3)..][..12];
        (0..3).for_each(|k| *sides.entry((corner(k), corner(k + 1))).or_insert(0) += 1);
    }
    assert!(sides.iter().all(|(&(a, b), &count)| a != b && count == 1 && sides[&(b, a)] == 1));
    assert_solid(&open("a.stl", &bytes), 1e6, 6);
}

#[test]
fn what_single_precision_would_ruin_is_refused() {
    let far = [Part::new("far", holed().transformed(&DAffine3::from_translation(DVec3::splat(1e9))).unwrap())];
    assert!(written("stl", &far).unwrap_err().to_string().contains("`far`: single precision"));
    assert_solid(&open("a.off", written("off", &far).unwrap()), 209.0, 16);
}

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.stl");
    fs::write(&path, "old").unwrap();
    let failed = write_atomically(&path, |out| out.write_all(&[0; 1 << 20]).and(Err(io::Error::other("disk full"))));
    assert!(failed.unwrap_err().to_string().contains("disk full"));
    assert_eq!((fs::read(&path).unwrap(), fs::read_dir(folder.path()).unwrap().count()), (b"old".to_vec(), 1));
}

#[cfg(unix)]
#[test]
fn a_link_and_permissions_survive_a_write() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (real, link) = (folder.path().join("real"), folder.path().join("link"));
    fs::write(&real, "old").unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o600)).unwrap();
    symlink(&real, &link).unwrap();
    write_atomically(&link, |out| out.write_all(b"new")).unwrap();
    assert_eq!(
        (fs::read(&real).unwrap(), real.metadata().unwrap().permissions().mode() & 0o777),
        (b"new".to_vec(), 0o600)
    );
}

#[cfg(unix)]
#[test]
fn links_to_a_file_that_is_not_there_yet_are_written_through() {
    use std::os::unix::fs::symlink;
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    let write = |name| write_atomically(path(name), |out| out.write_all(b"new"));
    fs::create_dir(path("inner")).unwrap();
    let links = [("first", "inner/second"), ("inner/second", "../real"), ("lost", "gone/real"), ("circle", "circle")];
    links.iter().for_each(|(link, target)| symlink(target, path(link)).unwrap());
    write("first").unwrap();
    assert_eq!(fs::read(path("real")).unwrap(), b"new");
    assert!(write("lost").unwrap_err().to_string().contains("its folder does not exist"));
    assert!(write("circle").is_err());
    assert!(links.iter().all(|(link, _)| path(link).is_symlink()));
}
