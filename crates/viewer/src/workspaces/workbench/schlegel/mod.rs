//! The Schlegel diagram: the current shell flattened into one of its faces. It shares the bench's selection.

mod layout;

use std::collections::BTreeSet;
use std::sync::Arc;

use diedro_kernel::tolerance::NEGLIGIBLE;
use diedro_kernel::{Element, FaceId, Loop, Shell, ShellId, Solid};
use diedro_render::Element as Drawn;
use egui::{
    Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Role, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2,
};
use glam::DVec2;

use super::bench::Bench;
use super::shapes::Shape;
use super::structure;
use crate::editor::{Latest, Workers};
use crate::look::theme::palette;
use crate::look::{icons, widgets};
use crate::tolerance::ON_MIDDLE_LINE;
use crate::views::distance_to_segment;
use layout::Layout;

/// A larger shell's diagram could not be read, and would be slow to lay out.
const MOST_FACES: usize = 3000;
const MOST_EDGES: usize = 12_000;
/// Vertices are dotted, and named where there is room, in diagrams with up to this many.
const MOST_NAMED: usize = 80;
const SELECTED: Color32 = Color32::from_rgb(250, 128, 16);
/// How far the pointer may be from a vertex and from an edge, in points.
const SLACK: [f32; 2] = [7.0, 4.0];

/// A mesh, told from others by where it is. Holding it keeps that place from being used again.
#[derive(Clone)]
struct Identity(Arc<diedro_render::Mesh>);

impl PartialEq for Identity {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

#[derive(Default)]
pub(super) struct Schlegel {
    /// By the solid, the shell and the face asked to be outermost.
    layout: Latest<(Identity, ShellId, Option<FaceId>), Arc<Layout>>,
    outer: Option<FaceId>,
    /// The logarithm of the magnification.
    zoom: f32,
    pan: Vec2,
}

impl Schlegel {
    pub(super) fn show(&mut self, ui: &mut Ui, bench: &mut Bench, workers: &Workers) {
        let (Some(shape), Some(place)) = (bench.shape().cloned(), bench.place()) else { return };
        let face = shape.solid().face_loop(place.face_loop).face();
        widgets::header(ui, "Schlegel diagram", |ui| {
            let through = widgets::icon_button(ui, icons::VISIBLE, "Open this face", false);
            if through.on_hover_text("Stretch the current face open around the rest.").clicked() {
                (self.outer, self.zoom, self.pan) = (Some(face.id()), 0.0, Vec2::ZERO);
            }
        });
        let outer =
            self.outer.filter(|&id| shape.solid().get_face(id).is_some_and(|outer| outer.shell() == face.shell()));
        let (key, mesh, member) =
            ((Identity(shape.mesh.clone()), face.shell().id(), outer), shape.mesh.clone(), face.id());
        self.layout.request(workers, key.clone(), move |_| lay_out(mesh.solid(), member, outer).map(Arc::new));
        let is_current = self.layout.result_for(&key).is_some();
        match self.layout.last().cloned() {
            Some(Ok(layout)) => self.diagram(ui, &layout, &shape, is_current.then_some(bench)),
            Some(Err(reason)) => widgets::note(ui, &reason),
            None => {}
        }
    }

