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
    pub(crate) doubt: Doubt,
}

impl Cleaned {
    /// For a patch that has not been cleaned.
    pub(crate) fn not_at_all(tolerance: Tolerance) -> Self {
        Self { tolerance, had_near_misses: false, doubt: Doubt::None }
    }
}

/// Why the faces that cleaning and gluing give must be checked, from the least cause to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Doubt {
    /// They differ from the exact ones only by rounding.
    None,
    /// Something moved by more than rounding, so edges and faces may have come to cross.
    Moved,
    /// The geometry contradicted itself, and links were chosen that only keep the surface closed.
    Guessed,
}

/// Rounding is far smaller than the tolerance, so one pass settles it. But where real features are
/// about as large as the tolerance, some are welded and their neighbours are not, which leaves
/// slivers and crossings. A pass at a larger tolerance sweeps those up, until one finds nothing to do
/// or the tolerance can rise no further.
pub(crate) fn clean(patch: &mut Patch, tolerance: Tolerance) -> Cleaned {
    let mut cleaned = Cleaned::not_at_all(tolerance);
    let mut next = patch.is_suspect().then_some(tolerance);
    while let Some(tolerance) = next {
        let (pass, doubt) = clean_once(patch, tolerance);
        let had_near_misses = cleaned.had_near_misses || pass != Pass::Plain;
        cleaned = Cleaned { tolerance, had_near_misses, doubt: cleaned.doubt.max(doubt) };
        next = tolerance.raised().filter(|_| pass == Pass::Disturbed);
    }
    cleaned
}

#[derive(Clone, Copy, PartialEq)]
enum Pass {
    Plain,
    /// Faces meet at a very small angle.
    Shallow,
    /// Something moved by more than rounding.
    Disturbed,
}

fn clean_once(patch: &mut Patch, tolerance: Tolerance) -> (Pass, Doubt) {
    let mut disturbed = weld::weld(patch, tolerance);
    disturbed |= weld::weld_needle_tips(patch, tolerance);
    let mut edges = Edges::new(patch, tolerance);
    for _ in 0..ROUNDS {
        let Some(split) = split::split(patch, &edges, tolerance) else { break };
        disturbed |= split.disturbed;
        if split.made_points {
            disturbed |= weld::weld(patch, tolerance);
        }
        disturbed |= weld::weld_needle_tips(patch, tolerance);
        edges = Edges::new(patch, tolerance);
        if !disturbed {
            break;
        }
    }
    let planes = planes::Planes::new(patch, &edges, tolerance);
    let adds_up = merge::merge(patch, &edges, &planes);
    let (pass, doubt) = match (disturbed || planes.disturbed, planes.is_shallow) {
        (true, _) => (Pass::Disturbed, Doubt::Moved),
        (false, true) => (Pass::Shallow, Doubt::None),
        (false, false) => (Pass::Plain, Doubt::None),
    };
    (pass, if adds_up { doubt } else { Doubt::Guessed })
}
