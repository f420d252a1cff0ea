//! Snapping in a sketch. Holding Ctrl turns it off.
//!
//! From strongest to weakest: a point, the middle of a line, a vertex of a solid, a curve, lining up with a point, the grid.

use diedro_modeling::{Sketch, SketchElement};
use glam::DVec2;

use super::picture::Canvas;
use crate::editor::Editor;
use crate::look::numbers::{decade, denoise, round_to, tidy};
use crate::views::snap::{Snapper, mark};

/// How near the pointer must be, in points of the screen.
pub(super) const REACH: f64 = 8.0;
const ALIGNMENT_REACH: f64 = 4.0;
/// The automatic grid's step is the largest 1 or 5 times a power of ten within this many points.
const GRID_POINTS: f64 = 22.0;

/// Where the pointer means, which is also marked in the view. `extra` are points that are not in the sketch yet.
pub(super) fn aim(canvas: &Canvas<'_>, editor: &Editor, sketch: &Sketch, extra: &[DVec2]) -> Option<DVec2> {
    let pointer = canvas.view.pointer?;
    let raw = canvas.point_at(pointer)?;
    let (scale, step) = (canvas.scale_at(raw), step(canvas, editor, raw));
    let on_grid = raw.map(|length| round_to(length, step));
    if canvas.view.modifiers.command || !editor.switches.snap_to_vertices {
        return Some(on_grid);
    }
    let points = || extra.iter().copied().chain(sketch.points()).chain([DVec2::ZERO]);
    let curve = sketch.pick(raw, REACH * scale).filter(|element| matches!(element, SketchElement::Curve(_)));
    let middle = match curve.and_then(|curve| sketch.outline(curve).ok()).as_deref() {
        Some(&[[from, to]]) => Some(from.midpoint(to)),
        _ => None,
    };
    let near = nearest(points().chain(middle), |point| point.distance(raw), REACH * scale);
    if let Some(point) = near.or_else(|| solid_vertex(canvas, editor, pointer)) {
        mark(canvas.view, canvas.frame.transform_point3(point.extend(0.0)));
        return Some(point);
    }

    let mut aligned = on_grid;
    for axis in [0, 1] {
        if let Some(point) = nearest(points(), |point| (point[axis] - raw[axis]).abs(), ALIGNMENT_REACH * scale) {
            aligned[axis] = point[axis];
        }
    }
    let point = curve.and_then(|_| sketch.nearest_on_curve(aligned, REACH * scale + step)).unwrap_or(aligned);
    for axis in [0, 1] {
        let in_line = points().filter(|other| other[axis] == point[axis] && *other != DVec2::ZERO);
        nearest(in_line, |other| other.distance(point), f64::INFINITY)
            .into_iter()
            .for_each(|other| canvas.guide([other, point]));
    }
    Some(point)
}

/// The step of the grid. It is coarser than that of a drag, so that a click lands where it is meant.
pub(super) fn step(canvas: &Canvas<'_>, editor: &Editor, at: DVec2) -> f64 {
    if editor.switches.snap_to_grid && !canvas.view.modifiers.command {
        let most = GRID_POINTS * canvas.scale_at(at);
        editor.switches.snap_step.unwrap_or(decade(most) * if 5.0 * decade(most) <= most { 5.0 } else { 1.0 })
    } else {
        Snapper::new(editor, &[]).step(canvas.view)
    }
}

fn nearest(points: impl Iterator<Item = DVec2>, distance: impl Fn(DVec2) -> f64, reach: f64) -> Option<DVec2> {
    points.filter(|&point| distance(point) <= reach).min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
}

/// The foot on the sketch's plane of the solid's vertex under the pointer.
fn solid_vertex(canvas: &Canvas<'_>, editor: &Editor, pointer: DVec2) -> Option<DVec2> {
    let vertex = editor.pick(&canvas.view.camera, pointer, diedro_render::ElementKind::Vertex)?.point;
    let foot = canvas.frame.inverse().transform_point3(vertex).truncate();
    let is_under_pointer = canvas.project(foot)?.distance(canvas.view.global(pointer)) <= REACH as f32;
    is_under_pointer.then(|| foot.map(|length| tidy(denoise(length, vertex.length()))))
}
