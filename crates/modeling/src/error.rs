//! Why an operation was refused, and the checks of parameters that all operations share.

use diedro_booleans::BooleanError;
use diedro_kernel::tolerance::{MAX_LENGTH, MIN_LENGTH};
use diedro_kernel::{BuildError, DVec2, DVec3, EulerError, TransformError};

use crate::Result;

/// The most facets that one primitive, curve, sweep or pattern may have.
pub const MAX_FACETS: usize = 5_000_000;

/// Why an operation gave no result. Its inputs are left as they were.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelingError {
    /// A number is out of range.
    #[error("{name} must be {expected}, not {}", brief(*.value))]
    Parameter {
        /// The parameter.
        name: &'static str,
        /// What it may be.
        expected: &'static str,
        /// What it was.
        value: f64,
    },
    /// A direction has no length.
    #[error("{0} must be a direction, so it cannot be zero")]
    NoDirection(&'static str),
    /// The result would have more than [`MAX_FACETS`] facets.
    #[error("that takes {} facets, and the limit is {MAX_FACETS}; use fewer segments", brief(*.0))]
    TooManyFacets(f64),
    /// A profile to be turned about an axis lies on both sides of it.
    #[error("the profile crosses the axis; it must lie on one side, though it may touch")]
    CrossesAxis,
    /// A side of a tapered profile shrinks to nothing at this height.
    #[error("the taper closes up a side of the profile at height {}; use less taper or less height", brief(*.0))]
    TaperCloses(f64),
    /// A path has no length, or starts along the profile's plane.
    #[error("the path must have two different points, and start by leaving the profile's plane")]
    BadPath,
    /// A path bends so sharply here that the profile would run backwards.
    #[error("the path bends too tightly for the profile at {}", place(.0.to_array()))]
    TightBend(DVec3),
    /// A solid has no face, edge or vertex at the point that was to name one.
    #[error("there is no {} at {}", .0, place(.1.to_array()))]
    NotOnSolid(&'static str, DVec3),
    /// A sketch has no face, curve or point at the place that was to name one.
    #[error("the sketch has no {} at {}", .0, place(.1.to_array()))]
    NotInSketch(&'static str, DVec2),
    /// A sketch encloses no area.
    #[error("the sketch has no face; draw a closed loop first")]
    OpenSketch,
    /// An edit would take faces through each other.
    #[error("the solid would cross itself; try a shorter move")]
    SelfCrossing,
    /// An edit would remove all material.
    #[error("nothing would be left of the solid")]
    NothingLeft,
    /// A chamfer or fillet is wider than the faces beside this edge, or than the edge is long.
    #[error("there is no room beside the edge at {}; use a smaller size or radius", place(.0.to_array()))]
    BlendTooLarge(DVec3),
    /// Curves of a sketch come so close that their order cannot be told.
    #[error("curves come too close to tell apart: {0}")]
    Tangled(#[from] EulerError),
    /// The faces made do not close up.
    #[error(transparent)]
    Build(#[from] BuildError),
    /// A boolean failed or was cancelled.
    #[error(transparent)]
    Boolean(#[from] BooleanError),
    /// The result cannot be placed.
    #[error(transparent)]
    Transform(#[from] TransformError),
}

fn brief(value: f64) -> String {
    match format!("{value:.8e}").parse::<f64>() {
        Ok(rounded) if rounded == 0.0 || (1e-6..1e15).contains(&rounded.abs()) => (rounded + 0.0).to_string(),
        _ => format!("{value:e}"),
    }
}

fn place<const N: usize>(point: [f64; N]) -> String {
    format!("({})", point.map(brief).join(", "))
}

pub(crate) fn require(holds: bool, name: &'static str, expected: &'static str, value: f64) -> Result<()> {
    if holds { Ok(()) } else { Err(ModelingError::Parameter { name, expected, value }) }
}

/// A coordinate, an angle or a signed length.
pub(crate) fn in_range(name: &'static str, value: f64) -> Result<()> {
    require(value.abs() <= MAX_LENGTH, name, "a number of size at most 1e60", value)
}

pub(crate) fn all_in_range(name: &'static str, values: impl IntoIterator<Item = f64>) -> Result<()> {
    values.into_iter().try_for_each(|value| in_range(name, value))
}

pub(crate) fn positive(name: &'static str, value: f64) -> Result<()> {
    require(value > 0.0, name, "positive", value)?;
    require((MIN_LENGTH..=MAX_LENGTH).contains(&value), name, "from 1e-60 to 1e60", value)
}

pub(crate) fn nonzero(name: &'static str, value: f64) -> Result<()> {
    in_range(name, value)?;
    require(value.abs() >= MIN_LENGTH, name, "other than zero", value)
}

pub(crate) fn at_least(name: &'static str, count: usize, least: usize) -> Result<()> {
    require(count >= least, name, ["", "at least 1", "at least 2", "at least 3"][least], count as f64)?;
    facets(count, 1)
}

/// Refuses a grid of facets that is past the limit.
pub(crate) fn facets(rows: usize, columns: usize) -> Result<()> {
    let count = rows as f64 * columns as f64;
    if count <= MAX_FACETS as f64 { Ok(()) } else { Err(ModelingError::TooManyFacets(count)) }
}

/// The unit vector along a direction given by the user.
pub(crate) fn direction(name: &'static str, vector: DVec3) -> Result<DVec3> {
    all_in_range(name, vector.to_array())?;
    (vector / vector.abs().max_element()).try_normalize().ok_or(ModelingError::NoDirection(name))
}
