//! The thresholds of the parsers and writers. The largest inputs are in [`limits`](crate::limits).

/// It takes so many different long numbers to show rounding: one or two may have been typed.
pub(crate) const WITNESSES: usize = 4;

/// The least uncertainty that a STEP file states, in millimetres. OpenCASCADE takes closer points as one.
pub(crate) const STEP_LEAST_UNCERTAINTY: f64 = 1e-7;

/// A STEP file's uncertainty in units of the solid's flatness. Planes are written through a vertex, which is itself off.
pub(crate) const STEP_FLATNESS_MARGIN: f64 = 4.0;
