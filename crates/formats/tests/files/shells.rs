//! Meshes whose facets do not simply say what is inside: two-sided ones, inner walls, and shells in and across others.

use diedro_formats::{Model, ReadErrorKind, ReadOptions};
use diedro_kernel::DVec3;

use crate::support::*;

type Quad = [DVec3; 4];

fn quads(at: [f64; 3], size: [f64; 3]) -> Vec<Quad> {
    let points = corners(at, size);
    SIDES.iter().map(|side| side.map(|k| points[k])).collect()
}

fn split(quads: &[Quad]) -> Vec<Facet> {
    quads.iter().flat_map(|&[a, b, c, d]| [[a, b, c], [a, c, d]]).collect()
}

/// Facing the other way, and divided along the other diagonal.
fn backs(quads: &[Quad]) -> Vec<Facet> {
    quads.iter().flat_map(|&[a, b, c, d]| [[d, c, b], [d, b, a]]).collect()
}

fn two_sided(quads: &[Quad]) -> Vec<Facet> {
    [split(quads), backs(quads)].concat()
}

/// The faces of unit cubes at those places of a grid that are `filled`, each shared face twice.
fn cubes(counts: [u8; 3], filled: impl Fn([u8; 3]) -> bool) -> Vec<Quad> {
    let places = (0..counts[0]).flat_map(|x| (0..counts[1]).flat_map(move |y| (0..counts[2]).map(move |z| [x, y, z])));
    places.filter(|&place| filled(place)).flat_map(|place| quads(place.map(f64::from), [1.0; 3])).collect()
}

/// Each shared face once.
fn single_walls(quads: Vec<Quad>) -> Vec<Quad> {
    let mut seen = Vec::new();
    let mut is_new = |quad: &Quad| {
        let middle: DVec3 = quad.iter().sum();
        let is_new = !seen.contains(&middle);
        seen.push(middle);
        is_new
    };
    quads.into_iter().filter(|quad| is_new(quad)).collect()
}

/// In an order that says nothing of which side came first.
fn shuffled(mut facets: Vec<Facet>, mut seed: usize) -> Vec<Facet> {
    for k in 1..facets.len() {
        seed = (seed * 75 + 74) % 65_537;
        facets.swap(k, seed % (k + 1));
    }
    facets
}

/// In any order of the facets, the mesh gives this solid and a warning.
#[track_caller]
fn assert_gives(facets: &[Facet], volume: f64, faces: usize) {
    for facets in (1..5).map(|seed| shuffled(facets.to_vec(), seed)).chain([facets.to_vec()]) {
        let model = open("a.stl", text_stl(&facets));
        assert_solid(&model, volume, faces);
        assert!(warnings(&model).contains("repaired"));
    }
}

#[track_caller]
fn refused_then_filled(facets: &[Facet], said: &str) -> Model {
    let error = read_with("a.stl", text_stl(facets), &ReadOptions::default()).unwrap_err();
    assert!(error.kind() == ReadErrorKind::Open && error.to_string().contains(said), "{error}");
    read_with("a.stl", text_stl(facets), &filling()).unwrap()
}

#[test]
fn a_two_sided_box_keeps_its_material_however_its_back_is_divided() {
    let (sides, beside) = (quads([0.0; 3], [10.0; 3]), cube(20.0, 2.0));
    let halved = |&[a, b, c, d]: &Quad| [[a, a.midpoint(b), c.midpoint(d), d], [a.midpoint(b), b, c, c.midpoint(d)]];
    let quartered = |quad: &Quad| halved(quad).map(|[a, b, c, d]| halved(&[b, c, d, a])).concat();
    let fan = |&[a, b, c, d]: &Quad| [[b, a], [c, b], [d, c], [a, d]].map(|[p, q]| [p, q, a.midpoint(c)]);
    let fine: Vec<Quad> = sides.iter().flat_map(quartered).collect();
    for back in [reversed(&split(&sides)), backs(&sides), sides.iter().flat_map(fan).collect(), backs(&fine)] {
        assert_gives(&[&split(&sides)[..], &back].concat(), 1000.0, 6);
        assert_gives(&[&split(&sides)[..], &back, &beside].concat(), 1008.0, 12);
    }
}

#[test]
fn only_some_faces_are_two_sided() {
    let sides = quads([0.0; 3], [10.0; 3]);
    (1..6).for_each(|count| assert_gives(&[split(&sides), backs(&sides[..count])].concat(), 1000.0, 6));
}

#[test]
fn a_warped_two_sided_face_is_one_face() {
    let mut sides = quads([0.0; 3], [10.0; 3]);
    sides.as_flattened_mut().iter_mut().filter(|corner| **corner == DVec3::splat(10.0)).for_each(|top| top.z = 13.0);
    // The front's diagonal ends at the raised corner, so it adds a pyramid on the whole square.
    assert_solid(&open("a.stl", text_stl(&two_sided(&sides))), 1100.0, 7);
}

#[test]
fn two_sided_shells_nest_and_overlap() {
    let shell = |at: f64, size: f64| two_sided(&quads([at; 3], [size; 3]));
    assert_gives(&[shell(0.0, 10.0), shell(2.0, 6.0), shell(4.0, 2.0)].concat(), 792.0, 18);
    assert_gives(&[shell(0.0, 10.0), shell(9.0, 2.0)].concat(), 1007.0, 12);
    assert_gives(&[cube(0.0, 10.0), shell(9.0, 2.0)].concat(), 1007.0, 12);
    assert_gives(&[cube(0.0, 10.0), reversed(&cube(2.0, 6.0)), shell(4.0, 2.0)].concat(), 792.0, 18);
    assert_gives(&[cube(0.0, 10.0), two_sided(&quads([10.0, 0.0, 0.0], [10.0; 3]))].concat(), 2000.0, 6);
}

