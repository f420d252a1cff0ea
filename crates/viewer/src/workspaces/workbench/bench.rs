//! What is on the bench: the shapes, the current one, its selected elements and the place in its structure.
//!
//! The views, the structure diagram and the Schlegel diagram all read and change this one selection.

use std::sync::Arc;

use diedro_kernel::{EdgeId, Element, FaceId, Solid, VertexId};
use diedro_render::{ElementKind, Item, Scene};
use glam::DVec2;

use super::place::{Level, Place};
use super::shapes::{Shape, Shapes};
use crate::editor::Editor;
use crate::views::ViewInput;

/// A shell or a region with more faces than this is not tinted face by face.
const MOST_TINTED_FACES: usize = 20_000;

#[derive(Default)]
pub(super) struct Bench {
    shapes: Arc<Shapes>,
    /// The id of the current shape.
    chosen: Option<u64>,
    /// No shape is current on purpose, so that MVFS starts one.
    is_cleared: bool,
    /// In the order of selection.
    picks: Vec<Element>,
    place: Option<Place>,
    /// The level of the structure that was last chosen.
    level: Option<Level>,
    /// Grows with every change of the shapes or the selection.
    version: u64,
}

impl Bench {
    pub(super) fn on(chosen: Option<u64>) -> Self {
        Self { chosen, ..Self::default() }
    }

    pub(super) fn shapes(&self) -> &Arc<Shapes> {
        &self.shapes
    }

    pub(super) fn chosen(&self) -> Option<u64> {
        self.chosen
    }

    pub(super) fn shape(&self) -> Option<&Shape> {
        self.shapes.get(self.chosen?)
    }

    pub(super) fn picks(&self) -> &[Element] {
        &self.picks
    }

    pub(super) fn place(&self) -> Option<Place> {
        self.place
    }

    pub(super) fn level(&self) -> Option<Level> {
        self.level
    }

    pub(super) fn version(&self) -> u64 {
        self.version
    }

    /// Shows these shapes. With `follow`, what a single operator has just made is selected, ready for the next.
    pub(super) fn put(&mut self, shapes: Arc<Shapes>, follow: bool) {
        if Arc::ptr_eq(&shapes, &self.shapes) || (shapes.0.is_empty() && self.shapes.0.is_empty()) {
            return;
        }
        let before = std::mem::replace(&mut self.shapes, shapes.clone());
        let is_started = |shape: &&Shape| shape.solid().vertex_slots() == 1 && before.get(shape.id).is_none();
        let kept = self.chosen.and_then(|id| shapes.get(id)).or(shapes.0.last().filter(|_| !self.is_cleared));
        let Some(shape) = shapes.0.iter().rfind(is_started).or(kept) else {
            (self.picks, self.place, self.level, self.version) = (Vec::new(), None, None, self.version + 1);
            return;
        };
        let old = before.get(shape.id).filter(|_| self.chosen == Some(shape.id));
        let ids_last = old.is_some_and(|old| Arc::ptr_eq(&old.mesh, &shape.mesh) || shape.is_handmade);
        let (picks, place) = (std::mem::take(&mut self.picks), self.place);
        self.choose(Some(shape.id));
        if ids_last {
            self.place = place.and_then(|place| place.renewed(shape.solid())).or(self.place);
            picks.into_iter().filter(|&pick| exists(shape.solid(), pick)).for_each(|pick| self.toggle(pick));
        }
        let empty = Solid::empty();
        if let Some(made) = just_made(old.map_or(&empty, Shape::solid), shape.solid()).filter(|_| follow) {
            self.select(Some(made));
        }
    }

    /// Makes a shape the current one, or none.
    pub(super) fn choose(&mut self, id: Option<u64>) {
        (self.chosen, self.is_cleared) = (id, id.is_none());
        self.place = self.shape().and_then(|shape| Place::first(shape.solid()));
        self.select(None);
    }

    /// Selects one element of the current shape, or nothing.
    pub(super) fn select(&mut self, element: Option<Element>) {
        (self.picks, self.level, self.version) = (Vec::new(), None, self.version + 1);
        element.into_iter().for_each(|element| self.toggle(element));
    }

    /// Adds an element to the selection, or takes it out.
    pub(super) fn toggle(&mut self, element: Element) {
        self.version += 1;
        if self.picks.contains(&element) {
            return self.picks.retain(|&pick| pick != element);
        }
        self.picks.push(element);
        self.place = self.shape().and_then(|shape| Place::of(shape.solid(), element, self.place));
        self.level = Some(Level::of(element));
    }

    /// Selects by a click, which Shift makes add.
    pub(super) fn click(&mut self, element: Element, adds: bool) {
        if adds { self.toggle(element) } else { self.select(Some(element)) }
    }

    /// Goes to a place in the structure, and selects what is at one of its levels.
    pub(super) fn go(&mut self, place: Place, level: Level, adds: bool) {
        match self.shape().and_then(|shape| place.element(shape.solid(), level)) {
            Some(element) => self.click(element, adds),
            None => self.select(None),
        }
        (self.place, self.level) = (Some(place), Some(level));
    }

