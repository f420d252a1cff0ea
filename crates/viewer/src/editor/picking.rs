//! What is under the pointer, and selecting it.

use diedro_render::{Camera, ElementKind, Hit, Item};
use egui::{Rect, Stroke, StrokeKind};
use glam::{DVec2, DVec3};

use super::{Editor, Snapper};
use crate::look::theme::CONFIRM;
use crate::views::ViewInput;

impl Editor {
    /// The document's visible element of this kind at a position of a view. Previews are not seen.
    pub(crate) fn pick(&self, camera: &Camera, position: DVec2, kind: ElementKind) -> Option<Hit> {
        self.stage.scene.pick(camera, &self.settings(), position, kind)
    }

    /// The point of a solid or of the grid at a position of a view, and the length that a point of the screen covers there.
    pub(crate) fn point_under(&self, camera: &Camera, position: DVec2) -> Option<(DVec3, f64)> {
        let on_solid = self.pick(camera, position, ElementKind::Face).map(|hit| hit.point);
        let point = on_solid.or_else(|| camera.unproject_onto(position, camera.grid_plane()))?;
        Some((point, camera.length_per_point(point)))
    }

    /// What a view orbits about: the middle of the model while most of that is in sight.
    pub(crate) fn pivot(&self, camera: &Camera) -> DVec3 {
        let in_sight = |point: &DVec3| {
            camera.project(*point).is_some_and(|at| at.cmpge(DVec2::ZERO).all() && at.cmple(camera.size).all())
        };
        let whole = self.stage.scene.bounds().filter(|bounds| bounds.size().length() < 3.0 * camera.height);
        whole.map(|bounds| bounds.center()).filter(in_sight).unwrap_or(camera.target)
    }

    /// What drags snap to: the grid, and the vertices of all bodies but these.
    pub(crate) fn snapper(&self, except: &[u64]) -> Snapper {
        let mut scene = self.stage.scene.clone();
        let except: std::collections::BTreeSet<&u64> = except.iter().collect();
        scene.bodies.retain(|body| !except.contains(&body.id));
        Snapper { scene, settings: self.settings(), switches: self.switches }
    }

    /// Highlights what is under the pointer, and selects by click or by box. Shift adds, as does `always_add`.
    /// Returns what was clicked.
    pub(crate) fn select_with_pointer(&mut self, view: &ViewInput, always_add: bool) -> Option<Hit> {
        let (kind, adds) = (self.selection.kind(), always_add || view.modifiers.shift);
        let pointer = view.pointer?;
        if let Some(start) = view.drag_start() {
            self.rubber_band = Some(start);
        }
        if let Some(start) = self.rubber_band.filter(|_| view.dragging() || view.dropped()) {
            let rect = Rect::from_two_pos(view.global(start), view.global(pointer));
            view.painter.rect(rect, 0.0, CONFIRM.gamma_multiply(0.12), Stroke::new(1.0, CONFIRM), StrokeKind::Inside);
            if view.dropped() {
                let mut items: Vec<Item> =
                    self.stage.scene.pick_box(&view.camera, &self.settings(), [start, pointer], kind);
                items.sort_by_key(|item| self.stage.body(item.body).map(|body| body.step()));
                if adds { self.selection.extend(items) } else { self.selection.set(items) }
            }
            return None;
        }
        let hit = self.pick(&view.camera, pointer, kind);
        self.marks.hovered = hit.map(|hit| hit.item);
        view.click()?;
        match (hit, adds) {
            (Some(hit), true) => self.selection.toggle(hit.item),
            (None, true) => {}
            (hit, false) => self.selection.set(hit.map(|hit| hit.item)),
        }
        hit
    }
}
