//! Pushing and pulling a face.

use diedro_document::{Pick, format_name};
use diedro_kernel::Bounds;
use diedro_modeling::point_on_face;
use diedro_render::{Element, ElementKind, Item};
use egui::{Key, Ui};
use glam::DVec3;

use super::kit::form::Form;
use super::kit::gizmo::{Event, Gizmo, Kind};
use super::kit::motion::Motion;
use super::kit::proposal::Proposal;
use super::tool::{Needs, Tool, ToolKind};
use crate::editor::{Editor, Ending};
use crate::look::caption::{Caption, PLAIN};
use crate::look::numbers::{exact, tidy};
use crate::look::{icons, widgets};
use crate::views::{Snapper, ViewInput};

pub(crate) static PUSH: ToolKind = ToolKind {
    caption: Caption::new("Push/pull", icons::PUSH, "Drag a face in or out.").keys(&[(PLAIN, Key::P)]),
    commands: &["push"],
    needs: Needs::Solid,
    start: |_, editor| Some(Box::new(Push::new(editor))),
};

/// The selected face, and the point of it that has the arrow.
struct Target {
    item: Item,
    head: String,
    at: DVec3,
    normal: DVec3,
}

struct Push {
    target: Option<Target>,
    form: Form,
    gizmo: Gizmo,
    proposal: Proposal,
}

impl Push {
    fn new(editor: &mut Editor) -> Self {
        editor.selection.set_kind(ElementKind::Face);
        let form = Form::new("push", &[("by", "0")]).labelled("by", "Distance");
        Self { target: None, form, gizmo: Gizmo::default(), proposal: Proposal::default() }
    }

    fn aim(&mut self, editor: &Editor, item: Option<Item>, at: Option<DVec3>) {
        self.form.set("by", "0");
        self.target = item.and_then(|item| {
            let (body, Element::Face(face)) = (editor.body(item.body)?, item.element) else { return None };
            let face = body.solid().get_face(face)?;
            let inner = point_on_face(face);
            let head = format!("push {} {}", format_name(body.name()), Pick::face(face, inner));
            let center = diedro_properties::face_centroid(face).filter(|&center| face.covers(center));
            Some(Target { item, head, at: at.or(center).unwrap_or(inner), normal: face.normal() })
        });
    }

    fn script(&self) -> Option<Result<String, String>> {
        self.target.as_ref().filter(|_| self.form.text("by") != "0").map(|target| self.form.line(&target.head))
    }
}

impl Target {
    fn place(&self) -> Bounds {
        Bounds { min: self.at, max: self.at }
    }
}

impl Tool for Push {
    fn hint(&self, _: &Editor) -> String {
        "Drag a face in or out, or click it and type a distance. Esc ends.".into()
    }

    fn update(&mut self, editor: &mut Editor) {
        let item = editor.selection.items().last().copied();
        if item != self.target.as_ref().map(|target| target.item) {
            self.aim(editor, item, None);
        }
    }

    fn panel(&mut self, ui: &mut Ui, editor: &mut Editor) {
        PUSH.caption.card(ui, |ui| {
            if self.target.is_some() {
                self.form.show(ui);
                widgets::note(ui, "A positive distance pulls the face out.");
            } else {
                widgets::note(ui, "Drag a face, or click one.");
            }
            self.proposal.preview(editor, &self.script());
            self.proposal.buttons(ui, editor, "Apply", self.script());
        });
    }

    fn view(&mut self, view: &ViewInput, editor: &mut Editor) {
        let event = self.target.as_ref().map_or(Event::Idle, |target| {
            self.gizmo.show(
                view,
                &Snapper::new(editor, &[target.item.body]),
                Kind::Along(target.normal),
                target.place(),
            )
        });
        if let (Event::Dragged(Motion::Move(by)) | Event::Dropped(Motion::Move(by)), Some(target)) =
            (event, &self.target)
        {
            self.form.set("by", &exact(tidy(by.dot(target.normal))));
        }
        if let (Event::Dropped(_), Some(Ok(script))) = (event, self.script()) {
            editor.run(script);
        }
        if event != Event::Idle {
            return;
        }
        if let Some(hit) = view.drag_start().and_then(|start| editor.pick(&view.camera, start, ElementKind::Face)) {
            editor.selection.set([hit.item]);
            self.aim(editor, Some(hit.item), Some(hit.point));
            self.target
                .iter()
                .for_each(|target| self.gizmo.grab(view, Kind::Along(target.normal), target.at, target.place()));
        } else {
            view.select(editor, false);
        }
    }

    fn edited(&mut self, editor: &mut Editor, ending: &Ending) {
        self.proposal.edited(editor, ending);
    }
}
