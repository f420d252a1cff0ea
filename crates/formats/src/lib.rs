//! Reading and writing solids.
//!
//! [`read()`] takes STL, OBJ, OFF, PLY, 3MF and OpenSCAD files, repairs what it can and says what it did.
//! [`write()`] gives STL, OBJ, OFF, PLY, 3MF, glTF and STEP. Both go by the file's extension.

mod disk;
mod encoding;
mod error;
mod format;
pub mod limits;
mod model;
mod read;
mod write;

pub use disk::{read_bytes, write_atomically};
pub use encoding::decode_text;
pub use error::{ReadError, ReadErrorKind, WriteError};
pub use format::Format;
pub use model::{Model, Part, ReadOptions, Unit, UnknownUnit, Warning};
pub use read::read;
pub use write::write;
