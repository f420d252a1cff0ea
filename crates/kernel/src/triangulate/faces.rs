//! Triangles for the faces of a solid.

use std::cell::RefCell;
use std::ops::Range;

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::Triangulator;
use crate::tolerance::TOUCHING;
use crate::{Face, FaceId, HalfEdgeId, Plane, Solid, TriangleMesh};

/// Faces in one parallel job.
const CHUNK: usize = 2048;
/// Below this many edges, starting threads costs more than it saves.
const PARALLEL_EDGES: usize = 20_000;

#[derive(Default)]
struct Scratch {
    halves: Vec<HalfEdgeId>,
    points: Vec<DVec2>,
    loop_ends: Vec<usize>,
    triangulator: Triangulator,
}

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

impl Face<'_> {
    /// Appends triangles that cover the face, anticlockwise seen from outside.
    /// Each corner is given by the half-edge of this face that starts there.
    ///
    /// Where loops touch at separate vertices, triangles of no area join them.
    pub fn triangulate(self, triangles: &mut Vec<[HalfEdgeId; 3]>) {
        let plane = match self.plane() {
            plane if plane.normal != DVec3::ZERO => plane,
            _ => Plane::of_polygon(&self.outer().points().collect::<Vec<_>>()),
        };
        let project = plane.projection();
        SCRATCH.with_borrow_mut(|Scratch { halves, points, loop_ends, triangulator }| {
            halves.clear();
            points.clear();
            loop_ends.clear();
            let mut reach = DVec3::ZERO;
            for face_loop in self.loops() {
                for half in face_loop.half_edges() {
                    let point = half.origin().point();
                    reach = reach.max(point.abs());
                    halves.push(half.id());
                    points.push(project(point));
                }
                loop_ends.push(points.len());
            }
            let tolerance = TOUCHING * reach.max_element() + 2.0 * self.solid.precision;
            let corners = triangulator.run(points, loop_ends, tolerance);
            triangles.extend(corners.iter().map(|triangle| triangle.map(|corner| halves[corner as usize])));
        });
    }
}

impl Solid {
    /// The surface as a closed mesh, whose points are the vertices in order of id.
    pub fn to_mesh(&self) -> TriangleMesh {
        self.to_mesh_with_faces().0
    }

    /// The mesh of [`to_mesh`](Self::to_mesh), and the face of each triangle.
    /// The triangles come face after face, in order of id.
    pub fn to_mesh_with_faces(&self) -> (TriangleMesh, Vec<FaceId>) {
        let mut points = Vec::with_capacity(self.vertex_count());
        let mut index_of = vec![0; self.vertex_slots()];
        for vertex in self.vertices() {
            index_of[vertex.id().index()] = points.len() as u32;
            points.push(vertex.point());
        }
        let slots = self.face_slots();
        let (triangles, faces) = if self.edge_count() < PARALLEL_EDGES {
            self.triangulate_faces(0..slots, &index_of)
        } else {
            let chunk = |index: usize| self.triangulate_faces(index * CHUNK..slots.min((index + 1) * CHUNK), &index_of);
            let (triangles, faces): (Vec<_>, Vec<_>) = (0..slots.div_ceil(CHUNK)).into_par_iter().map(chunk).unzip();
            (triangles.concat(), faces.concat())
        };
        (TriangleMesh { points, triangles }, faces)
    }

    fn triangulate_faces(&self, slots: Range<usize>, index_of: &[u32]) -> (Vec<[u32; 3]>, Vec<FaceId>) {
        let (mut triangles, mut faces, mut corners) = (Vec::new(), Vec::new(), Vec::new());
        for face in slots.filter_map(|slot| self.get_face(FaceId::from_index(slot))) {
            face.triangulate(&mut corners);
            for halves in corners.drain(..) {
                // A triangle between two corners at one vertex is a doubled edge; the mesh closes without it.
                let [a, b, c] = halves.map(|half| index_of[self.half_edge(half).origin().id().index()]);
                if a != b && b != c && c != a {
                    triangles.push([a, b, c]);
                    faces.push(face.id());
                }
            }
        }
        (triangles, faces)
    }
}
