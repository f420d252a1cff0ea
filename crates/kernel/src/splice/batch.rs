//! New faces, which can be collected on many threads before they are written into a splice.

use glam::DVec3;

use super::{NewFace, Splice};
use crate::arena::Arena;
use crate::bvh::Box32;
use crate::ids::NONE;
use crate::parallel::{LIGHT_GRAIN, join_if};
use crate::solid::{FaceRecord, HalfRecord, LoopRecord, VertexRecord};
use crate::{Bounds, HalfEdgeId, LoopId, Solid, VertexId};

/// A free half-edge, and the index of the point at which it starts.
type Corner = (HalfEdgeId, u32);

/// Faces that wait for [`Splice::write`].
#[derive(Default)]
pub struct FaceBatch {
    /// Each with its number of loops.
    faces: Vec<(NewFace, u32)>,
    loop_lengths: Vec<u32>,
    corners: Vec<Corner>,
    /// Rings that are in the solid already, each after the position of its face.
    rings: Vec<(usize, LoopId)>,
}

impl FaceBatch {
    /// A batch with room for this many faces and corners.
    pub fn with_capacity(faces: usize, corners: usize) -> Self {
        Self {
            faces: Vec::with_capacity(faces),
            loop_lengths: Vec::with_capacity(faces),
            corners: Vec::with_capacity(corners),
            rings: Vec::new(),
        }
    }

    /// Adds a face by its loops, the outer one first. A loop is its half-edges,
    /// which must be free, each with the index of the point at which it starts.
    #[inline]
    pub fn add_face<L: IntoIterator<Item = Corner>>(&mut self, face: NewFace, loops: impl IntoIterator<Item = L>) {
        let first = self.loop_lengths.len();
        for corners in loops {
            let start = self.corners.len();
            self.corners.extend(corners);
            self.loop_lengths.push((self.corners.len() - start) as u32);
        }
        self.faces.push((face, (self.loop_lengths.len() - first) as u32));
    }

    /// Gives a ring that was left over to the face added last.
    pub fn attach_ring(&mut self, ring: LoopId) {
        self.rings.push((self.faces.len() - 1, ring));
    }

    fn loops(&self) -> impl Iterator<Item = &[Corner]> {
        let mut rest = self.corners.as_slice();
        self.loop_lengths.iter().filter_map(move |&length| rest.split_off(..length as usize))
    }

    /// The attached rings whose new face has another plane than their old one.
    fn tilted_rings(&self, solid: &Solid) -> impl Iterator<Item = LoopId> {
        let old_plane = |ring: LoopId| solid.faces[solid.loops[ring.0].face].plane;
        self.rings.iter().filter(move |&&(face, ring)| self.faces[face].0.plane != old_plane(ring)).map(|ring| ring.1)
    }
}

impl Splice {
    /// Writes the faces, which must close the surface, and gives a vertex to each fan that has a new half-edge.
    /// The first fan at a point takes the released vertex that `known` names for it, which must be at that point.
    pub fn write(&mut self, batches: &[FaceBatch], points: &[DVec3], known: impl Fn(u32) -> Option<VertexId> + Send) {
        let corners: usize = batches.iter().map(|batch| batch.corners.len()).sum();
        let tilted: Vec<LoopId> = batches.iter().flat_map(|batch| batch.tilted_rings(&self.solid)).collect();
        let (first_loop, solid) = (self.solid.loops.len(), &mut self.solid);
        let (halves, vertices) = (std::mem::take(&mut solid.halves), std::mem::take(&mut solid.vertices));
        let pending = std::mem::take(&mut self.pending);
        let link = move || {
            let mut linker = Linker { halves, vertices, revived: 0, added: Vec::with_capacity(points.len()) };
            (first_loop..)
                .zip(batches.iter().flat_map(FaceBatch::loops))
                .for_each(|(owner, l)| linker.link_loop(owner, l));
            let new = batches.iter().flat_map(|batch| &batch.corners).map(|&(half, point)| (half.0, point));
            pending.into_iter().chain(new).for_each(|(half, point)| linker.close_fan(half, point, &known));
            linker
        };
        let (Linker { halves, mut vertices, revived, added }, ()) =
            join_if(corners > LIGHT_GRAIN, link, || batches.iter().for_each(|batch| solid.write_faces(batch, points)));
        vertices.extend_mapped(&added, |_, &(outgoing, point)| VertexRecord {
            point: points[point as usize],
            outgoing,
            lone_loop: NONE,
        });
        (solid.halves, solid.vertices) = (halves, vertices);
        solid.live.halves += corners;
        solid.live.vertices += revived + added.len();
        for ring in tilted {
            let (ring, flatness) = (solid.face_loop(ring), solid.flatness);
            let plane = ring.face().plane();
            solid.flatness = ring.points().map(|point| plane.distance(point).abs()).fold(flatness, f64::max);
        }
    }
}

