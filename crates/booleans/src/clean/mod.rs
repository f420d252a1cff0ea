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

/// Rounding is far smaller than the tolerance, so one pass settles it. But where real features are
/// about as large as the tolerance, some are welded and their neighbours are not, which leaves
/// slivers and crossings. A pass at a larger tolerance sweeps those up, until one finds nothing to do.
///
/// Returns the tolerance that it ended with.
pub(crate) fn clean(patch: &mut Patch, mut tolerance: Tolerance) -> Tolerance {
    if !patch.pieces.iter().any(|piece| piece.suspect) && !patch.arcs.iter().any(|arc| arc.suspect) {
        return tolerance;
    }
    while clean_once(patch, tolerance)
        && let Some(raised) = tolerance.raised()
    {
        tolerance = raised;
    }
    tolerance
}

/// Returns whether anything moved by more than rounding.
fn clean_once(patch: &mut Patch, tolerance: Tolerance) -> bool {
    let mut disturbed = weld::weld(patch, tolerance);
    let mut edges = Edges::new(patch, tolerance);
    for _ in 0..ROUNDS {
        let Some(split) = split::split(patch, &edges, tolerance) else { break };
        disturbed |= split.disturbed;
        if split.made_points {
            disturbed |= weld::weld(patch, tolerance);
        }
        edges = Edges::new(patch, tolerance);
        if !disturbed {
            break;
        }
    }
    let planes = planes::Planes::new(patch, &edges, tolerance);
    merge::merge(patch, &edges, &planes);
    disturbed || planes.disturbed
}
