//! Cleaning: treat what differs only by rounding as the same.
//!
//! The exact stages keep a wall 1e-16 thick, and leave a gap of 1e-16 open. This
//! stage welds points, splits edges where they meet, and adds up the faces in each
//! plane, so that films cancel and neighbours merge. It looks only at suspect
//! pieces, and a contact in general position has none.

mod edges;
mod merge;
mod overlay;
mod planes;
mod split;
mod weld;

use crate::patch::Patch;
use crate::tolerance::Tolerance;
use edges::Edges;

/// Welding and splitting can bring further things within tolerance; this bounds the repeats.
const ROUNDS: usize = 4;

/// Which edges that lie across a face divide it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Seams {
    /// Those whose faces are behind it, where the material is pinched to nothing.
    WhereTouching,
    /// All, so that no face of a self-crossing surface passes through another.
    Everywhere,
}

pub(crate) fn clean(patch: &mut Patch, tolerance: Tolerance, seams: Seams) {
    if !patch.pieces.iter().any(|piece| piece.suspect) && !patch.arcs.iter().any(|arc| arc.suspect) {
        return;
    }
    let mut disturbed = weld::weld(patch, tolerance);
    let mut edges = Edges::new(patch, tolerance);
    for _ in 0..ROUNDS {
        let Some(split) = split::split(patch, &edges, tolerance) else { break };
        disturbed |= split.disturbed;
        if split.made_points {
            disturbed |= weld::weld(patch, tolerance);
        }
        edges = Edges::new(patch, tolerance);
        if !std::mem::take(&mut disturbed) {
            break;
        }
    }
    let planes = planes::Planes::new(patch, &edges, tolerance);
    merge::merge(patch, &edges, &planes, seams);
}