#[test]
fn a_two_sided_box_with_no_lid_is_open() {
    let facets = [two_sided(&quads([0.0; 3], [10.0; 3])[1..]), cube(20.0, 2.0)].concat();
    assert_solid(&refused_then_filled(&facets, "4 boundary edges form 1 hole near (5, 5, 0)"), 1008.0, 12);
}

#[test]
fn a_two_sided_sheet_is_left_out() {
    let beside = quads([10.0, 0.0, 0.0], [10.0; 3]);
    assert_gives(&[cube(0.0, 10.0), two_sided(&beside[..1])].concat(), 1000.0, 6);
    assert_gives(&[cube(0.0, 10.0), two_sided(&[beside[0], beside[5]])].concat(), 1000.0, 6);
}

#[test]
fn inner_walls_go_whether_single_or_double() {
    for (counts, volume) in [([2, 1, 1], 2.0), ([2, 2, 1], 4.0), ([3, 3, 3], 27.0)] {
        let double = cubes(counts, |_| true);
        let single = single_walls(double.clone());
        for facets in [split(&double), split(&single), backs(&single), two_sided(&single), two_sided(&double)] {
            assert_gives(&facets, volume, 6);
        }
    }
}

#[test]
fn a_void_among_inner_walls_stays() {
    let double = cubes([3, 3, 3], |place| place != [1, 1, 1]);
    for facets in [split(&double), split(&single_walls(double.clone())), backs(&single_walls(double))] {
        assert_gives(&facets, 26.0, 12);
    }
}

#[test]
fn walls_that_share_no_edge_with_the_surface_go() {
    let across = &quads([0.0, 0.0, 4.0], [10.0; 3])[..1];
    let afloat = &quads([2.0; 3], [3.0; 3])[1..3];
    let tube = &quads([2.0, 2.0, 0.0], [3.0, 3.0, 10.0])[2..];
    for wall in [split(across), split(afloat), backs(tube)] {
        assert_gives(&[cube(0.0, 10.0), wall].concat(), 1000.0, 6);
    }
}

#[test]
fn a_void_with_a_hole_is_no_wall() {
    let facets = [cube(0.0, 10.0), backs(&quads([2.0; 3], [3.0; 3])[1..])].concat();
    assert_solid(&refused_then_filled(&facets, "1 hole"), 973.0, 12);
}

#[test]
fn filling_a_part_with_inner_walls_loses_nothing() {
    let facets = split(&single_walls(cubes([2, 2, 1], |_| true)));
    for missing in [0..1, 1..2, 0..2] {
        let mut facets = facets.clone();
        facets.drain(missing);
        assert_solid(&refused_then_filled(&facets, "1 hole"), 4.0, 6);
    }
}

#[test]
fn a_mirrored_half_that_is_inside_out_is_material() {
    let mirrored: Vec<Facet> = cube(0.0, 2.0).iter().map(|facet| facet.map(|p| p.with_x(-p.x))).collect();
    assert_gives(&[cube(0.0, 2.0), mirrored].concat(), 16.0, 6);
    assert_gives(&[cube(0.0, 2.0), backs(&quads([2.0, 0.0, 0.0], [5.0, 2.0, 2.0]))].concat(), 28.0, 6);
}

#[test]
fn voids_may_overlap() {
    let voids = [cube(2.0, 10.0), cube(8.0, 8.0)].concat();
    let sound = [cube(0.0, 20.0), reversed(&voids)].concat();
    assert_gives(&sound, 8000.0 - 1000.0 - 512.0 + 64.0, 18);
    assert_gives(&reversed(&sound), 8000.0 - 1000.0 - 512.0 + 64.0, 18);
}

#[test]
fn a_void_may_have_both_ends_in_other_voids() {
    let voids = [cube(1.0, 5.0), block([10.0, 1.0, 1.0], [5.0; 3]), block([2.0; 3], [12.0, 1.0, 1.0])].concat();
    assert_gives(&[cube(0.0, 20.0), reversed(&voids)].concat(), 8000.0 - 250.0 - 4.0, 22);
}

#[test]
fn lumps_that_only_touch_need_no_repair() {
    for other in [[2.0, 2.0, 0.0], [2.0; 3], [2.0, 2.0, 1.0]] {
        let model = open("a.stl", text_stl(&[cube(0.0, 2.0), block(other, [2.0; 3])].concat()));
        assert_solid(&model, 16.0, 12);
        assert_eq!(warnings(&model), "");
    }
}

#[test]
fn lumps_that_cross_by_rounding_only_touch() {
    for depth in [0.0, 1e-7] {
        let model = open("a.stl", text_stl(&[cube(0.0, 4.0), block([1.0, 1.0, 4.0 - depth], [2.0; 3])].concat()));
        assert_near(measure(&model.parts[0].solid).volume, 72.0, 1e-7);
        assert_eq!(warnings(&model), "");
    }
}

#[test]
fn a_small_overlap_in_a_large_mesh_is_still_a_repair() {
    let facets = [cube(0.0, 1000.0), block([1.0, 1.0, 999.5], [1.0; 3])].concat();
    assert!(warnings(&open("a.stl", text_stl(&facets))).contains("resolved overlapping"));
}

#[test]
fn a_sheet_that_stands_apart_is_not_dropped_in_silence() {
    assert_gives(&[cube(0.0, 10.0), two_sided(&quads([20.0; 3], [5.0; 3])[..1])].concat(), 1000.0, 6);
}