    /// With no bench, the layout is that of an earlier state, and only holds the place until the new one comes.
    fn diagram(&mut self, ui: &mut Ui, layout: &Layout, shape: &Shape, bench: Option<&mut Bench>) {
        let room = ui.clip_rect().bottom() - ui.cursor().top() - 16.0;
        let size = vec2(ui.available_width(), room.clamp(170.0, ui.available_width().max(170.0)));
        let (rect, response) = ui.allocate_exact_size(size, Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Schlegel diagram"));
        self.navigate(ui, &response);
        let sheet = Sheet::fitting(layout, rect, self.zoom.exp(), self.pan);
        let painter = ui.painter_at(rect);
        painter.rect(rect, 8.0, palette(ui).field, Stroke::new(1.0, palette(ui).border), StrokeKind::Inside);
        let Some(bench) = bench else { return sheet.paint(ui, &painter, &BTreeSet::new()) };

        sheet.paint(ui, &painter, &bench.highlighted().into_iter().collect());
        if let Some(place) = bench.place().filter(|_| bench.level().is_some()) {
            structure::paint_half_edges(&painter, shape.solid(), place, |half| {
                Some(([half.origin(), half.target()].map(|end| sheet.place(layout.vertices[&end.id()])), false))
            });
        }
        if let Some(element) = response.hover_pos().or(response.interact_pointer_pos()).map(|at| sheet.element_at(at)) {
            let corner = rect.left_bottom() + vec2(7.0, -5.0);
            painter.text(corner, Align2::LEFT_BOTTOM, element, FontId::proportional(11.0), palette(ui).weak);
            if response.clicked() {
                bench.click(element, ui.input(|input| input.modifiers.shift));
            }
        }
    }

    /// The wheel zooms towards the pointer, and a drag pans.
    fn navigate(&mut self, ui: &Ui, response: &egui::Response) {
        if let Some(pointer) = response.hover_pos() {
            let scroll = ui.input_mut(|input| std::mem::take(&mut input.smooth_scroll_delta.y));
            let zoom = (self.zoom + scroll * 0.004).clamp(0.0, 9.0);
            let offset = pointer - response.rect.center();
            (self.pan, self.zoom) = (offset + (self.pan - offset) * (zoom - self.zoom).exp(), zoom);
        }
        let reach = response.rect.size() / 2.0 * (self.zoom.exp() - 1.0);
        self.pan = (self.pan + response.drag_delta()).clamp(-reach, reach);
    }
}

fn lay_out(solid: &Solid, member: FaceId, outer: Option<FaceId>) -> Result<Layout, String> {
    let shell = solid.face(member).shell();
    let halves = || shell.faces().flat_map(|face| face.half_edges());
    if shell.faces().len() > MOST_FACES || halves().nth(2 * MOST_EDGES).is_some() {
        return Err(format!("The diagram is drawn for shells of up to {MOST_FACES} faces and {MOST_EDGES} edges."));
    }
    match genus(shell) {
        0 => Ok(Layout::new(solid, outer.unwrap_or_else(|| layout::best_outer_face(solid.face(member))))),
        genus => {
            Err(format!("This shell has genus {genus}. Only one of genus 0 can be flattened with no edges crossing."))
        }
    }
}

/// From V - E + F - rings = 2 - 2 genus.
fn genus(shell: Shell<'_>) -> usize {
    let loops = || shell.faces().flat_map(|face| face.loops());
    let vertices = loops().flat_map(Loop::vertices).map(|vertex| vertex.id()).collect::<BTreeSet<_>>().len();
    let edges = loops().flat_map(Loop::half_edges).count() / 2;
    (2 + edges + loops().count()).saturating_sub(vertices + 2 * shell.faces().len()) / 2
}

/// A layout as it lies on the screen.
struct Sheet<'a> {
    layout: &'a Layout,
    middle: DVec2,
    center: Pos2,
    scale: f32,
}

impl<'a> Sheet<'a> {
    fn fitting(layout: &'a Layout, rect: Rect, zoom: f32, pan: Vec2) -> Self {
        let (low, high) =
            layout.vertices.values().fold((DVec2::MAX, DVec2::MIN), |(low, high), &at| (low.min(at), high.max(at)));
        let size = (high - low).max(DVec2::splat(0.5)).as_vec2();
        let scale = ((rect.size() - vec2(52.0, 44.0)) / vec2(size.x, size.y)).min_elem() * zoom;
        Self { layout, middle: low.midpoint(high), center: rect.center() + pan, scale }
    }

    fn place(&self, at: DVec2) -> Pos2 {
        let offset = (at - self.middle).as_vec2() * self.scale;
        self.center + vec2(offset.x, -offset.y)
    }

