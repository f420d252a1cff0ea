//! Making a solid from the sketch, alone or added to or cut from another.

use diedro_document::{Body, format_name};
use diedro_kernel::tolerance::{FLAT, PARALLEL};
use diedro_kernel::{Bounds, Plane};
use egui::{ComboBox, Ui};
use glam::{DVec2, DVec3};

use super::{Subject, icons, number, pairs};
use crate::editor::{Editor, Ending};
use crate::look::icons::Icon;
use crate::look::numbers::{argument, round_size};
use crate::look::widgets;
use crate::tools::kit::form::Form;
use crate::tools::kit::gizmo::{Event, Gizmo, Kind};
use crate::tools::kit::motion::Motion;
use crate::tools::kit::proposal::Proposal;
use crate::views::{Snapper, ViewInput};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sweep {
    Extrude,
    Revolve,
    Pipe,
    Helix,
}

impl Sweep {
    pub(super) const ALL: [Self; 4] = [Self::Extrude, Self::Revolve, Self::Pipe, Self::Helix];

    /// Its label, its icon and a sentence on what it does.
    pub(super) fn about(self) -> (&'static str, Icon, &'static str) {
        match self {
            Self::Extrude => ("Extrude", icons::EXTRUDE, "Pull the faces out of the plane."),
            Self::Revolve => ("Revolve", icons::REVOLVE, "Turn the faces about the sketch's y axis."),
            Self::Pipe => ("Pipe", icons::SWEEP, "Carry the faces along a path of points x,y,z; x,y,z."),
            Self::Helix => ("Helix", icons::HELIX, "Wind the faces about the sketch's y axis."),
        }
    }

    fn command(self) -> String {
        self.about().0.to_lowercase()
    }

    /// A form with values that suit a profile of this size, whose middle is at `start`.
    fn form(self, size: DVec2, start: DVec3, [across, out]: [DVec3; 2]) -> Form {
        let length = round_size(size.max_element());
        let bend = start + out * 4.0 * length;
        let path = [start, bend, bend + across * 4.0 * length].map(argument).join(";");
        let (height, pitch) = (number(round_size(length / 2.0)), number(2.0 * round_size(1.9 * size.y)));
        let values: &[(&str, &str)] = match self {
            Self::Extrude => {
                &[("height", &height), ("taper", "0"), ("twist", "0"), ("scale", "1"), ("center", "false")]
            }
            Self::Revolve => &[("angle", "360"), ("segments", "")],
            Self::Pipe => &[("path", &path)],
            Self::Helix => &[("pitch", &pitch), ("turns", "3"), ("segments", "48")],
        };
        Form::new(&self.command(), values).labelled("center", "Both ways")
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    New,
    Add,
    Cut,
}

pub(super) struct Sweeper {
    pub(super) sweep: Sweep,
    faces: Vec<DVec2>,
    form: Form,
    outcome: Outcome,
    /// The solid to add to or cut from.
    target: Option<String>,
    /// The middle of the profile, and the way that it is extruded.
    start: DVec3,
    normal: DVec3,
    /// The height when the drag of the arrow began.
    held: Option<f64>,
    gizmo: Gizmo,
    proposal: Proposal,
}

impl Sweeper {
    pub(super) fn new(sweep: Sweep, editor: &Editor, subject: &Subject, faces: Vec<DVec2>) -> Self {
        let frame = subject.sketch.frame();
        let [min, max] = subject
            .sketch
            .profile(&faces)
            .ok()
            .and_then(|profile| profile.bounds())
            .unwrap_or([DVec2::ZERO, DVec2::ONE]);
        let (start, normal) = (frame.transform_point3(min.midpoint(max).extend(0.0)), frame.z_axis);
        let bodies = editor.document().bodies();
        let host = bodies
            .iter()
            .rev()
            .find(|body| has_face_in(body, Plane::through(start, normal), start.length() + max.distance(min)));
        Self {
            sweep,
            faces,
            form: sweep.form(max - min, start, [frame.x_axis, normal]),
            outcome: if host.is_some() && sweep == Sweep::Extrude { Outcome::Add } else { Outcome::New },
            target: host.or(bodies.last()).map(|body| body.name().into()),
            start,
            normal,
            held: None,
            gizmo: Gizmo::default(),
            proposal: Proposal::default(),
        }
    }