    /// The shapes, with nothing highlighted.
    pub(super) fn bare_scene(&self) -> Scene {
        Scene::new(self.shapes.0.iter().map(Shape::drawn).collect())
    }

    /// The shapes with the selection highlighted.
    pub(super) fn scene(&self) -> Scene {
        let mut scene = self.bare_scene();
        if let Some(shape) = self.shape() {
            let item = |element| Item { body: shape.id, element };
            scene.selected = self.highlighted().into_iter().map(item).collect();
        }
        scene
    }

    /// The selection as things that can be drawn.
    pub(super) fn highlighted(&self) -> Vec<diedro_render::Element> {
        use diedro_render::Element as Drawn;
        let (Some(shape), Some(place)) = (self.shape(), self.place) else { return Vec::new() };
        let solid = shape.solid();
        let shell = solid.face_loop(place.face_loop).face().shell();
        let shells = match self.level {
            Some(Level::Solid) => return vec![Drawn::Solid],
            Some(Level::Region) => shell.region().shells().collect(),
            Some(Level::Shell) => vec![shell],
            _ => Vec::new(),
        };
        let count: usize = shells.iter().map(|shell| shell.faces().len()).sum();
        if count == solid.face_count() || count > MOST_TINTED_FACES {
            return vec![Drawn::Solid];
        }
        let mut drawn: Vec<_> =
            shells.iter().flat_map(|shell| shell.faces()).map(|face| Drawn::Face(face.id())).collect();
        for &pick in &self.picks {
            match pick {
                Element::Vertex(id) => drawn.push(Drawn::Vertex(id)),
                Element::Edge(id) => drawn.push(Drawn::Edge(id)),
                Element::HalfEdge(id) => drawn.push(Drawn::Vertex(solid.half_edge(id).origin().id())),
                Element::Face(id) => drawn.push(Drawn::Face(id)),
                Element::Loop(id) => {
                    drawn.extend(solid.face_loop(id).half_edges().map(|half| Drawn::Edge(half.id().edge())));
                    drawn.extend(solid.face_loop(id).lone_vertex().map(|vertex| Drawn::Vertex(vertex.id())));
                }
                _ => {}
            }
        }
        drawn
    }

    /// The vertex, or else the edge, or else the face at a position of a view.
    /// The view bar can narrow that to one kind, for where vertices crowd.
    pub(super) fn pick(&self, view: &ViewInput, position: DVec2, editor: &Editor) -> Option<diedro_render::Hit> {
        let (scene, settings) = (self.bare_scene(), editor.settings());
        let pick = |kind| scene.pick(&view.camera, &settings, position, kind);
        match editor.selection.kind() {
            ElementKind::Solid => {
                [ElementKind::Vertex, ElementKind::Edge, ElementKind::Face].into_iter().find_map(pick)
            }
            kind => pick(kind),
        }
    }

    pub(super) fn select_with_pointer(&mut self, view: &ViewInput, editor: &mut Editor) {
        let Some(pointer) = view.pointer else { return };
        let item = self.pick(view, pointer, editor).map(|hit| hit.item);
        editor.marks.scene.iter_mut().for_each(|scene| scene.hovered = item);
        if view.click().is_none() {
            return;
        }
        if let Some(item) = item.filter(|item| self.chosen != Some(item.body)) {
            self.choose(Some(item.body));
        }
        match item.map(|item| item.element) {
            Some(diedro_render::Element::Vertex(id)) => self.click(Element::Vertex(id), view.modifiers.shift),
            Some(diedro_render::Element::Edge(id)) => self.click(Element::Edge(id), view.modifiers.shift),
            Some(diedro_render::Element::Face(id)) => self.click(Element::Face(id), view.modifiers.shift),
            _ => self.select(None),
        }
    }
}

fn exists(solid: &Solid, element: Element) -> bool {
    match element {
        Element::Vertex(id) => solid.get_vertex(id).is_some(),
        Element::Edge(id) => solid.get_edge(id).is_some(),
        Element::HalfEdge(id) => solid.get_half_edge(id).is_some(),
        Element::Loop(id) => solid.get_face_loop(id).is_some(),
        Element::Face(id) => solid.get_face(id).is_some(),
        _ => false,
    }
}

/// What one operator made on the way from one state to the next. Ids are handed out in order and never reused.
fn just_made(before: &Solid, after: &Solid) -> Option<Element> {
    let grown = |slots: fn(&Solid) -> usize| slots(after).checked_sub(slots(before));
    let made = match [Solid::vertex_slots, Solid::face_slots, Solid::edge_slots].map(grown) {
        [Some(1), Some(0 | 1), Some(0 | 1)] => Element::Vertex(VertexId::from_index(before.vertex_slots())),
        [Some(0), Some(1), Some(0 | 1)] => Element::Face(FaceId::from_index(before.face_slots())),
        [Some(0), Some(0), Some(1)] => Element::Edge(EdgeId::from_index(before.edge_slots())),
        _ => return None,
    };
    exists(after, made).then_some(made)
}
