//! Checking that a solid is well linked, flat-faced and the right way out.
//!
//! One pass walks the faces and one the vertices. Faces that cross each other are not looked for.

mod geometry;
mod links;

use std::fmt;

use crate::{EdgeId, FaceId, HalfEdgeId, LoopId, ShellId, Solid, VertexId};

/// Any one element of a solid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Element {
    /// A vertex.
    Vertex(VertexId),
    /// An edge.
    Edge(EdgeId),
    /// A half-edge.
    HalfEdge(HalfEdgeId),
    /// A loop.
    Loop(LoopId),
    /// A face.
    Face(FaceId),
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Vertex(id) => write!(f, "vertex {id}"),
            Self::Edge(id) => write!(f, "edge {id}"),
            Self::HalfEdge(id) => write!(f, "half-edge {id}"),
            Self::Loop(id) => write!(f, "loop {id}"),
            Self::Face(id) => write!(f, "face {id}"),
        }
    }
}

/// Why a shape is not a valid solid.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Invalid {
    /// A link is missing, or disagrees with the link back.
    #[error("{element} {fault}")]
    BrokenLink {
        /// The element that holds the link.
        element: Element,
        /// What is wrong with it.
        fault: &'static str,
    },
    /// The solid's own count of some kind of element is wrong.
    #[error("the solid counts {recorded} {kind} but has {found}")]
    WrongCount {
        /// The kind of element, in the plural.
        kind: &'static str,
        /// The count that the solid keeps.
        recorded: usize,
        /// The count of its records.
        found: usize,
    },
    /// Separate fans of faces share one vertex.
    #[error("the faces at vertex {0} do not form one fan")]
    SplitFan(VertexId),
    /// A coordinate is too large, or not a number.
    #[error("vertex {0} is past the limit of 1e60, or not a number")]
    BadPoint(VertexId),
    /// No number of handles satisfies `V - E + F - rings = 2 (shells - genus)`.
    #[error("V - E + F - rings is {characteristic}, which {shells} shells cannot have")]
    EulerPoincare {
        /// The left side of the equation.
        characteristic: i64,
        /// The number of shells.
        shells: usize,
    },
    /// A vertex has no edges.
    #[error("vertex {0} has no edges")]
    LoneVertex(VertexId),
    /// An edge ends in nothing.
    #[error("edge {0} is a wire: it has a free end")]
    Wire(EdgeId),
    /// A vertex is off the plane of its face.
    #[error("face {face} is not planar: vertex {vertex} is {distance:.3e} from its plane")]
    NotFlat {
        /// The face.
        face: FaceId,
        /// The vertex.
        vertex: VertexId,
        /// The distance between them.
        distance: f64,
    },
    /// A face has no plane, or its rings are larger than its outer loop.
    #[error("face {0} has no area")]
    NoArea(FaceId),
    /// An outer loop runs clockwise, or a ring anticlockwise.
    #[error("loop {face_loop} of face {face} runs the wrong way round")]
    ReversedLoop {
        /// The face.
        face: FaceId,
        /// The loop.
        face_loop: LoopId,
    },
    /// A shell lies in one plane.
    #[error("shell {shell}, which has face {face}, is a lamina: it encloses no volume")]
    Lamina {
        /// The shell.
        shell: ShellId,
        /// One of its faces.
        face: FaceId,
    },
    /// A shell faces inwards with no material around it.
    #[error("shell {shell}, which has face {face}, is inside out")]
    InsideOut {
        /// The shell.
        shell: ShellId,
        /// One of its faces.
        face: FaceId,
    },
}

impl Invalid {
    /// Whether the structure is sound and only the shape is not yet a solid, as is usual
    /// between Euler operators. Such a shape can be drawn, saved and edited further.
    pub fn is_unfinished(&self) -> bool {
        !matches!(
            self,
            Self::BrokenLink { .. }
                | Self::WrongCount { .. }
                | Self::SplitFan(_)
                | Self::BadPoint(_)
                | Self::EulerPoincare { .. }
        )
    }
}

impl Solid {
    /// Checks links, counts, planarity, the orientation of loops and shells, and the Euler-Poincaré equation.
    ///
    /// A corrupt structure is reported before an [unfinished](Invalid::is_unfinished) shape.
    /// Material may touch itself, and a sliver within [`flatness`](Self::flatness) may face either way.
    pub fn validate(&self) -> Result<(), Invalid> {
        let unfinished = links::check(self)?;
        check_euler_poincare(self)?;
        unfinished.map_or_else(|| geometry::check_shells(self), Err)
    }

    /// Checks the links alone, which makes every traversal safe.
    pub(crate) fn validate_links(&self) -> Result<(), Invalid> {
        links::check(self).map(drop)
    }
}

fn check_euler_poincare(solid: &Solid) -> Result<(), Invalid> {
    let counts = solid.counts();
    let characteristic = (counts.vertices + counts.faces) as i64 - (counts.edges + counts.rings) as i64;
    if characteristic == 2 * (counts.shells as i64 - counts.genus as i64) {
        Ok(())
    } else {
        Err(Invalid::EulerPoincare { characteristic, shells: counts.shells })
    }
}

#[cfg(test)]
mod tests;
