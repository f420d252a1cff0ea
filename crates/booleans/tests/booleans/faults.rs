//! Well-linked surfaces that are not solids.

use diedro_booleans::Operation::{Subtract, Union};
use diedro_booleans::{GeometricFault, geometric_faults};
use diedro_kernel::{DVec3, Solid, SolidBuilder, Style};

use crate::support::*;

fn add_triangles(builder: &mut SolidBuilder, solid: &Solid, inside_out: bool) {
    let (mesh, style) = (solid.to_mesh(), builder.style(Style::default()));
    let points: Vec<u32> = mesh.points.iter().map(|&point| builder.point(point)).collect();
    for [a, b, c] in mesh.triangles {
        builder.face(if inside_out { [a, c, b] } else { [a, b, c] }.map(|corner| points[corner as usize]), style);
    }
}

/// The solids' triangles as they are, in one solid.
pub(crate) fn unresolved(solids: &[Solid]) -> Solid {
    let mut builder = SolidBuilder::new();
    solids.iter().for_each(|solid| add_triangles(&mut builder, solid, false));
    builder.build().unwrap()
}

#[test]
fn crossing_faces_are_found_where_they_cross() {
    let faults = geometric_faults(&unresolved(&[cube(2.0, [0.0; 3]), cube(2.0, [1.0, 1.2, 1.4])]));
    assert!(!faults.is_empty());
    for fault in faults {
        let GeometricFault::Crossing(_, _, point) = fault else { panic!("{fault}") };
        assert!(point.cmpge(DVec3::new(1.0, 1.2, 1.4)).all() && point.cmple(DVec3::splat(2.0)).all());
    }
}

#[test]
fn touching_is_no_fault() {
    assert_eq!(geometric_faults(&unresolved(&[cube(2.0, [0.0; 3]), cube(2.0, [2.0, 2.0, 1.0])])), []);
}

#[test]
fn wrongly_nested_shells_are_found() {
    let buried = geometric_faults(&unresolved(&[cube(3.0, [0.0; 3]), cube(1.0, [1.0; 3])]));
    assert!(matches!(buried[..], [GeometricFault::Buried(..)]));
    let mut builder = SolidBuilder::new();
    add_triangles(&mut builder, &cube(3.0, [0.0; 3]), false);
    add_triangles(&mut builder, &cube(1.0, [5.0; 3]), true);
    assert!(
        matches!(geometric_faults(&builder.build().unwrap())[..], [GeometricFault::VoidOutside(_, point)] if point.x >= 5.0)
    );
}

/// The solids' faces as they are, in one solid, after each point has gone through `place`.
fn rebuilt(solids: &[(&Solid, bool)], precision: f64, place: impl Fn(DVec3) -> DVec3) -> Solid {
    let mut builder = SolidBuilder::new();
    builder.set_precision(precision);
    let style = builder.style(Style::default());
    for &(solid, inside_out) in solids {
        let mut points = vec![0; solid.vertex_slots()];
        solid.vertices().for_each(|vertex| points[vertex.id().index()] = builder.point(place(vertex.point())));
        for face_loop in solid.faces().flat_map(|face| face.loops()) {
            let mut corners: Vec<u32> = face_loop.vertices().map(|vertex| points[vertex.id().index()]).collect();
            if inside_out {
                corners.reverse();
            }
            if face_loop.is_outer() { builder.face(corners, style) } else { builder.ring(corners) }
        }
    }
    builder.build().unwrap()
}

/// A cube of side 10 with a pocket from 4 to 6, which is then moved along X.
fn with_pocket_moved(by: f64) -> Solid {
    let pocket = all(Subtract, [cube(10.0, [0.0; 3]), cube(2.0, [4.0, 4.0, 8.0])]);
    rebuilt(&[(&pocket, false)], 0.0, |point| if (1.0..9.0).contains(&point.x) { point + DVec3::X * by } else { point })
}

#[test]
fn a_ring_outside_its_face_is_found_however_near() {
    // Far off, a hair's breadth off, and touching the outer loop along a side.
    for by in [20.0, 6.0 + 1e-7, 6.0] {
        let faults = geometric_faults(&with_pocket_moved(by));
        assert!(
            matches!(faults[..], [GeometricFault::RingOutside(_, point)] if point.x >= 4.0 + by),
            "{by}: {faults:?}"
        );
    }
}

