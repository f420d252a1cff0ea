//! The thresholds of reading, repairing and rounding meshes.

/// Numbers with fewer significant digits than this were typed, not rounded.
pub(crate) const FEWEST_ROUNDED_DIGITS: usize = 5;

/// Rounding below this part of the largest coordinate is that of doubles, which the boolean allows for by itself.
pub(crate) const NEGLIGIBLE_ROUNDING: f64 = 1e-13;

/// The part of a number that printing it in full and parsing it again may change: a few units in the last place.
pub(crate) const PRINTED_DOUBLE: f64 = 1e-15;

/// By how many roundings a plane through three rounded corners can miss a fourth.
pub(crate) const PLANE_MISS: f64 = 4.0;

/// How wide a crack may be: the wider of two measures.
#[derive(Clone, Copy)]
pub(crate) struct CrackWidth {
    /// In units of the file's rounding.
    pub(crate) roundings: f64,
    /// As a part of the mesh's size.
    pub(crate) of_size: f64,
}

/// The cracks that are closed, in two passes: those that rounding explains, then those that an exporter leaves between
/// faces that it meshed apart.
pub(crate) const CRACKS: [CrackWidth; 2] =
    [CrackWidth { roundings: 4.0, of_size: 1e-10 }, CrackWidth { roundings: 8.0, of_size: 1e-5 }];

/// Real cracks have about one T-junction for each vertex. A heap of overlapping edges would have its square.
pub(crate) const JUNCTIONS_PER_VERTEX: usize = 16;

/// How far behind a triangle a probe lies, as a part of the triangle's width: clear of it, yet within a thin wall.
pub(crate) const PROBE_DEPTH: f64 = 1e-3;

/// The weights of a triangle's second and third corners in a probe near its middle, and in one near its first corner.
/// Models put edges at simple fractions, and these are near none.
pub(crate) const NEAR_MIDDLE: [f64; 2] = [0.33, 0.36];
pub(crate) const NEAR_CORNER: [f64; 2] = [0.013, 0.017];

/// A shell is probed at up to so many facets, besides its extremes: every facet of a box, and a few rays for any.
pub(crate) const SPREAD_PROBES: usize = 12;

/// Two triangulations of a polygon are copies if each spans this share of its area: a fold of up to about 70 degrees.
/// Folded further, they are more likely the two halves of a tetrahedron.
pub(crate) const WARPED_POLYGON: f64 = 0.8;

/// An open piece whose rim spans this share of its area is a sheet, as a half sphere just is. With less it curls round
/// some space, as a box with no lid does.
pub(crate) const OPEN_SHEET: f64 = 0.5;

/// How many vertices are searched for the way to close a rim, for each of its edges, so that the cost follows the rim.
pub(crate) const SEARCH_PER_EDGE: usize = 1024;

/// How many places along an edge are tried for a new vertex. Few lumps meet at one edge, and each takes one.
pub(crate) const SPLIT_TRIES: u8 = 63;

/// The share of the volume that rounding to single precision may change. Past it, the file would be another shape.
pub(crate) const DISTORTION: f64 = 0.01;
