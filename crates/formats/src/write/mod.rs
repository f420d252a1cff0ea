//! From solids to a file.

use std::path::Path;

use crate::{Part, WriteError};

/// Writes solids in the format that the file's extension names.
pub fn write(path: impl AsRef<Path>, _parts: &[Part]) -> Result<(), WriteError> {
    Err(WriteError::Format(path.as_ref().to_owned()))
}
