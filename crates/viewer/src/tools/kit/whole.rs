//! A tool that runs one command on whole solids, made from a [`Recipe`].

use diedro_document::Revision;
use diedro_kernel::Bounds;
use diedro_render::{Overlay, Pen};
use egui::Ui;
use glam::DVec3;

use super::form::Form;
use super::gizmo::{Event, Gizmo, Kind};
use super::motion::Motion;
use super::proposal::Proposal;
use super::solids::select_solids;
use crate::editor::{Editor, Ending, Evaluated};
use crate::look::theme::CONFIRM;
use crate::look::widgets;
use crate::tools::tool::{Tool, ToolKind};
use crate::views::{Snapper, ViewInput};

/// What sets one such tool apart.
#[derive(Clone, Copy)]
pub(crate) struct Recipe {
    /// Fields for solids in this box, whose first values give a result that can be seen.
    pub(crate) form: fn(Bounds) -> Form,
    pub(crate) guide: Guide,
    pub(crate) takes: Takes,
    /// A line about the previewed result.
    pub(crate) remark: Option<fn(&Evaluated) -> String>,
}

/// What is drawn in the views and can be dragged there, by the keys of its point and its direction.
#[derive(Clone, Copy)]
pub(crate) enum Guide {
    None,
    Plane(&'static str, &'static str),
    Axis(&'static str, &'static str),
}

/// How the command takes several solids.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Takes {
    /// Each in a line of its own.
    Each,
    /// All in one line.
    All,
    /// All in one line, and several are usual, so that every click adds one.
    Several,
}

impl Recipe {
    /// No fields and no guide.
    pub(crate) const PLAIN: Self =
        Self { form: |_| Form::default(), guide: Guide::None, takes: Takes::Each, remark: None };

    pub(crate) fn start(self, kind: &'static ToolKind, editor: &mut Editor) -> Option<Box<dyn Tool>> {
        select_solids(editor);
        Some(Box::new(Whole {
            kind,
            recipe: self,
            form: Form::default(),
            bodies: None,
            gizmo: Gizmo::default(),
            dragged_from: None,
            followed: None,
            proposal: Proposal::default(),
        }))
    }
}

struct Whole {
    kind: &'static ToolKind,
    recipe: Recipe,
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
    /// The key of the point on the tool's plane or axis, that point, and the normal or the axis.
    fn reference(&self) -> Option<(&'static str, DVec3, DVec3)> {
        let (Guide::Plane(point, direction) | Guide::Axis(point, direction)) = self.recipe.guide else { return None };
        Some((point, self.form.vector(point)?, self.form.vector(direction)?.try_normalize()?))
    }

    fn script(&self, editor: &Editor) -> Option<Result<String, String>> {
        let bodies = Some(editor.selection.bodies()).filter(|bodies| !bodies.is_empty())?;
        let groups = bodies.chunks(if self.recipe.takes == Takes::Each { 1 } else { bodies.len() });
        groups
            .map(|group| {
                Some(
                    self.form
                        .line(&format!("{} {}", self.kind.command(), editor.operands(group)))
                        .map(|line| line + "\n"),
                )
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
            (self.form, self.bodies) = ((self.recipe.form)(bounds), Some(bodies));
        }
    }

    fn panel(&mut self, ui: &mut Ui, editor: &mut Editor) {
        self.kind.caption.card(ui, |ui| {
            if editor.selection.is_empty() {
                widgets::note(ui, &format!("{} Click a solid.", self.kind.caption.tip));
            } else {
                widgets::note(ui, self.kind.caption.tip);
                self.form.show(ui);
            }
            let script = self.script(editor);
            if let Some(result) = self.proposal.preview(editor, &script) {
                let revision = result.stage.document.revision();
                if self.followed.replace(revision) != Some(revision) && self.gizmo.motion().is_none() {
                    editor.follow_growth(&editor.stage().clone(), &result.stage);
                }
                result.outcome.warnings.iter().for_each(|warning| widgets::problem(ui, warning));
                self.recipe.remark.iter().for_each(|remark| widgets::note(ui, &remark(&result)));
            }
            self.proposal.buttons(ui, editor, "Apply", script);
        });
        let bounds = editor.stage().bounds(&editor.selection.bodies());
        let (Some((_, point, direction)), Some(bounds)) = (self.reference(), bounds) else { return };
        if matches!(self.recipe.guide, Guide::Axis(..)) {
            let half = direction * bounds.size().length();
            editor.marks.overlay.line(point - half, point + half, Pen::new(CONFIRM.to_array(), 1.5).dashed().on_top());
        } else {
            mark_plane(&mut editor.marks.overlay, point, direction, bounds);
        }
    }

    fn view(&mut self, view: &ViewInput, editor: &mut Editor) {
        if let Some((key, point, direction)) = self.reference().filter(|_| !editor.selection.is_empty()) {
            let kind = if matches!(self.recipe.guide, Guide::Axis(..)) { Kind::Move } else { Kind::Along(direction) };
            let event = self.gizmo.show(view, &Snapper::new(editor, &[]), kind, Bounds { min: point, max: point });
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
        view.select(editor, self.recipe.takes == Takes::Several || !on_solid);
    }

    fn edited(&mut self, editor: &mut Editor, ending: &Ending) {
        self.proposal.edited(editor, ending);
    }

    fn shows_properties(&self) -> bool {
        false
    }
}
