//! The Euler operators: the smallest changes that keep `V - E + F - rings = 2 (shells - genus)`.
//!
//! An operator is first planned against the solid as it stands, which finds every failed
//! precondition, and only then carried out, which cannot fail.

mod decompose;
mod editor;
mod error;
mod fit;
mod plan;
mod selection;
mod shells;
mod surgery;
mod sweep;
mod undo;

use std::fmt;

use glam::DVec3;

pub use decompose::EulerSequence;
pub use editor::{Applied, EulerEditor};
pub use error::EulerError;
pub use undo::EulerUndo;

use crate::{EdgeId, FaceId, HalfEdge, VertexId};

/// A place in a loop: a vertex, and the edge by which the loop leaves it.
///
/// Seen from outside, it is the wedge of face just anticlockwise of that edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Corner {
    /// The vertex.
    pub vertex: VertexId,
    /// With none, the operator takes the corner that the new edge points into.
    pub edge: Option<EdgeId>,
}

impl From<VertexId> for Corner {
    fn from(vertex: VertexId) -> Self {
        Self { vertex, edge: None }
    }
}

impl From<HalfEdge<'_>> for Corner {
    fn from(half: HalfEdge<'_>) -> Self {
        Self { vertex: half.origin().id(), edge: Some(half.id().edge()) }
    }
}

/// One use of an Euler operator. New elements take the next ids, and no id is used twice.
#[derive(Clone, Debug, PartialEq)]
pub enum EulerOp {
    /// Make vertex, face, shell.
    Mvfs {
        /// Where the vertex is.
        at: DVec3,
    },
    /// Kill vertex, face, shell.
    Kvfs {
        /// A vertex that is alone in its shell.
        vertex: VertexId,
    },
    /// Make edge, vertex.
    Mev {
        /// Where the edge starts.
        from: Corner,
        /// Splits the vertex: its edges from `from.edge` anticlockwise to this one go to the new vertex.
        last: Option<EdgeId>,
        /// Where the new vertex is.
        to: DVec3,
    },
    /// Kill edge, vertex. The vertex's other edges go to the far end.
    Kev {
        /// The vertex to remove.
        vertex: VertexId,
        /// The edge to remove; by default the vertex's newest.
        edge: Option<EdgeId>,
    },
    /// Make edge, face. The new face lies to the left of the new edge, except that
    /// a ring is closed around its inside when neither corner names an edge.
    Mef {
        /// Where the edge starts.
        from: Corner,
        /// Where it ends, in the same loop.
        to: Corner,
        /// The rings that go to the new face; by default those that it surrounds.
        rings: Option<Vec<Corner>>,
    },
    /// Kill edge, face. The face across the edge takes over the area and the rings.
    Kef {
        /// An edge between two faces.
        edge: EdgeId,
        /// The face to remove, which has the edge on its outer loop; by default the newer.
        face: Option<FaceId>,
    },
    /// Kill edge, make ring.
    Kemr {
        /// An edge that one loop runs along in both directions.
        edge: EdgeId,
        /// The end whose part of the loop becomes the ring; by default the part with less area.
        ring: Option<VertexId>,
    },
    /// Make edge, kill ring.
    Mekr {
        /// Where the edge starts.
        from: Corner,
        /// Where it ends, in another loop of the same face.
        to: Corner,
    },
    /// Kill face, make ring and hole.
    Kfmrh {
        /// The face whose only loop becomes the ring.
        face: FaceId,
        /// The face that gets the ring, in the same shell.
        into: FaceId,
    },
    /// Make face, kill ring and hole.
    Mfkrh {
        /// A corner of a ring that is the mouth of a handle.
        ring: Corner,
    },
    /// Kill shell and face, make ring.
    Ksfmr {
        /// The face whose only loop becomes the ring.
        face: FaceId,
        /// The face that gets the ring, in another shell.
        into: FaceId,
    },
    /// Make shell and face, kill ring.
    Msfkr {
        /// A corner of a ring that alone holds two parts of a shell together.
        ring: Corner,
    },
}

macro_rules! operators {
    ($($name:ident $inverse:ident $meaning:literal $needs:literal;)*) => {
        /// One of the twelve operators. It prints as its name in capitals.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum EulerKind {
            $(#[doc = $meaning] $name,)*
        }

        impl EulerKind {
            /// The twelve, pair after pair.
            pub const ALL: [Self; 12] = [$(Self::$name),*];

            /// The operator that undoes this one.
            pub fn inverse(self) -> Self {
                match self { $(Self::$name => Self::$inverse,)* }
            }

            /// What the letters stand for.
            pub fn meaning(self) -> &'static str {
                match self { $(Self::$name => $meaning,)* }
            }

            /// What must be chosen for it to apply, as a phrase.
            pub fn needs(self) -> &'static str {
                match self { $(Self::$name => $needs,)* }
            }
        }

        impl EulerOp {
            /// Which operator it uses.
            pub fn kind(&self) -> EulerKind {
                match self { $(Self::$name { .. } => EulerKind::$name,)* }
            }
        }
    };
}

operators! {
    Mvfs Kvfs "Make vertex, face, shell" "a point";
    Kvfs Mvfs "Kill vertex, face, shell" "a vertex that is alone in its shell";
    Mev Kev "Make edge, vertex" "a vertex and a point";
    Kev Mev "Kill edge, vertex" "a vertex with an edge";
    Mef Kef "Make edge, face" "two vertices of one loop";
    Kef Mef "Kill edge, face" "an edge between two faces";
    Kemr Mekr "Kill edge, make ring" "an edge with the same loop on both sides";
    Mekr Kemr "Make edge, kill ring" "two vertices on different loops of one face";
    Kfmrh Mfkrh "Kill face, make ring and hole" "two faces of one shell, the first with no rings";
    Mfkrh Kfmrh "Make face, kill ring and hole" "a vertex of a ring at the mouth of a through hole";
    Ksfmr Msfkr "Kill shell and face, make ring" "two faces of different shells, the first with no rings";
    Msfkr Ksfmr "Make shell and face, kill ring" "a vertex of a ring that alone joins two parts of a shell";
}

impl fmt::Display for EulerKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_uppercase())
    }
}

#[cfg(test)]
mod tests;
