//! The tools that work on whole solids: cut, mirror, patterns, hull and separate.

use diedro_document::Revision;
use diedro_kernel::Bounds;
use diedro_render::{Overlay, Pen};
use egui::Ui;
use glam::DVec3;

use super::form::Form;
use super::gizmo::{Event, Gizmo, Kind};
use super::motion::Motion;
use super::{Proposal, Tool, card, select_solids};
use crate::actions::Action;
use crate::editor::{Editor, Ending};
use crate::look::numbers::{argument, round_size};
use crate::look::theme::CONFIRM;
use crate::look::widgets;
use crate::views::ViewInput;

pub(super) struct Whole {
    action: Action,
    form: Form,
    /// The solids that the fields were made for.
    bodies: Option<Vec<u64>>,
    gizmo: Gizmo,
    /// Where the plane or the axis was when its drag began.
    dragged_from: Option<DVec3>,
    /// The last preview that the views were given a chance to follow.
    followed: Option<Revision>,
    proposal: Proposal,
}

impl Whole {
    pub(super) fn new(action: Action, editor: &mut Editor) -> Self {
        select_solids(editor);
        let form = Form::new("hull", &[]);
        Self {
            action,
            form,
            bodies: None,
            gizmo: Gizmo::default(),
            dragged_from: None,
            followed: None,
            proposal: Proposal::default(),
        }
    }

    fn word(&self) -> String {
        if self.action == Action::Hull { "hull".into() } else { self.action.label().to_lowercase().replace(' ', "_") }
    }

    /// Fields whose first values give a result that can be seen.
    fn first_form(&self, bounds: Bounds) -> Form {
        let (word, center) = (self.word(), bounds.center());
        let gap = round_size(bounds.size().x / 4.0);
        let pitch = DVec3::X * ((bounds.size().x / gap).round() + 1.0) * gap;
        match self.action {
            Action::Cut => Form::new(&word, &[("point", &argument(center)), ("normal", "0,0,1"), ("keep", "behind")]),
            Action::Mirror => Form::new(
                &word,
                &[("about", &argument(center.with_x(bounds.max.x))), ("normal", "1,0,0"), ("keep", "false")],
            )
            .labelled("about", "Point")
            .labelled("keep", "Keep both"),
            Action::LinearPattern => {
                Form::new(&word, &[("count", "3"), ("by", &argument(pitch))]).labelled("by", "Step")
            }
            Action::CircularPattern => {
                let on_axis = center.truncate().length() < bounds.size().truncate().length() / 4.0;
                let about = argument(if on_axis { (center - pitch * 1.5).with_z(0.0) } else { DVec3::ZERO });
                Form::new(&word, &[("count", "6"), ("angle", "360"), ("about", &about), ("axis", "0,0,1")])
            }
            _ => Form::new(&word, &[]),
        }
    }

    /// The key of the point on the tool's plane or axis, that point, and the normal or the axis.
    fn reference(&self) -> Option<(&'static str, DVec3, DVec3)> {
        let (point, direction) = match self.action {
            Action::Cut => ("point", "normal"),
            Action::Mirror => ("about", "normal"),
            Action::CircularPattern => ("about", "axis"),
            _ => return None,
        };
        Some((point, self.form.vector(point)?, self.form.vector(direction)?.try_normalize()?))
    }

    fn script(&self, editor: &Editor) -> Option<Result<String, String>> {
        let bodies = Some(editor.selection.bodies()).filter(|bodies| !bodies.is_empty())?;
        let together = matches!(self.action, Action::Hull | Action::Mirror);
        let groups = bodies.chunks(if together { bodies.len() } else { 1 });
        groups
            .map(|group| {
                Some(self.form.line(&format!("{} {}", self.word(), editor.operands(group))).map(|line| line + "\n"))
            })
            .collect()
    }
}

