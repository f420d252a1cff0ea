//! Naming faces, edges and vertices by a point on them.

use diedro_kernel::bvh::Box32;
use diedro_kernel::{Edge, Face, HalfEdge, Solid, Vertex};
use glam::DVec3;

use crate::tolerance::NAMING_REACH;
use crate::{ModelingError, Result};

/// The face that holds a point, or comes nearest to it within a ten-thousandth of the solid's size.
pub fn face_at(solid: &Solid, point: DVec3) -> Result<Face<'_>> {
    nearest(solid, point, "face", |face| {
        let inside = face.covers(point).then(|| face.plane().distance(point).abs());
        let rim = || face.half_edges().map(|half| distance_to(half.edge(), point)).fold(f64::INFINITY, f64::min);
        [(inside.unwrap_or_else(rim), face)]
    })
}

/// The edge that holds a point, with the slack of [`face_at`].
pub fn edge_at(solid: &Solid, point: DVec3) -> Result<Edge<'_>> {
    nearest(solid, point, "edge", |face| {
        face.half_edges().map(HalfEdge::edge).map(|edge| (distance_to(edge, point), edge))
    })
}

/// The vertex at a point, with the slack of [`face_at`].
pub fn vertex_at(solid: &Solid, point: DVec3) -> Result<Vertex<'_>> {
    nearest(solid, point, "vertex", |face| face.vertices().map(|vertex| (vertex.point().distance(point), vertex)))
}

/// A point well inside a face, which names it.
pub fn point_on_face(face: Face<'_>) -> DVec3 {
    let points: Vec<Vec<_>> = face.loops().map(|face_loop| face_loop.points().collect()).collect();
    let corners = points.concat();
    let triangles = diedro_kernel::triangulate_polygon(&points).into_iter().map(|t| t.map(|i| corners[i as usize]));
    let area = |[a, b, c]: &[DVec3; 3]| (*b - *a).cross(*c - *a).length_squared();
    triangles.max_by(|p, q| area(p).total_cmp(&area(q))).map_or(corners[0], |[a, b, c]| (a + b + c) / 3.0)
}

fn distance_to(edge: Edge<'_>, point: DVec3) -> f64 {
    let [p, q] = edge.points();
    (p + (q - p) * ((point - p).dot(q - p) / p.distance_squared(q)).clamp(0.0, 1.0)).distance(point)
}

/// The nearest of the candidates that the faces around a point offer.
fn nearest<'s, T, C: IntoIterator<Item = (f64, T)>>(
    solid: &'s Solid,
    point: DVec3,
    noun: &'static str,
    candidates: impl Fn(Face<'s>) -> C,
) -> Result<T> {
    let mut best = None;
    if !solid.is_empty() && point.is_finite() {
        let mut reach = NAMING_REACH * solid.loose_box().bounds().size().length() + solid.precision();
        let around = Box32::of_segment(point, point, reach);
        solid.visit_faces(
            |bounds| bounds.meets(&around),
            |face| {
                for (distance, candidate) in candidates(face) {
                    if distance < reach {
                        (reach, best) = (distance, Some(candidate));
                    }
                }
            },
        );
    }
    best.ok_or(ModelingError::NotOnSolid(noun, point))
}
