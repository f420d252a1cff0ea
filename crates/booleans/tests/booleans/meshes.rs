//! Closed meshes that overlap, touch or cross themselves.

use std::collections::HashMap;

use diedro_booleans::Operation::Union;
use diedro_booleans::{BooleanError, Resolved, simplify, solid_from_triangles};
use diedro_kernel::{DVec3, Progress, Solid, Style, TriangleMesh};
use diedro_modeling::sphere;

use crate::laws::setting;
use crate::random::{Model, Random};
use crate::support::*;

const O: [f64; 3] = [0.0; 3];

/// One mesh of them all, with equal points shared, as a reader makes it.
pub(crate) fn soup(solids: &[Solid]) -> TriangleMesh {
    let (mut soup, mut known) = (TriangleMesh::default(), HashMap::new());
    for mesh in solids.iter().map(Solid::to_mesh) {
        for corners in mesh.triangles {
            let corners = corners.map(|corner| mesh.points[corner as usize] + 0.0).map(|point| {
                *known.entry(point.to_array().map(f64::to_bits)).or_insert_with(|| {
                    soup.points.push(point);
                    soup.points.len() as u32 - 1
                })
            });
            soup.triangles.push(corners);
        }
    }
    soup
}

fn resolve(mesh: &TriangleMesh, precision: f64) -> Resolved {
    let resolved = solid_from_triangles(mesh, &[Style::default()], |_| 0, precision, &Progress::new()).unwrap();
    assert_eq!(flaw(&resolved.solid), None);
    resolved
}

#[test]
fn a_clean_mesh_gets_its_faces_back() {
    let drilled = all(
        diedro_booleans::Operation::Subtract,
        [cube(10.0, O), cylinder(2.0, 10.0, 16, [5.0, 5.0, 0.0]), cube(1.0, [1.0; 3])],
    );
    let resolved = resolve(&soup(std::slice::from_ref(&drilled)), 0.0);
    assert_eq!((counts(&resolved.solid), resolved.overlapped), (counts(&drilled), false));
}

#[test]
fn flat_areas_bent_by_single_precision_become_whole_faces() {
    let drilled = all(diedro_booleans::Operation::Subtract, [cube(10.0, O), cylinder(2.0, 10.0, 64, [5.0, 5.0, 0.0])]);
    let mut mesh = soup(&[drilled.clone().turned([1.0, 2.0, 3.0], 37.0).moved([50.0, 20.0, 30.0])]);
    mesh.points.iter_mut().for_each(|point| *point = point.as_vec3().as_dvec3());
    assert_eq!(counts(&resolve(&mesh, 64.0 * f64::from(f32::EPSILON) / 2.0).solid), counts(&drilled));
}

#[test]
fn shells_that_overlap_touch_or_hide_are_united() {
    for (other, expected, expected_volume, overlapped) in [
        (cube(2.0, [1.0; 3]), [1, 1, 12, 0, 30, 20], 15.0, true),
        (cube(2.0, [1.0, 0.0, 0.0]), [1, 1, 6, 0, 12, 8], 12.0, true),
        (cube(2.0, [2.0, 0.0, 0.0]), [1, 1, 6, 0, 12, 8], 16.0, false),
        (cube(2.0, [2.0, 2.0, 0.0]), [2, 2, 12, 0, 24, 16], 16.0, false),
        (cube(1.0, [0.5, 0.5, 2.0]), [1, 1, 11, 1, 24, 16], 9.0, true),
        (cube(1.0, [0.5; 3]), [1, 1, 6, 0, 12, 8], 8.0, true),
        (cube(2.0, O), [1, 1, 6, 0, 12, 8], 8.0, true),
    ] {
        let pair = [cube(2.0, O), other];
        assert_anywhere(|at| resolve(&soup(&pair.clone().map(at)), 0.0).solid, expected, expected_volume);
        assert!(resolve(&soup(&pair), 0.0).overlapped || !overlapped);
    }
}

#[test]
fn a_shell_pushed_through_itself_keeps_what_it_winds_around() {
    // The top of an octahedron is pushed down past its bottom: the part between them is inside out.
    let mut mesh = soup(&[sphere(1.0, 4, 2).unwrap(), cube(1.0, [5.0; 3])]);
    mesh.points.iter_mut().filter(|point| **point == DVec3::Z).for_each(|point| point.z = -2.0);
    assert_close(volume(&resolve(&mesh, 0.0).solid), 1.0);

    // A bow tie: one lobe is wound forwards and the other backwards.
    let mut mesh = soup(&[cube(2.0, O)]);
    mesh.points.iter_mut().filter(|point| point.x == 2.0).for_each(|point| point.y = 2.0 - point.y);
    let lobe = resolve(&mesh, 0.0);
    assert!(
        lobe.overlapped
            && lobe.solid.contains(DVec3::new(0.2, 1.0, 1.0))
            && !lobe.solid.contains(DVec3::new(1.8, 1.0, 1.0))
    );
}

#[test]
fn a_heap_of_shells_resolves_to_their_union() {
    let first = setting("DIEDRO_SEED").unwrap_or(0);
    for seed in first..first + setting("DIEDRO_SOAK").map_or(100, |cases| cases / 4) {
        let mut random = Random(seed);
        let (axis, degrees) = (random.vector(1.0), random.pick(&[0.0, 50.0]));
        let models: Vec<_> =
            (0..2 + random.below(4)).map(|_| Model::primitive(&mut random, 0.3).turned(axis, degrees)).collect();
        let solids: Vec<_> = models.iter().map(|model| model.solid().unwrap()).collect();
        let script: String = models.iter().zip('a'..).map(|(model, name)| model.script(&name.to_string())).collect();
        let resolved = solid_from_triangles(&soup(&solids), &[Style::default()], |_| 0, 0.0, &Progress::new());
        let (resolved, united) =
            (resolved.unwrap_or_else(|error| panic!("seed {seed}: {error}\n{script}")).solid, all(Union, solids));
        assert_eq!((flaw(&resolved), counts(&resolved)), (None, counts(&united)), "seed {seed}\n{script}");
        assert_close(volume(&resolved), volume(&united));
    }
}

