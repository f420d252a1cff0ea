//! Boxes that overlap, enclose and touch each other.

use diedro_booleans::Operation::{Intersect, Subtract, Union};
use diedro_booleans::{BooleanError, combine, union};
use diedro_kernel::{Progress, Solid};

use crate::support::*;

const O: [f64; 3] = [0.0; 3];

#[test]
fn overlapping_corners() {
    for (operation, counts, volume) in [
        (Union, [1, 1, 12, 0, 30, 20], 1875.0),
        (Subtract, [1, 1, 9, 0, 21, 14], 875.0),
        (Intersect, [1, 1, 6, 0, 12, 8], 125.0),
    ] {
        assert_anywhere(|at| all(operation, [cube(10.0, O), cube(10.0, [5.0; 3])].map(at)), counts, volume);
    }
}

#[test]
fn flush_pocket_leaves_no_film() {
    assert_anywhere(
        |at| all(Subtract, [cube(10.0, O), cube(4.0, [3.0, 3.0, 6.0])].map(at)),
        [1, 1, 11, 1, 24, 16],
        936.0,
    );
}

#[test]
fn boxes_face_to_face_become_one_box() {
    assert_anywhere(
        |at| all(Union, [cube(10.0, O), cube(10.0, [10.0, 0.0, 0.0])].map(at)),
        [1, 1, 6, 0, 12, 8],
        2000.0,
    );
}

#[test]
fn a_boss_fuses_with_the_face_it_stands_on() {
    assert_anywhere(
        |at| all(Union, [cube(10.0, O), cube(2.0, [4.0, 4.0, 10.0])].map(at)),
        [1, 1, 11, 1, 24, 16],
        1008.0,
    );
}

#[test]
fn crossed_bars_that_rest_on_each_other_fuse() {
    let bars = || [block([9.0, 1.0, 1.0], [0.0, 4.0, 0.0]), block([1.0, 9.0, 1.0], [4.0, 0.0, 1.0])];
    assert_anywhere(|at| all(Union, bars().map(at)), [1, 1, 14, 0, 32, 20], 18.0);
}

