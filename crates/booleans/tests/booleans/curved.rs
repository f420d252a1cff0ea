//! Flush and tangent contacts between faceted curved surfaces.

use diedro_booleans::Operation::{Intersect, Subtract, Union};
use diedro_modeling::{cone, sphere, torus};

use crate::support::*;

const O: [f64; 3] = [0.0; 3];

#[test]
fn coaxial_cylinders_of_one_radius_become_one() {
    for start in [3.0, 5.0] {
        let pair = || [cylinder(2.0, 5.0, 24, O), cylinder(2.0, 5.0, 24, [0.0, 0.0, start])];
        assert_anywhere(|at| all(Union, pair().map(at)), [1, 1, 26, 0, 72, 48], (start + 5.0) * disc(2.0, 24));
    }
}

#[test]
fn a_peg_put_back_in_its_hole_leaves_no_trace() {
    let peg = || cylinder(2.0, 10.0, 17, [5.0, 5.0, 0.0]);
    assert_anywhere(
        |at| all(Union, [all(Subtract, [cube(10.0, O), peg()].map(at)), at(peg())]),
        [1, 1, 6, 0, 12, 8],
        1000.0,
    );
}

#[test]
fn a_cylinder_tangent_to_a_wall_from_outside_stays_apart() {
    let pair = || [cube(10.0, O), cylinder(2.0, 10.0, 16, [12.0, 5.0, 0.0])];
    assert_anywhere(|at| all(Union, pair().map(at)), [2, 2, 24, 0, 60, 40], 1000.0 + 10.0 * disc(2.0, 16));
}

#[test]
fn a_hole_tangent_to_a_wall_divides_it() {
    let hole = || cylinder(2.0, 10.0, 16, [8.0, 5.0, 0.0]);
    let drilled = |at: &dyn Fn(_) -> _| all(Subtract, [cube(10.0, O), hole()].map(at));
    assert_anywhere(drilled, [1, 1, 23, 0, 63, 42], 1000.0 - 10.0 * disc(2.0, 16));
    assert_anywhere(|at| all(Union, [drilled(at), at(hole())]), [1, 1, 6, 0, 12, 8], 1000.0);
}

#[test]
fn a_void_tangent_to_a_wall_leaves_a_slit_in_it() {
    let pair = || [cube(10.0, O), cylinder(2.0, 4.0, 16, [8.0, 5.0, 3.0])];
    assert_anywhere(|at| all(Subtract, pair().map(at)), [1, 1, 24, 1, 61, 40], 1000.0 - 4.0 * disc(2.0, 16));
}

#[test]
fn a_torus_lies_on_a_plate() {
    let plate = || block([20.0, 20.0, 1.0], [-10.0, -10.0, -1.0]);
    let ring = |sides, height| torus(5.0, 1.0, 12, sides).unwrap().moved([0.0, 0.0, height]);
    let ring_volume = |sides| disc(1.0, sides) * 5.0 * 6.0;
    // On a circle of edges it only touches; on a flat band it fuses.
    assert_anywhere(|at| all(Union, [plate(), ring(8, 1.0)].map(at)), [2, 2, 102, 0, 204, 104], 400.0 + ring_volume(8));
    assert_anywhere(
        |at| all(Union, [plate(), ring(6, 0.75f64.sqrt())].map(at)),
        [1, 1, 56, 2, 132, 80],
        400.0 + ring_volume(6),
    );
}

#[test]
fn cones_apex_to_apex_stay_apart() {
    let lower = || cone(2.0, 0.0, 3.0, 20).unwrap().moved([0.0, 0.0, -3.0]);
    assert_anywhere(
        |at| all(Union, [lower(), lower().turned([1.0, 0.0, 0.0], 180.0)].map(at)),
        [2, 2, 42, 0, 80, 42],
        2.0 * disc(2.0, 20),
    );
}

