//! Naming faces, edges and vertices by geometry, so that a step survives a change of parameters.
//!
//! A point alone must lie on the element. With a direction too, the element is sought among those that
//! face that way: first any that has only slid away from the point, as the top of a box does when the box
//! grows, and then the nearest. When a history is edited, the old solid settles what is still in doubt.

use std::fmt;
use std::sync::Arc;

use diedro_kernel::{DVec3, Edge, Face, Solid, Vertex};
use diedro_modeling::{ModelingError, edge_at, face_at, point_on_face, vertex_at};

use crate::body::Shape;
use crate::error::refuse;
use crate::language::expression::{Numbers, rows};
use crate::language::value::Values;
use crate::{Command, CommandError, Kind, Parameter, format_vector};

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
        Self::new(at, face.facing())
    }

    /// An edge, by its middle.
    pub fn edge(edge: Edge<'_>) -> Self {
        Self::new(edge.spot(), edge.facing())
    }

    /// A vertex.
    pub fn vertex(vertex: Vertex<'_>) -> Self {
        Self::new(vertex.spot(), vertex.facing())
    }

    /// Several edges, as `chamfer` and `fillet` take them.
    pub fn join(picks: &[Self]) -> String {
        let list = |part: fn(&Self) -> DVec3| format_points(picks.iter().map(part));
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

fn format_points(points: impl Iterator<Item = DVec3>) -> String {
    points.map(format_vector).collect::<Vec<_>>().join(";")
}

/// A kind of element that commands name by geometry.
pub(super) trait Located<'s>: Copy + PartialEq {
    const NOUN: &'static str;
    fn holding(solid: &'s Solid, point: DVec3) -> Result<Self, ModelingError>;
    fn all(solid: &'s Solid) -> impl Iterator<Item = Self>;
    /// The unit sum of its faces' normals.
    fn facing(self) -> DVec3;
    /// A point that is on it and on no other.
    fn spot(self) -> DVec3;
    fn distance(self, point: DVec3) -> f64;
    /// Whether the point could have been on it before it slid along its faces.
    fn is_in_line_with(self, point: DVec3) -> bool;
}

impl<'s> Located<'s> for Face<'s> {
    const NOUN: &'static str = "face";

    fn holding(solid: &'s Solid, point: DVec3) -> Result<Self, ModelingError> {
        face_at(solid, point)
    }

    fn all(solid: &'s Solid) -> impl Iterator<Item = Self> {
        solid.faces()
    }

    fn facing(self) -> DVec3 {
        self.normal()
    }

    fn spot(self) -> DVec3 {
        point_on_face(self)
    }

    fn distance(self, point: DVec3) -> f64 {
        if self.covers(point) {
            return self.plane().distance(point).abs();
        }
        self.half_edges().map(|half| half.edge().distance(point)).fold(f64::INFINITY, f64::min)
    }

    fn is_in_line_with(self, point: DVec3) -> bool {
        self.covers(point)
    }
}

impl<'s> Located<'s> for Edge<'s> {
    const NOUN: &'static str = "edge";

    fn holding(solid: &'s Solid, point: DVec3) -> Result<Self, ModelingError> {
        edge_at(solid, point)
    }

    fn all(solid: &'s Solid) -> impl Iterator<Item = Self> {
        solid.edges()
    }

    fn facing(self) -> DVec3 {
        self.faces().map(Face::normal).into_iter().sum::<DVec3>().normalize_or_zero()
    }

    fn spot(self) -> DVec3 {
        self.points()[0].midpoint(self.points()[1])
    }

    fn distance(self, point: DVec3) -> f64 {
        let [p, q] = self.points();
        p.lerp(q, share_along(self, point).clamp(0.0, 1.0)).distance(point)
    }

    fn is_in_line_with(self, point: DVec3) -> bool {
        (0.0..=1.0).contains(&share_along(self, point)) && self.faces().into_iter().any(|face| in_plane(face, point))
    }
}

impl<'s> Located<'s> for Vertex<'s> {
    const NOUN: &'static str = "vertex";

    fn holding(solid: &'s Solid, point: DVec3) -> Result<Self, ModelingError> {
        vertex_at(solid, point)
    }

    fn all(solid: &'s Solid) -> impl Iterator<Item = Self> {
        solid.vertices()
    }

    fn facing(self) -> DVec3 {
        self.faces().map(Face::normal).sum::<DVec3>().normalize_or_zero()
    }

    fn spot(self) -> DVec3 {
        self.point()
    }

    fn distance(self, point: DVec3) -> f64 {
        self.point().distance(point)
    }

    fn is_in_line_with(self, point: DVec3) -> bool {
        self.faces().filter(|&face| in_plane(face, point)).count() >= 2
    }
}

fn share_along(edge: Edge<'_>, point: DVec3) -> f64 {
    let [p, q] = edge.points();
    (point - p).dot(q - p) / p.distance_squared(q).max(f64::MIN_POSITIVE)
}

fn in_plane(face: Face<'_>, point: DVec3) -> bool {
    face.plane().distance(point).abs() <= 1e-9 * point.length()
}

