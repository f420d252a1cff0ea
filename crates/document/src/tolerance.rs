//! The thresholds of commands. Those shared with other crates are in [`diedro_kernel::tolerance`].

/// `all=true` takes an edge whose faces turn by more than this many degrees. That is clearly more than
/// [`SMOOTH`](diedro_kernel::tolerance::SMOOTH), so that no edge within a curved face is blended unasked.
pub(crate) const SHARP: f64 = 35.0;
