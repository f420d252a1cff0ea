//! Placing a primitive on the ground or on a face.

use diedro_document::{Pick, format_name};
use diedro_kernel::Face;
use diedro_kernel::tolerance::FLAT;
use diedro_properties::face_centroid;
use diedro_render::{Element, ElementKind, Hit, View};
use egui::{CursorIcon, Key, Modifiers, Ui};
use glam::{DVec2, DVec3};

use super::kit::form::{Edit, Form};
use super::kit::proposal::Proposal;
use super::tool::{Needs, Tool, ToolKind};
use crate::editor::{Editor, Ending};
use crate::look::caption::{Caption, PLAIN};
use crate::look::numbers::{argument, decade, exact, round_to, short, tidy};
use crate::look::{icons, widgets};
use crate::views::{Snapper, ViewInput, snap};

pub(crate) static BOX: ToolKind = ToolKind {
    caption: Caption::new("Box", icons::BOX, TIP).keys(&[(PLAIN, Key::B)]),
    commands: &["box"],
    needs: Needs::Nothing,
    start: |kind, editor| Place::start(kind, editor, Origin::Corner, &[("size", &[40.0, 30.0, 20.0])]),
};

pub(crate) static CYLINDER: ToolKind = ToolKind {
    caption: Caption::new("Cylinder", icons::CYLINDER, TIP).keys(&[(PLAIN, Key::C)]),
    commands: &["cylinder"],
    needs: Needs::Nothing,
    start: |kind, editor| Place::start(kind, editor, Origin::Base, &[("radius", &[6.0]), ("height", &[20.0])]),
};

pub(crate) static CONE: ToolKind = ToolKind {
    caption: Caption::new("Cone", icons::CONE, TIP),
    commands: &["cone"],
    needs: Needs::Nothing,
    start: |kind, editor| {
        Place::start(kind, editor, Origin::Base, &[("radius", &[10.0]), ("top", &[0.0]), ("height", &[20.0])])
    },
};

pub(crate) static TUBE: ToolKind = ToolKind {
    caption: Caption::new("Tube", icons::TUBE, TIP),
    commands: &["tube"],
    needs: Needs::Nothing,
    start: |kind, editor| {
        Place::start(kind, editor, Origin::Base, &[("radius", &[10.0]), ("inner", &[7.0]), ("height", &[20.0])])
    },
};

pub(crate) static SPHERE: ToolKind = ToolKind {
    caption: Caption::new("Sphere", icons::SPHERE, TIP),
    commands: &["sphere"],
    needs: Needs::Nothing,
    start: |kind, editor| Place::start(kind, editor, Origin::Center("radius"), &[("radius", &[10.0])]),
};

pub(crate) static TORUS: ToolKind = ToolKind {
    caption: Caption::new("Torus", icons::TORUS, TIP),
    commands: &["torus"],
    needs: Needs::Nothing,
    start: |kind, editor| Place::start(kind, editor, Origin::Center("minor"), &[("major", &[15.0]), ("minor", &[5.0])]),
};

const TIP: &str = "Set its size, then click the ground or a face to place it.";
/// How near to the middle of a face the pointer snaps to it, in points.
const CENTER_SLACK: f64 = 9.0;
/// How much of the primitive's height is below the surface.
const SEATS: [(f64, &str); 3] = [(0.0, "On top"), (0.5, "Half in"), (1.0, "Sunk in")];

/// The point of a primitive that its command places.
#[derive(Clone, Copy)]
enum Origin {
    /// A corner, unless it is told to take the middle of its base.
    Corner,
    Base,
    /// The centre, which is above the underside by the value of this key.
    Center(&'static str),
}

/// Where the pointer would put the primitive.
#[derive(Clone, PartialEq)]
struct Spot {
    at: DVec3,
    /// The keys that name the face under it; empty on the ground.
    face: String,
}

struct Place {
    kind: &'static ToolKind,
    origin: Origin,
    form: Form,
    seat: f64,
    /// From the last frame's visit of the views.
    spot: Option<Spot>,
    proposal: Proposal,
}

impl Place {
    /// The first values of the keys in `sizes` are scaled by a power of ten to suit what the views show.
    fn start(
        kind: &'static ToolKind,
        editor: &mut Editor,
        origin: Origin,
        sizes: &[(&str, &[f64])],
    ) -> Option<Box<dyn Tool>> {
        let camera = editor.cameras.get(editor.cameras.single.unwrap_or(View::Perspective));
        let unit = decade(camera.height / 25.0);
        let text =
            |lengths: &[f64]| lengths.iter().map(|length| exact(tidy(length * unit))).collect::<Vec<_>>().join(",");
        let sizes: Vec<_> = sizes.iter().map(|&(key, lengths)| (key, text(lengths))).collect();
        let at = argument(camera.target.with_z(0.0).map(|length| round_to(length, 10.0 * unit)));
        let sizes = sizes.iter().map(|(key, text)| (*key, text.as_str()));
        let values: Vec<_> = sizes.chain([("segments", "48"), ("sides", "24"), ("at", &at)]).collect();
        let form = Form::new(kind.command(), &values);
        editor.selection.set_bodies([]);
        Some(Box::new(Self { kind, origin, form, seat: 0.0, spot: None, proposal: Proposal::default() }))
    }

