//! The outlines of ghosts, drawn over whatever hides them: a cutter is usually inside what it cuts.

use diedro_kernel::Edge;
use diedro_kernel::tolerance::SMOOTH;
use diedro_render::{Body, Camera};
use egui::{Color32, Painter, Stroke, vec2};
use glam::DVec3;

/// A ghost with more edges than this is only drawn translucent, as outlining it would slow every frame.
const MOST_EDGES: usize = 20_000;

/// Paints the creases and the silhouette of a body. The painter is clipped to the view.
pub(super) fn outline(painter: &Painter, camera: &Camera, body: &Body, fallback: Color32) {
    let solid = body.mesh.solid();
    if solid.edge_count() > MOST_EDGES {
        return;
    }
    let color = body.color.map_or(fallback, |[r, g, b, _]| Color32::from_rgb(r, g, b));
    let (sight, to_body) = (camera.ray(camera.size / 2.0), body.transform.inverse());
    let (eye, heading) = (to_body.transform_point3(sight.origin), to_body.transform_vector3(sight.direction));
    let shows = |edge: &Edge<'_>| {
        let [left, right] = edge.faces().map(|face| face.normal());
        let looking = if camera.perspective { edge.points()[0] - eye } else { heading };
        left.dot(right) < SMOOTH || (left.dot(looking) < 0.0) != (right.dot(looking) < 0.0)
    };
    let place = |point: DVec3| {
        let at = camera.project(body.transform.transform_point3(point))?;
        Some(painter.clip_rect().min + vec2(at.x as f32, at.y as f32))
    };
    for edge in solid.edges().filter(shows) {
        if let [Some(from), Some(to)] = edge.points().map(place) {
            painter.line_segment([from, to], Stroke::new(1.2, color.gamma_multiply(0.85)));
        }
    }
}
