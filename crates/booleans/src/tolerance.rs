//! The boolean's tolerance, which says how far apart two things may be and still differ only by rounding,
//! and the crate's other thresholds.
//!
//! Stages 1 to 3 use the tolerance only to note what cleaning must examine. No classification depends on it.

use std::ops::Range;

use diedro_kernel::bvh::Box32;
use diedro_kernel::tolerance::{ARITHMETIC, MAX_LENGTH, WELD};
use diedro_kernel::{DVec3, Face, Plane, Solid};

/// The tolerance starts at [`WELD`] of the largest coordinate. Cleaning may raise it this many times,
/// where a model has features of about its size.
const HEADROOM: f64 = 64.0;
/// How much each repeat of cleaning raises it.
const STEP: f64 = 4.0;
/// The multiples of the tolerance at which a faulty contact is cleaned again. A fault needs a feature of about the
/// tolerance's size, so any change may avoid it; the smallest come first, since they keep flush faces flush.
const MENDING: [f64; 6] = [2.0, 1.0 / 2.0, STEP, 1.0 / STEP, 1.0 / 16.0, 1.0 / 256.0];
/// On a face square to an axis, a coordinate past this stands for infinity, as in a box used as a half-space.
const AS_GOOD_AS_INFINITE: f64 = 1e12;
/// An operand this many times the size of the part is applied on its own, so that the part sets the tolerance.
pub(crate) const HUGE_OPERAND: f64 = 100.0;

/// Faces whose normals have a smaller cosine, about 2.6° apart, are not measured for lying in one plane.
pub(crate) const NEARLY_PARALLEL_COSINE: f64 = 0.999;
/// Where faces meet at an angle with a smaller sine, a visible sliver can lie in both their planes.
pub(crate) const SHALLOW_SINE: f64 = 1e-4;
/// The second facet of a curve tilts about three times as far from its tangent plane as the first, and more if the
/// first was cut short. A face whose tilt is only rounding has a far greater ratio.
pub(crate) const CURVE_TILT_RATIO: Range<f64> = 1.5..8.0;

/// How far along an edge it is probed. Models put vertices at simple fractions, and this is near none.
pub(crate) const PROBE_ALONG: f64 = 0.414_213;
/// How far across a face it is probed, for the same reason.
pub(crate) const PROBE_ACROSS: f64 = 0.447_213;
/// A ray ends this far out at most: past any coordinate of a solid, yet its cube does not overflow.
pub(crate) const RAY_LIMIT: f64 = 10.0 * MAX_LENGTH;
/// A ray from a point on a solid's box still gets this share of the model's size clear of it.
pub(crate) const RAY_OVERSHOOT: f64 = 1e-6;

/// An edge is tried against a face without this share of its length at a vertex that both have.
pub(crate) const SHARED_VERTEX_TRIM: f64 = 1.0 / 1024.0;
/// The share of a shell's area that slivers within tolerance of other faces may misjudge.
pub(crate) const MISJUDGED_AREA: f64 = 1e-3;
/// A mesh that loses more than this share of its area had overlaps; welding alone loses less.
pub(crate) const LOST_AREA: f64 = 1e-6;
/// A small triangle within tolerance of a plane can tilt far. With a smaller cosine, past 45°, it folds away.
pub(crate) const UNFOLDED_COSINE: f64 = 0.7;
/// One rounded triangle gives a rough plane, so its neighbours may be this many tolerances off and still be flat.
pub(crate) const FLAT_NEIGHBOR_MARGIN: f64 = 16.0;
/// Where cleaning a mesh leaves a fault, it is done again at this share of the precision, and then at none.
pub(crate) const FINER_CLEANING: f64 = 1.0 / 16.0;
/// A facet with less than this share of a wall's area would move the wall more than it tells about its plane.
pub(crate) const MINOR_FACET: f64 = 1.0 / 8.0;
/// A fillet leaves its wall at least this fast: the second row of corners is three or four times as far off as the first.
pub(crate) const FILLET_GROWTH: f64 = 2.5;
/// Rounding does not bend a wall that is square to an axis. This share of the tolerance covers its author's own noise.
const SQUARE_WALL_NOISE: f64 = 1.0 / 16.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tolerance {
    weld: f64,
    /// The most that repeats of cleaning raise `weld` to.
    limit: f64,
    /// The most that `weld` ever is, when faults are being mended.
    ceiling: f64,
}

