//! From a string and the name of a font to the outlines of a line of text.
//!
//! Lengths are in ems, with Y up. Liberation Sans is built in, and the installed fonts are looked at only when a text
//! needs another. Its items are shared between Diedro's crates, and may change.

mod choice;
mod library;
mod line;
mod outline;
mod pattern;
mod shaping;

#[doc(hidden)]
pub use self::line::{Line, shape};
#[doc(hidden)]
pub use self::shaping::{Glyph, Options};
