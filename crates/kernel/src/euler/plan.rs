//! The preconditions: from an operator as it was asked to the exact records that it changes.

mod corners;

use glam::DVec3;
use rustc_hash::FxHashSet;

pub(super) use self::corners::Spot;
use super::fit::vector_area;
use super::shells::{Shells, separates};
use super::{Corner, EulerError, EulerOp};
use crate::tolerance::MAX_LENGTH;
use crate::{
    Bounds, EdgeId, Element, Face, FaceId, HalfEdge, HalfEdgeId, LoopId, Plane, Solid, VertexId, ray_crossing,
};

/// An operator that is sure to apply.
pub(super) enum Plan {
    Mvfs(DVec3),
    Kvfs(u32),
    Strut(Spot, DVec3),
    /// The first and last half-edges that go to the new vertex.
    Split([u32; 2], DVec3),
    /// The half-edge that starts at the vertex to remove.
    Kev(u32),
    /// The ends of the edge, and the rings to move.
    Mef([Spot; 2], Vec<u32>),
    /// The half-edge in the face to remove.
    Kef(u32),
    /// The half-edge that ends at the new ring.
    Kemr(u32),
    Mekr([Spot; 2]),
    FaceToRing {
        face: u32,
        into: u32,
        one_shell: bool,
    },
    RingToFace {
        ring: u32,
        one_shell: bool,
    },
}

pub(super) struct Planner<'s> {
    pub(super) solid: &'s Solid,
    pub(super) stale: &'s FxHashSet<u32>,
    pub(super) shells: &'s mut Shells,
}

pub(super) fn sound(point: DVec3) -> Result<DVec3, EulerError> {
    point.abs().cmple(DVec3::splat(MAX_LENGTH)).all().then_some(point).ok_or(EulerError::BadPoint)
}

/// The corners of a loop from one half-edge round to another, both included.
fn stretch<'s>(first: HalfEdge<'s>, last: HalfEdge<'s>) -> impl Iterator<Item = DVec3> {
    std::iter::successors(Some(first), move |&half| (half != last).then(|| half.next()))
        .map(|half| half.origin().point())
}

impl<'s> Planner<'s> {
    pub(super) fn plan(&mut self, operator: &EulerOp) -> Result<Plan, EulerError> {
        match *operator {
            EulerOp::Mvfs { at } => sound(at).map(Plan::Mvfs),
            EulerOp::Kvfs { vertex } => self.kvfs(vertex),
            EulerOp::Mev { from, last, to } => self.mev(from, last, sound(to)?),
            EulerOp::Kev { vertex, edge } => self.kev(vertex, edge),
            EulerOp::Mef { from, to, ref rings } => self.mef(from, to, rings.as_deref()),
            EulerOp::Kef { edge, face } => self.kef(edge, face),
            EulerOp::Kemr { edge, ring } => self.kemr(edge, ring),
            EulerOp::Mekr { from, to } => self.mekr(from, to),
            EulerOp::Kfmrh { face, into } => self.face_to_ring(face, into, true),
            EulerOp::Ksfmr { face, into } => self.face_to_ring(face, into, false),
            EulerOp::Mfkrh { ring } => self.ring_to_face(ring, true),
            EulerOp::Msfkr { ring } => self.ring_to_face(ring, false),
        }
    }

