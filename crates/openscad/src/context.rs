//! What evaluation needs besides the tree.

use std::path::{Path, PathBuf};

use diedro_codecs::{Problem, ReadError, quoted};
use diedro_kernel::{Progress, Solid};

/// The surroundings of a tree.
#[doc(hidden)]
pub struct Context<'a> {
    /// Where imported files are. A tree that was not read from a file has no folder, and may name no files.
    pub folder: Option<&'a Path>,
    /// Reads a mesh file for `import`.
    pub read_mesh: &'a (dyn Fn(&Path) -> Result<Imported, ReadError> + Sync),
    pub fill_holes: bool,
    pub progress: &'a Progress,
}

/// What a mesh file holds.
#[doc(hidden)]
pub struct Imported {
    pub solids: Vec<Solid>,
    pub warnings: Vec<String>,
}

impl Context<'_> {
    /// The path of a file that the tree names.
    pub(crate) fn locate(&self, file: &str) -> Result<PathBuf, Problem> {
        let refusal = || format!("a tree in memory cannot use the file {}; read the tree from a file", quoted(file));
        self.folder.map(|folder| folder.join(file)).ok_or_else(|| Problem::unsupported(refusal()))
    }
}
