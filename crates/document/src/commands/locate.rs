//! Naming faces, edges and vertices by geometry, so that a step survives a change of parameters.
//!
//! A point alone must lie on the element. With a direction too, the element is the nearest
//! one that faces that way: for an edge or a vertex, along the sum of its faces' normals.

use std::fmt;

use diedro_kernel::{DVec3, Edge, Face, Solid, Vertex};
use diedro_modeling::{edge_at, face_at, vertex_at};

use crate::error::refuse;
use crate::{CommandError, Kind, Parameter, format_vector};

pub(super) const ON: Parameter = Parameter::optional("on", Kind::Solid, "a solid: it goes on the face that holds `at`");
pub(super) const FACING: Parameter =
    Parameter::optional("facing", Kind::Direction, "the way the element faces, to find it again if it moves from `at`");

/// Directions with a larger cosine between them are the same, to the digits that a [`Pick`] prints.
const SAME: f64 = 1.0 - 1e-9;
/// An element that has turned by more than about 25 degrees is another one.
const NEAR: f64 = 0.9;

/// A face, an edge or a vertex as a command names it. It prints as `at=X,Y,Z facing=X,Y,Z`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pick {
    /// A point on the element.
    pub at: DVec3,
    /// The way it faces.
    pub facing: DVec3,
}

impl Pick {
    /// A face, by a point on it.
    pub fn face(face: Face<'_>, at: DVec3) -> Self {
        Self::new(at, face.normal())
    }

    /// An edge, by its middle.
    pub fn edge(edge: Edge<'_>) -> Self {
        Self::new(middle(edge), edge_facing(edge))
    }

    /// A vertex.
    pub fn vertex(vertex: Vertex<'_>) -> Self {
        Self::new(vertex.point(), vertex_facing(vertex))
    }

    /// Several edges, as `chamfer` and `fillet` take them.
    pub fn join(picks: &[Self]) -> String {
        let list = |part: fn(&Self) -> DVec3| picks.iter().map(part).map(format_vector).collect::<Vec<_>>().join(";");
        format!("at={} facing={}", list(|pick| pick.at), list(|pick| pick.facing))
    }

    fn new(at: DVec3, facing: DVec3) -> Self {
        let rounded = |vector: DVec3, digits: i32| {
            let scale = 10f64.powi(digits - vector.abs().max_element().max(1e-60).log10().ceil() as i32);
            vector
                .map(|part| format!("{:.*e}", digits as usize, (part * scale).round() / scale).parse().unwrap_or(part))
        };
        let largest = facing.abs().max_element();
        Self { at: rounded(at, 12), facing: if largest > 0.0 { rounded(facing / largest, 6) } else { DVec3::Z } }
    }
}

impl fmt::Display for Pick {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Self::join(&[*self]))
    }
}

pub(super) fn face(solid: &Solid, at: DVec3, facing: Option<DVec3>) -> Result<Face<'_>, CommandError> {
    // A face straight above or below the point comes before any beside it.
    let distance = |face: Face<'_>| match face.covers(at) {
        true => (false, face.plane().distance(at).abs()),
        false => (true, face.half_edges().map(|half| edge_distance(half.edge(), at)).fold(f64::INFINITY, f64::min)),
    };
    find("face", face_at(solid, at), solid.faces(), facing, Face::normal, distance)
}

pub(super) fn edge(solid: &Solid, at: DVec3, facing: Option<DVec3>) -> Result<Edge<'_>, CommandError> {
    find("edge", edge_at(solid, at), solid.edges(), facing, edge_facing, |edge| (false, edge_distance(edge, at)))
}

pub(super) fn vertex(solid: &Solid, at: DVec3, facing: Option<DVec3>) -> Result<Vertex<'_>, CommandError> {
    find("vertex", vertex_at(solid, at), solid.vertices(), facing, vertex_facing, |v| (false, v.point().distance(at)))
}

pub(super) fn middle(edge: Edge<'_>) -> DVec3 {
    edge.points()[0].midpoint(edge.points()[1])
}

fn find<T: Copy>(
    noun: &str,
    holder: Result<T, diedro_modeling::ModelingError>,
    all: impl Iterator<Item = T>,
    facing: Option<DVec3>,
    facing_of: impl Fn(T) -> DVec3,
    distance: impl Fn(T) -> (bool, f64),
) -> Result<T, CommandError> {
    let Some(facing) = facing else { return Ok(holder?) };
    let unit = (facing / facing.abs().max_element()).normalize_or_zero();
    let cosine = |element: T| facing_of(element).dot(unit);
    let holder = holder.ok().filter(|&holder| cosine(holder) > NEAR);
    if let Some(holder) = holder.filter(|&holder| cosine(holder) > SAME) {
        return Ok(holder);
    }
    let mut alike: Vec<T> = all.filter(|&element| cosine(element) > NEAR).collect();
    if alike.iter().any(|&element| cosine(element) > SAME) {
        alike.retain(|&element| cosine(element) > SAME);
    }
    let ranked = alike.into_iter().map(|element| (distance(element), element));
    match ranked.min_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))) {
        Some((_, nearest)) => Ok(nearest),
        None => refuse!("the solid has no {noun} facing {}", format_vector(facing)),
    }
}

fn edge_facing(edge: Edge<'_>) -> DVec3 {
    edge.faces().map(Face::normal).into_iter().sum::<DVec3>().normalize_or_zero()
}

fn vertex_facing(vertex: Vertex<'_>) -> DVec3 {
    vertex.faces().map(Face::normal).sum::<DVec3>().normalize_or_zero()
}

fn edge_distance(edge: Edge<'_>, point: DVec3) -> f64 {
    let [p, q] = edge.points();
    let along = ((point - p).dot(q - p) / p.distance_squared(q).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    p.lerp(q, along).distance(point)
}
