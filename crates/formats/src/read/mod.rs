//! From a file to its solids.

use std::path::Path;

use diedro_kernel::Progress;

use crate::error::Problem;
use crate::{Model, ReadError, ReadOptions};

/// Reads the solids of a file, in the format that its extension names.
pub fn read(path: impl AsRef<Path>, _options: &ReadOptions, _progress: &Progress) -> Result<Model, ReadError> {
    Err(Problem::unsupported("unknown format").in_file(path.as_ref()))
}