    fn height(&self) -> Option<f64> {
        self.form.text("height").parse().ok()
    }

    fn script(&self, editor: &Editor, subject: &Subject) -> Result<String, String> {
        let target = self.target.as_deref().map(format_name);
        let (name, merge) = match (self.outcome, target) {
            (Outcome::Add, Some(target)) => (target.clone(), format!(" add={target}")),
            (Outcome::Cut, Some(target)) => (target.clone(), format!(" cut={target}")),
            _ => (format_name(&editor.document().unused_name("part")), String::new()),
        };
        let faces = if self.faces.is_empty() { String::new() } else { format!(" faces={}", pairs(&self.faces)) };
        self.form.line(&format!("{name} = {} {}{faces}{merge}", self.sweep.command(), subject.name))
    }

    pub(super) fn panel(&mut self, ui: &mut Ui, editor: &mut Editor, subject: &Subject) {
        let (label, icon, tip) = self.sweep.about();
        widgets::card(ui, |ui| {
            widgets::title(ui, icon, label);
            ui.push_id(label, |ui| self.form.show(ui));
            if self.target.is_some() {
                self.choose_outcome(ui, editor);
            }
            widgets::note(ui, tip);
            let script = Some(self.script(editor, subject));
            self.proposal.preview(editor, &script);
            self.proposal.buttons(ui, editor, "Apply", script);
        });
    }

    fn choose_outcome(&mut self, ui: &mut Ui, editor: &Editor) {
        let (before, options) = (self.outcome, [(Outcome::New, "New"), (Outcome::Add, "Add"), (Outcome::Cut, "Cut")]);
        widgets::labelled(ui, "Result", |ui| widgets::choice(ui, &mut self.outcome, &options));
        // A cut goes into the face, and a boss out of it.
        if let Some(height) = self.height().filter(|_| (before == Outcome::Cut) != (self.outcome == Outcome::Cut)) {
            self.form.set("height", &number(if self.outcome == Outcome::Cut { -height.abs() } else { height.abs() }));
        }
        if self.outcome != Outcome::New {
            widgets::labelled(ui, "Solid", |ui| {
                let menu = ComboBox::from_id_salt("target").width(ui.available_width());
                menu.selected_text(self.target.clone().unwrap_or_default()).show_ui(ui, |ui| {
                    for body in editor.document().bodies() {
                        ui.selectable_value(&mut self.target, Some(body.name().into()), body.name());
                    }
                });
            });
        }
    }

    /// The arrow at the far end of an extrusion.
    pub(super) fn view(&mut self, view: &ViewInput, editor: &mut Editor) {
        self.held = self.held.filter(|_| self.gizmo.motion().is_some());
        let Some(base) = self.held.or(self.height()) else { return };
        let tip = self.start + self.normal * base;
        let event =
            self.gizmo.show(view, &Snapper::new(editor, &[]), Kind::Along(self.normal), Bounds { min: tip, max: tip });
        if let Event::Dragged(Motion::Move(by)) | Event::Dropped(Motion::Move(by)) = event {
            self.held = Some(base);
            self.form.set("height", &number(base + by.dot(self.normal)));
        }
    }

    pub(super) fn edited(&mut self, editor: &mut Editor, ending: &Ending) {
        self.proposal.edited(editor, ending);
    }
}

/// Whether a body has a face in the plane, facing the same way, within the rounding of coordinates of this size.
fn has_face_in(body: &Body, plane: Plane, size: f64) -> bool {
    let is_in = |other: Plane| {
        other.normal.distance(plane.normal) < PARALLEL && (other.offset - plane.offset).abs() <= FLAT * size
    };
    body.solid().faces().any(|face| is_in(face.plane()))
}