    fn paint(&self, ui: &Ui, painter: &Painter, selected: &BTreeSet<Drawn>) {
        let (colors, layout) = (palette(ui), self.layout);
        let tint = colors.field.lerp_to_gamma(SELECTED, 0.45);
        if selected.contains(&Drawn::Face(layout.outer)) {
            painter.rect_filled(painter.clip_rect().shrink(1.0), 7.0, tint);
        }
        let mut mesh = Mesh::default();
        for &(face, corners) in &layout.triangles {
            let first = mesh.vertices.len() as u32;
            let color = if selected.contains(&Drawn::Face(face)) { tint } else { colors.chosen };
            corners.into_iter().for_each(|corner| mesh.colored_vertex(self.place(corner), color));
            mesh.add_triangle(first, first + 1, first + 2);
        }
        painter.add(mesh);
        let is_small = layout.vertices.len() <= MOST_NAMED;
        for &(edge, ends) in &layout.edges {
            let plain = Stroke::new(if is_small { 1.2 } else { 0.7 }, colors.text);
            let stroke = if selected.contains(&Drawn::Edge(edge)) { Stroke::new(3.0, SELECTED) } else { plain };
            painter.line_segment(ends.map(|end| self.place(end)), stroke);
        }
        for (&vertex, &at) in &layout.vertices {
            if selected.contains(&Drawn::Vertex(vertex)) {
                painter.circle(self.place(at), 4.5, SELECTED, Stroke::new(1.0, colors.text));
            } else if is_small {
                painter.circle_filled(self.place(at), 2.5, colors.text);
            }
        }
        if is_small {
            self.paint_names(ui, painter);
        }
    }

    /// Names the vertices and faces that have room, which a zoom makes more of.
    fn paint_names(&self, ui: &Ui, painter: &Painter) {
        let dots = self.layout.vertices.values().map(|&at| Rect::from_center_size(self.place(at), Vec2::splat(7.0)));
        let mut taken: Vec<Rect> = dots.collect();
        let mut write = |at, text: String, color| {
            let room = Rect::from_center_size(at, vec2(6.0 * text.len() as f32, 10.0));
            if !taken.iter().any(|other| other.intersects(room)) {
                taken.push(room.expand(3.0));
                painter.text(at, Align2::CENTER_CENTER, text, FontId::proportional(10.5), color);
            }
        };
        write(painter.clip_rect().center_top() + vec2(0.0, 10.0), self.layout.outer.to_string(), palette(ui).weak);
        for face in self.layout.triangles.chunk_by(|a, b| a.0 == b.0) {
            // The triangles of a face with no rings all end at its middle.
            let [a, b, c] = face[0].1;
            let middle = if face.iter().all(|triangle| triangle.1[2] == c) { c } else { (a + b + c) / 3.0 };
            write(self.place(middle), face[0].0.to_string(), palette(ui).weak);
        }
        let clearance = |at: DVec2| {
            let others = self.layout.vertices.values().filter(|&&other| other != at);
            others.map(|other| other.distance(at) as f32 * self.scale).fold(f32::MAX, f32::min)
        };
        for (vertex, &at) in self.layout.vertices.iter().filter(|(_, at)| clearance(**at) > 26.0) {
            let offset = vec2(if at.x < -ON_MIDDLE_LINE { -14.0 } else { 14.0 }, if at.y > 0.0 { 2.0 } else { -2.0 });
            write(self.place(at) + offset, vertex.to_string(), palette(ui).accent);
        }
    }

    /// The vertex, or else the edge, or else the face at a position.
    fn element_at(&self, at: Pos2) -> Element {
        let offset = (at - self.center) / self.scale;
        let point = self.middle + DVec2::new(offset.x.into(), (-offset.y).into());
        let nearest = |distances: &mut dyn Iterator<Item = (Element, f64)>, slack: f32| {
            let near = distances.filter(|(_, distance)| *distance * f64::from(self.scale) <= f64::from(slack));
            near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(element, _)| element)
        };
        let layout = self.layout;
        let mut vertices = layout.vertices.iter().map(|(&id, place)| (Element::Vertex(id), place.distance(point)));
        let mut edges = layout.edges.iter().map(|&(id, ends)| (Element::Edge(id), distance_to_segment(point, ends)));
        let holds = |[a, b, c]: [DVec2; 3]| {
            [[a, b], [b, c], [c, a]].iter().all(|&[p, q]| (q - p).perp_dot(point - p) >= -NEGLIGIBLE)
                && (b - a).perp_dot(c - a) > 0.0
        };
        let face =
            || Element::Face(layout.triangles.iter().find(|triangle| holds(triangle.1)).map_or(layout.outer, |t| t.0));
        nearest(&mut vertices, SLACK[0]).or_else(|| nearest(&mut edges, SLACK[1])).unwrap_or_else(face)
    }
}