/// The half-edges and vertices, taken out of the solid so that another thread can write its faces meanwhile.
struct Linker {
    halves: Arena<HalfRecord>,
    vertices: Arena<VertexRecord>,
    /// How many released vertices are in use again.
    revived: usize,
    /// A half-edge and a point for each vertex that is to follow the others.
    added: Vec<(u32, u32)>,
}

impl Linker {
    #[inline]
    fn link_loop(&mut self, owner: u32, corners: &[Corner]) {
        let mut prev = corners[corners.len() - 1].0.0;
        for (index, &(HalfEdgeId(half), _)) in corners.iter().enumerate() {
            let next = corners.get(index + 1).unwrap_or(&corners[0]).0.0;
            self.halves[half] = HalfRecord { origin: NONE, next, prev, owner };
            prev = half;
        }
    }

    /// Gives a vertex to the half-edges that start where `first` does, unless they have one.
    #[inline]
    fn close_fan(&mut self, first: u32, point: u32, known: impl Fn(u32) -> Option<VertexId>) {
        let HalfRecord { origin, owner, .. } = self.halves[first];
        if origin != NONE || owner == NONE {
            return;
        }
        let vertex = match known(point).filter(|vertex| !self.vertices[vertex.0].is_live()) {
            Some(VertexId(vertex)) => {
                self.vertices[vertex].outgoing = first;
                self.revived += 1;
                vertex
            }
            None => {
                self.added.push((first, point));
                self.vertices.len() + self.added.len() as u32 - 1
            }
        };
        let mut half = first;
        loop {
            let record = &mut self.halves[half];
            record.origin = vertex;
            half = record.prev ^ 1;
            if half == first {
                break;
            }
        }
    }
}

impl Solid {
    /// Writes all of a batch but its half-edges and vertices.
    fn write_faces(&mut self, batch: &FaceBatch, points: &[DVec3]) {
        let (mut loops, mut rings) = (batch.loops(), batch.rings.iter().peekable());
        for (position, &(NewFace { plane, style, touching }, count)) in batch.faces.iter().enumerate() {
            let outer = self.loops.len();
            let face = self.faces.push(FaceRecord { plane, outer, style: style.0, touching });
            let (mut bounds, mut flatness) = (Box32::EMPTY, self.flatness);
            for (owner, corners) in (outer..outer + count).zip(&mut loops) {
                let mut extent = Bounds { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };
                for point in corners.iter().map(|&(_, point)| points[point as usize]) {
                    (extent, flatness) = (extent.including(point), flatness.max(plane.distance(point).abs()));
                }
                let around = Box32::around(extent.min, extent.max);
                if owner > outer {
                    self.set_ring_box(owner, around);
                }
                bounds = bounds.union(&around);
                let next = if owner + 1 < outer + count { owner + 1 } else { NONE };
                self.loops.push(LoopRecord { face, next, first: corners[0].0.0, lone_vertex: NONE });
            }
            while let Some(&(_, LoopId(ring))) = rings.next_if(|ring| ring.0 == position) {
                let next = std::mem::replace(&mut self.loops[outer].next, ring);
                let record = &mut self.loops[ring];
                (record.face, record.next) = (face, next);
            }
            self.hierarchy.set(face, bounds);
            self.flatness = flatness;
        }
        self.live.faces += batch.faces.len();
        self.live.loops += batch.loop_lengths.len();
    }
}
