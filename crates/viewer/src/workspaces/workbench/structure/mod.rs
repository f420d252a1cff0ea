//! The structure inspector: a diagram of the records that lead from the solid to one vertex.

mod arrows;

use diedro_kernel::{HalfEdge, Solid};
use egui::{Align2, Button, FontId, Rect, Stroke, StrokeKind, Ui, pos2, vec2};

use super::bench::Bench;
use super::place::{self, Level, Place};
use super::shapes::Shape;
use super::{icons, step_button};
use crate::look::theme::{self, palette};
use crate::look::{numbers, widgets};
pub(super) use arrows::{paint as paint_arrows, paint_half_edges};

const BOX_HEIGHT: f32 = 25.0;
/// Between two boxes, where the link is drawn.
const LINK_HEIGHT: f32 = 7.0;
/// A longer list is not counted in every frame.
const MOST_COUNTED: usize = 9999;

pub(super) fn show(ui: &mut Ui, bench: &mut Bench) {
    widgets::header(ui, "Structure", |_| {});
    let (Some(shape), Some(place)) = (bench.shape().cloned(), bench.place()) else {
        return widgets::note(ui, "There is no shape yet. MVFS makes its first vertex, face and shell.");
    };
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = vec2(2.0, LINK_HEIGHT);
        for level in Level::CHAIN {
            ui.horizontal(|ui| row(ui, bench, &shape, place, level));
        }
    });
    ui.add_space(3.0);
    ui.horizontal(|ui| steps(ui, bench, shape.solid(), place));
}

/// One record between its Previous and Next buttons.
fn row(ui: &mut Ui, bench: &mut Bench, shape: &Shape, place: Place, level: Level) {
    let (name, solid) = (level.name().to_lowercase(), shape.solid());
    let has_siblings = match level {
        Level::Solid => bench.shapes().0.len() > 1,
        _ => has_siblings(solid, place, level),
    };
    let back = step_button(ui, icons::PREVIOUS, &format!("Previous {name}"), has_siblings);
    let clicked = record(ui, level, describe(shape, place, level), bench.level() == Some(level));
    let forwards = step_button(ui, icons::NEXT, &format!("Next {name}"), has_siblings);
    if clicked {
        bench.go(place, level, ui.input(|input| input.modifiers.shift));
    } else if (back || forwards) && level == Level::Solid {
        bench.choose(place::beside(bench.shapes().0.iter().map(|shape| shape.id), shape.id, forwards));
        bench.place().into_iter().for_each(|place| bench.go(place, level, false));
    } else if let Some(sibling) = (back || forwards).then(|| place.sibling(solid, level, forwards)).flatten() {
        bench.go(sibling, level, false);
    }
}

fn has_siblings(solid: &Solid, place: Place, level: Level) -> bool {
    let face = solid.face_loop(place.face_loop).face();
    match level {
        Level::Region => solid.regions().len() > 1,
        Level::Shell => face.shell().region().shells().len() > 1,
        Level::Face => face.shell().faces().len() > 1,
        Level::Loop => face.rings().next().is_some(),
        Level::Vertex => solid.vertex_count() > 1,
        _ => place.half.is_some(),
    }
}

/// Draws a record's box, linked to the one above. Returns whether it was clicked.
fn record(ui: &mut Ui, level: Level, [id, detail]: [String; 2], chosen: bool) -> bool {
    let (colors, size) = (palette(ui), vec2(ui.available_width() - widgets::ROW_HEIGHT - 2.0, BOX_HEIGHT));
    ui.painter().rect_filled(Rect::from_min_size(ui.cursor().min, size), 5.0, colors.field);
    let response = widgets::plate(ui, size, &format!("{} {id}: {detail}", level.name()), chosen);
    let (rect, painter) = (response.rect, ui.painter());
    painter.rect_stroke(
        rect,
        5.0,
        Stroke::new(1.0, if chosen { colors.accent } else { colors.border }),
        StrokeKind::Inside,
    );
    if level != Level::Solid {
        let tip = pos2(rect.left() + 30.0, rect.top());
        let head = vec![tip, tip + vec2(-4.0, -LINK_HEIGHT), tip + vec2(4.0, -LINK_HEIGHT)];
        painter.add(egui::Shape::convex_polygon(head, colors.weak.gamma_multiply(0.7), Stroke::NONE));
    }
    painter.text(
        rect.left_center() + vec2(7.0, 0.0),
        Align2::LEFT_CENTER,
        level.name(),
        FontId::proportional(11.5),
        colors.weak,
    );
    let text = egui::RichText::new(&id).font(theme::bold(12.5));
    let width = painter.layout_no_wrap(id, theme::bold(12.5), colors.text).size().x.max(24.0);
    let rest = rect.shrink2(vec2(5.0, 0.0)).with_min_x(rect.left() + 68.0);
    widgets::paint_text(ui, rest, text);
    if rest.width() > width + 30.0 {
        let text = egui::RichText::new(&detail).size(11.5).color(colors.weak);
        widgets::paint_text(ui, rest.with_min_x(rest.left() + width + 6.0), text);
    }
    response.on_hover_text(detail).clicked()
}

