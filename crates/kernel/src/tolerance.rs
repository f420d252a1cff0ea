//! The thresholds that several crates share, and below them the kernel's own.
//!
//! Other crates keep theirs in a `tolerance.rs` of their own. A *share* is relative to the size of the numbers
//! concerned, so that nothing depends on the unit. How much error a number may hold depends on where it has been:
//!
//! | the number is | share |
//! |---|---|
//! | one formula away from its inputs | [`ARITHMETIC`], or [`CANCELLED`] to call it zero |
//! | a volume, a moment or a ratio worked out from a shape | [`NEGLIGIBLE`] |
//! | a coordinate within one boolean | [`WELD`] |
//! | a coordinate of a solid that has been through any number of operations | [`ROUNDING`] |
//! | a coordinate that was typed or copied, with ten digits or more | [`FLAT`] |
//! | from a file that prints six digits | [`SIX_DIGITS`] |

/// The largest coordinate or length. Products of five, as in inertia, still fit a double.
pub const MAX_LENGTH: f64 = 1e60;
/// The smallest size of a shape. Products of five do not underflow.
pub const MIN_LENGTH: f64 = 1e-60;

/// Bounds the error of a 2x2 determinant of differences, as a share of its two products: over three half-ulps.
pub const ORIENT2D_ERROR: f64 = 4e-16;
/// Bounds the error of a 3x3 determinant of differences, as a share of its permanent: over seven half-ulps.
pub const ORIENT3D_ERROR: f64 = 1e-15;

/// The most that one formula, such as a transform or a distance from a plane, is off by, as a share of its inputs.
pub const ARITHMETIC: f64 = 64.0 * f64::EPSILON;
/// A sum or a determinant below this share of its terms has cancelled, and is zero. It errs on the low side where
/// [`ARITHMETIC`] errs on the high side, because what is called zero gets refused or dropped.
pub const CANCELLED: f64 = 1e-14;
/// Figures worked out from a shape, each from many terms, are equal if they differ by less than this share.
pub const NEGLIGIBLE: f64 = 1e-12;

/// The boolean makes one point of two that are within this share of the largest coordinate.
pub const WELD: f64 = 4e-12;
/// Points of a finished solid or profile that are within this share of the largest coordinate differ only by rounding.
/// A boolean may have moved each of the two by [`WELD`], so this is more than twice that.
pub const ROUNDING: f64 = 1e-11;
const _: () = assert!(ROUNDING > 2.0 * WELD);

/// A point within this share of its coordinates from a plane is in the plane. Points come typed or copied with about
/// ten digits, and none is moved for it, so it can be much looser than [`ROUNDING`].
pub const FLAT: f64 = 1e-9;
/// Directions at a smaller angle than this, in radians, are parallel: the tilt of a face that is [`FLAT`].
pub const PARALLEL: f64 = FLAT;
/// Directions with a larger cosine between them are the same to five digits. A cosine cannot resolve [`PARALLEL`].
pub const SAME_DIRECTION: f64 = 1.0 - 1e-9;
/// A plane at a smaller angle than this to the line of sight, in radians, is seen edge on: no screen shows its width.
pub const EDGE_ON: f64 = 1e-6;

/// A count worked out by division is the whole number that it is this near to, as `0.3 / 0.1` is 3.
pub const WHOLE: f64 = 1e-9;
/// The most that a unit in the last place is, as a share of a number printed with six digits, as OpenSCAD prints.
pub const SIX_DIGITS: f64 = 1e-5;

/// The cosine of the sharpest bend between facets of one curve or surface: a little over the 30 degrees of a circle of
/// twelve sides. Anything sharper is meant as a corner.
pub const SMOOTH: f64 = 0.86;

/// The most that storing a point, and taking a difference, is off by, as a share of its coordinates.
pub(crate) const LAST_BITS: f64 = 4.0 * f64::EPSILON;
/// [`ARITHMETIC`] for validation, which takes it of the sum of three coordinates where others take the largest.
pub(crate) const ARITHMETIC_OF_SUM: f64 = ARITHMETIC / 2.0;
/// Loops to be triangulated may cross by this share of their largest coordinate and still count as touching:
/// each of the two may be off by [`ROUNDING`].
pub(crate) const TOUCHING: f64 = 2.0 * ROUNDING;
/// A polygon is fanned with no sweep if the cross product at each corner is over this share of its sides squared.
/// Flatter corners would give slivers.
pub(crate) const CLEAR_TURN: f64 = 1e-5;
/// A shell whose normals are all within this angle is a lamina. Its two sides are fitted to the same points, so they
/// agree far better than [`PARALLEL`], and a wedge that is merely thin must stay a solid.
pub(crate) const LAMINA: f64 = 1e-13;
/// The least span of a set of boxes that is divided into Morton cells. Its reciprocal fits single precision.
pub(crate) const LEAST_SPAN: f32 = 1e-30;
