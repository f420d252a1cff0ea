//! The patch's edges, with a hierarchy over the suspect ones.

use diedro_kernel::EdgeGroups;
use diedro_kernel::bvh::{Box32, Bvh};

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
    /// Also spreads suspicion from an arc to the others on its edge, and to their pieces.
    pub(super) fn new(patch: &mut Patch, tolerance: Tolerance) -> Self {
        let groups = patch.edge_groups();
        let (mut of_side, mut suspects, mut boxes) =
            (vec![0; patch.arcs.len() + patch.ports.len()], Vec::new(), Vec::new());
        for (edge, sides) in groups.iter().enumerate() {
            let arcs = &sides[..sides.iter().take_while(|&&side| (side as usize) < patch.arcs.len()).count()];
            sides.iter().for_each(|&side| of_side[side as usize] = edge as u32);
            if !arcs.iter().any(|&arc| patch.arcs[arc as usize].suspect) {
                continue;
            }
            for &arc in arcs {
                let arc = &mut patch.arcs[arc as usize];
                arc.suspect = true;
                patch.pieces[arc.piece as usize].suspect = true;
            }
            let [a, b] = patch.arcs[arcs[0] as usize].ends;
            let [p, q] = patch.segment([a, b]);
            suspects.push(Suspect { edge: edge as u32, ends: [a.min(b), a.max(b)] });
            boxes.push(Box32::of_segment(p, q, tolerance.crossing()));
        }
        Self { groups, of_side, suspects, tree: Bvh::new(&boxes) }
    }
}