#[test]
fn a_solid_against_itself() {
    for solid in [sphere(2.0, 16, 8).unwrap(), torus(5.0, 1.0, 12, 7).unwrap(), cone(2.0, 0.0, 3.0, 9).unwrap()] {
        let twice = |operation| {
            let solid = &solid;
            move |at: &dyn Fn(_) -> _| all(operation, [solid.clone(), solid.clone()].map(at))
        };
        assert_anywhere(twice(Union), counts(&solid), volume(&solid));
        assert_anywhere(twice(Intersect), counts(&solid), volume(&solid));
        assert_anywhere(twice(Subtract), [0; 6], 0.0);
    }
}

#[test]
fn a_fine_sphere_is_not_flattened() {
    let cap = all(Intersect, [sphere(1.0, 400, 200).unwrap(), block([4.0; 3], [-2.0, -2.0, 0.99])]);
    // Nine whole bands of 0.9 degrees would reach 0.990024, so the plane cuts the tenth.
    assert_eq!(cap.face_count(), 400 * 10 + 1);
}

#[test]
fn a_plate_with_many_holes_keeps_one_top() {
    let holes =
        || (0..144).map(|k| cylinder(1.0, 1.0, 8, [f64::from(k % 12) * 3.0 + 2.0, f64::from(k / 12) * 3.0 + 2.0, 0.0]));
    let parts = || std::iter::once(block([37.0, 37.0, 1.0], O)).chain(holes());
    assert_anywhere(
        |at| all(Subtract, parts().map(at)),
        [1, 1, 6 + 144 * 8, 288, 12 + 144 * 24, 8 + 144 * 16],
        37.0 * 37.0 - 144.0 * disc(1.0, 8),
    );
}

#[test]
fn holes_drilled_one_by_one_go_with_their_part_when_the_plate_is_cut_in_two() {
    let model = |at: &dyn Fn(_) -> _| {
        let drill = |plate, k: u32| {
            all(
                Subtract,
                [plate, at(cylinder(1.0, 1.0, 4, [f64::from(k % 4) * 3.0 + 2.0, f64::from(k / 4) * 3.0 + 2.0, 0.0]))],
            )
        };
        all(
            Subtract,
            [(0..8).fold(at(block([13.0, 7.0, 1.0], O)), drill), at(block([0.5, 7.0, 1.0], [3.25, 0.0, 0.0]))],
        )
    };
    assert_anywhere(model, [2, 2, 12 + 32, 16, 24 + 96, 16 + 64], 91.0 - 16.0 - 3.5);
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads() {
    let on_threads = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let balls = (0..6).map(|k| {
            sphere(3.0, 64, 32).unwrap().turned([1.0, 1.0, 0.0], 20.0 * f64::from(k / 2)).moved([
                f64::from(k / 2),
                0.0,
                0.0,
            ])
        });
        pool.install(|| all(Union, balls).to_mesh())
    };
    assert_eq!(on_threads(1), on_threads(4));
}

/// Each side of one rod lies over the same side of the other, so their common part is made of square slabs.
#[test]
fn fine_rods_cross_at_any_slant() {
    let sides = 400;
    let height = |k: usize| (std::f64::consts::TAU * k as f64 / sides as f64).sin_cos();
    let slab = |k: usize| {
        let ((low, wide), (high, narrow)) = (height(k), height(k + 1));
        4.0 * (high - low) * (wide * wide + wide * narrow + narrow * narrow) / 3.0
    };
    let model = |place: &dyn Fn(diedro_kernel::Solid) -> diedro_kernel::Solid| {
        let rod = || cylinder(1.0, 6.0, sides, [0.0, 0.0, -3.0]);
        let slanted = [rod(), rod().turned([0.0, 1.0, 0.0], 90.0)].map(|rod| rod.turned([3.0, -1.0, 2.0], 50.0));
        all(Intersect, slanted.map(place))
    };
    let vertices = 2 * sides - 2;
    assert_anywhere(model, [1, 1, 2 * sides, 0, 4 * sides - 4, vertices], 2.0 * (0..sides / 4).map(slab).sum::<f64>());
}
