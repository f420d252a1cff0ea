//! Features about as large as the tolerance: what cleaning must leave alone, mend, or warn of.

use std::f64::consts::FRAC_PI_2;

use diedro_booleans::Operation::{Intersect, Subtract, Union};
use diedro_booleans::{combine, intersect, simplify, union};
use diedro_kernel::{DVec2, DVec3, Progress, Solid, SolidBuilder, Style, WarningKind};

use crate::faults::unresolved;
use crate::laws::{nudged_pair, volume_laws};
use crate::random::Random;
use crate::support::*;

/// A prism whose coordinates are known only to within `precision`. The outline is anticlockwise.
fn rough_prism(outline: &[DVec2], heights: [f64; 2], precision: f64) -> Solid {
    let mut builder = SolidBuilder::new();
    builder.set_precision(precision);
    let style = builder.style(Style::default());
    let [low, high] = heights.map(|z| outline.iter().map(|at| builder.point(at.extend(z))).collect::<Vec<_>>());
    builder.face(low.iter().rev().copied(), style);
    builder.face(high.iter().copied(), style);
    for (k, next) in (0..outline.len()).map(|k| (k, (k + 1) % outline.len())) {
        builder.face([low[k], low[next], high[next], high[k]], style);
    }
    builder.build().unwrap()
}

#[test]
fn a_long_wall_stays_put_beside_a_fine_fillet() {
    // A square of side 200 with corners of radius 3 in 38 facets. The first leaves the wall by 0.0026.
    let corner = |quarter: u8| {
        let start = f64::from(quarter) * FRAC_PI_2;
        let centre = DVec2::from_angle(start).rotate(DVec2::splat(97.0));
        (0..=38).map(move |k| centre + 3.0 * DVec2::from_angle(start + FRAC_PI_2 * f64::from(k) / 38.0))
    };
    let outline: Vec<DVec2> = (0..4).flat_map(corner).collect();
    for precision in [4e-4, 1.5e-3] {
        let common = all(Intersect, [[0.0, 3.0], [1.0, 4.0]].map(|heights| rough_prism(&outline, heights, precision)));
        assert_eq!(common.face_count(), 4 * 39 + 2);
        assert_close(volume(&common), 2.0 * (194.0 * 194.0 + 4.0 * 194.0 * 3.0 + disc(3.0, 4 * 38)));
    }
}

#[test]
fn a_foil_five_times_the_precision_stays_while_a_flush_face_merges() {
    let rectangle = |[x0, x1, y0, y1]: [f64; 4]| [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(DVec2::from);
    let part = rough_prism(&rectangle([0.0, 10.0, 0.0, 10.0]), [0.0, 10.0], 1e-3);
    let pocket = rough_prism(&rectangle([0.005, 6.0, 2.0, 8.0]), [5.0, 9.999], 1e-3);
    let cut = all(Subtract, [part, pocket]);
    assert_eq!(counts(&cut), [1, 1, 11, 1, 24, 16]);
    assert!(cut.contains(DVec3::new(0.0025, 5.0, 7.0)));
}

#[test]
fn films_that_cross_in_one_plane_leave_no_overlapping_loops() {
    let [a, b] = nudged_pair(&mut Random(5_032_591));
    assert_eq!(volume_laws(&a, &b), Ok(()));
}

/// A block on two cubes that pass through each other in one solid. Their walls cross at (2, 1) and (1, 2).
fn beyond_mending() -> Solid {
    let crossed = unresolved(&[cube(2.0, [0.0; 3]), cube(2.0, [1.0, 1.0, 0.0])]);
    union(crossed, block([1.0, 2.0, 1.0], [0.5, 0.5, 2.0])).unwrap()
}

#[test]
fn what_cannot_be_mended_gets_a_warning_with_its_place() {
    let solid = beyond_mending();
    assert!(!solid.warnings().is_empty());
    for warning in solid.warnings() {
        let [x, y, z] = warning.place.to_array();
        assert!(matches!(warning.kind, WarningKind::CrossingFaces | WarningKind::OverlappingLoops), "{warning}");
        assert!([[2.0, 1.0], [1.0, 2.0]].contains(&[x, y]) && (0.0..=2.0).contains(&z), "{warning}");
    }
}

#[test]
fn a_warning_travels_with_the_solid() {
    let solid = beyond_mending();
    let expected = solid.warnings()[0].place + DVec3::X * 10.0;
    let (moved, far) = (solid.moved([10.0, 0.0, 0.0]), || cube(1.0, [-50.0; 3]));
    let many = |operation| combine(operation, vec![far(), moved.clone(), far()], &Progress::new()).unwrap();
    for result in [
        union(far(), moved.clone()).unwrap(),
        intersect(Solid::empty(), moved.clone()).unwrap(),
        simplify(moved.clone()).unwrap(),
        many(Union),
        many(Subtract),
        many(Intersect),
    ] {
        assert_eq!(result.warnings()[0].place, expected);
    }
}
