//! The largest inputs that are read. Anything past them is refused before the work starts.

use crate::error::Problem;

/// The bytes in a file, and in all that is unpacked from an archive: 2 GiB.
pub const FILE_BYTES: u64 = 1 << 31;

/// How many times its own size an archive may unpack to, once that is over 64 MiB. Real ones unpack to about ten.
pub const COMPRESSION: u64 = 100;

/// The facets of a model, counting every copy of a 3MF component or an OpenSCAD primitive.
pub const FACETS: usize = 40_000_000;

/// The levels of nesting of OpenSCAD nodes, 3MF components or XML elements.
pub const NESTING: usize = 100_000;

/// The copies of objects that a 3MF file places.
pub const INSTANCES: usize = 1_000_000;

#[doc(hidden)]
pub fn check_bytes(count: u64) -> Result<(), Problem> {
    if count > FILE_BYTES {
        return Err(Problem::limit(format!("the file is larger than the limit of {} GiB", FILE_BYTES >> 30)));
    }
    Ok(())
}

#[doc(hidden)]
pub fn check_facets(count: usize) -> Result<(), Problem> {
    if count > FACETS {
        return Err(Problem::limit(format!("the model is past the limit of {} million facets", FACETS / 1_000_000)));
    }
    Ok(())
}

#[doc(hidden)]
pub fn check_nesting(depth: usize) -> Result<(), Problem> {
    if depth > NESTING {
        return Err(Problem::limit(format!("the nesting is deeper than the limit of {NESTING} levels")));
    }
    Ok(())
}
