//! Reading and writing solids.
//!
//! [`read()`] takes STL, OBJ, OFF, PLY, 3MF and OpenSCAD files, repairs what it can and says what it did.
//! [`write()`] gives STL, OBJ, OFF, PLY, 3MF, glTF and STEP. Both go by the file's extension.

mod csg;
mod disk;
mod encoding;
mod error;
mod format;
pub mod limits;
mod mesh;
mod model;
mod read;
mod repair;
mod write;

#[doc(hidden)]
pub use disk::abandon_writes_and_exit;
pub use disk::{read_bytes, write_atomically};
pub use encoding::decode_text;
pub use error::{ReadError, ReadErrorKind, WriteError};
pub use format::Format;
pub use model::{Model, Part, ReadOptions, Unit, UnknownUnit, Warning};
#[doc(hidden)]
pub use read::parses;
pub use read::read;
pub use write::write;
