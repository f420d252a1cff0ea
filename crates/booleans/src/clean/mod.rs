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

/// What gluing needs to know of how cleaning went.
#[derive(Clone, Copy)]
pub(crate) struct Cleaned {
    /// The tolerance that it ended with.
    pub(crate) tolerance: Tolerance,
    /// Whether it may have left spurs, or shells with no thickness.
    pub(crate) had_near_misses: bool,
}

/// Rounding is far smaller than the tolerance, so one pass settles it. But where real features are
/// about as large as the tolerance, some are welded and their neighbours are not, which leaves
/// slivers and crossings. A pass at a larger tolerance sweeps those up, until one finds nothing to do.
pub(crate) fn clean(patch: &mut Patch, mut tolerance: Tolerance) -> Cleaned {
    if !patch.pieces.iter().any(|piece| piece.suspect) && !patch.segments.iter().any(|segment| segment.suspect) {
        return Cleaned { tolerance, had_near_misses: false };
    }
    let mut had_near_misses = false;
    loop {
        let pass = clean_once(patch, tolerance);
        had_near_misses |= pass != Pass::Plain;
        match tolerance.raised().filter(|_| pass == Pass::Disturbed) {
            Some(raised) => tolerance = raised,
            None => return Cleaned { tolerance, had_near_misses },
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Pass {
    Plain,
    /// Faces meet at a very small angle.
    Shallow,
    /// Something moved by more than rounding.
    Disturbed,
}

fn clean_once(patch: &mut Patch, tolerance: Tolerance) -> Pass {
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
    match (disturbed || planes.disturbed, planes.is_shallow) {
        (true, _) => Pass::Disturbed,
        (false, true) => Pass::Shallow,
        (false, false) => Pass::Plain,
    }
}
