//! The boolean stage by stage.

use diedro_booleans::{Operation, Verdict, stages};

use crate::support::*;

#[test]
fn a_corner_cut_has_six_intersection_edges_and_three_faces_of_the_cutter() {
    let stages = stages(Operation::Subtract, &cube(10.0, [0.0; 3]), &cube(10.0, [5.0; 3])).unwrap();
    assert_eq!((stages.negated, stages.result_negated, stages.intersections.len()), ([true, false], true, 6));
    let tally =
        |operand: usize, verdict| stages.fragments[operand].iter().filter(|part| part.verdict == verdict).count();
    assert_eq!([0, 1].map(|k| [tally(k, Verdict::Outside), tally(k, Verdict::Inside)]), [[6, 3], [3, 6]]);
    for [first, second] in stages.intersections.iter().flat_map(|edge| edge.wedges) {
        assert!(first.verdict != second.verdict && first.direction == -second.direction);
    }
    assert_eq!([volume(&stages.glued), volume(&stages.cleaned)], [875.0; 2]);
}

#[test]
fn cleaning_merges_what_gluing_left_apart() {
    let stages = stages(Operation::Union, &cube(2.0, [0.0; 3]), &cube(2.0, [1.0, 0.0, 0.0])).unwrap();
    assert!(stages.glued.face_count() > 6 && stages.cleaned.face_count() == 6);
    assert!(stages.intersections.iter().any(|edge| edge.wedges[0].iter().any(|side| side.verdict == Verdict::Aligned)));
}