/// The element that a point and perhaps a direction name.
pub(super) fn find<'s, T: Located<'s>>(solid: &'s Solid, at: DVec3, facing: Option<DVec3>) -> Result<T, CommandError> {
    let Some(facing) = facing else { return Ok(T::holding(solid, at)?) };
    match nearest(candidates(solid, at, facing), at) {
        Some(element) => Ok(element),
        None => refuse!("the solid has no {} facing {}", T::NOUN, format_vector(facing)),
    }
}

fn unit(direction: DVec3) -> DVec3 {
    (direction / direction.abs().max_element()).normalize_or_zero()
}

/// The elements that face this way exactly, or failing those, nearly.
fn alike<'s, T: Located<'s>>(solid: &'s Solid, facing: DVec3) -> Vec<T> {
    let cosine = |element: &T| element.facing().dot(unit(facing));
    let near: Vec<T> = T::all(solid).filter(|element| cosine(element) > NEAR).collect();
    narrowed(near, |element| cosine(element) > SAME)
}

fn candidates<'s, T: Located<'s>>(solid: &'s Solid, at: DVec3, facing: DVec3) -> Vec<T> {
    match T::holding(solid, at) {
        Ok(holder) if holder.facing().dot(unit(facing)) > SAME => vec![holder],
        _ => narrowed(alike(solid, facing), |element: &T| element.is_in_line_with(at)),
    }
}

/// The elements that pass, or all of them if none does.
fn narrowed<T: Copy>(elements: Vec<T>, passes: impl Fn(&T) -> bool) -> Vec<T> {
    let passing: Vec<T> = elements.iter().copied().filter(passes).collect();
    if passing.is_empty() { elements } else { passing }
}

fn nearest<'s, T: Located<'s>>(elements: Vec<T>, at: DVec3) -> Option<T> {
    if let [only] = elements[..] {
        return Some(only);
    }
    let measured = elements.into_iter().map(|element| (element.distance(at), element));
    measured.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, element)| element)
}

/// The elements that face one way, in layers from the outermost inwards.
fn layers<'s, T: Located<'s>>(solid: &'s Solid, facing: DVec3) -> Vec<Vec<T>> {
    let mut heights: Vec<(f64, T)> =
        alike(solid, facing).into_iter().map(|e: T| (e.spot().dot(unit(facing)), e)).collect();
    heights.sort_by(|a, b| b.0.total_cmp(&a.0));
    let gap = 1e-5 * solid.loose_box().bounds().size().length();
    heights.chunk_by(|a, b| a.0 - b.0 <= gap).map(|layer| layer.iter().map(|&(_, element)| element).collect()).collect()
}

/// Where an element of the old solid is in the new one, if [`find`] would take another for it.
/// With as many layers as before, it is in the same layer.
fn track<'s, T: Located<'s>>([old, new]: [&'s Solid; 2], at: DVec3, facing: DVec3) -> Option<DVec3> {
    let [was, guess] = [old, new].map(|solid| find::<T>(solid, at, Some(facing)).ok());
    let [before, mut after] = [old, new].map(|solid| layers::<T>(solid, facing));
    let layer = before.iter().position(|layer| was.is_some_and(|was| layer.contains(&was)))?;
    let kept = narrowed((before.len() == after.len()).then(|| after.swap_remove(layer))?, |e| e.is_in_line_with(at));
    nearest(kept, at).filter(|&element| Some(element) != guess).map(T::spot)
}

/// The command with its points moved to the elements that they named before its solid changed, if they need moving.
/// Points written with parameters are left to those. The old solid is asked for only if there is any doubt.
pub(crate) fn follow(
    command: &Command,
    values: &Values,
    new: &Solid,
    old: impl FnOnce() -> Option<Arc<Shape>>,
) -> Option<Command> {
    rows(command.value("at")?, 0, &Numbers::default()).ok()?;
    let picks: Vec<(DVec3, DVec3)> = values.points("at").into_iter().zip(values.points("facing")).collect();
    let in_doubt = |&(at, facing): &(DVec3, DVec3)| match command.spec.name {
        "chamfer" | "fillet" | "move_edge" => candidates::<Edge<'_>>(new, at, facing).len() > 1,
        "move_vertex" => candidates::<Vertex<'_>>(new, at, facing).len() > 1,
        _ => candidates::<Face<'_>>(new, at, facing).len() > 1,
    };
    let old = picks.iter().any(in_doubt).then(old)??;
    let solids = [old.finished("").ok()?, new];
    let moved: Vec<Option<DVec3>> = picks
        .iter()
        .map(|pick @ &(at, facing)| match command.spec.name {
            _ if !in_doubt(pick) => None,
            "chamfer" | "fillet" | "move_edge" => track::<Edge<'_>>(solids, at, facing),
            "move_vertex" => track::<Vertex<'_>>(solids, at, facing),
            _ => track::<Face<'_>>(solids, at, facing),
        })
        .collect();
    let points = moved.iter().zip(&picks).map(|(moved, pick)| moved.unwrap_or(pick.0));
    moved.iter().any(Option::is_some).then(|| command.clone().with_value("at", &format_points(points)).ok())?
}
