//! Making exact those contacts between loops that rounding has spoilt.

use diedro_kernel::tolerance::ROUNDING;
use diedro_kernel::weld::Welder;
use glam::DVec2;

use super::{magnitude, sides};
use crate::tolerance::OVERLAY_GRID;

/// The distance within which points are one. It follows a typical loop, so that a huge one does not blur the rest.
pub(super) fn tolerance(loops: &[Vec<DVec2>]) -> f64 {
    let mut magnitudes: Vec<_> = loops.iter().map(magnitude).collect();
    magnitudes.sort_by(f64::total_cmp);
    magnitudes.last().map_or(0.0, |largest| (ROUNDING * magnitudes[(loops.len() - 1) / 2]).max(OVERLAY_GRID * largest))
}

/// Moves corners onto earlier ones nearby, and splits sides at the corners that lie on them.
/// Returns whether anything changed.
pub(super) fn weld(loops: &mut [Vec<DVec2>], tolerance: f64) -> bool {
    let given = loops.concat();
    let welder = Welder::new(given.iter().map(|point| point.extend(0.0)).collect(), tolerance);
    let keepers = welder.keepers();
    let points: Vec<_> = keepers.iter().map(|&keeper| given[keeper]).collect();

    let (mut start, mut changed) = (0, false);
    for corners in loops {
        let mut welded = Vec::with_capacity(corners.len());
        for [p, q] in sides(&points[start..start + corners.len()]).filter(|[p, q]| p != q) {
            let between = welder.along(p.extend(0.0), q.extend(0.0)).into_iter().map(|(other, _)| other);
            welded.push(p);
            welded.extend(between.filter(|&other| keepers[other] == other).map(|other| points[other]));
        }
        start += corners.len();
        changed |= *corners != welded;
        *corners = welded;
    }
    changed
}

fn is_flat([a, b, c]: [DVec2; 3], tolerance: f64) -> bool {
    let longest = a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a));
    (a - b).perp_dot(c - b).abs() <= tolerance * longest.sqrt()
}

/// Removes the corners at which a loop goes straight on or straight back, unless they are `needed`.
pub(super) fn drop_straight_corners(corners: &mut Vec<DVec2>, tolerance: f64, needed: impl Fn(DVec2) -> bool) {
    let is_idle = |corner: [DVec2; 3]| is_flat(corner, tolerance) && !needed(corner[1]);
    let mut kept: Vec<DVec2> = Vec::with_capacity(corners.len());
    for &next in corners.iter() {
        while matches!(kept[..], [.., before, at] if is_idle([before, at, next])) {
            kept.pop();
        }
        kept.push(next);
    }
    let mut rest = &kept[..];
    while let [first, second, .., last] = *rest {
        if is_idle([last, first, second]) {
            rest = &rest[1..];
        } else if is_idle([rest[rest.len() - 2], last, first]) {
            rest = &rest[..rest.len() - 1];
        } else {
            break;
        }
    }
    *corners = rest.to_vec();
}