    fn face(&self, id: FaceId) -> Result<Face<'s>, EulerError> {
        self.solid.get_face(id).ok_or(EulerError::Missing(Element::Face(id)))
    }

    fn kvfs(&self, vertex: VertexId) -> Result<Plan, EulerError> {
        match self.vertex(vertex)?.lone_loop() {
            Some(lone) if lone.face().rings().next().is_none() => Ok(Plan::Kvfs(vertex.0)),
            _ => Err(EulerError::NotAlone(vertex)),
        }
    }

    fn mev(&self, from: Corner, last: Option<EdgeId>, to: DVec3) -> Result<Plan, EulerError> {
        if let Some(last) = last {
            let [first, last] = [from.edge.unwrap_or(last), last].map(|edge| self.leaving(from.vertex, edge));
            return Ok(Plan::Split([first?.id().0, last?.id().0], to));
        }
        let spot = self.best(&self.spots(from)?, to).ok_or(EulerError::Missing(Element::Vertex(from.vertex)))?;
        Ok(Plan::Strut(spot, to))
    }

    fn kev(&self, id: VertexId, edge: Option<EdgeId>) -> Result<Plan, EulerError> {
        let vertex = self.vertex(id)?;
        let half = match edge {
            Some(edge) => self.leaving(id, edge)?,
            None => vertex.outgoing().max_by_key(|half| half.id()).ok_or(EulerError::NoEdge(id))?,
        };
        if vertex.outgoing().any(|other| other != half && other.target() == half.target()) {
            return Err(EulerError::ClosedEdge(half.target().id()));
        }
        Ok(Plan::Kev(half.id().0))
    }

    fn mef(&self, from: Corner, to: Corner, rings: Option<&[Corner]>) -> Result<Plan, EulerError> {
        let pair = self.best_pair([from, to], |spot| spot.owner, |_, _| true)?;
        let mut ends = pair.ok_or(EulerError::NotOneLoop(from.vertex, to.vertex))?;
        let (solid, split) = (self.solid, ends[0].owner);
        let face = ends[0].face(solid);
        let left = |ends: [Spot; 2]| {
            let [start, end] = ends.map(|spot| solid.half_edge(HalfEdgeId(spot.half)));
            stretch(end, start)
        };
        let unnamed = from.edge.is_none() && to.edge.is_none();
        if unnamed && ends[0].is_on_ring(solid) && vector_area(left(ends)).dot(self.normal(face)) < 0.0 {
            ends.reverse();
        }
        let movable = |spot: &Spot| spot.face(solid) == face && spot.owner != split && spot.is_on_ring(solid);
        let mut moved = Vec::new();
        for &corner in rings.unwrap_or_default() {
            let spot = self.spots(corner)?.into_iter().find(movable);
            moved.push(spot.ok_or(EulerError::NotOnRing(corner.vertex))?.owner);
        }
        if rings.is_none() && solid.face(FaceId(face)).rings().next().is_some() {
            moved = surrounded_rings(solid.face(FaceId(face)), &left(ends).collect::<Vec<_>>());
            moved.retain(|&ring| ring != split);
        }
        moved.sort_unstable();
        moved.dedup();
        Ok(Plan::Mef(ends, moved))
    }

    fn kef(&self, edge: EdgeId, face: Option<FaceId>) -> Result<Plan, EulerError> {
        let halves = self.halves(edge)?;
        face.map(|face| self.face(face)).transpose()?;
        if halves[0].face() == halves[1].face() {
            return Err(EulerError::OneFace(edge));
        }
        let fits = |half: &HalfEdge<'_>| half.face_loop().is_outer() && face.is_none_or(|id| half.face().id() == id);
        let half = halves.into_iter().filter(fits).max_by_key(|half| half.face().id());
        let refusal = EulerError::NotOnOuterLoop(edge, face.unwrap_or(halves[0].face().id()));
        Ok(Plan::Kef(half.ok_or(refusal)?.id().0))
    }

    fn kemr(&self, edge: EdgeId, ring: Option<VertexId>) -> Result<Plan, EulerError> {
        let [half, mate] = self.halves(edge)?;
        if half.face_loop() != mate.face_loop() {
            return Err(EulerError::TwoLoops(edge));
        }
        let beyond = |half: HalfEdge<'_>| vector_area(stretch(half.next(), half.mate())).length();
        let toward_ring = match ring {
            Some(vertex) => self.leaving(vertex, edge)?.mate(),
            None if beyond(mate) < beyond(half) => mate,
            None => half,
        };
        Ok(Plan::Kemr(toward_ring.id().0))
    }

    fn mekr(&self, from: Corner, to: Corner) -> Result<Plan, EulerError> {
        let pair = self.best_pair([from, to], |spot| spot.face(self.solid), |a, b| a.owner != b.owner)?;
        pair.map(Plan::Mekr).ok_or(EulerError::NotTwoLoops(from.vertex, to.vertex))
    }

    fn face_to_ring(&mut self, face: FaceId, into: FaceId, one_shell: bool) -> Result<Plan, EulerError> {
        if self.face(face)? == self.face(into)? {
            return Err(EulerError::SameFace(face));
        }
        if self.face(face)?.rings().next().is_some() {
            return Err(EulerError::HasRings(face));
        }
        match (self.shells.same(self.solid, face, into), one_shell) {
            (false, true) => Err(EulerError::TwoShells(face, into)),
            (true, false) => Err(EulerError::OneShell(face, into)),
            _ => Ok(Plan::FaceToRing { face: face.0, into: into.0, one_shell }),
        }
    }

    fn ring_to_face(&self, corner: Corner, one_shell: bool) -> Result<Plan, EulerError> {
        let mut refusal = EulerError::NotOnRing(corner.vertex);
        for spot in self.spots(corner)?.into_iter().filter(|spot| spot.is_on_ring(self.solid)) {
            if separates(self.solid.face_loop(LoopId(spot.owner))) != one_shell {
                return Ok(Plan::RingToFace { ring: spot.owner, one_shell });
            }
            refusal = if one_shell { EulerError::Separates(corner.vertex) } else { EulerError::Handle(corner.vertex) };
        }
        Err(refusal)
    }
}

/// The rings of a face that lie within an outline.
fn surrounded_rings(face: Face<'_>, outline: &[DVec3]) -> Vec<u32> {
    let project = Plane::through(DVec3::ZERO, vector_area(outline.iter().copied())).projection();
    let Some(Bounds { min, max }) = Bounds::of(outline.iter().copied()) else { return Vec::new() };
    let sides = || outline.iter().zip(outline.iter().cycle().skip(1));
    let surrounds = |point: DVec3| {
        let point = project(point);
        point.cmpge(project(min)).all()
            && point.cmple(project(max)).all()
            && sides().map(|(&a, &b)| ray_crossing(project(a), project(b), point)).sum::<i32>() > 0
    };
    // A ring may touch the outline at a vertex, so the probe is part of the way along an edge.
    let probe = |ring: crate::Loop<'_>| ring.points().take(2).reduce(|p, q| p.lerp(q, 0.382_683));
    face.rings().filter(|&ring| probe(ring).is_some_and(surrounds)).map(|ring| ring.id().0).collect()
}
