//! The dihedral test, held against what the boolean kept.

use diedro_booleans::Decision::{Kept, Removed};
use diedro_booleans::Verdict::{Aligned, Inside, Opposed, Outside};
use diedro_booleans::{Operation, Stages, Verdict, WedgeSide, stages};
use diedro_kernel::{DVec3, Solid, SolidBuilder, Style};

use crate::support::*;

/// Where the dihedral test and the boolean first disagree, if anywhere. `size` is that of the operands.
pub(crate) fn disagreement(stages: &Stages, operands: [&Solid; 2], size: f64) -> Option<String> {
    // An edge much shorter than this is a point as far as the tolerance can tell, and has no cross-section.
    let edges = stages.intersections.iter().filter(|edge| edge.ends[0].distance(edge.ends[1]) > 1e-5 * size);
    let mut sides = edges.flat_map(|edge| (0..4).map(move |n| (edge, n / 2, edge.wedges[n / 2][n % 2])));
    sides.find_map(|(edge, operand, side)| {
        let has_face_at = |solid: &Solid, is_reversed: bool, point: DVec3| {
            let normal = if is_reversed { -side.normal } else { side.normal };
            let mut faces = solid.faces().filter(|face| face.normal().abs_diff_eq(normal, 1e-9));
            faces.any(|face| face.plane().distance(point).abs() < 1e-9 * size && face.covers(point))
        };
        // The face may end just beside the edge.
        let points = [1e-8, 1e-9, 1e-10].map(|share| edge.section + side.direction * share * size);
        let is_on_face = |&point: &DVec3| has_face_at(operands[operand], stages.negated[operand], point);
        let point = points.into_iter().find(is_on_face).unwrap_or(points[0]);
        let has_face = |solid: &Solid, is_reversed: bool| has_face_at(solid, is_reversed, point);
        let (other, negated) = (operands[1 - operand], stages.negated[1 - operand]);
        let what = if !fits_decision(&side, &edge.wedges[1 - operand]) {
            "the decision"
        } else if has_face(&stages.cleaned, stages.result_negated) != matches!(side.verdict, Outside | Aligned) {
            "the result"
        } else if [has_face(other, negated), has_face(other, !negated)] != [Aligned, Opposed].map(|v| v == side.verdict)
        {
            "the other operand"
        } else {
            return None;
        };
        Some(format!("{what} disagrees with {side:?} of operand {operand} at {}", edge.section))
    })
}

fn fits_decision(side: &WedgeSide, others: &[WedgeSide; 2]) -> bool {
    // A flush face may belong to a further wedge, where the other operand touches itself. Only the result tells then.
    let flush = others.iter().find(|other| other.direction.abs_diff_eq(side.direction, 1e-6));
    match side.verdict {
        Outside => side.decision == Kept,
        Inside => side.decision == Removed,
        Aligned => flush.is_none_or(|other| other.decision != side.decision),
        Opposed => flush.is_none_or(|other| other.decision == side.decision),
    }
}

/// The verdict on the half-plane of an operand that leaves the Y axis in this direction.
fn verdict_towards(stages: &Stages, operand: usize, [x, z]: [f64; 2]) -> Verdict {
    let on_axis = stages.intersections.iter().filter(|edge| edge.section.with_y(0.0).length() < 1e-12);
    let mut sides = on_axis.flat_map(|edge| edge.wedges[operand]);
    sides.find(|side| side.direction.abs_diff_eq(DVec3::new(x, 0.0, z).normalize(), 1e-9)).unwrap().verdict
}

/// From `-reach` to `reach`. The corners are X and Z, anticlockwise.
fn prism_along_y(corners: [[f64; 2]; 3], reach: f64) -> Solid {
    let mut builder = SolidBuilder::new();
    let style = builder.style(Style::default());
    let [[a, p], [b, q], [c, r]] = corners.map(|[x, z]| [-reach, reach].map(|y| builder.point(DVec3::new(x, y, z))));
    for face in [vec![a, p, q, b], vec![b, q, r, c], vec![c, r, p, a], vec![a, b, c], vec![p, r, q]] {
        builder.face(face, style);
    }
    builder.build().unwrap()
}

