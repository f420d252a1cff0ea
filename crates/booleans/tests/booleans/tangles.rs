//! Meshes that cross themselves, against winding numbers summed from solid angles.

use std::f64::consts::TAU;
use std::ops::Range;

use diedro_booleans::Operation::Union;
use diedro_booleans::solid_from_triangles;
use diedro_kernel::{DVec3, Progress, Solid, Style, TriangleMesh};
use diedro_modeling::{sphere, torus};

use crate::laws::setting;
use crate::meshes::soup;
use crate::random::{Model, Random};
use crate::support::*;

fn seeds(usual: u64) -> Range<u64> {
    let first = setting("DIEDRO_SEED").unwrap_or(0);
    first..first + setting("DIEDRO_SOAK").map_or(usual, |cases| cases / 4)
}

fn winding(mesh: &TriangleMesh, point: DVec3) -> i32 {
    let half_angle = |corners: &[u32; 3]| {
        let [a, b, c] = corners.map(|corner| (mesh.points[corner as usize] - point).normalize());
        a.dot(b.cross(c)).atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
    };
    (mesh.triangles.iter().map(half_angle).sum::<f64>() / TAU).round() as i32
}

#[track_caller]
fn resolved(mesh: &TriangleMesh, precision: f64, seed: u64) -> Solid {
    let solid = solid_from_triangles(mesh, &[Style::default()], |_| 0, precision, &Progress::new()).unwrap().solid;
    assert_eq!((flaw(&solid), solid.warnings()), (None, &[][..]), "seed {seed}");
    let mut random = Random(seed);
    for _ in 0..100 {
        let corners = random.pick(&mesh.triangles).map(|corner| mesh.points[corner as usize]);
        let point = corners.iter().sum::<DVec3>() / 3.0 + DVec3::from(random.vector(0.3));
        assert_eq!(solid.contains(point), winding(mesh, point) > 0, "seed {seed} at {point}");
    }
    solid
}

/// A small ball or ring with its corners thrown about.
fn crumpled(random: &mut Random) -> TriangleMesh {
    let shape = if random.below(2) == 0 { sphere(2.0, 6, 4) } else { torus(2.0, 1.0, 5, 4) };
    let (mut mesh, reach) = (shape.unwrap().to_mesh(), random.pick(&[1.0, 2.0]));
    mesh.points.iter_mut().for_each(|point| *point += DVec3::from(random.vector(reach)));
    mesh
}

fn change(mesh: &mut TriangleMesh, map: impl Fn(DVec3) -> DVec3) {
    mesh.points.iter_mut().for_each(|point| *point = map(*point));
}

#[test]
fn a_crumpled_mesh_keeps_what_it_winds_around() {
    for seed in seeds(20) {
        resolved(&crumpled(&mut Random(seed)), 0.0, seed);
    }
}

/// On a coarse lattice, triangles lie on each other, cross along edges and have no area.
/// Turned, they do all that only nearly.
#[test]
fn a_mesh_crumpled_onto_a_lattice_is_the_same_when_turned_and_rounded() {
    for seed in seeds(30) {
        let mut random = Random(seed);
        let (mut mesh, step) = (crumpled(&mut random), random.pick(&[1.0, 2.0, 3.0]));
        change(&mut mesh, |point| (point / step).round() * step);
        let expected = volume(&resolved(&mesh, 0.0, seed));
        let turn = diedro_modeling::rotation(random.vector(1.0).into(), 50.0).unwrap();
        change(&mut mesh, |point| turn.transform_point3(point));
        assert!((volume(&resolved(&mesh, 0.0, seed)) - expected).abs() < 1e-7, "seed {seed}");
        change(&mut mesh, |point| point.as_vec3().as_dvec3());
        assert!((volume(&resolved(&mesh, 6e-7, seed)) - expected).abs() < 1e-3, "seed {seed}, rounded");
    }
}

/// An inside-out lump holds nothing, and keeps the others from being united by the boolean.
#[test]
fn a_heap_resolved_exactly_has_the_faces_of_its_union() {
    for seed in seeds(60) {
        let mut random = Random(seed);
        let (axis, degrees) = (random.vector(1.0), random.pick(&[0.0, 50.0]));
        let mut solids: Vec<Solid> = (0..2 + random.below(4))
            .map(|_| Model::primitive(&mut random, 0.3).turned(axis, degrees).solid().unwrap())
            .collect();
        let united = all(Union, solids.clone());
        solids.insert(0, cube(1.0, [3.0; 3]));
        let mut mesh = soup(&solids);
        mesh.triangles[..12].iter_mut().for_each(|corners| corners.swap(0, 1));
        let solid = resolved(&mesh, 0.0, seed);
        assert_eq!(counts(&solid), counts(&united), "seed {seed}");
        assert_close(volume(&solid), volume(&united));
        change(&mut mesh, |point| point.as_vec3().as_dvec3());
        assert!((volume(&resolved(&mesh, 4e-7, seed)) - volume(&united)).abs() < 2e-5, "seed {seed}, rounded");
    }
}

#[test]
fn voids_that_overlap_make_one_void() {
    let mut mesh = soup(&[cube(2.0, [1.0; 3]), cube(2.0, [2.0; 3]), cube(5.0, [0.0; 3])]);
    mesh.triangles[..24].iter_mut().for_each(|corners| corners.swap(0, 1));
    let solid = resolved(&mesh, 0.0, 0);
    assert_eq!(counts(&solid), [1, 2, 18, 0, 42, 28]);
    assert_close(volume(&solid), 125.0 - 15.0);
}

#[test]
fn a_shell_too_thin_to_probe_is_kept_outside_and_dropped_inside() {
    let needle = |at: [f64; 3]| block([1.0, 3e-6, 3e-6], at);
    let solid = resolved(&soup(&[cube(2.0, [0.0; 3]), needle([0.5; 3]), needle([3.0; 3])]), 5e-7, 0);
    assert_eq!(counts(&solid), [2, 2, 12, 0, 24, 16]);
}

#[test]
fn cut_faces_keep_their_styles() {
    let mut mesh = soup(&[cube(2.0, [1.0; 3]), cube(2.0, [0.0; 3])]);
    mesh.triangles[..12].iter_mut().for_each(|corners| corners.swap(0, 1));
    let styles = [None, Some([255, 0, 0, 255])].map(|color| Style { color, ..Style::default() });
    let style_of = |triangle: usize| usize::from(triangle < 12);
    let notched = solid_from_triangles(&mesh, &styles, style_of, 0.0, &Progress::new()).unwrap().solid;
    assert_close(volume(&notched), 7.0);
    assert_close(notched.faces().filter(|face| face.style().color.is_some()).map(|face| face.area()).sum(), 3.0);
}

/// One lobe is inside out and as large as the other, and a corner is doubled within the tolerance.
#[test]
fn a_shell_whose_lobes_cancel_is_not_taken_for_a_film() {
    let mut mesh = soup(&[cube(2.0, [0.0; 3])]);
    change(&mut mesh, |point| if point.x == 2.0 { point.with_y(2.0 - point.y) } else { point });
    let expected = volume(&resolved(&mesh, 0.0, 0));
    let ([a, b, c], near) = (mesh.triangles[0], mesh.points.len() as u32);
    let [p, q, r] = [a, b, c].map(|corner| mesh.points[corner as usize]);
    mesh.points.push(p + (q + r - 2.0 * p) * 1e-7);
    mesh.triangles.splice(..1, [[a, b, near], [b, c, near], [c, a, near]]);
    assert!(expected > 1.0 && (volume(&resolved(&mesh, 1e-6, 0)) - expected).abs() < 1e-5);
}
