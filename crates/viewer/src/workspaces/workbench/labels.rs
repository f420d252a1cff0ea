//! Ids and normals drawn over the views, for as many elements as there is room for.

use std::collections::BTreeSet;

use diedro_kernel::tolerance::EDGE_ON;
use diedro_kernel::{Face, FaceId, Solid};
use diedro_render::{Camera, Element, ElementKind, Scene, Settings};
use egui::{Align2, Color32, FontId, Rect, Stroke, Ui, Vec2, vec2};
use glam::{DVec2, DVec3};

use super::bench::Bench;
use super::icons;
use super::shapes::Shape;
use crate::look::icons::Icon;
use crate::look::widgets;
use crate::views::ViewInput;

const VERTEX: Color32 = Color32::from_rgb(0x1b, 0x66, 0xdd);
const EDGE: Color32 = Color32::from_rgb(0x55, 0x5f, 0x70);
const FACE: Color32 = Color32::from_rgb(0x12, 0x85, 0x5a);
/// Up to this many edges, every element is a candidate. Beyond, only those under a grid of screen positions are.
const MOST_LISTED_EDGES: usize = 600;
/// Up to this many edges, hidden elements are labelled too, faintly.
const MOST_EDGES_SEEN_THROUGH: usize = 20;
/// The grid's spacing and a normal's length, in points.
const SPACING: f64 = 56.0;
const NORMAL_LENGTH: f64 = 30.0;
/// A face with more corners is labelled where a pick met it.
const MOST_CORNERS: usize = 200;

struct Label {
    element: Element,
    point: DVec3,
    is_visible: bool,
}

/// What one view's labels were found for.
type Key = (Camera, Settings, u64);

#[derive(Default)]
pub(super) struct Labels {
    ids: bool,
    normals: bool,
    found: [Option<(Key, Vec<Label>)>; 4],
}

impl Labels {
    pub(super) fn switches(&mut self, ui: &mut Ui) {
        let switches: [(&mut bool, Icon, _, _); 2] = [
            (&mut self.ids, icons::IDS, "Ids", "Name the vertices, edges and faces as commands do."),
            (&mut self.normals, icons::NORMALS, "Normals", "Draw each face's outward normal."),
        ];
        for (is_on, icon, label, tip) in switches {
            *is_on ^= widgets::tool_button(ui, icon, label, *is_on).on_hover_text(tip).clicked();
        }
    }

    pub(super) fn paint(&mut self, view: &ViewInput, bench: &Bench, settings: &Settings) {
        let Some(shape) = bench.shape().filter(|_| self.ids || self.normals) else { return };
        let (key, found) = ((view.camera, *settings, bench.version()), &mut self.found[view.view as usize]);
        found.take_if(|found| found.0 != key);
        let labels = &found.get_or_insert_with(|| (key, find(shape, &bench.bare_scene(), &view.camera, settings))).1;
        if self.normals {
            labels.iter().filter(|label| label.is_visible).for_each(|label| paint_normal(view, shape.solid(), label));
        }
        if self.ids {
            let mut taken = Vec::new();
            labels.iter().for_each(|label| paint_id(view, label, &mut taken));
        }
    }
}

/// The labels of a view, the visible ones first, and of those the vertices, then the faces, then the edges.
fn find(shape: &Shape, scene: &Scene, camera: &Camera, settings: &Settings) -> Vec<Label> {
    let solid = shape.solid();
    let faces: Vec<(FaceId, Option<DVec3>)> = match solid.edge_count() + solid.face_count() / 4 {
        ..=MOST_LISTED_EDGES => solid.faces().map(|face| (face.id(), None)).collect(),
        _ => sampled_faces(shape, scene, camera, settings),
    };
    let (mut labels, mut seen) = (Vec::new(), BTreeSet::new());
    let mut add = |element, point, faces_eye: bool| {
        let is_in_view =
            camera.project(point).is_some_and(|at| at.cmpge(DVec2::ZERO).all() && at.cmple(camera.size).all());
        if is_in_view && seen.insert(element) {
            labels.push(Label { element, point, is_visible: faces_eye && scene.shows(camera, settings, point) });
        }
    };
    for (face, met) in faces.into_iter().map(|(face, met)| (solid.face(face), met)) {
        let is_large = face.half_edges().nth(MOST_CORNERS).is_some();
        let point = met.filter(|_| is_large).unwrap_or_else(|| middle(face));
        let sight = camera.project(point).map_or(DVec3::ZERO, |at| camera.ray(at).direction);
        add(Element::Face(face.id()), point, face.normal() == DVec3::ZERO || face.normal().dot(sight) < -EDGE_ON);
        // The sides of a face that is smaller than its own label are named only once a zoom has enlarged it.
        let is_roomy =
            || face.half_edges().take(4).any(|half| half.edge().length() > SPACING * camera.length_per_point(point));
        let most = if met.is_none() { usize::MAX } else { 4 * usize::from(is_roomy()) };
        face.vertices().take(most).for_each(|vertex| add(Element::Vertex(vertex.id()), vertex.point(), true));
        for edge in face.half_edges().take(most).map(|half| half.edge()) {
            add(Element::Edge(edge.id()), edge.points()[0].midpoint(edge.points()[1]), true);
        }
    }
    // In a parallel view the hidden elements mostly lie right behind the visible ones.
    labels.retain(|label| label.is_visible || (camera.perspective && solid.edge_count() <= MOST_EDGES_SEEN_THROUGH));
    let rank = |element| {
        usize::from(!matches!(element, Element::Vertex(_))) + usize::from(matches!(element, Element::Edge(_)))
    };
    let depth = |label: &Label| -camera.axes().z_axis.dot(label.point);
    labels.sort_by(|a, b| {
        (!a.is_visible, rank(a.element)).cmp(&(!b.is_visible, rank(b.element))).then(depth(a).total_cmp(&depth(b)))
    });
    labels
}

