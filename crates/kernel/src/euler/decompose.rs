//! Any solid as Euler operators that build it from nothing.
//!
//! Every loop is first built as a face of its own. Each connected web of edges starts with MVFS and
//! grows loop by loop: an edge to a new vertex is MEV, one that closes a loop is MEF, and one between
//! two loops makes a handle with KFMRH and MEKR. Last, the faces that should be rings become rings.
//! The operators are applied as they are found, which gives their ids.

use std::collections::VecDeque;

use super::fit::Fit;
use super::plan::Spot;
use super::{Applied, Corner, EulerEditor, EulerError, EulerOp};
use crate::ids::NONE;
use crate::{FaceId, HalfEdge, HalfEdgeId, Loop, Solid, Vertex, VertexId};

/// The operators that build a solid.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EulerSequence {
    /// To be applied in order to an empty solid.
    pub operators: Vec<EulerOp>,
    /// What to give [`EulerEditor::loosen`], so that faces which were flat count as flat again.
    pub precision: f64,
}

impl Solid {
    /// Operators that build this shape from nothing, with its rings, handles, voids and regions.
    /// The result has the same points and links, under other ids, and plain styles.
    pub fn euler_sequence(&self) -> Result<EulerSequence, EulerError> {
        let mut copy = Rebuild {
            editor: EulerEditor::default(),
            operators: Vec::with_capacity(self.edge_count() + 1),
            vertices: vec![NONE; self.vertex_slots()],
            halves: vec![NONE; 2 * self.edge_slots()],
            reached: vec![false; self.loops.len() as usize],
        };
        for vertex in self.vertices() {
            if copy.vertices[vertex.id().index()] == NONE {
                copy.web(vertex)?;
            }
        }
        for face in self.faces() {
            face.rings().try_for_each(|ring| copy.ring(ring))?;
        }
        let fits = self.faces().map(Fit::of).filter(|fit| fit.thickness <= 16.0 * self.flatness);
        let bent = fits.filter(|fit| fit.thickness > fit.rounding).map(|fit| fit.thickness / 2.0);
        Ok(EulerSequence { operators: copy.operators, precision: bent.fold(self.precision, f64::max) })
    }
}

struct Rebuild {
    editor: EulerEditor,
    operators: Vec<EulerOp>,
    /// For each element of the original, its copy once there is one.
    vertices: Vec<u32>,
    halves: Vec<u32>,
    /// The loops of the original that are done or queued.
    reached: Vec<bool>,
}

impl Rebuild {
    fn apply(&mut self, operator: EulerOp) -> Result<Applied, EulerError> {
        let applied = self.editor.apply(&operator)?;
        self.operators.push(operator);
        Ok(applied)
    }

    fn web(&mut self, start: Vertex<'_>) -> Result<(), EulerError> {
        let applied = self.apply(EulerOp::Mvfs { at: start.point() })?;
        self.vertices[start.id().index()] = applied.vertex.map_or(NONE, |vertex| vertex.0);
        let mut queue: VecDeque<_> = start.outgoing().min_by_key(|half| half.id()).into_iter().collect();
        while let Some(first) = queue.pop_front() {
            if std::mem::replace(&mut self.reached[first.face_loop().id().index()], true) {
                continue;
            }
            for half in std::iter::successors(Some(first), |half| Some(half.next()).filter(|&next| next != first)) {
                if self.halves[half.id().index()] == NONE {
                    self.edge(half)?;
                    queue.push_back(half.mate());
                }
            }
        }
        Ok(())
    }

    /// Copies an edge whose start has been copied.
    fn edge(&mut self, mut half: HalfEdge<'_>) -> Result<(), EulerError> {
        let target = half.target().id().index();
        let applied = if self.vertices[target] == NONE {
            let from = self.named(half.origin(), self.corner_for(half));
            let applied = self.apply(EulerOp::Mev { from, last: None, to: half.target().point() })?;
            self.vertices[target] = applied.vertex.map_or(NONE, |vertex| vertex.0);
            applied
        } else {
            let [mut start, mut end] = [half, half.mate()].map(|half| self.corner_for(half));
            let built = &self.editor.solid;
            let mut faces = [start, end].map(|half| FaceId(Spot::before(built, half).face(built)));
            // Both operators relabel the loop at the end of the edge, so that is made the shorter.
            if !ends_first(built, end, start) {
                (half, start, end, faces) = (half.mate(), end, start, [faces[1], faces[0]]);
            }
            let (from, to) = (self.named(half.origin(), start), self.named(half.target(), end));
            if faces[0] == faces[1] {
                self.apply(EulerOp::Mef { from, to, rings: None })?
            } else {
                self.apply(EulerOp::Kfmrh { face: faces[1], into: faces[0] })?;
                self.apply(EulerOp::Mekr { from, to })?
            }
        };
        for (old, new) in [half, half.mate()].into_iter().zip(applied.edge.into_iter().flat_map(|e| e.half_edges())) {
            self.halves[old.id().index()] = new.0;
        }
        Ok(())
    }

    /// The copied half-edge that is next clockwise from this one at its start, or none.
    /// Searching both ways at once keeps a vertex of many edges from costing their square.
    fn corner_for(&self, half: HalfEdge<'_>) -> u32 {
        let (mut clockwise, mut anticlockwise) = (half.mate().next(), half.prev().mate());
        while clockwise != half {
            match [clockwise, anticlockwise].map(|half| self.halves[half.id().index()]) {
                [NONE, NONE] => (clockwise, anticlockwise) = (clockwise.mate().next(), anticlockwise.prev().mate()),
                [NONE, beyond] => return self.editor.solid.halves[beyond ^ 1].next,
                [before, _] => return before,
            }
        }
        NONE
    }

    /// The corner, naming its edge only where the vertex has several.
    fn named(&self, original: Vertex<'_>, half: u32) -> Corner {
        let vertex = VertexId(self.vertices[original.id().index()]);
        let several = self.editor.solid.vertex(vertex).outgoing().nth(1).is_some();
        Corner { vertex, edge: several.then(|| HalfEdgeId(half).edge()) }
    }

    fn ring(&mut self, ring: Loop<'_>) -> Result<(), EulerError> {
        let built = &self.editor.solid;
        let [face, into] = [ring, ring.face().outer()].map(|original| {
            let spot = Spot::of_loop(original.solid, original.id().0);
            let owner = match spot.half {
                NONE => built.vertices[self.vertices[spot.vertex as usize]].lone_loop,
                half => built.halves[self.halves[half as usize]].owner,
            };
            FaceId(built.loops[owner].face)
        });
        let one_shell = self.editor.shells.same(built, face, into);
        self.apply(if one_shell { EulerOp::Kfmrh { face, into } } else { EulerOp::Ksfmr { face, into } }).map(drop)
    }
}

/// Whether a walk along the loop from `a` meets `b` or returns no later than one from `b` does.
fn ends_first(solid: &Solid, a: u32, b: u32) -> bool {
    let mut walkers = [a, b];
    loop {
        walkers = walkers.map(|half| solid.halves[half].next);
        if let Some(first) = walkers.iter().position(|&half| half == a || half == b) {
            return first == 0;
        }
    }
}