/// A record's id, and a few words on it.
fn describe(shape: &Shape, place: Place, level: Level) -> [String; 2] {
    let solid = shape.solid();
    let face_loop = solid.face_loop(place.face_loop);
    let (face, shell) = (face_loop.face(), face_loop.face().shell());
    match (level, place.half.map(|half| solid.half_edge(half))) {
        (Level::Solid, _) => [shape.name.clone(), counted(shape.counts.regions, "region")],
        (Level::Region, _) => [shell.region().id().to_string(), counted(shell.region().shells().len(), "shell")],
        (Level::Shell, _) => {
            let kind = if shell.is_void() { "void" } else { "outer" };
            [shell.id().to_string(), format!("{kind}, {}", counted(shell.faces().len(), "face"))]
        }
        (Level::Face, _) => [face.id().to_string(), counted_up_to_limit(face.loops(), "loop")],
        (Level::Loop, half) => {
            let size = if half.is_some() {
                counted_up_to_limit(face_loop.half_edges(), "half-edge")
            } else {
                "one vertex".into()
            };
            [face_loop.id().to_string(), format!("{}, {size}", if face_loop.is_outer() { "outer" } else { "ring" })]
        }
        (Level::Vertex, _) => place.vertex(solid).map_or_else(Default::default, |vertex| {
            [vertex.id().to_string(), vertex.point().to_array().map(numbers::short).join(", ")]
        }),
        (_, Some(half)) => [half.id().to_string(), format!("{} to {}", half.origin().id(), half.target().id())],
        (_, None) => ["none".into(), "a lone vertex".into()],
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn counted_up_to_limit(items: impl Iterator, noun: &str) -> String {
    match items.take(MOST_COUNTED + 1).count() {
        count @ ..=MOST_COUNTED => counted(count, noun),
        _ => format!("over {}", counted(MOST_COUNTED, noun)),
    }
}

/// The steps to the mate, the edge and the parent.
fn steps(ui: &mut Ui, bench: &mut Bench, solid: &Solid, place: Place) {
    let half = place.half.map(|half| solid.half_edge(half));
    let named = |name: &str, id: Option<String>| id.map_or(name.into(), |id| format!("{name} {id}"));
    let parent = place.parent(bench.level().unwrap_or(Level::Vertex));
    let mate = half.map(HalfEdge::mate);
    let size = vec2((ui.available_width() - 2.0 * ui.spacing().item_spacing.x) / 3.0, 24.0);
    for (label, tip, goal) in [
        (
            named("Mate", mate.map(|mate| mate.id().to_string())),
            "The half-edge that runs the other way, in the face across the edge.",
            mate.map(|mate| (Place::at(mate), Level::HalfEdge)),
        ),
        (
            named("Edge", half.map(|half| half.id().edge().to_string())),
            "The edge that the half-edge and its mate make.",
            half.map(|_| (place, Level::Edge)),
        ),
        ("Parent".into(), "The record that holds the chosen one.", parent.map(|parent| (place, parent))),
    ] {
        let chosen = label.starts_with("Edge") && bench.level() == Some(Level::Edge);
        let button = Button::new(label).selected(chosen).truncate();
        let response = ui.add_enabled_ui(goal.is_some(), |ui| ui.add_sized(size, button)).inner;
        if let Some((place, level)) = goal.filter(|_| response.on_hover_text(tip).clicked()) {
            bench.go(place, level, ui.input(|input| input.modifiers.shift));
        }
    }
}
