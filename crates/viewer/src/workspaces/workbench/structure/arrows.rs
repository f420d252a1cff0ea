//! The current half-edge as an arrow, and the direction of its loop.
//!
//! Each half-edge is drawn beside its edge, on the side of its own face, so that it can be told from its mate.

use diedro_kernel::tolerance::PARALLEL;
use diedro_kernel::{HalfEdge, Solid};
use egui::{Color32, Painter, Pos2, Shape, Stroke, Vec2};

use crate::views::ViewInput;
use crate::workspaces::workbench::bench::Bench;
use crate::workspaces::workbench::place::Place;

const CURRENT: Color32 = Color32::from_rgb(0xe0, 0x24, 0x7a);
const LOOP: Color32 = Color32::from_rgb(0x8e, 0x4e, 0xc6);
/// Of a longer loop, only this many half-edges from the current one on are marked.
const MOST_ARROWS: usize = 2000;

pub(in crate::workspaces::workbench) fn paint(view: &ViewInput, bench: &Bench) {
    let (Some(shape), Some(place), Some(_)) = (bench.shape(), bench.place(), bench.level()) else { return };
    paint_half_edges(&view.painter, shape.solid(), place, |half| {
        let (from, to) = (half.origin().point(), half.target().point());
        let is_seen_from_behind =
            half.face().normal().dot(view.camera.ray(view.camera.project(from)?).direction) > PARALLEL;
        Some(([view.project(from)?, view.project(to)?], is_seen_from_behind))
    });
}

/// `place_of` gives a half-edge's ends on the screen, and whether its face is to its right there.
pub(in crate::workspaces::workbench) fn paint_half_edges(
    painter: &Painter,
    solid: &Solid,
    place: Place,
    place_of: impl Fn(HalfEdge<'_>) -> Option<([Pos2; 2], bool)>,
) {
    let Some(current) = place.half.map(|half| solid.half_edge(half)) else { return };
    let others =
        std::iter::successors(Some(current.next()), |half| Some(half.next())).take_while(|&half| half != current);
    let mut last = Pos2::new(f32::MIN, 0.0);
    for (ends, is_mirrored) in others.take(MOST_ARROWS).filter_map(&place_of) {
        let Some(([from, to], along)) = beside(ends, is_mirrored, painter) else { continue };
        // Where half-edges are short, one arrowhead stands for several.
        if from.distance(to) > 24.0 {
            painter.line_segment([from, to], Stroke::new(1.3, LOOP));
            head(painter, to, along, 7.0, LOOP);
        } else if to.distance(last) > 18.0 {
            head(painter, to, along, 7.0, LOOP);
            last = to;
        }
    }
    if let Some(([from, to], along)) =
        place_of(current).and_then(|(ends, is_mirrored)| beside(ends, is_mirrored, painter))
    {
        if from.distance(to) > 8.0 {
            painter.line_segment([from, to - along * 8.0], Stroke::new(3.0, CURRENT));
        }
        head(painter, to, along, 12.0, CURRENT);
    }
}

/// The arrow for a half-edge and its direction, unless it is seen end on or is out of sight.
fn beside([from, to]: [Pos2; 2], is_mirrored: bool, painter: &Painter) -> Option<([Pos2; 2], Vec2)> {
    let (length, along) = (from.distance(to), (to - from).normalized());
    // The screen's y points down, and `rot90` turns anticlockwise there.
    let aside = along.rot90() * if is_mirrored { -6.0 } else { 6.0 };
    let inset = along * (length * 0.15).min(14.0);
    let is_near = egui::Rect::from_two_pos(from, to).intersects(painter.clip_rect());
    (is_near && length > 0.05 && length < 1e6).then_some(([from + aside + inset, to + aside - inset], along))
}

fn head(painter: &Painter, tip: Pos2, along: Vec2, size: f32, color: Color32) {
    let (base, half) = (tip - along * size, along.rot90() * size * 0.42);
    painter.add(Shape::convex_polygon(vec![tip, base - half, base + half], color, Stroke::NONE));
}
