//! Imperfect meshes, each with the solid that was meant and the warning that names the repair.

use diedro_formats::{ReadErrorKind, ReadOptions};
use diedro_kernel::DVec3;

use crate::support::*;

#[track_caller]
fn assert_repaired(facets: &[Facet], volume: f64, faces: usize, said: &str) {
    let model = open("a.stl", text_stl(facets));
    assert_solid(&model, volume, faces);
    let warnings = warnings(&model);
    assert!(warnings.contains(said) && said.is_empty() == warnings.is_empty(), "{warnings}");
}

#[test]
fn facets_with_no_area() {
    let [a, b, _] = brick()[0];
    assert_repaired(&[brick(), vec![[a, b, b]]].concat(), 60.0, 6, "removed 1 zero-area facet");
    assert_repaired(&[brick(), vec![[a, a.midpoint(b), b]]].concat(), 60.0, 6, "zero-area facet");
    assert_repaired(&[brick(), vec![[a - 1.0, a - 2.0, a - 3.0]]].concat(), 60.0, 6, "zero-area facet");
}

#[test]
fn repeated_facets() {
    assert_repaired(&[&brick(), &brick()[4..7], &brick()[4..5]].concat(), 60.0, 6, "removed 4 repeated facets");
    assert_repaired(&[reversed(&brick()[2..3]), brick()].concat(), 60.0, 6, "removed 1 repeated facet");
    assert_repaired(&[brick(), brick()].concat(), 60.0, 6, "removed 12 repeated facets");
    assert_repaired(&[reversed(&brick()), brick()].concat(), 60.0, 6, "removed 12 repeated facets");
}

#[test]
fn a_facet_that_two_closed_shells_share_is_no_repeat() {
    assert_repaired(&[brick(), block(BRICK.0, [3.0, 4.0, 7.0])].concat(), 84.0, 6, "overlapping");
    assert_repaired(
        &[cube(0.0, 2.0), block([2.0, 0.0, 0.0], [2.0; 3])].concat(),
        16.0,
        6,
        "removed 4 back-to-back facets",
    );
}

#[test]
fn any_facets_may_be_flipped() {
    for mask in (1..1 << 12).step_by(37) {
        let flip = |(k, [a, b, c]): (usize, Facet)| if mask >> k & 1 == 1 { [a, c, b] } else { [a, b, c] };
        assert_repaired(&brick().into_iter().enumerate().map(flip).collect::<Vec<_>>(), 60.0, 6, "turned");
    }
}

#[test]
fn a_flipped_facet_on_a_shared_face() {
    let mut facets = [cube(0.0, 2.0), block([2.0, 0.0, 0.0], [2.0; 3])].concat();
    facets[10].swap(0, 1);
    assert_repaired(&facets, 16.0, 6, "repaired");
}

#[test]
fn inside_out_shells_turn_and_voids_stay() {
    let (outer, void, island) = (cube(0.0, 10.0), reversed(&cube(2.0, 6.0)), cube(4.0, 2.0));
    let sound = [&outer[..], &void, &island].concat();
    assert_repaired(&sound, 792.0, 18, "");
    assert_repaired(&reversed(&sound), 792.0, 18, "turned 3 inside-out shells");
    assert_repaired(&[&reversed(&outer)[..], &void, &island].concat(), 792.0, 18, "turned 1 inside-out shell");
    assert_repaired(&[&outer[..], &void, &reversed(&island)].concat(), 792.0, 18, "turned 1 inside-out shell");
    assert_repaired(&[outer.clone(), reversed(&cube(20.0, 2.0))].concat(), 1008.0, 12, "turned 1 inside-out shell");
    assert_repaired(&[outer, reversed(&cube(9.0, 2.0))].concat(), 1007.0, 12, "turned 1 inside-out shell");
}

#[test]
fn a_part_that_fills_a_void_exactly_is_kept() {
    assert_repaired(&[cube(0.0, 10.0), reversed(&cube(2.0, 6.0)), cube(2.0, 6.0)].concat(), 1000.0, 6, "repaired");
}

#[test]
fn t_junctions_on_every_side_of_a_facet() {
    let mut facets = brick();
    let [a, b, c] = facets.remove(0);
    let (ab, bc, ca, near_a) = (a.midpoint(b), b.midpoint(c), c.midpoint(a), a.lerp(b, 0.25));
    facets.extend([[a, near_a, ca], [near_a, ab, ca], [ab, b, bc], [bc, c, ca], [ab, bc, ca]]);
    assert_repaired(&facets, 60.0, 6, "closed 4 T-junctions");
}

#[test]
fn vertices_that_nearly_meet() {
    let mut facets = brick();
    facets[7][1] += DVec3::splat(3e-7);
    let model = open("a.stl", text_stl(&facets));
    assert_near(measure(&model.parts[0].solid).volume, 60.0, 1e-6);
    assert_eq!(model.parts[0].solid.face_count(), 6);
    assert!(warnings(&model).contains("merged 1 duplicate vertex"));
}

#[test]
fn an_obj_that_shares_no_vertices() {
    let text: String =
        brick().iter().map(|f| f.map(|p| format!("v {} {} {}\n", p.x, p.y, p.z)).concat() + "f -3 -2 -1\n").collect();
    let model = open("a.obj", text);
    assert_solid(&model, 60.0, 6);
    assert!(warnings(&model).contains("merged 28 duplicate vertices"));
}

#[test]
fn holes_are_placed_or_filled() {
    let tube = text_stl(&brick()[4..]);
    let error = read_with("a.stl", &tube, &ReadOptions::default()).unwrap_err();
    assert_eq!(error.kind(), ReadErrorKind::Open);
    let said = "8 boundary edges form 2 holes near (1.75, 2.25, 0.25), (1.75, 2.25, 5.25); --fill-holes closes them";
    assert!(error.to_string().ends_with(said), "{error}");
    let model = read_with("a.stl", &tube, &filling()).unwrap();
    assert_solid(&model, 60.0, 6);
    assert!(warnings(&model).contains("filled 2 holes"));
}

#[test]
fn a_missing_face_with_a_ring_is_filled_as_one() {
    let walls = [&cube(0.0, 6.0)[4..], &reversed(&block([2.0, 2.0, 0.0], [2.0, 2.0, 6.0])[4..])].concat();
    assert_solid(&read_with("a.stl", text_stl(&walls), &filling()).unwrap(), 192.0, 10);
}

#[test]
fn a_sheet_is_no_solid_even_filled() {
    let error = read_with("a.stl", text_stl(&brick()[..2]), &filling()).unwrap_err();
    assert!(error.to_string().contains("encloses no volume"), "{error}");
}
