//! How commands name faces, edges and vertices, so that a step survives a change of parameters.
//!
//! A point alone must lie on the element. With a direction too, the element is found again after it has moved.

use std::fmt;
use std::sync::Arc;

use diedro_kernel::tolerance::MIN_LENGTH;
use diedro_kernel::{DVec3, Edge, Face, Solid, Vertex};
use diedro_modeling::{Located, element_facing, is_in_doubt, track};

use crate::body::Shape;
use crate::error::refuse;
use crate::language::expression::{Numbers, rows};
use crate::language::value::Values;
use crate::{Command, CommandError, Kind, Parameter, format_vector};

pub(super) const ON: Parameter = Parameter::optional("on", Kind::Solid, "a solid: it goes on the face that holds `at`");
pub(super) const FACING: Parameter =
    Parameter::optional("facing", Kind::Direction, "the way the element faces, to find it again if it moves from `at`");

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
            let scale = 10f64.powi(digits - vector.abs().max_element().max(MIN_LENGTH).log10().ceil() as i32);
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

/// The element that a point and perhaps a direction name.
pub(super) fn find<'s, T: Located<'s>>(solid: &'s Solid, at: DVec3, facing: Option<DVec3>) -> Result<T, CommandError> {
    let Some(facing) = facing else { return Ok(T::holding(solid, at)?) };
    match element_facing(solid, at, facing) {
        Some(element) => Ok(element),
        None => refuse!("the solid has no {} facing {}", T::NOUN, format_vector(facing)),
    }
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
        "chamfer" | "fillet" | "move_edge" => is_in_doubt::<Edge<'_>>(new, at, facing),
        "move_vertex" => is_in_doubt::<Vertex<'_>>(new, at, facing),
        _ => is_in_doubt::<Face<'_>>(new, at, facing),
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
