//! A triangle of the growing hull, and which side of it a point is on.

use diedro_kernel::tolerance::ORIENT3D_ERROR;
use glam::DVec3;

use super::{Cloud, NONE};

/// Side `k` of facet `f` runs from corner `k` to the next, and is named `4 f + k`.
pub(super) struct Facet {
    /// One of the corners.
    pub(super) origin: DVec3,
    /// Outwards, and twice the area long. Heights are in this unit.
    pub(super) normal: DVec3,
    /// A bound on the rounding error of a height.
    error: f64,
    /// The height of the tolerance.
    pub(super) margin: f64,
    pub(super) corners: [u32; 3],
    /// The side across each side.
    pub(super) mates: [u32; 3],
    /// The first of the list of points that wait above it, which is the highest.
    pub(super) waiting: u32,
    pub(super) highest: f64,
    pub(super) alive: bool,
}

impl Facet {
    #[inline]
    pub(super) fn new(cloud: &Cloud<'_>, corners: [u32; 3], mates: [u32; 3]) -> Self {
        let [a, b, c] = corners.map(|corner| cloud.points[corner as usize]);
        let size = |v: DVec3| v.abs().element_sum();
        let (ab, bc, ca) = (b - a, c - b, a - c);
        // The two shorter sides give a needle the best normal.
        let (origin, u, v) = match [ab, bc, ca].map(size) {
            [x, y, z] if x >= y && x >= z => (c, bc, ca),
            [_, y, z] if y >= z => (a, ca, ab),
            _ => (b, ab, bc),
        };
        let normal = u.cross(v);
        let error = ORIENT3D_ERROR * size(u) * size(v) * cloud.extent;
        let margin = cloud.tolerance * size(normal);
        Self { origin, normal, error, margin, corners, mates, waiting: NONE, highest: f64::NEG_INFINITY, alive: true }
    }

    #[inline]
    pub(super) fn height(&self, point: DVec3) -> f64 {
        self.normal.dot(point - self.origin)
    }

    /// Whether the point is above the plane, exactly.
    #[inline]
    pub(super) fn sees(&self, cloud: &Cloud<'_>, point: DVec3) -> bool {
        let height = self.height(point);
        if height.abs() > self.error { height > 0.0 } else { self.sees_exactly(cloud, point) }
    }

    /// The height of a point that is truly above the plane, and as far as can be told by more than the tolerance.
    #[inline]
    pub(super) fn clearance(&self, cloud: &Cloud<'_>, point: DVec3) -> Option<f64> {
        let height = self.height(point);
        (height > self.margin - self.error && (height > self.error || self.sees_exactly(cloud, point)))
            .then_some(height)
    }

    #[cold]
    fn sees_exactly(&self, cloud: &Cloud<'_>, point: DVec3) -> bool {
        let [a, b, c] = self.corners.map(|corner| cloud.points[corner as usize]);
        // Two edges along one coordinate axis, as on an upright prism, are the commonest tie and the dearest to compute.
        let parallel = |p: DVec3, q: DVec3, r: DVec3| (p.cmpeq(q) & r.cmpeq(point)).bitmask().count_ones() >= 2;
        if parallel(a, b, c) || parallel(b, c, a) || parallel(c, a, b) {
            return false;
        }
        let [a, b, c, d] = [a, b, c, point].map(|p| robust::Coord3D { x: p.x, y: p.y, z: p.z });
        robust::orient3d(a, b, c, d) < 0.0
    }
}

#[inline]
pub(super) fn facet_of(side: u32) -> usize {
    side as usize >> 2
}

#[inline]
pub(super) fn slot_of(side: u32) -> usize {
    side as usize & 3
}

#[inline]
pub(super) fn next_side(side: u32) -> u32 {
    if side & 3 == 2 { side - 2 } else { side + 1 }
}
