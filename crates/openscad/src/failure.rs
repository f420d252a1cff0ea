//! Why the geometry of a node could not be made.

use diedro_booleans::BooleanError;
use diedro_codecs::Problem;
use diedro_meshes::boolean_problem;
use diedro_modeling::ModelingError;

/// A [`Problem`] that `?` also makes from the errors of the geometry, which the crate of `Problem` does not know.
pub(crate) struct Failure {
    pub(crate) problem: Problem,
    /// Whether OpenSCAD goes on without the node.
    pub(crate) is_skipped: bool,
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Self { problem, is_skipped: false }
    }
}

impl From<BooleanError> for Failure {
    fn from(error: BooleanError) -> Self {
        boolean_problem(error).into()
    }
}

impl From<ModelingError> for Failure {
    fn from(error: ModelingError) -> Self {
        match error {
            ModelingError::Boolean(error) => error.into(),
            ModelingError::TooManyFacets(_) => Problem::limit(error).into(),
            _ => Problem::geometry(error).into(),
        }
    }
}

impl From<Failure> for Problem {
    fn from(failure: Failure) -> Self {
        failure.problem
    }
}
