//! `section`, against the textbook.

use serde_json::json;

use crate::support::*;

/// A flange of 12 by 2 on a web of 2 by 12.
const TEE: &str = "s = sketch plane=xz\npolygon s points=5,0;7,0;7,12;12,12;12,14;0,14;0,12;5,12\n";

#[test]
fn a_tee_is_the_same_as_a_sketch_a_face_and_a_cut() {
    let folder = Folder::with(&[("drawn.dro", TEE), ("beam.dro", &format!("{TEE}beam = extrude s height=50\n"))]);
    for words in [
        "drawn.dro",
        "beam.dro",
        "beam.dro --sketch s",
        "beam.dro --plane xz",
        "beam.dro --face 6,0,3",
        "beam.dro --normal 0,-2,0 --point -9,1,0",
    ] {
        let section = folder.json(&format!("section {words}"));
        let ixx = 288.0 + 8.0 + 2.0 * 24.0 * 3.5 * 3.5;
        assert_close(
            &json!([section["area"], section["perimeter"], section["ixx"], section["iyy"]]),
            [48.0, 52.0, ixx, 296.0],
        );
        assert_close(&section["centroid"], [6.0, 9.5]);
        assert_close(&section["section_moduli"]["top"], ixx / 4.5);
    }
}

#[test]
fn a_cut_shows_voids_and_can_be_drawn() {
    let folder =
        Folder::with(&[("a.dro", "a = box size=6,6,6 at=0,0,-6\nb = box size=2,2,2 at=2,2,-4\nc = subtract a b\n")]);
    assert!(folder.out("section a.dro --svg a.svg").contains("32 mm²"));
    assert!(String::from_utf8(folder.bytes("a.svg")).unwrap().contains("<svg"));
    assert_close(&folder.json("section a.dro --at -1")["area"], 36);
    folder.run("section a.dro --at 9").assert_fails(1, "a.dro: the plane meets no material");
    folder.run("section a.dro --sketch s").assert_fails(1, "no sketch `s`; the file has none");
    folder.run("section a.dro --face 1,1,0 --at 2").assert_fails(2, "cannot be used with");
}

#[test]
fn faces_of_a_sketch_can_be_picked() {
    let folder = Folder::with(&[(
        "a.dro",
        "s = sketch plane=xy\npolygon s points=0,0;2,0;0,2\npolygon s points=-5,0;-1,0;-5,4\n",
    )]);
    assert_close(&folder.json("section a.dro")["area"], 10);
    assert_close(&folder.json("section a.dro --pick -4,1")["area"], 8);
}
