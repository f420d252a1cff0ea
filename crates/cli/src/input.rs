//! Reading a file of any kind for a command.

use std::mem::ManuallyDrop;
use std::path::Path;

use diedro_formats::{Part, ReadOptions};

use crate::terminal::{Failure, Terminal};

/// What every command works with.
pub(crate) struct Inputs<'a> {
    pub(crate) terminal: &'a Terminal,
    pub(crate) options: ReadOptions,
}

impl Inputs<'_> {
    /// Reads a file and shows its warnings.
    pub(crate) fn open(&self, path: &Path) -> Result<Vec<Part>, Failure> {
        let model =
            self.terminal.watch(path.display(), |progress| diedro_formats::read(path, &self.options, progress))?;
        model.warnings.iter().for_each(|warning| self.terminal.warn(warning));
        Ok(model.parts)
    }

    /// Visits each file that can be read, and reports the others.
    pub(crate) fn each(
        &self,
        paths: &[impl AsRef<Path>],
        mut visit: impl FnMut(&Path, &[Part]) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        for (index, path) in paths.iter().map(AsRef::as_ref).enumerate() {
            match self.open(path) {
                // Freeing the last solids would only delay the exit.
                Ok(parts) if index + 1 == paths.len() => visit(path, &ManuallyDrop::new(parts))?,
                Ok(parts) => visit(path, &parts)?,
                Err(failure) => self.terminal.error(failure),
            }
        }
        Ok(())
    }
}
