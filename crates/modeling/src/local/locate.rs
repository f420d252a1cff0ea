//! Naming faces, edges and vertices by a point on them.

use diedro_kernel::bvh::Box32;
use diedro_kernel::{Edge, Face, HalfEdge, Solid, Vertex};
use glam::DVec3;

use crate::tolerance::NAMING_REACH;
use crate::{ModelingError, Result};

/// The face that holds a point, or comes nearest to it within a ten-thousandth of the solid's size.
pub fn face_at(solid: &Solid, point: DVec3) -> Result<Face<'_>> {
    nearest(solid, point, "face", |face| [(distance_to_face(face, point), face)])
}

/// The edge that holds a point, with the slack of [`face_at`].
pub fn edge_at(solid: &Solid, point: DVec3) -> Result<Edge<'_>> {
    nearest(solid, point, "edge", |face| {
        face.half_edges().map(HalfEdge::edge).map(|edge| (distance_to_edge(edge, point), edge))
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

pub(super) fn distance_to_face(face: Face<'_>, point: DVec3) -> f64 {
    if face.covers(point) {
        return face.plane().distance(point).abs();
    }
    face.half_edges().map(|half| distance_to_edge(half.edge(), point)).fold(f64::INFINITY, f64::min)
}

pub(super) fn distance_to_edge(edge: Edge<'_>, point: DVec3) -> f64 {
    let [p, q] = edge.points();
    (p + (q - p) * share_along(edge, point).clamp(0.0, 1.0)).distance(point)
}

/// Where the foot of a point is: 0 at the edge's start and 1 at its end.
pub(super) fn share_along(edge: Edge<'_>, point: DVec3) -> f64 {
    let [p, q] = edge.points();
    (point - p).dot(q - p) / p.distance_squared(q).max(f64::MIN_POSITIVE)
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
