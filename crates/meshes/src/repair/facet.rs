//! What repair knows of each triangle.

use crate::tagged::TaggedMesh;

#[derive(Clone, Copy, Default)]
pub(crate) struct Facet {
    /// Its place in the file's palette.
    pub(crate) color: u32,
    /// The file listed it facing both ways, so the way that it faces now says nothing.
    pub(super) two_sided: bool,
}

impl Facet {
    pub(crate) fn colored(color: u32) -> Self {
        Self { color, two_sided: false }
    }
}

/// A mesh under repair.
pub(crate) type Surface = TaggedMesh<Facet>;