#[test]
fn a_sharp_wedge_on_the_floor_of_a_square_one_is_judged_by_the_operation() {
    // Both have an edge on the Y axis and a face on the floor. The prism's other face rises at 45°, within the block.
    let block = block([4.0; 3], [0.0, -2.0, 0.0]);
    let prism = prism_along_y([[0.0, 0.0], [2.0, 0.0], [2.0, 2.0]], 1.0);
    for (operation, floor, slope) in [
        (Operation::Union, Aligned, Inside),
        (Operation::Subtract, Opposed, Inside),
        (Operation::Intersect, Aligned, Outside),
    ] {
        let stages = stages(operation, &prism, &block).unwrap();
        assert_eq!([[1.0, 0.0], [1.0, 1.0]].map(|way| verdict_towards(&stages, 0, way)), [floor, slope]);
        assert_eq!(disagreement(&stages, [&prism, &block], 4.0), None);
    }
}

#[test]
fn a_face_through_the_line_where_two_blocks_touch_is_inside_both() {
    let pair = all(Operation::Union, [cube(2.0, [0.0, -1.0, 0.0]), cube(2.0, [-2.0, -1.0, -2.0])]);
    let prism = prism_along_y([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0]], 0.5);
    let stages = stages(Operation::Union, &prism, &pair).unwrap();
    assert_eq!([[1.0, 1.0], [-1.0, -1.0]].map(|way| verdict_towards(&stages, 0, way)), [Inside; 2]);
    assert_eq!(disagreement(&stages, [&prism, &pair], 4.0), None);
}

/// The tops are all but flush, so a wall of one rises above the other by less than cleaning reaches.
#[test]
fn a_wall_that_only_just_rises_above_the_other_solid_is_kept() {
    let axis = [0.050576863843746045, 0.0037885436036464437, 0.4902855795387857];
    let a = cylinder(1.0, 4.0, 8, [0.0, -1.0, 1.0]).turned(axis, 359.8200591046444);
    let b = a.clone().turned([0.0, 0.0, 1.0], 2.0758099072487957);
    let mut record = stages(Operation::Union, &a, &b).unwrap();
    assert_eq!(disagreement(&record, [&a, &b], 4.9), None);
    let place = DVec3::new(-0.00042, 0.00149, 5.0);
    let edges = record.intersections.iter_mut().filter(|edge| edge.section.distance(place) < 1e-5);
    let strip = edges.flat_map(|edge| &mut edge.wedges[0]).find(|side| side.direction.z > 0.9).unwrap();
    assert_eq!((strip.verdict, strip.decision), (Outside, Kept));
    strip.decision = Removed;
    assert!(disagreement(&record, [&a, &b], 4.9).is_some());
}

#[test]
fn a_wrong_verdict_decision_or_result_is_noticed() {
    let (a, b) = (cube(2.0, [0.0; 3]), cube(2.0, [1.0, 0.0, 0.0]));
    let sound = stages(Operation::Union, &a, &b).unwrap();
    assert_eq!(disagreement(&sound, [&a, &b], 3.0), None);
    let sides = (0..sound.intersections.len()).flat_map(|edge| (0..4).map(move |n| (edge, n / 2, n % 2)));
    for (edge, operand, k) in sides {
        let side = sound.intersections[edge].wedges[operand][k];
        let with = |verdict: Verdict, decision| {
            let mut changed = sound.clone();
            let side = &mut changed.intersections[edge].wedges[operand][k];
            (side.verdict, side.decision) = (verdict, decision);
            disagreement(&changed, [&a, &b], 3.0)
        };
        assert!(with(side.verdict, if side.decision == Kept { Removed } else { Kept }).is_some());
        for verdict in [Outside, Inside, Aligned, Opposed].into_iter().filter(|&verdict| verdict != side.verdict) {
            assert!(with(verdict, side.decision).is_some(), "{verdict:?} for {side:?}");
        }
    }
    let mut changed = sound.clone();
    changed.cleaned = a.clone();
    assert!(disagreement(&changed, [&a, &b], 3.0).is_some());
}