/// The faces under a grid of screen positions, each with the point where it was met.
fn sampled_faces(shape: &Shape, scene: &Scene, camera: &Camera, settings: &Settings) -> Vec<(FaceId, Option<DVec3>)> {
    let cells = (camera.size / SPACING).as_uvec2();
    let position = |k: u32| (DVec2::new(f64::from(k % cells.x), f64::from(k / cells.x)) + 0.5) * SPACING;
    let hits = (0..cells.x * cells.y).filter_map(|k| scene.pick(camera, settings, position(k), ElementKind::Face));
    let faces = hits.filter(|hit| hit.item.body == shape.id).filter_map(|hit| match hit.item.element {
        Element::Face(face) => Some((face, Some(hit.point))),
        _ => None,
    });
    faces.collect()
}

/// The mean of a convex face's corners, which serves for one with no area too; or else some point well inside.
pub(super) fn middle(face: Face<'_>) -> DVec3 {
    let turns_left = |half: diedro_kernel::HalfEdge<'_>| {
        let [a, b, c] = [half, half.next(), half.next().next()].map(|half| half.origin().point());
        (b - a).cross(c - b).dot(face.normal()) >= 0.0
    };
    if face.normal() != DVec3::ZERO && (face.rings().next().is_some() || !face.half_edges().all(turns_left)) {
        return diedro_modeling::point_on_face(face);
    }
    face.outer().points().sum::<DVec3>() / face.outer().points().count() as f64
}

fn paint_normal(view: &ViewInput, solid: &Solid, label: &Label) {
    let Element::Face(face) = label.element else { return };
    let tip = label.point + solid.face(face).normal() * (NORMAL_LENGTH * view.camera.length_per_point(label.point));
    if let (Some(from), Some(to)) = (view.project(label.point), view.project(tip)) {
        view.painter.circle_filled(from, 2.0, FACE);
        view.painter.arrow(from, to - from, Stroke::new(1.6, FACE));
    }
}

/// Writes an id at its element or close by, unless other ids have taken that room.
fn paint_id(view: &ViewInput, label: &Label, taken: &mut Vec<Rect>) {
    let (text, color, offsets): (_, _, &[Vec2]) = match label.element {
        Element::Vertex(id) => (id.to_string(), VERTEX, &[vec2(1.0, -1.0), vec2(-1.0, 1.0)]),
        Element::Edge(id) => (id.to_string(), EDGE, &[Vec2::ZERO]),
        Element::Face(id) => (id.to_string(), FACE, &[vec2(0.0, 1.2), vec2(0.0, -1.2)]),
        Element::Solid => return,
    };
    let (Some(at), size) = (view.project(label.point), vec2(6.5 * text.len() as f32 + 6.0, 14.0)) else { return };
    let rects = offsets.iter().map(|&offset| Rect::from_center_size(at + offset * (size / 2.0 + vec2(2.0, 2.0)), size));
    let Some(rect) = rects.into_iter().find(|rect| !taken.iter().any(|other| other.intersects(*rect))) else { return };
    taken.push(rect.expand(1.0));
    view.painter.rect_filled(rect, 4.0, color.gamma_multiply(if label.is_visible { 0.95 } else { 0.4 }));
    view.painter.text(rect.center(), Align2::CENTER_CENTER, text, FontId::proportional(10.5), Color32::WHITE);
}
