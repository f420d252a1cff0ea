//! The patch's edges, with a hierarchy over the suspect ones.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use diedro_kernel::EdgeGroups;
use diedro_kernel::bvh::{Box32, Bvh};
use diedro_kernel::parallel::{LIGHT_GRAIN, collect_runs, tabulate};

use crate::patch::Patch;
use crate::tolerance::Tolerance;

#[derive(Clone, Copy)]
pub(super) struct Suspect {
    /// Its number in [`Edges::groups`].
    pub(super) edge: u32,
    /// The lower point first.
    pub(super) ends: [u32; 2],
}

pub(super) struct Edges {
    pub(super) groups: EdgeGroups,
    /// The edge of each of the patch's sides.
    pub(super) of_side: Vec<u32>,
    pub(super) suspects: Vec<Suspect>,
    /// Over the suspects.
    pub(super) tree: Bvh,
}

impl Edges {
    /// Also spreads suspicion from a segment to the others on its edge, and to their pieces.
    pub(super) fn new(patch: &mut Patch, tolerance: Tolerance) -> Self {
        let groups = patch.edge_groups();
        let is_suspect = |&side: &u32| patch.segments.get(side as usize).is_some_and(|segment| segment.suspect);
        let of_side = tabulate(patch.segments.len() + patch.open_edges.len(), |_| AtomicU32::new(0));
        let chosen = collect_runs(groups.count(), LIGHT_GRAIN, |run, chosen| {
            for (edge, sides) in run.map(|edge| (edge, groups.get(edge))) {
                sides.iter().for_each(|&side| of_side[side as usize].store(edge as u32, Relaxed));
                if sides.iter().any(is_suspect) {
                    chosen.push(edge);
                }
            }
        });
        let (mut suspects, mut boxes) = (Vec::with_capacity(chosen.len()), Vec::with_capacity(chosen.len()));
        for (edge, sides) in chosen.into_iter().map(|edge| (edge, groups.get(edge))) {
            let segments = &sides[..sides.iter().take_while(|&&side| (side as usize) < patch.segments.len()).count()];
            for &segment in segments {
                let segment = &mut patch.segments[segment as usize];
                segment.suspect = true;
                patch.pieces[segment.piece as usize].suspect = true;
            }
            let [a, b] = patch.segments[segments[0] as usize].ends;
            let [p, q] = patch.positions([a, b]);
            suspects.push(Suspect { edge: edge as u32, ends: [a.min(b), a.max(b)] });
            boxes.push(Box32::of_segment(p, q, tolerance.crossing()));
        }
        let of_side = of_side.into_iter().map(AtomicU32::into_inner).collect();
        Self { groups, of_side, suspects, tree: Bvh::in_parallel(&boxes) }
    }
}
