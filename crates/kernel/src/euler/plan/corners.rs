//! Finding the corner of a vertex that a new edge goes into, when none is named.

use glam::DVec3;

use super::Planner;
use crate::euler::fit::Fit;
use crate::euler::{Corner, EulerError};
use crate::ids::NONE;
use crate::plane::unit;
use crate::tolerance::{FLAT, PARALLEL};
use crate::{EdgeId, Element, FaceId, HalfEdge, HalfEdgeId, Solid, Vertex, VertexId};

/// A corner as it is stored.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::euler) struct Spot {
    pub(in crate::euler) vertex: u32,
    /// The half-edge that leaves it, or none at a lone vertex.
    pub(in crate::euler) half: u32,
    /// Its loop.
    pub(in crate::euler) owner: u32,
}

impl Spot {
    pub(in crate::euler) fn before(solid: &Solid, half: u32) -> Self {
        let record = solid.halves[half];
        Self { vertex: record.origin, half, owner: record.owner }
    }

    /// Any corner of a loop.
    pub(in crate::euler) fn of_loop(solid: &Solid, owner: u32) -> Self {
        match solid.loops[owner] {
            record if record.first == NONE => Self { vertex: record.lone_vertex, half: NONE, owner },
            record => Self::before(solid, record.first),
        }
    }

    pub(in crate::euler) fn face(self, solid: &Solid) -> u32 {
        solid.loops[self.owner].face
    }

    pub(in crate::euler) fn is_on_ring(self, solid: &Solid) -> bool {
        solid.faces[self.face(solid)].outer != self.owner
    }

    pub(in crate::euler) fn point(self, solid: &Solid) -> DVec3 {
        solid.vertices[self.vertex].point
    }

    pub(in crate::euler) fn corner(self) -> Corner {
        Corner { vertex: VertexId(self.vertex), edge: (self.half != NONE).then(|| HalfEdgeId(self.half).edge()) }
    }
}

impl<'s> Planner<'s> {
    pub(in crate::euler) fn vertex(&self, id: VertexId) -> Result<Vertex<'s>, EulerError> {
        self.solid.get_vertex(id).ok_or(EulerError::Missing(Element::Vertex(id)))
    }

    pub(in crate::euler) fn halves(&self, id: EdgeId) -> Result<[HalfEdge<'s>; 2], EulerError> {
        Ok(self.solid.get_edge(id).ok_or(EulerError::Missing(Element::Edge(id)))?.half_edges())
    }

    /// The half of the edge that starts at the vertex.
    pub(in crate::euler) fn leaving(&self, vertex: VertexId, edge: EdgeId) -> Result<HalfEdge<'s>, EulerError> {
        let origin = self.vertex(vertex)?;
        self.halves(edge)?.into_iter().find(|half| half.origin() == origin).ok_or(EulerError::NotAtVertex(edge, vertex))
    }

    /// The one or more places that a corner may mean.
    pub(in crate::euler) fn spots(&self, corner: Corner) -> Result<Vec<Spot>, EulerError> {
        let vertex = self.vertex(corner.vertex)?;
        let before = |half: HalfEdge<'_>| Spot::before(self.solid, half.id().0);
        Ok(match (corner.edge, vertex.lone_loop()) {
            (Some(edge), _) => vec![before(self.leaving(corner.vertex, edge)?)],
            (None, Some(lone)) => vec![Spot::of_loop(self.solid, lone.id().0)],
            (None, None) => vertex.outgoing().map(before).collect(),
        })
    }

    /// The spot that best suits an edge to `target`; of equals, the first.
    pub(in crate::euler) fn best(&self, spots: &[Spot], target: DVec3) -> Option<Spot> {
        if spots.len() < 2 {
            return spots.first().copied();
        }
        let scores = spots.iter().rev().map(|&spot| (self.suitability(spot, target), spot));
        scores.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, spot)| spot)
    }

    /// The best two spots that share a key, for an edge between their vertices.
    pub(in crate::euler) fn best_pair(
        &self,
        [from, to]: [Corner; 2],
        key: impl Fn(Spot) -> u32,
        allowed: impl Fn(Spot, Spot) -> bool,
    ) -> Result<Option<[Spot; 2]>, EulerError> {
        let (starts, mut ends) = (self.spots(from)?, self.spots(to)?);
        if from.vertex == to.vertex {
            return Err(EulerError::ClosedEdge(from.vertex));
        }
        ends.sort_by_key(|&end| key(end));
        let partners = |start: Spot| {
            let alike = ends[ends.partition_point(|&end| key(end) < key(start))..].iter();
            let (key, allowed) = (&key, &allowed);
            alike.copied().take_while(move |&end| key(end) == key(start)).filter(move |&end| allowed(start, end))
        };
        let starts: Vec<Spot> = starts.into_iter().filter(|&start| partners(start).next().is_some()).collect();
        Ok(self.best(&starts, ends[0].point(self.solid)).and_then(|start| {
            let end = self.best(&partners(start).collect::<Vec<_>>(), start.point(self.solid))?;
            Some([start, end])
        }))
    }

    pub(in crate::euler) fn normal(&self, face: u32) -> DVec3 {
        let view = self.solid.face(FaceId(face));
        if self.stale.contains(&face) { Fit::of(view).plane.normal } else { view.normal() }
    }

    /// From best to worst, the edge would lie within a flat face, be in a face that is still open,
    /// lie beside a flat face in its plane, or rise from a face.
    ///
    /// A flat figure is taken as seen from above: its upper faces are its inside and its lower face all around it.
    fn suitability(&self, spot: Spot, target: DVec3) -> f64 {
        let fit = Fit::of(self.solid.face(FaceId(spot.face(self.solid))));
        let (half, normal) = (self.solid.half_edge(HalfEdgeId(spot.half)), fit.plane.normal);
        let toward = |point: DVec3| unit(point - spot.point(self.solid));
        let [out, back, direction] = [half.target().point(), half.prev().origin().point(), target].map(toward);
        let within = |normal: DVec3| half.prev() == half.mate() || in_wedge(out, back, direction, normal);
        let bonus = |holds: bool| if holds { 0.5 } else { 0.0 };
        if !fit.is_flat() {
            let up = if normal == DVec3::ZERO {
                upward(out.cross(direction) + upward(back.cross(direction)))
            } else {
                normal
            };
            4.0 + bonus(within(up))
        } else if fit.plane.distance(target).abs() > fit.allowed + FLAT * target.abs().max_element() {
            normal.dot(direction)
        } else if within(normal) {
            6.0 + bonus(upward(normal) == normal)
        } else {
            2.0 + bonus(upward(normal) != normal && within(-normal))
        }
    }
}

/// Whether `direction` is strictly within the turn from `out` anticlockwise to `back`, seen from where `normal` points.
fn in_wedge(out: DVec3, back: DVec3, direction: DVec3, normal: DVec3) -> bool {
    let angle = |to: DVec3| unit(normal).dot(out.cross(to)).atan2(out.dot(to)).rem_euclid(std::f64::consts::TAU);
    angle(direction) > PARALLEL && angle(direction) < angle(back) - PARALLEL
}

/// The vector or its opposite, whichever is towards +Z, or failing that +Y or +X.
fn upward(vector: DVec3) -> DVec3 {
    let lead = [vector.z, vector.y, vector.x].into_iter().find(|part| part.abs() > PARALLEL * vector.length());
    if lead.is_some_and(|part| part < 0.0) { -vector } else { vector }
}
