//! Commands, scripts, history, undo and saved documents.
//!
//! A click, a console line and a script line become the same [`Command`], which is the only way to
//! change a [`Document`]. Each command is described by a [`Spec`], from which forms and help are built.
//!
//! ```
//! use diedro_document::Document;
//! use diedro_kernel::Progress;
//!
//! let (mut document, progress) = (Document::new(), Progress::new());
//! document.run("let side = 10\nblock = box size=side,side,side", &progress)?;
//! document.run("edit 1 value=20", &progress)?;
//! let block = document.body("block").unwrap();
//! assert_eq!(block.solid().bounds().unwrap().max.z, 20.0);
//! # Ok::<(), diedro_document::CommandError>(())
//! ```

mod body;
mod commands;
mod document;
mod error;
mod history;
mod language;
pub mod limits;
mod native;
mod paths;
mod tolerance;

pub use body::{Body, Drawing, MATERIALS, Material, Revision};
pub use commands::picks::Pick;
pub use commands::topology::euler_script;
pub use commands::{help, parse_script};
pub use document::{Completions, Document, Outcome};
pub use error::{CommandError, FileError, Unfinished};
pub use history::step::{Input, Step};
pub use language::command::Command;
pub use language::spec::{Group, Kind, Operands, Parameter, Spec};
pub use language::text::{format_color, format_name, format_number, format_vector};
