//! What goes wrong with commands and files, and where.

use std::fmt;
use std::path::PathBuf;

use diedro_booleans::BooleanError;
use diedro_formats::{ReadError, ReadErrorKind, WriteError};
use diedro_kernel::TransformError;
use diedro_modeling::ModelingError;

/// Why a command was refused. It prints as the cause alone; the document is as it was.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CommandError {
    message: String,
    line: Option<usize>,
    column: Option<usize>,
    cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    Refused,
    Cancelled,
    /// Imports went past a limit, which is told once and not for every script on the way.
    Runaway,
}

impl CommandError {
    #[cold]
    pub(crate) fn new(message: impl ToString) -> Self {
        Self { message: message.to_string(), line: None, column: None, cause: Cause::Refused }
    }

    pub(crate) fn cancelled() -> Self {
        Self { cause: Cause::Cancelled, ..Self::new("cancelled") }
    }

    pub(crate) fn runaway(message: String) -> Self {
        Self { cause: Cause::Runaway, ..Self::new(message) }
    }

    /// Blames a column, unless a more exact one is known. Zero stands for none.
    pub(crate) fn at(self, column: usize) -> Self {
        Self { column: self.column.or((column > 0).then_some(column)), ..self }
    }

    pub(crate) fn on_line(self, line: usize) -> Self {
        Self { line: (line > 0).then_some(line), ..self }
    }

    /// The same cause, for text that is not the line being run.
    pub(crate) fn unplaced(self) -> Self {
        Self { line: None, column: None, ..self }
    }

    /// The line of the script, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The character of the line at fault, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.column
    }

    /// Whether the work was cancelled rather than wrong.
    pub fn is_cancelled(&self) -> bool {
        self.cause == Cause::Cancelled
    }
}

impl fmt::Display for CommandError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for CommandError {}

/// Returns a [`CommandError`] with this message.
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::CommandError::new(format_args!($($message)*)))
    };
}
pub(crate) use refuse;

macro_rules! refusal_from {
    ($($source:ty),*) => {$(
        impl From<$source> for CommandError {
            fn from(error: $source) -> Self {
                Self::new(error)
            }
        }
    )*};
}
refusal_from!(BooleanError, ModelingError, TransformError, Unfinished);

impl From<FileError> for CommandError {
    fn from(error: FileError) -> Self {
        match error {
            FileError::Script { error, .. } if error.cause == Cause::Runaway => error.unplaced(),
            _ => Self::new(error),
        }
    }
}

/// A shape made by Euler operators was asked to be a solid, and is not one yet.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{name}` is not a finished solid: {reason}")]
#[non_exhaustive]
pub struct Unfinished {
    /// The body's name.
    pub name: String,
    /// The element at fault, and what is wrong with it.
    pub reason: String,
}

/// Why a file was not opened or not written. It prints with the file's name.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FileError {
    /// A line of a script was refused.
    #[error("{}{}: {error}", .path.display(), place(.error))]
    Script {
        /// The script.
        path: PathBuf,
        /// The line, the column and the cause.
        error: CommandError,
    },
    /// A saved document is not as Diedro wrote it.
    #[error("{}:{line}: the document is damaged: {reason}", .path.display())]
    Damaged {
        /// The document.
        path: PathBuf,
        /// Where the damage shows, counted from 1.
        line: usize,
        /// What is wrong there.
        reason: String,
    },
    /// A saved document is in a later version of the format.
    #[error(
        "{}: this document is in format version {version}, from a newer Diedro; this one reads up to version {}",
        .path.display(),
        crate::limits::FORMAT_VERSION
    )]
    Newer {
        /// The document.
        path: PathBuf,
        /// Its version.
        version: u64,
    },
    /// A mesh was asked of a shape that is not a solid yet.
    #[error("{}: {error}", .path.display())]
    Unfinished {
        /// The file that was to be written.
        path: PathBuf,
        /// The body, and its fault.
        error: Unfinished,
    },
    /// The file could not be read, or is a mesh or an OpenSCAD model that gives no solid.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// The file could not be written.
    #[error(transparent)]
    Write(#[from] WriteError),
}

fn place(error: &CommandError) -> String {
    match (error.line, error.column) {
        (Some(line), Some(column)) => format!(":{line}:{column}"),
        (Some(line), None) => format!(":{line}"),
        (None, _) => String::new(),
    }
}

impl FileError {
    /// Whether the work was cancelled rather than the file wrong.
    pub fn is_cancelled(&self) -> bool {
        match self {
            Self::Script { error, .. } => error.is_cancelled(),
            Self::Read(error) => error.kind() == ReadErrorKind::Cancelled,
            _ => false,
        }
    }
}
