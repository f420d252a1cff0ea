//! The distance and angle between two faces, edges or vertices.

use diedro_kernel::tolerance::PARALLEL;
use diedro_kernel::{Plane, Solid};
use diedro_render::Element;
use glam::DVec3;

/// An element, reduced to what measuring needs.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    /// An edge, or a vertex if both ends are the same.
    Segment([DVec3; 2]),
    /// A face: a point of it and its normal.
    Flat(DVec3, DVec3),
}

impl Shape {
    pub(super) fn of(solid: &Solid, element: Element) -> Option<Self> {
        Some(match element {
            Element::Vertex(id) => Self::Segment([solid.get_vertex(id)?.point(); 2]),
            Element::Edge(id) => Self::Segment(solid.get_edge(id)?.points()),
            Element::Face(id) => {
                let face = solid.get_face(id)?;
                Self::Flat(face.vertices().next()?.point(), face.normal())
            }
            Element::Solid => return None,
        })
    }
}

/// What lies between two elements.
#[derive(Debug, PartialEq)]
pub(super) struct Gap {
    /// The ends of the shortest line between them. A face counts as its whole plane, so there is none if they cross.
    pub(super) span: Option<[DVec3; 2]>,
    /// In degrees: up to 90 where an edge is involved, and the angle through the material between two faces.
    pub(super) angle: Option<f64>,
}

pub(super) fn between(a: Shape, b: Shape) -> Gap {
    let drop_to = |from: DVec3, point, normal| [from, from - normal * Plane::through(point, normal).distance(from)];
    let degrees = |sine: f64, cosine: f64| sine.atan2(cosine).to_degrees();
    match (a, b) {
        (Shape::Segment(first), Shape::Segment(second)) => {
            let directions = direction(first).zip(direction(second));
            let angle = directions.map(|(u, v)| degrees(u.cross(v).length(), u.dot(v).abs()));
            Gap { span: Some(nearest_points(first, second)), angle }
        }
        (Shape::Segment(ends), Shape::Flat(point, normal)) | (Shape::Flat(point, normal), Shape::Segment(ends)) => {
            let level = direction(ends).is_none_or(|along| along.dot(normal).abs() < PARALLEL);
            let angle = direction(ends).map(|along| degrees(along.dot(normal).abs(), along.cross(normal).length()));
            Gap { span: level.then(|| drop_to(ends[0].midpoint(ends[1]), point, normal)), angle }
        }
        (Shape::Flat(from, m), Shape::Flat(point, n)) => {
            let sine = m.cross(n).length();
            let span = (sine < PARALLEL).then(|| drop_to(from, point, n));
            Gap { span, angle: Some(if span.is_some() { 0.0 } else { degrees(sine, -m.dot(n)) }) }
        }
    }
}

fn direction([from, to]: [DVec3; 2]) -> Option<DVec3> {
    (to - from).try_normalize()
}

/// The nearest points of two segments lie on their common perpendicular, or one of them is an end.
fn nearest_points(first: [DVec3; 2], second: [DVec3; 2]) -> [DVec3; 2] {
    let foot = |point: DVec3, [from, to]: [DVec3; 2]| {
        let share = (point - from).dot(to - from) / from.distance_squared(to);
        if share.is_finite() { from.lerp(to, share.clamp(0.0, 1.0)) } else { from }
    };
    let (u, v) = (first[1] - first[0], second[1] - second[0]);
    let share = (second[0] - first[0]).cross(v).dot(u.cross(v)) / u.cross(v).length_squared();
    let crossing = first[0] + u * if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.5 };
    let on_first = [crossing, first[0], first[1], foot(second[0], first), foot(second[1], first)];
    let pairs = on_first.map(|point| [point, foot(point, second)]);
    pairs
        .into_iter()
        .fold(pairs[0], |best, pair| if pair[0].distance(pair[1]) < best[0].distance(best[1]) { pair } else { best })
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;

    #[test]
    fn skew_edges_are_measured_along_their_common_perpendicular() {
        let low = Shape::Segment([dvec3(-1.0, 0.0, 0.0), dvec3(3.0, 0.0, 0.0)]);
        let high = Shape::Segment([dvec3(1.0, -2.0, 5.0), dvec3(1.0, 2.0, 5.0)]);
        let span = Some([dvec3(1.0, 0.0, 0.0), dvec3(1.0, 0.0, 5.0)]);
        assert_eq!(between(low, high), Gap { span, angle: Some(90.0) });
    }

    #[test]
    fn a_vertex_beyond_an_edge_is_measured_to_its_end() {
        let gap = between(Shape::Segment([dvec3(4.0, 4.0, 0.0); 2]), Shape::Segment([DVec3::ZERO, DVec3::X]));
        assert_eq!(gap, Gap { span: Some([dvec3(4.0, 4.0, 0.0), DVec3::X]), angle: None });
    }
}
