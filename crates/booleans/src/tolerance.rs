//! The one tolerance: how far apart two things may be and still differ only by rounding.
//!
//! Stages 1 to 3 use it only to note where cleaning must look. No verdict depends on it.

use diedro_kernel::bvh::Box32;
use diedro_kernel::{DVec3, Face, Plane, Solid};

use crate::predicates::is_along_axis;

/// The tolerance as a share of the largest coordinate.
const RELATIVE: f64 = 4e-12;
/// How far cleaning may raise that, where a model has features of about its size.
const HEADROOM: f64 = 64.0;
/// On a face square to an axis, a coordinate past this stands for infinity, as in a box used as a half-space.
const HORIZON: f64 = 1e12;
/// How much each repeat of cleaning raises it.
const STEP: f64 = 4.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerance {
    weld: f64,
    /// The most that `weld` can be raised to.
    ceiling: f64,
}

impl Tolerance {
    /// For coordinates up to `magnitude` that are known to within `precision`.
    pub(crate) fn new(magnitude: f64, precision: f64) -> Self {
        Self { weld: RELATIVE * magnitude, ceiling: HEADROOM * RELATIVE * magnitude }.at_least(2.0 * precision)
    }

    fn at_least(self, weld: f64) -> Self {
        Self { weld: self.weld.max(weld), ceiling: self.ceiling.max(STEP * weld) }
    }

    pub(crate) fn of(solid: &Solid) -> Self {
        Self::new(magnitude(solid), solid.precision())
    }

    /// The smaller operand sets the scale, so that a huge cutter does not blur a small part.
    pub(crate) fn between(a: &Solid, b: &Solid) -> Self {
        Self::new(magnitude(a).min(magnitude(b)), a.precision().max(b.precision()))
    }

    /// Widened to cover the rounding of a face near the contact. A face square to an axis has none.
    #[inline]
    pub(crate) fn covering(self, face: Face<'_>) -> Self {
        let rounding = rounding_in(face.loose_box());
        if rounding > self.weld && !is_along_axis(face.normal()) { self.at_least(rounding) } else { self }
    }

    /// Whether no face within the box can widen it.
    pub(crate) fn covers(self, bounds: &Box32) -> bool {
        rounding_in(bounds) <= self.weld
    }

    /// The next larger tolerance, unless this is the largest.
    pub(crate) fn raised(self) -> Option<Self> {
        (self.weld < self.ceiling).then(|| Self { weld: self.ceiling.min(STEP * self.weld), ..self })
    }

    /// How deep the crossings that cleaning leaves behind may be, in a solid this flat.
    pub(crate) fn allowance(self, flatness: f64) -> Self {
        self.at_least(self.reach() + 4.0 * flatness)
    }

    /// Points closer than this are one point.
    #[inline]
    pub(crate) fn weld(self) -> f64 {
        self.weld
    }

    /// Things further apart than this cannot be brought together by cleaning.
    #[inline]
    pub(crate) fn reach(self) -> f64 {
        2.0 * self.ceiling
    }

    /// Edges that pass this close cross. Two edges in one plane, to within tolerance, always do.
    #[inline]
    pub(crate) fn crossing(self) -> f64 {
        2.0 * self.weld
    }

    /// Whether a move of this length is large enough to bring about new near misses.
    #[inline]
    pub(crate) fn disturbs(self, distance: f64) -> bool {
        distance > self.weld / 64.0
    }

    /// Whether planes meet at so small an angle that rounding can put their crossing out of reach
    /// of where it should be, and so across any edge of either face. Planes that are one do not cross.
    #[inline]
    pub(crate) fn blurs_crossing(self, [n, m]: [DVec3; 2], flatness: f64) -> bool {
        let sine = n.cross(m).length();
        sine > RELATIVE / 16.0 && sine * self.reach() < 4.0 * flatness + self.weld / 256.0
    }

    #[inline]
    pub(crate) fn on_plane(self, plane: &Plane, point: DVec3) -> bool {
        plane.distance(point).abs() <= self.weld
    }
}

#[inline]
fn rounding_in(bounds: &Box32) -> f64 {
    64.0 * f64::EPSILON * f64::from(bounds.min.abs().max(bounds.max.abs()).max_element())
}

/// The largest coordinate. Those past [`HORIZON`] count only as far as they are on slanted faces.
fn magnitude(solid: &Solid) -> f64 {
    let largest = if solid.is_empty() { 0.0 } else { solid.loose_box().bounds().magnitude() };
    if largest <= HORIZON {
        return largest;
    }
    let of_face = |face: Face<'_>| {
        let is_square = is_along_axis(face.normal());
        let sizes = face.vertices().flat_map(|vertex| vertex.point().abs().to_array());
        sizes.filter(|&size| size <= HORIZON || !is_square).fold(0.0, f64::max)
    };
    solid.faces().map(of_face).fold(0.0, f64::max)
}

/// The distance of `point` from the segment, if its foot lies strictly between the ends.
/// Exact in form for a segment along an axis, however long.
#[inline]
pub(crate) fn distance_beside(point: DVec3, p: DVec3, q: DVec3) -> Option<f64> {
    let (along, from_p, from_q) = (q - p, point - p, point - q);
    if from_p.dot(along) <= 0.0 || from_q.dot(along) >= 0.0 {
        return None;
    }
    let arm = if from_p.length_squared() < from_q.length_squared() { from_p } else { from_q };
    Some((arm.cross(along).length_squared() / along.length_squared()).sqrt())
}