/// Draws the part of a plane that lies near a box.
fn mark_plane(overlay: &mut Overlay, point: DVec3, normal: DVec3, near: Bounds) {
    let center = near.center() - normal * normal.dot(near.center() - point);
    let across = DVec3::Z.cross(normal).try_normalize().unwrap_or(DVec3::X);
    let [u, v] = [across, normal.cross(across)].map(|side| side * side.abs().dot(near.size()) * 0.6);
    let corners = [center - u - v, center + u - v, center + u + v, center - u + v];
    overlay.quad(corners, Pen::fill(CONFIRM.to_array()).with_alpha(28));
    overlay.outline(&corners, Pen::new(CONFIRM.to_array(), 1.2));
}

impl Tool for Whole {
    fn hint(&self, editor: &Editor) -> String {
        match self.reference() {
            _ if editor.selection.is_empty() => "Click a solid. Shift+click adds more.",
            Some(_) => "Drag the arrow or set the values, then press Enter. Esc cancels.",
            None => "Press Enter to apply. Shift+click adds more solids. Esc cancels.",
        }
        .into()
    }

    fn update(&mut self, editor: &mut Editor) {
        let bodies = editor.selection.bodies();
        if let Some(bounds) = editor.stage().bounds(&bodies).filter(|_| self.bodies.as_ref() != Some(&bodies)) {
            (self.form, self.bodies) = (self.first_form(bounds), Some(bodies));
        }
    }

    fn panel(&mut self, ui: &mut Ui, editor: &mut Editor) {
        card(ui, self.action, |ui| {
            if editor.selection.is_empty() {
                widgets::note(ui, &format!("{} Click a solid.", self.action.tip()));
            } else {
                widgets::note(ui, self.action.tip());
                self.form.show(ui);
            }
            let script = self.script(editor);
            if let Some(result) = self.proposal.preview(editor, &script) {
                let revision = result.stage.document.revision();
                if self.followed.replace(revision) != Some(revision) && self.gizmo.motion().is_none() {
                    editor.follow_growth(&editor.stage().clone(), &result.stage);
                }
                result.outcome.warnings.iter().for_each(|warning| widgets::problem(ui, warning));
                if self.action == Action::Separate {
                    widgets::note(ui, &format!("Solids afterwards: {}", result.outcome.changed.len()));
                }
            }
            self.proposal.buttons(ui, editor, "Apply", script);
        });
        let bounds = editor.stage().bounds(&editor.selection.bodies());
        let (Some((_, point, direction)), Some(bounds)) = (self.reference(), bounds) else { return };
        if self.action == Action::CircularPattern {
            let half = direction * bounds.size().length();
            editor.marks.overlay.line(point - half, point + half, Pen::new(CONFIRM.to_array(), 1.5).dashed().on_top());
        } else {
            mark_plane(&mut editor.marks.overlay, point, direction, bounds);
        }
    }

    fn view(&mut self, view: &ViewInput, editor: &mut Editor) {
        if let Some((key, point, direction)) = self.reference().filter(|_| !editor.selection.is_empty()) {
            let kind = if self.action == Action::CircularPattern { Kind::Move } else { Kind::Along(direction) };
            let event = self.gizmo.show(view, &editor.snapper(&[]), kind, Bounds { min: point, max: point });
            if let Event::Dragged(Motion::Move(by)) | Event::Dropped(Motion::Move(by)) = event {
                self.form.set_vector(key, *self.dragged_from.get_or_insert(point) + by);
            }
            self.dragged_from = self.dragged_from.filter(|_| self.gizmo.motion().is_some());
            if event != Event::Idle {
                return;
            }
        }
        // A stray click on nothing would throw away the values.
        let on_solid = view.pointer.is_some_and(|at| editor.pick(&view.camera, at, editor.selection.kind()).is_some());
        editor.select_with_pointer(view, self.action == Action::Hull || !on_solid);
    }

    fn edited(&mut self, editor: &mut Editor, ending: &Ending) {
        self.proposal.edited(editor, ending);
    }

    fn shows_properties(&self) -> bool {
        false
    }
}
