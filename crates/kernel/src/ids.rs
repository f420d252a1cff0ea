//! Typed 32-bit names for the elements of a solid.

use std::fmt;

/// The stored value that stands for "no element".
pub(crate) const NONE: u32 = u32::MAX;

macro_rules! id {
    ($(#[$doc:meta])* $name:ident, $prefix:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// The id with this zero-based index. It may name nothing in a given solid.
            #[inline]
            pub const fn from_index(index: usize) -> Self {
                Self(index as u32)
            }

            /// The zero-based index. Ids are displayed counting from one.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, concat!($prefix, "{}"), u64::from(self.0) + 1)
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
    };
}

id!(/** Names a vertex: `v1`, `v2` and so on. */ VertexId, "v");
id!(/** Names an edge: `e1`, `e2` and so on. */ EdgeId, "e");
id!(/** Names one direction of an edge: `h1` and `h2` make `e1`. */ HalfEdgeId, "h");
id!(/** Names a loop of a face. */ LoopId, "l");
id!(/** Names a face: `f1`, `f2` and so on. */ FaceId, "f");
id!(/** Names a shell. Any edit may renumber the shells. */ ShellId, "s");
id!(/** Names a region. Any edit may renumber the regions. */ RegionId, "r");
id!(/** Names a [`Style`](crate::Style) within one solid or builder. */ StyleId, "style ");

impl HalfEdgeId {
    /// The half-edge that runs the other way along the same edge.
    #[inline]
    pub const fn mate(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// The edge that this is one half of.
    #[inline]
    pub const fn edge(self) -> EdgeId {
        EdgeId(self.0 >> 1)
    }
}

impl EdgeId {
    /// The two halves of the edge.
    #[inline]
    pub const fn half_edges(self) -> [HalfEdgeId; 2] {
        [HalfEdgeId(self.0 << 1), HalfEdgeId(self.0 << 1 | 1)]
    }
}
