//! Naming faces, edges and vertices by a point and the way they face, to find them again when the solid has changed.
//!
//! The element is sought among those that face that way: first any that has only slid away from the point, as the top
//! of a box does when the box grows, and then the nearest. The old solid, if there is one, settles what is in doubt.

use diedro_kernel::tolerance::{FLAT, SAME_DIRECTION, SIX_DIGITS};
use diedro_kernel::{Edge, Face, Solid, Vertex};
use glam::DVec3;

use super::locate::{distance_to_edge, distance_to_face, edge_at, face_at, point_on_face, share_along, vertex_at};
use crate::Result;
use crate::tolerance::SAME_ELEMENT;

/// A kind of element that is named by geometry.
pub trait Located<'s>: Copy + PartialEq {
    /// What messages call it.
    const NOUN: &'static str;
    /// The one that holds a point.
    fn holding(solid: &'s Solid, point: DVec3) -> Result<Self>;
    /// All those of a solid.
    fn all(solid: &'s Solid) -> impl Iterator<Item = Self>;
    /// The unit sum of its faces' normals.
    fn facing(self) -> DVec3;
    /// A point that is on it and on no other.
    fn spot(self) -> DVec3;
    /// How far its nearest point is.
    fn distance(self, point: DVec3) -> f64;
    /// Whether the point could have been on it before it slid along its faces.
    fn is_in_line_with(self, point: DVec3) -> bool;
}

impl<'s> Located<'s> for Face<'s> {
    const NOUN: &'static str = "face";

    fn holding(solid: &'s Solid, point: DVec3) -> Result<Self> {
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
        distance_to_face(self, point)
    }

    fn is_in_line_with(self, point: DVec3) -> bool {
        self.covers(point)
    }
}

impl<'s> Located<'s> for Edge<'s> {
    const NOUN: &'static str = "edge";

    fn holding(solid: &'s Solid, point: DVec3) -> Result<Self> {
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
        distance_to_edge(self, point)
    }

    fn is_in_line_with(self, point: DVec3) -> bool {
        (0.0..=1.0).contains(&share_along(self, point)) && self.faces().into_iter().any(|face| in_plane(face, point))
    }
}

impl<'s> Located<'s> for Vertex<'s> {
    const NOUN: &'static str = "vertex";

    fn holding(solid: &'s Solid, point: DVec3) -> Result<Self> {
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

fn in_plane(face: Face<'_>, point: DVec3) -> bool {
    face.plane().distance(point).abs() <= FLAT * point.length()
}

/// The element that a point and a direction name. `None` if none faces nearly that way.
pub fn element_facing<'s, T: Located<'s>>(solid: &'s Solid, at: DVec3, facing: DVec3) -> Option<T> {
    nearest(candidates(solid, at, facing), at)
}

/// Whether [`element_facing`] has only distance to choose by.
pub fn is_in_doubt<'s, T: Located<'s>>(solid: &'s Solid, at: DVec3, facing: DVec3) -> bool {
    candidates::<T>(solid, at, facing).len() > 1
}

fn unit(direction: DVec3) -> DVec3 {
    (direction / direction.abs().max_element()).normalize_or_zero()
}

/// The elements that face this way exactly, or failing those, nearly.
fn alike<'s, T: Located<'s>>(solid: &'s Solid, facing: DVec3) -> Vec<T> {
    let cosine = |element: &T| element.facing().dot(unit(facing));
    let near: Vec<T> = T::all(solid).filter(|element| cosine(element) > SAME_ELEMENT).collect();
    narrowed(near, |element| cosine(element) > SAME_DIRECTION)
}

fn candidates<'s, T: Located<'s>>(solid: &'s Solid, at: DVec3, facing: DVec3) -> Vec<T> {
    match T::holding(solid, at) {
        Ok(holder) if holder.facing().dot(unit(facing)) > SAME_DIRECTION => vec![holder],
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
    let gap = SIX_DIGITS * solid.loose_box().bounds().size().length();
    heights.chunk_by(|a, b| a.0 - b.0 <= gap).map(|layer| layer.iter().map(|&(_, element)| element).collect()).collect()
}

/// Where an element of the old solid is in the new one, if [`element_facing`] would take another for it.
/// With as many layers as before, it is in the same layer.
pub fn track<'s, T: Located<'s>>([old, new]: [&'s Solid; 2], at: DVec3, facing: DVec3) -> Option<DVec3> {
    let [was, guess] = [old, new].map(|solid| element_facing::<T>(solid, at, facing));
    let [before, mut after] = [old, new].map(|solid| layers::<T>(solid, facing));
    let layer = before.iter().position(|layer| was.is_some_and(|was| layer.contains(&was)))?;
    let kept = narrowed((before.len() == after.len()).then(|| after.swap_remove(layer))?, |e| e.is_in_line_with(at));
    nearest(kept, at).filter(|&element| Some(element) != guess).map(T::spot)
}
