//! The thresholds of the evaluator.

/// A matrix flattens a drawing if the sine between the images of its axes is below this, which is zero but for rounding.
pub(crate) const FLATTENING_SINE: f64 = 1e-14;
