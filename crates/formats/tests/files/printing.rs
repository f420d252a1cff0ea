//! What is written is a 2-manifold, where the solid touches itself too.

use std::collections::BTreeMap;

use diedro_formats::{Format, Part, write_to_bytes};
use diedro_kernel::Solid;

use crate::support::*;

fn unit_cube_at([x, y, z]: [u8; 3]) -> String {
    format!("multmatrix([[1,0,0,{x}], [0,1,0,{y}], [0,0,1,{z}]]) cube(1);")
}

#[track_caller]
fn assert_two_triangles_on_each_edge<T: Ord + Copy + std::fmt::Debug>(triangles: impl Iterator<Item = [T; 3]>) {
    let mut uses = BTreeMap::new();
    triangles.flat_map(|[a, b, c]| [(a, b), (b, c), (c, a)]).for_each(|side| *uses.entry(side).or_insert(0) += 1);
    assert!(!uses.is_empty());
    for (&(a, b), &count) in &uses {
        assert!(a != b && count == 1 && uses.get(&(b, a)) == Some(&1), "{a:?} {b:?}");
    }
}

#[track_caller]
fn assert_prints(solid: Solid, volume: f64) {
    let (faces, parts) = (solid.face_count(), [Part::new("a", solid)]);
    let off = String::from_utf8(write_to_bytes(Format::Off, &parts).unwrap()).unwrap();
    let rows: Vec<Vec<&str>> = off.lines().skip(2).map(|line| line.split(' ').collect()).collect();
    let triangles = || rows.iter().filter(|row| row.len() == 4).map(|row| [1, 2, 3].map(|k| row[k].parse().unwrap()));
    assert_two_triangles_on_each_edge::<usize>(triangles());
    assert_two_triangles_on_each_edge(triangles().map(|corners| corners.map(|corner| &rows[corner])));
    let stl = write_to_bytes(Format::Stl, &parts).unwrap();
    assert_two_triangles_on_each_edge(stl[84..].chunks(50).map(|record| [12, 24, 36].map(|at| &record[at..at + 12])));
    for format in [Format::Stl, Format::Obj, Format::Off, Format::Ply, Format::ThreeMf] {
        let model = open(&format!("a.{}", format.extensions()[0]), write_to_bytes(format, &parts).unwrap());
        assert_solid(&model, volume, faces);
        assert_eq!(warnings(&model), "", "{format:?}");
    }
}

#[test]
fn material_pinched_along_an_edge_and_whole_at_its_ends() {
    let notches = unit_cube_at([0, 0, 1]) + &unit_cube_at([1, 1, 1]);
    assert_prints(solid(&format!("difference() {{ cube([2, 2, 3]); {notches} }}")), 10.0);
}

#[test]
fn any_cubes_of_a_grid() {
    let mut seed = 1u64;
    for _ in 0..30 {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let cubes = (0..27).filter(|k| seed >> (32 + k) & 1 == 1).map(|k| unit_cube_at([k % 3, k / 3 % 3, k / 9]));
        assert_prints(solid(&cubes.clone().collect::<String>()), cubes.count() as f64);
    }
}

#[test]
fn three_wedges_around_one_line() {
    let wedge = |[a, b]: [[i8; 2]; 2]| format!("linear_extrude(height = 2) polygon([[0, 0], {a:?}, {b:?}]);");
    assert_prints(solid(&[[[1, 0], [1, 1]], [[0, 1], [-1, 1]], [[-1, -1], [0, -1]]].map(wedge).concat()), 3.0);
}
