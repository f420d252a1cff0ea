//! The thresholds of the evaluator.

// OpenSCAD's own, which decide its facets.

/// The least `$fa` and `$fs`.
pub(crate) const FINEST_DIVISION: f64 = 0.01;
/// A circle with a smaller radius is a triangle.
pub(crate) const NO_RADIUS: f64 = 1.0 / (1 << 20) as f64;
/// Sides whose lengths are in this ratio or nearer are divided alike.
pub(crate) const EQUAL_SIDES: f64 = 0.999;
/// A diagonal of a face is flipped if the two angles that face it exceed a half turn by this, in radians.
pub(crate) const FLIP_MARGIN: f64 = 0.01;

// Undoing the rounding of a tree.

/// The share by which reading a decimal, and scaling it by a power of ten, may change it.
pub(crate) const PARSING: f64 = 1e-13;
/// A fraction is believed if its denominator squared, times the error of the number, is below this.
/// About three numbers in a hundred are that near such a fraction by chance, which moves them only within their error.
pub(crate) const CHANCE_FRACTION: f64 = 0.052;
/// The largest denominator of a length or a slope: that of the smallest usual part of an inch.
pub(crate) const LARGEST_DENOMINATOR: u32 = 64;
/// The most parts of a turn, and of a degree, in an angle that is too simple to be chance. Of other angles with six
/// digits, about one in a hundred passes for such a one.
pub(crate) const PARTS_OF_A_TURN: u32 = 200;
pub(crate) const PARTS_OF_A_DEGREE: u32 = 16;
/// The most parts of a degree in an angle that may have been typed: hundredths.
pub(crate) const TYPED_PARTS_OF_A_DEGREE: u32 = 100;
/// The most that a rotation with entries of six digits is off by, in radians, and in each entry once it is squared up.
pub(crate) const TURN_ERROR: f64 = 1.2e-6;
/// The overlap that designers give a cutter, in millimetres. Past 100 it is one unit in the last printed place.
pub(crate) const CLEARANCE: f64 = 0.001;
/// Normals that were worked out from the same numbers agree to this.
pub(crate) const SAME_NORMAL: f64 = 1e-12;
/// A gap below this share of the coordinates is closed already: the boolean welds far wider ones.
pub(crate) const CLOSED: f64 = diedro_kernel::tolerance::WELD / 64.0;
/// A coefficient below this, or below this share of those it was summed from, has cancelled.
pub(crate) const NO_COEFFICIENT: f64 = 1e-10;
/// A number may be moved by this many times the error of a contact that it is in, since errors add up along a row.
pub(crate) const MOVE_PER_ERROR: f64 = 8.0;
/// No number is moved by more than this share of itself, so a size stays a size.
pub(crate) const LARGEST_MOVE: f64 = 1.0 / 16.0;

/// OpenSCAD puts the points of a DXF drawing on a grid of this pitch, and joins lines that end on neighbouring points.
pub(crate) const DXF_GRID: f64 = 1.0 / 1024.0;

/// The largest coordinate of a DXF drawing. A double still holds every point of [`DXF_GRID`] there.
pub(crate) const DXF_REACH: f64 = 1e12;

/// OpenSCAD takes an SVG path as closed if its ends are within this many user units.
pub(crate) const SVG_GAP: f64 = 0.1;

/// OpenSCAD takes a thinner SVG stroke for one of no given width.
pub(crate) const SVG_THINNEST: f64 = 0.01;

/// How far the chords of a round SVG pen lie inside it: in user units for OpenSCAD 2021, and later as a share of its radius.
pub(crate) const SVG_ROUND_SAG: f64 = 2.5e-5;
pub(crate) const SVG_ROUND_SHARE: f64 = 2e-3;
