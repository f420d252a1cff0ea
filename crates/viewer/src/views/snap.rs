//! Snapping the pointer to the grid and to vertices. Holding Ctrl turns it off.

use diedro_kernel::Plane;
use diedro_render::{ElementKind, Scene, Settings};
use egui::{Color32, Stroke};
use glam::{DVec2, DVec3};

use super::input::ViewInput;
use crate::editor::{Editor, Switches};
use crate::look::numbers::{decade, round_to};
use crate::look::theme::CONFIRM;

/// An automatic step is at least this many points of the screen.
const LEAST_STEP_POINTS: f64 = 2.2;

/// The things to snap to.
pub(crate) struct Snapper {
    scene: Scene,
    settings: Settings,
    switches: Switches,
}

impl Snapper {
    /// The grid, and the vertices of all bodies but these.
    pub(crate) fn new(editor: &Editor, except: &[u64]) -> Self {
        let mut scene = editor.stage().scene.clone();
        let except: std::collections::BTreeSet<&u64> = except.iter().collect();
        scene.bodies.retain(|body| !except.contains(&body.id));
        Self { scene, settings: editor.settings(), switches: editor.switches }
    }

    /// The step that lengths snap to: a part of the view's grid, or finer than a pixel when snapping is off.
    pub(crate) fn step(&self, view: &ViewInput) -> f64 {
        let point = view.camera.length_per_point(view.camera.target);
        if !self.is_on(view) {
            return decade(point / 2.0);
        }
        let least = point * LEAST_STEP_POINTS;
        let automatic = decade(least) * if decade(least) * 5.0 >= least { 5.0 } else { 10.0 };
        self.switches.snap_step.unwrap_or(automatic)
    }

    fn is_on(&self, view: &ViewInput) -> bool {
        self.switches.snap_to_grid && !view.modifiers.command
    }

    pub(crate) fn length(&self, view: &ViewInput, length: f64) -> f64 {
        round_to(length, self.step(view))
    }

    /// Rounds an angle or a factor to `step`, or far finer when snapping is off.
    pub(crate) fn round(&self, view: &ViewInput, value: f64, step: f64) -> f64 {
        round_to(value, if self.is_on(view) { step } else { step / 50.0 })
    }

    /// The nearest point of the grid, brought onto the plane along the axis most square to it.
    pub(crate) fn in_plane(&self, view: &ViewInput, point: DVec3, plane: Plane) -> DVec3 {
        let axis = plane.normal.abs().max_position();
        let mut snapped = point.map(|length| self.length(view, length));
        snapped[axis] = 0.0;
        snapped[axis] = -plane.distance(snapped) / plane.normal[axis];
        snapped
    }

    /// The visible vertex under the pointer, which is also marked in the view.
    pub(crate) fn vertex(&self, view: &ViewInput, pointer: DVec2) -> Option<DVec3> {
        if !self.switches.snap_to_vertices || view.modifiers.command {
            return None;
        }
        let point = self.scene.pick(&view.camera, &self.settings, pointer, ElementKind::Vertex)?.point;
        mark(view, point);
        Some(point)
    }
}

/// Shows that the pointer has snapped to a point.
pub(crate) fn mark(view: &ViewInput, point: DVec3) {
    if let Some(at) = view.project(point) {
        view.painter.circle(at, 4.5, Color32::WHITE, Stroke::new(2.0, CONFIRM));
    }
}