#[test]
fn boxes_that_only_touch_have_nothing_in_common() {
    for offset in [[1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [1.0, 1.0, 1.0], [1.0, 0.5, 0.25]] {
        assert_anywhere(|at| all(Intersect, [cube(1.0, O), cube(1.0, offset)].map(at)), [0; 6], 0.0);
        assert_anywhere(|at| all(Subtract, [cube(1.0, O), cube(1.0, offset)].map(at)), [1, 1, 6, 0, 12, 8], 1.0);
    }
}

#[test]
fn lumps_that_share_an_edge_or_a_point_stay_apart() {
    for offset in [[1.0, 1.0, 0.0], [1.0, 1.0, 0.5], [1.0, 1.0, 1.0]] {
        assert_anywhere(|at| all(Union, [cube(1.0, O), cube(1.0, offset)].map(at)), [2, 2, 12, 0, 24, 16], 2.0);
    }
}

#[test]
fn voids_that_share_an_edge_are_one_shell() {
    let parts = || [cube(4.0, O), cube(1.0, [1.0; 3]), cube(1.0, [2.0, 2.0, 1.0])];
    assert_anywhere(|at| all(Subtract, parts().map(at)), [1, 2, 18, 0, 36, 22], 62.0);
}

#[test]
fn three_wedges_on_one_line_stay_three_prisms() {
    // Each plane runs through the line and faces the same way on both sides of it.
    let wedges =
        || (0..3).map(|k| cylinder(1.0, 1.0, 3, [-1.0, 0.0, 0.0]).turned([0.0, 0.0, 1.0], 120.0 * f64::from(k)));
    assert_anywhere(|at| all(Union, wedges().map(at)), [3, 3, 15, 0, 27, 18], 3.0 * disc(1.0, 3));
}

#[test]
fn an_island_in_a_void_is_a_region_with_its_own_void() {
    let hollow = |at: &dyn Fn(Solid) -> Solid, outer: f64, wall: f64| {
        all(Subtract, [cube(outer, [-outer / 2.0; 3]), cube(outer - 2.0 * wall, [wall - outer / 2.0; 3])].map(at))
    };
    assert_anywhere(
        |at| all(Union, [hollow(at, 10.0, 1.0), hollow(at, 4.0, 1.0)]),
        [2, 4, 24, 0, 48, 32],
        488.0 + 56.0,
    );
    let nested = all(Union, [hollow(&|solid| solid, 10.0, 1.0), hollow(&|solid| solid, 4.0, 1.0)]);
    let mut regions: Vec<Vec<f64>> =
        nested.regions().map(|region| region.shells().map(|shell| shell.signed_volume().round()).collect()).collect();
    regions.sort_by(|a, b| a[0].total_cmp(&b[0]));
    assert_eq!(regions, [[64.0, -8.0], [1000.0, -512.0]]);
}

#[test]
fn solids_whose_boundaries_never_meet() {
    let (big, inner, away) = (cube(10.0, O), cube(2.0, [4.0; 3]), cube(2.0, [40.0; 3]));
    for (operation, a, b, expected) in [
        (Union, &inner, &big, 1000.0),
        (Intersect, &big, &inner, 8.0),
        (Subtract, &inner, &big, 0.0),
        (Union, &big, &away, 1008.0),
        (Intersect, &big, &away, 0.0),
        (Subtract, &big, &away, 1000.0),
    ] {
        assert_close(volume(&all(operation, [a.clone(), b.clone()])), expected);
    }
}

#[test]
fn empty_operands() {
    let with_empty = |operation| volume(&all(operation, [cube(2.0, O), Solid::empty()]));
    assert_eq!([Union, Subtract, Intersect].map(with_empty), [8.0, 8.0, 0.0]);
    assert!(all(Subtract, [Solid::empty(), cube(2.0, O)]).is_empty());
    assert!([Union, Subtract, Intersect].into_iter().all(|operation| all(operation, []).is_empty()));
}

#[test]
fn a_distant_ring_stays_one_ring_beside_a_face_that_is_touched() {
    // A gallows on a plate, with a lump touching its side along a line. A prop then joins its far end to the plate.
    let model = |at: &dyn Fn(Solid) -> Solid| {
        let gallows = [block([2.0, 2.0, 6.0], [2.0, 4.0, 2.0]), block([10.0, 2.0, 2.0], [2.0, 4.0, 6.0])];
        let others = [block([20.0, 10.0, 2.0], O), cylinder(1.0, 1.0, 4, [7.0, 3.0, 6.5])];
        let base = all(Union, gallows.into_iter().chain(others).map(at));
        all(Union, [base, at(block([1.0, 2.0, 8.0], [10.0, 3.0, 2.0]))])
    };
    assert_anywhere(model, [2, 2, 26, 2, 66, 44], 472.0);
}

#[test]
fn seventy_cubes_about_one_axis_share_their_top_and_bottom() {
    let cubes = || (0..70).map(|k| cube(2.0, [-1.0; 3]).turned([0.0, 0.0, 1.0], 90.0 * f64::from(k) / 70.0));
    let prism = 2.0 * 280.0 * (std::f64::consts::PI / 280.0).tan();
    assert_anywhere(|at| all(Intersect, cubes().map(at)), [1, 1, 282, 0, 840, 560], prism);
    assert_eq!(counts(&all(Union, cubes())), [1, 1, 562, 0, 1680, 1120]);
}

#[test]
fn faces_keep_their_colours() {
    let painted = |mut solid: Solid, red: u8| {
        solid.set_color(Some([red, 0, 0, 255]));
        solid
    };
    let joined = union(painted(cube(2.0, O), 1), painted(cube(2.0, [1.0, 0.0, 0.0]), 2)).unwrap();
    for face in joined.faces() {
        assert_eq!(face.style().color, Some([if face.normal().x > 0.5 { 2 } else { 1 }, 0, 0, 255]));
    }
}

#[test]
fn progress_runs_to_its_end_and_cancelling_stops_the_work() {
    let (row, progress) = (|| (0..9).map(|k| cube(2.0, [f64::from(k); 3])).collect::<Vec<_>>(), Progress::new());
    combine(Subtract, row(), &progress).unwrap();
    let (done, total) = progress.steps();
    assert!(done > 0 && done == total);
    progress.cancel();
    assert_eq!(combine(Union, row(), &progress).unwrap_err(), BooleanError::Cancelled);
}
