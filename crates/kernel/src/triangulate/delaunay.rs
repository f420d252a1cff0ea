//! Flipping diagonals towards the Delaunay triangulation, whose triangles best survive rounding.

use glam::DVec2;

use super::diagonals::Diagonals;
use crate::orient2d;
use crate::tolerance::PARALLEL;

/// Flips allowed for each corner. Shapes such as a very fine annulus would
/// take a quadratic number, and keep some long triangles instead.
const FLIPS_PER_CORNER: usize = 24;

/// Flips diagonals until none gains by it.
pub(super) fn improve(polygon: &mut Diagonals, points: &[DVec2]) {
    let sides = polygon.sides;
    let mut queued = vec![true; (polygon.halves.len() - sides as usize) / 2];
    let mut queue: std::collections::VecDeque<u32> = (0..queued.len() as u32).collect();
    let mut budget = FLIPS_PER_CORNER * points.len();
    while let Some(diagonal) = queue.pop_front().filter(|_| budget > 0) {
        queued[diagonal as usize] = false;
        let Some(around) = flip(polygon, points, sides + 2 * diagonal) else {
            continue;
        };
        budget -= 1;
        for neighbor in around.into_iter().filter_map(|half| Some(half.checked_sub(sides)? / 2)) {
            if !std::mem::replace(&mut queued[neighbor as usize], true) {
                queue.push_back(neighbor);
            }
        }
    }
}

/// Flips a diagonal if that is better, and returns the four half-edges around it.
fn flip(polygon: &mut Diagonals, points: &[DVec2], ab: u32) -> Option<[u32; 4]> {
    let ba = polygon.mate(ab);
    let (bc, ca, ad, db) = (polygon.next(ab), polygon.prev(ab), polygon.next(ba), polygon.prev(ba));
    let [a, b, c, d] = [ab, ba, ca, db].map(|half| points[polygon.corner(half)]);
    if bc == ca || ad == db || !should_flip(a, b, c, d) {
        return None;
    }
    for (diagonal, first, second, start) in [(ab, ca, ad, db), (ba, db, bc, ca)] {
        polygon.halves[diagonal as usize].corner = polygon.corner(start) as u32;
        polygon.link(diagonal, first);
        polygon.link(first, second);
        polygon.link(second, diagonal);
    }
    Some([bc, ca, ad, db])
}

/// Whether the triangles `abc` and `bad` are better divided from `c` to `d`:
/// their angles there sum to clearly more than a half turn.
#[inline]
pub(super) fn should_flip(a: DVec2, b: DVec2, c: DVec2, d: DVec2) -> bool {
    let (ca, cb, db, da) = (a - c, b - c, b - d, a - d);
    let sine = ca.perp_dot(cb) * db.dot(da) + ca.dot(cb) * db.perp_dot(da);
    let size = |v: DVec2| v.abs().element_sum();
    sine < -PARALLEL * size(ca) * size(cb) * size(db) * size(da) && orient2d(c, a, d) > 0.0 && orient2d(d, b, c) > 0.0
}
