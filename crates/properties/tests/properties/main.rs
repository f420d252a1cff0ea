//! Figures checked against closed forms and textbook sections.

mod sections;
mod solids;

#[track_caller]
fn assert_close(actual: f64, expected: f64) {
    assert!((actual - expected).abs() <= 1e-11 * expected.abs().max(1.0), "{actual} is not {expected}");
}
