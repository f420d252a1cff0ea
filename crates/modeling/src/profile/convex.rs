//! Convex hulls in the plane.

use diedro_kernel::orient2d;
use diedro_kernel::tolerance::ROUNDING;
use glam::DVec2;

use super::weld::drop_straight_corners;
use super::{Profile, check_points, corners, magnitude};
use crate::Result;

impl Profile {
    /// The smallest convex profile around the points. It is empty if they lie on a line.
    pub fn hull(points: &[DVec2]) -> Result<Self> {
        check_points(points)?;
        let mut sorted: Vec<_> = points.iter().map(|&point| point + 0.0).collect();
        sorted.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        let mut outline = left_turning_chain(sorted.iter());
        outline.extend(left_turning_chain(sorted.iter().rev()));
        drop_straight_corners(&mut outline, ROUNDING * magnitude(points), |_| false);
        Ok(Self::of_simple_loop(outline))
    }

    pub(super) fn is_convex(&self) -> bool {
        matches!(&self.loops[..], [only] if corners(only).all(|[a, b, c]| orient2d(a, b, c) > 0.0)) && !self.touching
    }
}

/// Half of the hull of sorted points, without its last corner.
fn left_turning_chain<'p>(points: impl Iterator<Item = &'p DVec2>) -> Vec<DVec2> {
    let mut chain = Vec::new();
    for &next in points {
        while matches!(chain[..], [.., before, at] if orient2d(before, at, next) <= 0.0) {
            chain.pop();
        }
        chain.push(next);
    }
    chain.pop();
    chain
}
