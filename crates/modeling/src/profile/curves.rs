//! Recognising the curves that a loop's sides stand for, so that swept faces know their surface.

use diedro_kernel::tolerance::{SIX_DIGITS, SMOOTH};
use glam::DVec2;

use super::corners;
use crate::angles::circumcenter;
use crate::tolerance::{EVEN_SIDES, SMOOTH_IF_UNEVEN, UNEVEN_SIDES};

/// The shape of a run of sides.
#[derive(Clone, Copy)]
pub(crate) enum Bend {
    /// One side.
    Straight,
    /// Chords of the circle about this centre.
    Circular(DVec2),
    /// Chords of some other smooth curve.
    Free,
}

/// Consecutive sides, the first of which starts at the corner `first`. They may wrap around the loop's end.
pub(crate) struct Run {
    pub(crate) first: usize,
    pub(crate) sides: usize,
    pub(crate) bend: Bend,
}

/// Divides a loop into straight sides and curves of at least three sides.
pub(crate) fn runs(points: &[DVec2]) -> Vec<Run> {
    let count = points.len();
    let smooth: Vec<_> = corners(points).map(is_smooth).collect();
    let start = smooth.iter().position(|&smooth| !smooth).unwrap_or(0);
    let (mut runs, mut first) = (Vec::new(), start);
    while first < start + count {
        let sides = 1 + (first + 1..start + count).take_while(|corner| smooth[corner % count]).count();
        let run = match sides {
            1 | 2 => Run { first: first % count, sides: 1, bend: Bend::Straight },
            _ => Run { first: first % count, sides, bend: bend_of(sides, |corner| points[(first + corner) % count]) },
        };
        first += run.sides;
        runs.push(run);
    }
    runs
}

/// A circle may have as few as twelve equal sides. Uneven sides must turn less.
fn is_smooth([a, b, c]: [DVec2; 3]) -> bool {
    let (before, after) = (a.distance(b), b.distance(c));
    let (cosine, ratio) = ((b - a).dot(c - b) / (before * after), before.max(after) / before.min(after));
    cosine > SMOOTH && ratio < EVEN_SIDES || cosine > SMOOTH_IF_UNEVEN && ratio < UNEVEN_SIDES
}

fn bend_of(sides: usize, corner: impl Fn(usize) -> DVec2) -> Bend {
    let (a, b, c) = (corner(0), corner(sides / 3) - corner(0), corner(2 * sides / 3) - corner(0));
    let center = a + circumcenter(b, c);
    let radius = center.distance(a);
    let round = (0..=sides).all(|index| (corner(index).distance(center) - radius).abs() < SIX_DIGITS * radius);
    if round { Bend::Circular(center) } else { Bend::Free }
}
