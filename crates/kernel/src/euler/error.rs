//! The preconditions of the Euler operators, as they fail.

use crate::{EdgeId, Element, EulerKind, FaceId, VertexId};

/// Why an Euler operator or a sweep does not apply. The solid is as it was.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EulerError {
    /// An id names nothing.
    #[error("there is no {0}")]
    Missing(Element),
    /// What is selected is not what the operator works on.
    #[error("{} needs {}", .0, .0.needs())]
    Needs(EulerKind),
    /// A coordinate is too large, or not a number.
    #[error("the point is past the limit of 1e60, or not a number")]
    BadPoint,
    /// An edge was to end at a vertex.
    #[error("edge {0} does not end at vertex {1}")]
    NotAtVertex(EdgeId, VertexId),
    /// KVFS was asked of a shell with more than one vertex.
    #[error("vertex {0} is not alone in its shell")]
    NotAlone(VertexId),
    /// KEV was asked of a lone vertex.
    #[error("vertex {0} has no edge")]
    NoEdge(VertexId),
    /// The result would have an edge from a vertex to itself.
    #[error("an edge would have both its ends at vertex {0}")]
    ClosedEdge(VertexId),
    /// MEF was asked of corners in different loops.
    #[error("the corners at {0} and {1} are not in one loop; MEKR joins two loops of a face")]
    NotOneLoop(VertexId, VertexId),
    /// MEKR was asked of corners in one loop, or in different faces.
    #[error("the corners at {0} and {1} are not in two loops of one face; MEF splits a loop")]
    NotTwoLoops(VertexId, VertexId),
    /// KEF was asked of an edge inside one face.
    #[error("edge {0} has the same face on both sides; KEV or KEMR removes such an edge")]
    OneFace(EdgeId),
    /// KEF was asked to remove a face across one of its rings.
    #[error("edge {0} is not on the outer loop of face {1}")]
    NotOnOuterLoop(EdgeId, FaceId),
    /// KEMR was asked of an edge between two loops.
    #[error("edge {0} has different loops on its two sides; KEF removes an edge between two faces")]
    TwoLoops(EdgeId),
    /// A face was to become a ring of itself.
    #[error("face {0} cannot become a ring of itself")]
    SameFace(FaceId),
    /// A face with rings was to become a ring.
    #[error("face {0} has rings, so it cannot become one")]
    HasRings(FaceId),
    /// KFMRH was asked of two shells.
    #[error("faces {0} and {1} are in different shells; KSFMR joins shells")]
    TwoShells(FaceId, FaceId),
    /// KSFMR was asked of one shell.
    #[error("faces {0} and {1} are in the same shell; KFMRH makes a hole through it")]
    OneShell(FaceId, FaceId),
    /// A corner was to be on a ring.
    #[error("the corner at vertex {0} is not on a ring that this operator can take")]
    NotOnRing(VertexId),
    /// MFKRH was asked of a ring that is no handle.
    #[error("the ring at vertex {0} alone holds two parts of its shell together; MSFKR parts them")]
    Separates(VertexId),
    /// MSFKR was asked of a ring that is a handle.
    #[error("the ring at vertex {0} is the mouth of a through hole; MFKRH closes it")]
    Handle(VertexId),
    /// The face to sweep has a wire or a lone vertex, or is not planar.
    #[error("face {0} must be flat and bounded by closed loops to be swept")]
    OpenFace(FaceId),
    /// The sweep stays in the plane of its face.
    #[error("the sweep lies in the plane of face {0}, so it would enclose nothing")]
    FlatSweep(FaceId),
}
