//! The orientation gizmo: shows which way the axes point, and turns the view.

use diedro_render::Camera;
use egui::{Align2, Color32, Pos2, Rect, Role, Sense, Stroke, Ui, Vec2, WidgetInfo, vec2};
use glam::{DVec2, DVec3};

use crate::editor::look_from;
use crate::look::theme::{self, AXES, palette};
use crate::tolerance::{AXIS_END_ON, FACING};

const ARM: f32 = 22.0;
const KNOB: f32 = 7.5;

/// One end of an axis, as it lies on the screen.
struct Knob {
    axis: usize,
    direction: DVec3,
    at: Pos2,
    nearness: f64,
}

/// Draws the gizmo in a corner of the view. If the view `turns`, a click on an axis looks along it and a drag orbits.
pub(super) fn show(ui: &Ui, view: Rect, camera: &mut Camera, turns: bool) {
    let reach = ARM + KNOB + 2.0;
    let center = view.right_bottom() - if turns { Vec2::splat(reach + 4.0) } else { vec2(reach + 4.0, 12.0) };
    let mut hovered = None;
    if turns {
        let area = Rect::from_center_size(center, Vec2::splat(2.0 * reach));
        let response = ui.interact(area, ui.scope_id().with("compass"), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Orientation"));
        if let Some(pointer) = response.hover_pos() {
            ui.painter().circle_filled(center, reach, palette(ui).weak.gamma_multiply(0.18));
            let under = knobs(camera, center).into_iter().rfind(|knob| knob.at.distance(pointer) <= KNOB + 1.0);
            hovered = under.map(|knob| knob.direction);
        }
        if let Some(direction) = hovered.filter(|_| response.clicked()) {
            let facing = camera.axes().z_axis.dot(direction) > FACING;
            look_from(camera, if facing { -direction } else { direction });
        }
        camera.orbit(DVec2::new(response.drag_delta().x.into(), response.drag_delta().y.into()));
        response.on_hover_text("Drag to orbit. Click an axis to look along it.");
    }
    let painter = ui.painter_at(view);
    for Knob { axis, direction, at, nearness } in knobs(camera, center) {
        let grown = if hovered == Some(direction) { 1.5 } else { 0.0 };
        if direction[axis] > 0.0 && (turns || nearness.abs() < AXIS_END_ON) {
            painter.line_segment([center, at], Stroke::new(1.8, AXES[axis]));
            painter.circle_filled(at, KNOB + grown, AXES[axis]);
            painter.text(at, Align2::CENTER_CENTER, ["X", "Y", "Z"][axis], theme::bold(10.0), Color32::WHITE);
        } else if turns {
            painter.circle_filled(at, KNOB - 2.5 + grown, AXES[axis].gamma_multiply(0.45));
        }
    }
}

/// Both ends of each axis, the furthest first.
fn knobs(camera: &Camera, center: Pos2) -> [Knob; 6] {
    let mut knobs: [Knob; 6] = std::array::from_fn(|index| {
        let direction = DVec3::AXES[index % 3] * if index < 3 { 1.0 } else { -1.0 };
        let seen = camera.axes().transpose() * direction;
        Knob { axis: index % 3, direction, at: center + vec2(seen.x as f32, -seen.y as f32) * ARM, nearness: seen.z }
    });
    knobs.sort_by(|a, b| a.nearness.total_cmp(&b.nearness));
    knobs
}
