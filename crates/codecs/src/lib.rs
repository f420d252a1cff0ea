//! Bytes to data and back: the parsers and writers beneath `diedro-formats`, with their errors and limits.
//!
//! Nothing here computes geometry. A parser gives polygons as the file lists them, and a writer takes finished ones.
//! Programs use `diedro-formats`, which re-exports all that is documented here.

#[doc(hidden)]
pub mod curves;
mod disk;
mod encoding;
mod error;
mod format;
pub mod limits;
#[doc(hidden)]
pub mod read;
#[doc(hidden)]
pub mod rounding;
#[doc(hidden)]
pub mod soup;
mod tolerance;
mod unit;
#[doc(hidden)]
pub mod write;

#[doc(hidden)]
pub use disk::{abandon_writes_and_exit, behind_links};
pub use disk::{read_bytes, write_atomically};
pub use encoding::decode_text;
#[doc(hidden)]
pub use error::{Note, Problem, counted, listed, place, quoted};
pub use error::{ReadError, ReadErrorKind, WriteError};
pub use format::Format;
pub use unit::{Unit, UnknownUnit};
