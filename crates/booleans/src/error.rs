//! Why a boolean gave no solid.

use diedro_kernel::{DVec3, Progress};

/// Why a boolean gave no solid. Valid operands can only be cancelled.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum BooleanError {
    /// The work was cancelled through its [`Progress`].
    #[error("cancelled")]
    Cancelled,
    /// An operand's surface does not close up.
    #[error("the surface is not closed near {0}")]
    Open(DVec3),
    /// A mesh names a point or a style that it does not have, or a coordinate is out of range.
    #[error("the mesh has an index that names nothing, or a coordinate that is not a number below 1e60")]
    BadMesh,
    /// A mesh crosses itself in a way that could not be sorted into inside and outside.
    /// No function returns this: every closed mesh is resolved.
    #[error("the mesh crosses itself near {0} in a way that could not be resolved")]
    Tangled(DVec3),
}

pub(crate) fn unless_cancelled(progress: &Progress) -> Result<(), BooleanError> {
    if progress.is_cancelled() { Err(BooleanError::Cancelled) } else { Ok(()) }
}