#[test]
fn boxes_on_a_lattice_resolve_to_their_cells() {
    let first = setting("DIEDRO_SEED").unwrap_or(0);
    for seed in first..first + setting("DIEDRO_SOAK").unwrap_or(300) {
        let mut random = Random(seed);
        let places: Vec<[[f64; 3]; 2]> = (0..2 + random.below(4))
            .map(|_| [1, 0].map(|least| [(); 3].map(|()| (least + random.below(3)) as f64)))
            .collect();
        let boxes: Vec<Solid> = places.iter().map(|&[size, at]| block(size, at)).collect();
        let centres = (0..125).map(|k| DVec3::new(f64::from(k % 5), f64::from(k / 5 % 5), f64::from(k / 25)) + 0.5);
        let cells = centres.filter(|&centre| boxes.iter().any(|solid| solid.contains(centre))).count();
        let resolved =
            solid_from_triangles(&soup(&boxes), &[Style::default()], |_| 0, 0.0, &Progress::new()).unwrap().solid;
        let expected = (None, cells as f64, counts(&all(Union, boxes)));
        assert_eq!(
            (flaw(&resolved), (volume(&resolved) * 1e6).round() / 1e6, counts(&resolved)),
            expected,
            "seed {seed}: {places:?}"
        );
    }
}

#[test]
fn a_mesh_with_a_barely_turned_copy_of_itself_is_counted_once() {
    let ball = sphere(1.0, 12, 6).unwrap().turned([3.0, 1.0, 2.0], 25.0);
    for exponent in 3..14 {
        let mut mesh = soup(&[ball.clone(), ball.clone().turned([1.0, 2.0, 3.0], 0.1f64.powi(exponent))]);
        assert!((volume(&resolve(&mesh, 0.0).solid) / volume(&ball) - 1.0).abs() < 1e-4, "{exponent}");
        mesh.points.iter_mut().for_each(|point| *point = point.as_vec3().as_dvec3());
        assert!((volume(&resolve(&mesh, 1e-7).solid) / volume(&ball) - 1.0).abs() < 1e-4, "{exponent}, rounded");
    }
}

#[test]
fn two_opposed_triangles_enclose_nothing() {
    let mesh = TriangleMesh { points: vec![DVec3::ZERO, DVec3::X, DVec3::ONE], triangles: vec![[0, 1, 2], [0, 2, 1]] };
    assert!(resolve(&mesh, 0.0).solid.is_empty());
}

#[test]
fn an_open_or_broken_mesh_is_refused() {
    let attempt = |change: fn(&mut TriangleMesh)| {
        let mut mesh = soup(&[cube(1.0, O)]);
        change(&mut mesh);
        solid_from_triangles(&mesh, &[Style::default()], |_| 0, 0.0, &Progress::new()).unwrap_err()
    };
    assert!(matches!(attempt(|mesh| mesh.triangles.truncate(11)), BooleanError::Open(_)));
    assert_eq!(attempt(|mesh| mesh.triangles[0][0] = 99), BooleanError::BadMesh);
    assert_eq!(attempt(|mesh| mesh.points[0].x = f64::NAN), BooleanError::BadMesh);
}

#[test]
fn simplifying_merges_the_triangles_of_a_box() {
    let solid = simplify(crate::faults::unresolved(&[cube(2.0, O).turned([1.0, 2.0, 3.0], 37.0)])).unwrap();
    assert_eq!((flaw(&solid), counts(&solid)), (None, [1, 1, 6, 0, 12, 8]));
}

/// The first facet of each fillet is within the tolerance of the wall beside it.
#[test]
fn a_long_wall_does_not_move_towards_a_fine_fillet() {
    let (radius, steps, precision) = (3.0, 50, 8.7e-4);
    let corner = |quarter: usize, step: usize| {
        let angle = |turns: f64| diedro_kernel::DVec2::from_angle(std::f64::consts::FRAC_PI_2 * turns);
        let centre = angle(quarter as f64).rotate(diedro_kernel::DVec2::splat(97.0));
        ((centre + angle(quarter as f64 + step as f64 / steps as f64) * radius) * 1e4).round() / 1e4
    };
    let outline: Vec<_> = (0..4).flat_map(|quarter| (0..=steps).map(move |step| corner(quarter, step))).collect();
    let area: f64 = (0..outline.len()).map(|k| outline[k].perp_dot(outline[(k + 1) % outline.len()]) / 2.0).sum();
    let corners: Vec<DVec3> = outline.iter().flat_map(|point| [0.0, 3.0].map(|z| point.extend(z))).collect();
    let plate = diedro_modeling::hull(&corners).unwrap();
    for degrees in [0.0, 30.0] {
        let solid = resolve(&soup(&[plate.clone().turned([0.0, 0.0, 1.0], degrees)]), precision).solid;
        // The four walls have an area of 2,328, so this is a move of 1e-4.
        assert!((volume(&solid) - 3.0 * area).abs() < 0.23, "{degrees}: {}", volume(&solid) - 3.0 * area);
    }
}
