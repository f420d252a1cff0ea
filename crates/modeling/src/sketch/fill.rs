//! Which faces of a sketch are material: a loop in a filled face makes a hole, and a loop in a hole an island.

use std::collections::VecDeque;

use diedro_kernel::{FaceId, HalfEdge, Loop};
use rustc_hash::FxHashMap;

use super::subdivision::{Subdivision, UNBOUNDED, place};
use crate::profile::signed_area;

impl Subdivision {
    /// For each face slot, whether the face lies inside an odd number of outlines.
    /// Faces side by side, such as those of two overlapping circles, share one outline.
    pub(super) fn nesting_parity(&self) -> Vec<bool> {
        let mut parity = vec![None; self.topology().face_slots()];
        parity[UNBOUNDED.index()] = Some(false);
        let mut queue: VecDeque<(FaceId, bool)> = VecDeque::from([(UNBOUNDED, false)]);
        while let Some((face, filled)) = queue.pop_front() {
            for cycle in self.topology().face(face).loops().flat_map(simple_cycles) {
                let across = filled != is_clockwise(&cycle);
                for neighbor in cycle.iter().map(|half| half.mate().face().id()) {
                    if parity[neighbor.index()].is_none() {
                        parity[neighbor.index()] = Some(across);
                        queue.push_back((neighbor, across));
                    }
                }
            }
        }
        parity.into_iter().map(|filled| filled == Some(true)).collect()
    }
}

/// A face is outside its clockwise cycles, and inside the one other.
pub(super) fn is_clockwise(cycle: &[HalfEdge<'_>]) -> bool {
    signed_area(cycle.iter().map(|half| place(half.origin()))) < 0.0
}

/// Divides a loop wherever it returns to a vertex, so that a hole stays a hole when a line ties it to the outside.
pub(super) fn simple_cycles(face_loop: Loop<'_>) -> Vec<Vec<HalfEdge<'_>>> {
    let (mut cycles, mut path, mut place_of) = (Vec::new(), Vec::new(), FxHashMap::default());
    for half in face_loop.half_edges() {
        place_of.insert(half.origin().id(), path.len());
        path.push(half);
        if let Some(&start) = place_of.get(&half.target().id()) {
            let cycle = path.split_off(start);
            for step in &cycle {
                place_of.remove(&step.origin().id());
            }
            cycles.push(cycle);
        }
    }
    cycles
}