#[test]
fn a_ring_may_cross_its_outer_loop_only_within_the_allowance() {
    // At this size the allowance is 2 * 64 * 4e-12 * 10, about 5e-9.
    assert_eq!(geometric_faults(&with_pocket_moved(4.0 + 1e-9)), []);
    let faults = geometric_faults(&with_pocket_moved(4.0 + 1e-7));
    assert!(faults.iter().any(|fault| matches!(fault, GeometricFault::CrossedBoundary(..))), "{faults:?}");
}

#[test]
fn a_ring_just_inside_another_is_found() {
    let pockets =
        [cube(10.0, [0.0; 3]), block([2.0, 2.0, 2.0], [1.0, 4.0, 8.0]), block([1.0, 1.0, 3.0], [6.0, 4.5, 7.0])];
    let onto_first = |point: DVec3| if (5.0..9.0).contains(&point.x) { point - DVec3::X * (5.0 - 1e-7) } else { point };
    let faults = geometric_faults(&rebuilt(&[(&all(Subtract, pockets), false)], 0.0, onto_first));
    assert!(faults.iter().any(|fault| matches!(fault, GeometricFault::RingOutside(..))), "{faults:?}");
}

/// Checks that a shell is found when it is buried in a cube of side 12, and when it is inside out beside it.
#[track_caller]
fn assert_found_when_misplaced(shell: &Solid, precision: f64) {
    let (around, beside) = (cube(12.0, [-1.0; 3]), cube(12.0, [-14.0, -1.0, -1.0]));
    let buried = geometric_faults(&rebuilt(&[(&around, false), (shell, false)], precision, |point| point));
    assert!(matches!(buried[..], [GeometricFault::Buried(..)]), "{buried:?}");
    let inverted = geometric_faults(&rebuilt(&[(&beside, false), (shell, true)], precision, |point| point));
    assert!(matches!(inverted[..], [GeometricFault::VoidOutside(..)]), "{inverted:?}");
}

#[test]
fn a_misplaced_foil_is_found_if_it_is_thicker_than_the_allowance() {
    assert_found_when_misplaced(&block([10.0, 10.0, 3e-8], [0.0; 3]), 0.0);
}

#[test]
fn a_misplaced_wire_frame_is_found_though_it_spans_far_more_than_its_area() {
    for (width, precision) in [(1e-6, 0.0), (1e-3, 1e-6)] {
        let opening = block([10.0 - 2.0 * width, 10.0 - 2.0 * width, 2.0], [width, width, -1.0]);
        assert_found_when_misplaced(&all(Subtract, [block([10.0, 10.0, width], [0.0; 3]), opening]), precision);
    }
}

#[test]
fn a_misplaced_shell_is_found_though_its_largest_faces_are_a_fin() {
    let fin = block([8.0, 8.0, 1e-7], [0.0, 0.0, 0.5]);
    assert_found_when_misplaced(&all(Union, [fin, cylinder(1.0, 1.0, 200, [1.0, 1.0, 0.0])]), 0.0);
}

#[test]
fn a_buried_shell_is_found_though_it_lies_against_the_wall() {
    let faults = geometric_faults(&unresolved(&[cube(3.0, [0.0; 3]), block([2.0, 2.0, 0.1], [0.5, 0.5, 0.0])]));
    assert!(matches!(faults[..], [GeometricFault::Buried(..)]), "{faults:?}");
}

#[test]
fn a_box_of_any_size_has_no_fault_until_another_is_buried_in_it() {
    for side in [2e12, 2e15, 2e30] {
        let huge = cube(side, [-side / 2.0; 3]);
        assert_eq!(geometric_faults(&huge), []);
        assert_eq!(geometric_faults(&all(Subtract, [huge.clone(), cube(1.0, [0.0; 3])])), []);
        let faults = geometric_faults(&unresolved(&[huge, cube(side / 2.0, [-side / 4.0; 3])]));
        assert!(matches!(faults[..], [GeometricFault::Buried(..)]), "{side}: {faults:?}");
    }
}
