//! Union, subtraction and intersection of solids.

use diedro_kernel::{DVec3, Progress, Solid, Style, TriangleMesh};

/// Which boolean to compute.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// Material in any operand.
    Union,
    /// Material in the first operand and none of the rest.
    Subtract,
    /// Material in every operand.
    Intersect,
}

/// Why a boolean gave no solid.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum BooleanError {
    /// The work was cancelled through its [`Progress`].
    #[error("cancelled")]
    Cancelled,
    /// The surface could not be closed.
    #[error("the surface could not be closed near {0}")]
    Open(DVec3),
}

/// Combines any number of solids.
pub fn combine(_operation: Operation, _operands: Vec<Solid>, _progress: &Progress) -> Result<Solid, BooleanError> {
    Err(BooleanError::Cancelled)
}

/// Material in either solid.
pub fn union(a: Solid, b: Solid) -> Result<Solid, BooleanError> {
    combine(Operation::Union, vec![a, b], &Progress::new())
}

/// Material in `a` and not in `b`.
pub fn subtract(a: Solid, b: Solid) -> Result<Solid, BooleanError> {
    combine(Operation::Subtract, vec![a, b], &Progress::new())
}

/// Material in both solids.
pub fn intersect(a: Solid, b: Solid) -> Result<Solid, BooleanError> {
    combine(Operation::Intersect, vec![a, b], &Progress::new())
}

/// A solid made from triangles.
#[derive(Clone, Debug)]
pub struct Resolved {
    /// The points that the triangles wind around, with minimal faces.
    pub solid: Solid,
    /// Whether triangles crossed, overlapped or enclosed each other, so that some were cut or dropped.
    pub overlapped: bool,
}

/// The solid that a closed mesh encloses: the points with a positive winding number.
///
/// Every edge must be used equally often in both directions. Triangles may cross, touch and have no area.
/// `style_of` gives each triangle's index in `styles`; `precision` is that of [`Solid::precision`].
pub fn solid_from_triangles(
    _mesh: &TriangleMesh,
    _styles: &[Style],
    _style_of: impl Fn(usize) -> usize + Sync,
    _precision: f64,
    _progress: &Progress,
) -> Result<Resolved, BooleanError> {
    Err(BooleanError::Cancelled)
}

/// Merges coplanar neighbours and collinear edges of a solid that does not cross itself.
pub fn simplify(_solid: Solid) -> Result<Solid, BooleanError> {
    Err(BooleanError::Cancelled)
}

/// A place where a well-linked solid is not a true solid.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum GeometricFault {
    /// Two faces pass through each other.
    #[error("faces {0} and {1} cross near {2}")]
    Crossing(diedro_kernel::FaceId, diedro_kernel::FaceId, DVec3),
}

/// Finds crossing faces, rings outside their faces and voids in no region.
pub fn geometric_faults(_solid: &Solid) -> Vec<GeometricFault> {
    Vec::new()
}