impl Tolerance {
    /// For coordinates up to `magnitude` that are known to within `precision`.
    pub(crate) fn new(magnitude: f64, precision: f64) -> Self {
        let (weld, limit) = (WELD * magnitude, HEADROOM * WELD * magnitude);
        // What a file's rounding explains is large enough to be seen, so repeats of cleaning do not go past it.
        Self { limit: limit.max(2.0 * precision), ..Self { weld, limit, ceiling: limit }.at_least(2.0 * precision) }
    }

    fn at_least(self, weld: f64) -> Self {
        Self { weld: self.weld.max(weld), limit: self.limit.max(STEP * weld), ceiling: self.ceiling.max(STEP * weld) }
    }

    /// As [`new`](Self::new), but never raised past what the precision explains.
    pub(crate) fn at_most(magnitude: f64, precision: f64) -> Self {
        let exact = Self::new(magnitude, 0.0);
        Self {
            weld: exact.weld.max(2.0 * precision),
            limit: exact.limit.max(2.0 * precision),
            ceiling: exact.ceiling.max(2.0 * precision),
        }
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
        (self.weld < self.limit).then(|| Self { weld: self.limit.min(STEP * self.weld), ..self })
    }

    /// Whether a length is over the tolerance, but not over what repeats of cleaning may raise it to.
    #[inline]
    pub(crate) fn may_rise_to(self, length: f64) -> bool {
        self.weld < length && length <= self.limit
    }

    /// What to clean with when this tolerance leaves a fault, the nearest first. None of them can be raised.
    pub(crate) fn alternatives(self) -> impl Iterator<Item = Self> {
        let welds = self.raised().map(|_| self.weld).into_iter().chain(MENDING.map(|factor| factor * self.weld));
        welds.filter(move |&weld| weld <= self.ceiling).map(move |weld| Self { weld, limit: weld, ..self })
    }

    /// Faults no deeper than this are only what cleaning may leave, in a solid with this precision.
    pub(crate) fn for_faults(solid: &Solid, precision: f64) -> Self {
        Self::new(magnitude(solid), precision).allowance(solid.flatness())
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
        sine > WELD / 16.0 && sine * self.reach() < 4.0 * flatness + self.weld / 256.0
    }

    /// Whether the smaller of two faces that meet stays within tolerance of the other's plane.
    pub(crate) fn are_flush(self, faces: [Face<'_>; 2]) -> bool {
        let ([n, m], [a, b]) = (faces.map(Face::normal), faces.map(|face| face.loose_box().bounds().size().length()));
        n.dot(m).abs() > NEARLY_PARALLEL_COSINE && n.cross(m).length() * a.min(b) <= self.weld
    }

    /// How far rounding can move one point off a plane with this normal. The tolerance is for two, at the worst angle.
    #[inline]
    pub(crate) fn rounding_along(self, normal: DVec3) -> f64 {
        self.weld * if is_along_axis(normal) { SQUARE_WALL_NOISE } else { normal.abs().element_sum() / 12f64.sqrt() }
    }

    #[inline]
    pub(crate) fn on_plane(self, plane: &Plane, point: DVec3) -> bool {
        plane.distance(point).abs() <= self.weld
    }
}

#[inline]
fn rounding_in(bounds: &Box32) -> f64 {
    ARITHMETIC * f64::from(bounds.min.abs().max(bounds.max.abs()).max_element())
}

/// The largest coordinate. Those past [`AS_GOOD_AS_INFINITE`] count only as far as they are on slanted faces.
fn magnitude(solid: &Solid) -> f64 {
    let largest = if solid.is_empty() { 0.0 } else { solid.loose_box().bounds().magnitude() };
    if largest <= AS_GOOD_AS_INFINITE {
        return largest;
    }
    let of_face = |face: Face<'_>| {
        let is_square = is_along_axis(face.normal());
        let sizes = face.vertices().flat_map(|vertex| vertex.point().abs().to_array());
        sizes.filter(|&size| size <= AS_GOOD_AS_INFINITE || !is_square).fold(0.0, f64::max)
    };
    solid.faces().map(of_face).fold(0.0, f64::max)
}

/// Whether exactly one component is not zero. Geometry along an axis is computed with no rounding.
#[inline]
pub(crate) fn is_along_axis(vector: DVec3) -> bool {
    vector.cmpne(DVec3::ZERO).bitmask().is_power_of_two()
}
