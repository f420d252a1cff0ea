//! From selected elements to the operator that works on them.

use glam::DVec3;

use super::{Corner, EulerError, EulerKind, EulerOp};
use crate::{Element, Solid};

impl EulerKind {
    /// This operator on the selected elements, in the order of selection, if it applies to them.
    ///
    /// A half-edge stands for the corner that it starts at. `point` is where MVFS or MEV puts its vertex.
    /// MEV splits a vertex that is selected with one or two of its edges, or an edge that is selected alone.
    pub fn on(self, solid: &Solid, selection: &[Element], point: DVec3) -> Result<EulerOp, EulerError> {
        let operator = self.shaped(solid, selection, point).ok_or(EulerError::Needs(self))?;
        solid.check(&operator).map(|()| operator)
    }

    fn shaped(self, solid: &Solid, selection: &[Element], point: DVec3) -> Option<EulerOp> {
        use Element::{Edge, Face, Vertex};
        let corner = |element| corner(solid, element);
        let ring = |element| match element {
            Face(face) => self::corner(solid, Element::Loop(solid.get_face(face)?.rings().next()?.id())),
            Edge(edge) => {
                solid.get_edge(edge)?.half_edges().into_iter().find(|h| !h.face_loop().is_outer()).map(Corner::from)
            }
            _ => corner(element),
        };
        let split = |vertex, first, last| EulerOp::Mev {
            from: Corner { vertex, edge: Some(first) },
            last: Some(last),
            to: point,
        };
        Some(match (self, selection) {
            (Self::Mvfs, _) => EulerOp::Mvfs { at: point },
            (Self::Kvfs, &[Vertex(vertex)]) => EulerOp::Kvfs { vertex },
            (Self::Mev, &[Edge(edge)]) => split(solid.get_edge(edge)?.vertices()[0].id(), edge, edge),
            (Self::Mev, &[Vertex(vertex), Edge(edge)]) => split(vertex, edge, edge),
            (Self::Mev, &[Vertex(vertex), Edge(first), Edge(last)]) => split(vertex, first, last),
            (Self::Mev, &[from]) => EulerOp::Mev { from: corner(from)?, last: None, to: point },
            (Self::Kev, &[Edge(edge)]) => {
                let ends = solid.get_edge(edge)?.vertices();
                let freest = ends.into_iter().max_by_key(|end| (end.outgoing().nth(1).is_none(), end.id()))?;
                EulerOp::Kev { vertex: freest.id(), edge: Some(edge) }
            }
            (Self::Kev, &[Vertex(vertex), Edge(edge)] | &[Edge(edge), Vertex(vertex)]) => {
                EulerOp::Kev { vertex, edge: Some(edge) }
            }
            (Self::Kev, &[at]) => corner(at).map(|Corner { vertex, edge }| EulerOp::Kev { vertex, edge })?,
            (Self::Mef, &[from, to]) => EulerOp::Mef { from: corner(from)?, to: corner(to)?, rings: None },
            (Self::Kef, &[Edge(edge)]) => EulerOp::Kef { edge, face: None },
            (Self::Kef, &[Edge(edge), Face(face)] | &[Face(face), Edge(edge)]) => {
                EulerOp::Kef { edge, face: Some(face) }
            }
            (Self::Kemr, &[Edge(edge)]) => EulerOp::Kemr { edge, ring: None },
            (Self::Kemr, &[Edge(edge), Vertex(end)] | &[Vertex(end), Edge(edge)]) => {
                EulerOp::Kemr { edge, ring: Some(end) }
            }
            (Self::Mekr, &[from, to]) => EulerOp::Mekr { from: corner(from)?, to: corner(to)? },
            (Self::Kfmrh, &[Face(face), Face(into)]) => EulerOp::Kfmrh { face, into },
            (Self::Ksfmr, &[Face(face), Face(into)]) => EulerOp::Ksfmr { face, into },
            (Self::Mfkrh, &[at]) => EulerOp::Mfkrh { ring: ring(at)? },
            (Self::Msfkr, &[at]) => EulerOp::Msfkr { ring: ring(at)? },
            _ => return None,
        })
    }
}

fn corner(solid: &Solid, element: Element) -> Option<Corner> {
    match element {
        Element::Vertex(vertex) => Some(vertex.into()),
        Element::HalfEdge(half) => solid.get_half_edge(half).map(Corner::from),
        Element::Loop(id) => solid.get_face_loop(id).map(|_| super::plan::Spot::of_loop(solid, id.0).corner()),
        Element::Edge(_) | Element::Face(_) => None,
    }
}
