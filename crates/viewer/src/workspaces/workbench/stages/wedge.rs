//! The cross-section through an intersection edge: each operand's dihedral wedge, the wedge test's verdict on each
//! face, and what the boolean did with that face.

use std::f32::consts::TAU;

use diedro_booleans::{Decision, IntersectionEdge, Verdict, WedgeSide};
use egui::{
    Align, Align2, Color32, Layout, Mesh, Painter, Pos2, RichText, Role, Sense, Shape, Stroke, StrokeKind, Ui, Vec2,
    WidgetInfo, vec2,
};
use glam::DVec3;

use super::record::verdict_color;
use super::{OPERAND_COLORS, color32};
use crate::look::theme::{self, palette};
use crate::look::widgets;

const RULE: &str = "The edge points at you. Shading is material, and what the boolean removed is dashed. With V along a \
                    face and N1, N2 the other wedge's normals, the face is inside a convex wedge when both products \
                    are negative, and inside a reflex one when either is.";
const FLUSH: &str = "Of two aligned faces the boolean keeps one. Two opposed faces are both removed, or both kept \
                     until cleaning cancels them.";

/// `names` are those of the operands, as they are after any negation.
pub(super) fn show(ui: &mut Ui, edge: &IntersectionEdge, names: [&str; 2]) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 204.0), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Dihedral wedge"));
    let (painter, colors) = (ui.painter_at(rect), palette(ui));
    painter.rect(rect, 8.0, colors.field, Stroke::new(1.0, colors.border), StrokeKind::Inside);
    let right = edge.wedges[0][0].direction;
    let up = (edge.ends[1] - edge.ends[0]).normalize_or_zero().cross(right);
    let flat = |vector: DVec3| vec2(vector.dot(right) as f32, -vector.dot(up) as f32);
    // The second wedge is drawn smaller, so that where the two coincide both can be seen.
    let (center, radii) = (rect.center(), [80.0, 56.0]);
    for (k, [first, second]) in edge.wedges.into_iter().enumerate() {
        let sides = [flat(first.direction), flat(second.direction)];
        paint_material(&painter, center, radii[k], sides, flat(first.normal), color32(OPERAND_COLORS[k]));
    }
    for (k, j, side) in sides(edge) {
        let (direction, stroke) = (flat(side.direction), Stroke::new(3.5, color32(verdict_color(side.verdict))));
        let ends = [center, center + direction * radii[k]];
        match side.decision {
            Decision::Kept => _ = painter.line_segment(ends, stroke),
            Decision::Removed => painter.extend(Shape::dashed_line(&ends, stroke, 6.0, 4.0)),
        }
        painter.arrow(center + direction * radii[k] * 0.8, flat(side.normal) * 17.0, Stroke::new(1.2, colors.text));
        painter.text(
            center + direction * (radii[k] + 12.0),
            Align2::CENTER_CENTER,
            tag(k, j),
            theme::bold(11.5),
            colors.text,
        );
    }
    painter.circle_filled(center, 4.0, colors.text);

    widgets::header(ui, "Wedge test", |ui| widgets::column_title(ui, "The boolean"));
    for (k, j, side) in sides(edge) {
        row(ui, &tag(k, j), side, edge.wedges[1 - k], names[1 - k]);
    }
    ui.add_space(2.0);
    if sides(edge).any(|(.., side)| matches!(side.verdict, Verdict::Aligned | Verdict::Opposed)) {
        widgets::note(ui, FLUSH);
    }
    widgets::note(ui, RULE);
}

/// A half-plane's verdict against the `other` wedge, with its reason, and beside it the boolean's decision.
fn row(ui: &mut Ui, tag: &str, side: WedgeSide, other: [WedgeSide; 2], other_name: &str) {
    let verdict = match side.verdict {
        Verdict::Outside => "outside",
        Verdict::Inside => "inside",
        Verdict::Aligned => "aligned with",
        Verdict::Opposed => "opposed to",
    };
    let decision = match side.decision {
        Decision::Kept => "kept",
        Decision::Removed => "removed",
    };
    ui.spacing_mut().interact_size.y = 15.0;
    ui.horizontal(|ui| {
        super::legend(ui, verdict_color(side.verdict), &format!("{tag} is {verdict} {other_name}"));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.label(RichText::new(format!("{tag} {decision}")).font(theme::bold(12.0)));
        });
    });
    let [first, second] = other.map(|other| (other.normal.dot(side.direction) * 1e3).round() / 1e3 + 0.0);
    ui.horizontal(|ui| {
        ui.add_space(17.0);
        ui.label(RichText::new(format!("N1·V = {first}, N2·V = {second}")).size(11.0).weak());
    });
}

/// Each half-plane with its operand and its place in that operand's wedge.
fn sides(edge: &IntersectionEdge) -> impl Iterator<Item = (usize, usize, WedgeSide)> {
    (0..4).map(|n| (n / 2, n % 2, edge.wedges[n / 2][n % 2]))
}

fn tag(operand: usize, side: usize) -> String {
    format!("{}{}", ["A", "B"][operand], side + 1)
}

/// Shades from the first side to the second, starting out against the first one's normal.
fn paint_material(
    painter: &Painter,
    center: Pos2,
    radius: f32,
    [first, second]: [Vec2; 2],
    normal: Vec2,
    color: Color32,
) {
    let turn = if first.x * normal.y - first.y * normal.x < 0.0 { 1.0 } else { -1.0 };
    let angle = (turn * (second.angle() - first.angle())).rem_euclid(TAU);
    let (mut mesh, steps) = (Mesh::default(), 64);
    let rim: Vec<_> = (0..=steps)
        .map(|k| center + Vec2::angled(first.angle() + turn * angle * k as f32 / steps as f32) * radius)
        .collect();
    rim.iter().chain([&center]).for_each(|&corner| mesh.colored_vertex(corner, color.gamma_multiply(0.42)));
    (0..steps).for_each(|k| mesh.add_triangle(k, k + 1, steps + 1));
    painter.add(mesh);
    painter.line(rim, Stroke::new(1.2, color));
}
