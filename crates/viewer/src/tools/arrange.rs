//! Moving, turning and scaling by handles or by numbers. An edge or a vertex can be moved too.

use diedro_document::{Pick, Revision, format_name};
use diedro_kernel::Bounds;
use diedro_render::{Element, ElementKind};
use egui::Ui;

use super::form::Form;
use super::gizmo::{Event, Gizmo, Kind};
use super::motion::Motion;
use super::{Proposal, Tool, card, select_solids};
use crate::actions::Action;
use crate::editor::{Editor, Ending, whole};
use crate::look::numbers::argument;
use crate::look::widgets;
use crate::views::ViewInput;

/// Shows a gizmo on the selected solids and carries out its drags. Returns whether it has the pointer.
pub(super) fn drag_solids(gizmo: &mut Gizmo, kind: Kind, view: &ViewInput, editor: &mut Editor) -> bool {
    let mut bodies = editor.selection.bodies();
    bodies.retain(|&id| editor.body(id).is_some_and(|body| body.is_visible()));
    let solids = editor.selection.kind() == ElementKind::Solid && !editor.is_busy();
    let Some(bounds) = editor.shown_stage().bounds(&bodies).filter(|_| solids) else { return false };
    match gizmo.show(view, &editor.snapper(&bodies), kind, bounds) {
        Event::Dragged(motion) => editor.marks.moved = Some((bodies, motion.affine())),
        Event::Dropped(motion) => editor.run_moving(motion.command(&editor.operands(&bodies)), bodies, motion.affine()),
        Event::Hovered => return view.click().is_none(),
        Event::Idle => {
            let Some(start) = view.drag_start().filter(|_| kind == Kind::Move && !view.modifiers.shift) else {
                return false;
            };
            let selected = |kind| {
                editor
                    .pick(&view.camera, start, kind)
                    .filter(|hit| editor.selection.items().contains(&whole(hit.item.body)))
            };
            let Some(hit) = selected(ElementKind::Vertex).or_else(|| selected(ElementKind::Solid)) else {
                return false;
            };
            gizmo.grab(view, kind, hit.point, bounds);
        }
    }
    true
}

pub(super) struct Arrange {
    action: Action,
    form: Form,
    /// The fields as they start, when they change nothing.
    neutral: String,
    /// The document and selection that the fields were made for.
    made_for: Option<(Revision, u64)>,
    gizmo: Gizmo,
    proposal: Proposal,
}

impl Arrange {
    pub(super) fn new(action: Action, editor: &mut Editor) -> Self {
        if action != Action::Move || matches!(editor.selection.kind(), ElementKind::Solid | ElementKind::Face) {
            select_solids(editor);
        }
        let (form, neutral) = (Form::new("move", &[]), String::new());
        Self { action, form, neutral, made_for: None, gizmo: Gizmo::default(), proposal: Proposal::default() }
    }

    /// The start of the command for the selected edge or vertex, and where that is.
    fn element(&self, editor: &Editor) -> Option<(String, Bounds)> {
        let [item] = editor.selection.items() else { return None };
        let body = editor.body(item.body).filter(|_| self.action == Action::Move)?;
        let (word, pick) = match item.element {
            Element::Edge(edge) => ("move_edge", Pick::edge(body.solid().get_edge(edge)?)),
            Element::Vertex(vertex) => ("move_vertex", Pick::vertex(body.solid().get_vertex(vertex)?)),
            _ => return None,
        };
        Some((format!("{word} {} {pick}", format_name(body.name())), Bounds { min: pick.at, max: pick.at }))
    }

    fn amount(&self) -> String {
        self.form.text(if self.action == Action::Rotate { "angle" } else { "by" })
    }

    fn script(&self, editor: &Editor) -> Option<Result<String, String>> {
        let solids = editor.selection.kind() == ElementKind::Solid && !editor.selection.is_empty();
        let whole =
            || format!("{} {}", self.action.label().to_lowercase(), editor.operands(&editor.selection.bodies()));
        let head = self.element(editor).map(|(head, _)| head).or_else(|| solids.then(whole))?;
        (self.amount() != self.neutral).then(|| self.form.line(&head))
    }
}

impl Tool for Arrange {
    fn hint(&self, editor: &Editor) -> String {
        match self.action {
            _ if editor.selection.is_empty() => "Click what you want to change.",
            Action::Move => {
                "Drag an arrow or the solid, or type the distances. Drags snap to vertices; hold Ctrl to drag freely."
            }
            Action::Rotate => "Drag a ring, or type the angle. Hold Ctrl to turn freely.",
            _ => "Drag a square, or type the factors. The middle square scales evenly.",
        }
        .into()
    }

    fn update(&mut self, editor: &mut Editor) {
        let now = Some((editor.document().revision(), editor.selection.version()));
        if std::mem::replace(&mut self.made_for, now) == now {
            return;
        }
        let bounds = editor.stage().bounds(&editor.selection.bodies());
        let [center, foot] =
            [Bounds::center, Motion::foot].map(|point| argument(bounds.map(point).unwrap_or_default()));
        self.form = match self.action {
            Action::Move => Form::new("move", &[("by", "0,0,0")]).labelled("by", "Distance"),
            Action::Rotate => Form::new("rotate", &[("angle", "0"), ("axis", "0,0,1"), ("about", &center)]),
            _ => Form::new("scale", &[("by", "1,1,1"), ("about", &foot)]).labelled("by", "Factor"),
        };
        self.neutral = self.amount();
    }

    fn panel(&mut self, ui: &mut Ui, editor: &mut Editor) {
        card(ui, self.action, |ui| {
            let element = self.element(editor);
            if element.is_none() && (editor.selection.is_empty() || editor.selection.kind() != ElementKind::Solid) {
                let moves = self.action == Action::Move;
                widgets::note(ui, if moves { "Select solids, one edge or one vertex." } else { "Select solids." });
            } else {
                self.form.show(ui);
                if self.action == Action::Scale && ui.button("Use the X factor for all three").clicked() {
                    self.form.set("by", &self.form.part("by", 0));
                }
            }
            let script = self.script(editor);
            self.proposal.preview(editor, &script);
            self.proposal.buttons(ui, editor, "Apply", script);
        });
    }

    fn view(&mut self, view: &ViewInput, editor: &mut Editor) {
        let taken = if let Some((_, place)) = self.element(editor) {
            let event = self.gizmo.show(view, &editor.snapper(&editor.selection.bodies()), Kind::Move, place);
            if let Event::Dragged(Motion::Move(by)) | Event::Dropped(Motion::Move(by)) = event {
                self.form.set_vector("by", by);
            }
            if let (Event::Dropped(_), Some(Ok(script))) = (event, self.script(editor)) {
                editor.run(script);
            }
            event != Event::Idle
        } else {
            let kinds = [(Action::Rotate, Kind::Rotate), (Action::Scale, Kind::Scale)];
            let kind = kinds.into_iter().find(|kind| kind.0 == self.action).map_or(Kind::Move, |kind| kind.1);
            self.amount() == self.neutral && drag_solids(&mut self.gizmo, kind, view, editor)
        };
        if !taken {
            editor.select_with_pointer(view, false);
        }
    }

    fn edited(&mut self, editor: &mut Editor, ending: &Ending) {
        self.proposal.edited(editor, ending);
    }
}