    fn script(&self) -> Result<String, String> {
        let mut form = self.form.clone();
        let mut head = self.kind.command().to_owned();
        if let Some(spot) = &self.spot {
            form.set_vector("at", spot.at);
            head += &spot.face;
        }
        let (extent, share) = match self.origin {
            Origin::Corner => {
                head += " anchor=base";
                (form.part("size", 2), self.seat)
            }
            Origin::Base => (form.text("height"), self.seat),
            Origin::Center(key) => (form.text(key), 2.0 * self.seat - 1.0),
        };
        let line = form.line(&head)?;
        Ok(match extent.parse::<f64>() {
            _ if share == 0.0 => line,
            Ok(extent) => format!("{line} depth={}", exact(extent * share)),
            Err(_) => format!("{line} depth={}*({extent})", exact(share)),
        })
    }
}

fn spot_under(view: &ViewInput, editor: &Editor, pointer: DVec2) -> Option<Spot> {
    let snapper = Snapper::new(editor, &[]);
    let on_face = editor.pick(&view.camera, pointer, ElementKind::Face).and_then(|hit| {
        let (body, Element::Face(face)) = (editor.body(hit.item.body)?, hit.item.element) else { return None };
        Some((hit, body, body.solid().get_face(face).filter(|_| body.finished().is_ok())?))
    });
    let Some((hit, body, face)) = on_face else {
        let plane = view.camera.grid_plane();
        let free = view.camera.unproject_onto(pointer, plane)?;
        let at = snapper.vertex(view, pointer).unwrap_or_else(|| snapper.in_plane(view, free, plane));
        return Some(Spot { at, face: String::new() });
    };
    let level = |point: &DVec3| face.plane().distance(*point).abs() <= FLAT * point.length() + body.solid().flatness();
    let at = center_near(view, face, &hit)
        .or_else(|| snapper.vertex(view, pointer).filter(level))
        .or_else(|| Some(snapper.in_plane(view, hit.point, face.plane())).filter(|&point| face.covers(point)))
        .unwrap_or(hit.point);
    let facing = argument(Pick::face(face, at).facing);
    Some(Spot { at, face: format!(" on={} facing={facing}", format_name(body.name())) })
}

/// The middle of a face, if the pointer is near it.
fn center_near(view: &ViewInput, face: Face<'_>, hit: &Hit) -> Option<DVec3> {
    let center = face_centroid(face).filter(|_| !view.modifiers.command)?;
    let near = view.camera.project(center)?.distance(view.camera.project(hit.point)?) <= CENTER_SLACK;
    near.then(|| snap::mark(view, center)).map(|()| center)
}

impl Tool for Place {
    fn hint(&self, _: &Editor) -> String {
        format!("Click the ground or a face to place the {}. Esc cancels.", self.kind.command())
    }

    fn panel(&mut self, ui: &mut Ui, editor: &mut Editor) {
        self.kind.caption.card(ui, |ui| {
            // Enter in a field only settles its number: the place is yet to be clicked.
            let sizes = self.form.show_where(ui, |key| key != "at");
            let typed = self.form.text("at");
            self.spot.iter().for_each(|spot| self.form.set("at", &spot.at.to_array().map(short).join(",")));
            let position = self.form.show_where(ui, |key| key == "at");
            if position > Edit::None {
                self.spot = None;
            } else if self.spot.is_some() {
                self.form.set("at", &typed);
            }
            if sizes.max(position) == Edit::Entered {
                ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
            }
            widgets::labelled(ui, "Seat", |ui| widgets::choice(ui, &mut self.seat, &SEATS));
            widgets::note(ui, "Click the ground or a face to place it, or add it at this position.");
            let script = Some(self.script());
            self.proposal.preview(editor, &script);
            let shown = editor.shown_stage().scene.bodies.iter();
            if let Some(mut ghost) = shown.rev().find(|body| editor.body(body.id).is_none()).cloned() {
                ghost.opacity = 0.6;
                editor.marks.ghosts.push(ghost);
            }
            self.proposal.buttons(ui, editor, "Add", script);
        });
        if self.spot.is_some()
            && !ui.input(|input| input.pointer.hover_pos()).is_some_and(|at| editor.cameras.covers(at))
        {
            self.spot = None;
            editor.workers.wake();
        }
    }

    fn view(&mut self, view: &ViewInput, editor: &mut Editor) {
        let Some(pointer) = view.pointer else { return };
        view.response.ctx.set_cursor_icon(CursorIcon::Crosshair);
        let spot = spot_under(view, editor, pointer);
        editor.cursor = spot.as_ref().map(|spot| (spot.at, view.camera.length_per_point(spot.at) / 100.0));
        if self.spot != spot {
            self.spot = spot;
            editor.workers.wake();
        }
        if let (Some(_), Some(_), Ok(script)) = (view.click(), &self.spot, self.script()) {
            self.proposal.apply(editor, script);
        }
    }

    fn edited(&mut self, editor: &mut Editor, ending: &Ending) {
        self.proposal.edited(editor, ending);
    }

    fn shows_properties(&self) -> bool {
        false
    }
}
