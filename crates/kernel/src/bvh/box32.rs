//! Boxes in single precision that never miss what they were put around.

use glam::{DVec3, Vec3A};

use crate::Bounds;
use crate::tolerance::NEGLIGIBLE;

/// An axis-aligned box, rounded outwards to single precision.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Box32 {
    /// The lowest corner.
    pub min: Vec3A,
    /// The highest corner.
    pub max: Vec3A,
}

impl Box32 {
    /// The box that holds nothing and meets nothing.
    pub const EMPTY: Self = Self { min: Vec3A::INFINITY, max: Vec3A::NEG_INFINITY };
    /// The box that meets every box but the empty one.
    pub const ALL: Self = Self { min: Vec3A::MIN, max: Vec3A::MAX };

    /// The box around `min` and `max`.
    #[inline]
    pub fn around(min: DVec3, max: DVec3) -> Self {
        let (min, max) = (min.as_vec3a().min(Vec3A::MAX), max.as_vec3a().max(Vec3A::MIN));
        let slack = |v: Vec3A| v.abs() * f32::EPSILON + f32::MIN_POSITIVE;
        Self { min: min - slack(min), max: max + slack(max) }
    }

    /// The box around a segment, with a margin.
    #[inline]
    pub fn of_segment(p: DVec3, q: DVec3, margin: f64) -> Self {
        Self::around(p.min(q) - margin, p.max(q) + margin)
    }

    /// The box around the points.
    #[inline]
    pub fn of(points: impl IntoIterator<Item = DVec3>) -> Self {
        Bounds::of(points).map_or(Self::EMPTY, |b| Self::around(b.min, b.max))
    }

    /// Whether it holds no point.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.min.cmpgt(self.max).any()
    }

    /// The same box in double precision.
    #[inline]
    pub fn bounds(&self) -> Bounds {
        Bounds { min: self.min.as_dvec3(), max: self.max.as_dvec3() }
    }

    /// The box with a margin on every side.
    #[inline]
    pub fn grown(&self, margin: f64) -> Self {
        if self.is_empty() {
            return *self;
        }
        Self::around(self.min.as_dvec3() - margin, self.max.as_dvec3() + margin)
    }

    /// The box around both.
    #[inline]
    pub fn union(&self, other: &Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The box within both.
    #[inline]
    pub fn intersection(&self, other: &Self) -> Self {
        let common = Self { min: self.min.max(other.min), max: self.max.min(other.max) };
        if common.is_empty() { Self::EMPTY } else { common }
    }

    /// Whether the boxes share a point.
    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (self.min.cmple(other.max) & other.min.cmple(self.max)).all()
    }

    /// Whether the line through `p` along `direction` may pass within `margin` of the box.
    #[inline]
    pub fn near_line(&self, p: DVec3, direction: DVec3, margin: f64) -> bool {
        let bounds = self.bounds();
        let slack = margin + NEGLIGIBLE * (bounds.magnitude() + p.abs().max_element());
        let (half, d) = (bounds.size() * 0.5 + slack, direction.abs());
        let reach = DVec3::new(half.y * d.z + half.z * d.y, half.z * d.x + half.x * d.z, half.x * d.y + half.y * d.x);
        !(bounds.center() - p).cross(direction).abs().cmpgt(reach).any()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn boxes_round_outwards() {
        for x in [0.0, 0.1, -0.3, 1e-50, 1e300, -1e300, 16_777_217.0] {
            let bounds = Box32::of([DVec3::splat(x)]).bounds();
            assert!(bounds.min.x <= x && x <= bounds.max.x, "{x}");
        }
    }
}
