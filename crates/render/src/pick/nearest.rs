//! The visible edge or vertex nearest to the pointer.
//!
//! The search looks in a square around the pointer that starts small and grows, and that shrinks again to each
//! element found. So it meets few elements even where thousands share a pixel.

use std::cell::Cell;

use diedro_kernel::{Edge, Vertex};
use glam::{DVec2, DVec3};

use super::Hit;
use super::sight::Sight;
use crate::{Body, Element, Item, Mode};

/// How far the pointer may be from an edge and from a vertex, in points.
const EDGE_SLACK: f64 = 6.0;
const VERTEX_SLACK: f64 = 9.0;
/// Elements whose distances from the pointer differ by less are equally near, and the one nearer the eye wins.
const TIE: f64 = 0.01;
/// Each square is this much larger than the one before.
const GROWTH: f64 = 3.0;
const SQUARES: i32 = 5;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    /// The edges that are always drawn.
    FeatureEdges,
    /// The edges between facets too.
    AllEdges,
    /// The ends of feature edges, and lone vertices.
    FeatureVertices,
    AllVertices,
}

struct Search<'a> {
    sight: &'a Sight<'a>,
    cursor: DVec2,
    /// Nothing further than this from the cursor can win.
    radius: Cell<f64>,
    best: Cell<Option<Hit>>,
}

pub(super) fn nearest(sight: &Sight<'_>, cursor: DVec2, wanted: Wanted) -> Option<Hit> {
    let slack = if matches!(wanted, Wanted::FeatureEdges | Wanted::AllEdges) { EDGE_SLACK } else { VERTEX_SLACK };
    (0..SQUARES).rev().find_map(|k| {
        let search = Search { sight, cursor, radius: Cell::new(slack / GROWTH.powi(k)), best: Cell::new(None) };
        sight.bodies().for_each(|body| search.in_body(body, wanted));
        search.best.get()
    })
}

impl Search<'_> {
    fn in_body(&self, body: &Body, wanted: Wanted) {
        let square = || {
            let radius = self.radius.get() + TIE;
            self.sight.visible.under(self.sight.camera, self.cursor - radius, self.cursor + radius).in_body(body)
        };
        let volume = Cell::new(square());
        let enter = |bounds| volume.get().meets(bounds);
        let shrink = |improved: bool| {
            if improved {
                volume.set(square());
            }
        };
        let try_edge = |edge| shrink(self.try_edge(body, edge));
        let try_vertex = |vertex| shrink(self.try_vertex(body, vertex));
        let mesh = &body.mesh;
        match wanted {
            Wanted::FeatureEdges | Wanted::AllEdges => mesh.visit_features(enter, try_edge),
            Wanted::FeatureVertices | Wanted::AllVertices => {
                mesh.visit_features(enter, |edge| edge.vertices().into_iter().for_each(try_vertex));
                mesh.lone_vertices.iter().for_each(|&id| try_vertex(mesh.solid().vertex(id)));
            }
        }
        if matches!(wanted, Wanted::AllEdges | Wanted::AllVertices) {
            // What is visible on a closed solid belongs to a face that looks at the eye.
            let hides_back = mesh.closed && body.is_opaque() && self.sight.settings.mode != Mode::Wireframe;
            let away = body.transform.inverse().transform_vector3(self.sight.camera.ray(self.cursor).direction);
            mesh.visit_triangles(enter, |triangle| {
                if hides_back && triangle.0[0].face().normal().dot(away) > 0.05 * away.length() {
                    return;
                }
                for corner in triangle.0 {
                    if wanted == Wanted::AllEdges { try_edge(corner.edge()) } else { try_vertex(corner.origin()) }
                }
            });
        }
    }

    fn try_vertex(&self, body: &Body, vertex: Vertex<'_>) -> bool {
        let point = body.transform.transform_point3(vertex.point());
        self.sight.visible.contains(point) && self.try_point(body, Element::Vertex(vertex.id()), point)
    }

    fn try_edge(&self, body: &Body, edge: Edge<'_>) -> bool {
        let ends = edge.points().map(|point| body.transform.transform_point3(point));
        let point = self.sight.visible.clip_segment(ends).and_then(|ends| self.nearest_on(ends));
        point.is_some_and(|point| self.try_point(body, Element::Edge(edge.id()), point))
    }

    /// The point of a segment that is nearest the cursor on the screen.
    fn nearest_on(&self, [p, q]: [DVec3; 2]) -> Option<DVec3> {
        let camera = self.sight.camera;
        let (a, b) = (camera.project(p)?, camera.project(q)?);
        if a.distance_squared(b) < TIE * TIE {
            // An edge that points at the eye loses to those that end there.
            return Some(p.midpoint(q));
        }
        let share = ((self.cursor - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0);
        let (near, far) = (share * camera.length_per_point(p), (1.0 - share) * camera.length_per_point(q));
        Some(p.lerp(q, near / (near + far)))
    }

    /// Keeps the element if it is the best so far.
    fn try_point(&self, body: &Body, element: Element, point: DVec3) -> bool {
        let camera = self.sight.camera;
        let Some(distance) = camera.project(point).map(|at| at.distance(self.cursor)) else { return false };
        let wins = match self.best.get() {
            Some(best) if (distance - self.radius.get()).abs() <= TIE => {
                camera.axes().z_axis.dot(point - best.point) > TIE * camera.length_per_point(point)
            }
            _ => distance <= self.radius.get(),
        };
        if !(wins && self.sight.sees(point)) {
            return false;
        }
        self.radius.set(distance);
        self.best.set(Some(Hit { item: Item { body: body.id, element }, point, normal: None }));
        true
    }
}
