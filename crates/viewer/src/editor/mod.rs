//! One open document with its selection, cameras and console: all that a tool or a panel works with.
//!
//! Data flows one way. A tool [runs](Editor::run) lines of script, a worker evaluates them on a copy of the
//! document and prepares a [`Stage`], and the next frame shows it.

mod jobs;
mod log;
mod picking;
mod selection;
pub(crate) mod snap;
mod stage;
mod tasks;

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use diedro_document::{Body, Document, Revision, format_name};
use diedro_kernel::Plane;
use diedro_render::{Element, Item, Overlay, Scene, Settings};
use glam::{DAffine3, DVec2, DVec3};
pub(crate) use jobs::{Ending, Evaluated, Purpose};
pub(crate) use log::{Log, Tone};
pub(crate) use selection::{Selection, whole};
pub(crate) use snap::Snapper;
pub(crate) use stage::{Stage, body_id};
use tasks::Task;
pub(crate) use tasks::{Latest, Workers};

use crate::actions::Action;
use crate::files::Switches;
use crate::tools::Tool;
use crate::views::Cameras;

/// What tools and panels add to the picture. It is emptied before every frame.
#[derive(Default)]
pub(crate) struct Marks {
    /// Lines, points and triangles in the model's space, drawn in every view.
    pub(crate) overlay: Overlay,
    /// Marks that belong to the selection, and are left out while it is dragged away from them.
    pub(crate) attached: Overlay,
    pub(crate) hovered: Option<Item>,
    /// Translucent bodies whose outlines show through solids. One with the id of a body is drawn in its place.
    pub(crate) ghosts: Vec<diedro_render::Body>,
    /// Bodies drawn where a drag has taken them.
    pub(crate) moved: Option<(Vec<u64>, DAffine3)>,
    /// A scene to draw in place of the document and its selection.
    pub(crate) scene: Option<Scene>,
    /// Draws the facet edges, whatever their switch says.
    pub(crate) facet_edges: bool,

    previewing: bool,
}

/// The state of one open document.
pub(crate) struct Editor {
    pub(crate) selection: Selection,
    pub(crate) cameras: Cameras,
    pub(crate) marks: Marks,
    pub(crate) log: Log,
    pub(crate) workers: Workers,
    /// The application's switches, lent for the frame.
    pub(crate) switches: Switches,
    /// What is in front of this plane is not drawn.
    pub(crate) section: Option<Plane>,
    /// The point under the pointer, and the length that a point of the screen covers there.
    pub(crate) cursor: Option<(DVec3, f64)>,
    /// The action that started the current tool.
    pub(crate) tool_action: Action,
    /// The step of the history that the current tool edits.
    pub(crate) open_step: Option<usize>,
    /// Whether the current tool is a workspace, which has its own buttons and keys.
    pub(crate) in_workspace: bool,
    stage: Arc<Stage>,
    queue: VecDeque<jobs::Job>,
    running: Option<(Purpose, Task<Evaluated>)>,
    preview: Latest<(Revision, String), Evaluated>,
    /// Where dropped bodies are drawn until their job ends.
    held: Option<(Vec<u64>, DAffine3)>,
    /// Where a box selection began.
    rubber_band: Option<DVec2>,
    asked: Vec<Action>,
    next_tool: Option<(Action, Box<dyn Tool>)>,
}

impl Editor {
    pub(crate) fn new(workers: Workers) -> Self {
        Self {
            selection: Selection::default(),
            cameras: Cameras::default(),
            marks: Marks::default(),
            log: Log::default(),
            workers,
            switches: Switches::default(),
            section: None,
            cursor: None,
            tool_action: Action::Select,
            open_step: None,
            in_workspace: false,
            stage: Arc::default(),
            queue: VecDeque::new(),
            running: None,
            preview: Latest::default(),
            held: None,
            rubber_band: None,
            asked: Vec::new(),
            next_tool: None,
        }
    }

    pub(crate) fn document(&self) -> &Document {
        &self.stage.document
    }

    /// The document with its meshes and properties.
    pub(crate) fn stage(&self) -> &Arc<Stage> {
        &self.stage
    }

    /// The body that a selected or picked item belongs to.
    pub(crate) fn body(&self, id: u64) -> Option<&Body> {
        self.stage.body(id)
    }

    /// The names of these bodies, as the operands of a command.
    pub(crate) fn operands(&self, ids: &[u64]) -> String {
        ids.iter().filter_map(|&id| self.body(id)).map(|body| format_name(body.name())).collect::<Vec<_>>().join(" ")
    }

    /// Forgets the marks of the last frame.
    pub(crate) fn begin_frame(&mut self, button_held: bool) {
        if !std::mem::take(&mut self.marks).previewing && !self.is_busy() {
            self.preview = Latest::default();
        }
        self.rubber_band = self.rubber_band.filter(|_| button_held);
    }

    /// Runs a script that moves bodies, and draws them moved meanwhile.
    pub(crate) fn run_moving(&mut self, script: String, bodies: Vec<u64>, transform: DAffine3) {
        self.held = Some((bodies, transform));
        self.run(script);
    }

    /// Makes the views show all that they draw, in the next frame.
    pub(crate) fn fit(&mut self) {
        self.cameras.wants_fit = true;
        self.workers.wake();
    }

    /// Fits the views if they showed the whole model and it has outgrown them. A close-up is left alone.
    pub(crate) fn follow_growth(&mut self, before: &Stage, after: &Stage) {
        if self.cameras.show_all(&before.scene) && !self.cameras.show_all(&after.scene) {
            self.fit();
        }
    }

    /// How the views are drawn.
    pub(crate) fn settings(&self) -> Settings {
        let mut settings = self.switches.picture;
        settings.section = self.section;
        settings.facet_edges |= self.marks.facet_edges;
        settings
    }

    /// What the views draw in this frame.
    pub(crate) fn shown_scene(&mut self) -> Scene {
        if let Some(scene) = self.marks.scene.take() {
            return scene;
        }
        let shown = self.shown_stage().clone();
        let mut scene = shown.scene.clone();
        self.marks.overlay.append(&shown.sketches);
        if let Some((ids, transform)) = self.marks.moved.as_ref().or(self.held.as_ref()) {
            let ids: BTreeSet<&u64> = ids.iter().collect();
            scene.bodies.iter_mut().filter(|body| ids.contains(&body.id)).for_each(|body| body.transform = *transform);
        } else {
            self.marks.overlay.append(&self.marks.attached);
        }
        let ghosts: BTreeSet<u64> = self.marks.ghosts.iter().map(|ghost| ghost.id).collect();
        scene.bodies.retain(|body| !ghosts.contains(&body.id));
        let revision = |stage: &Stage, item: &Item| stage.body(item.body).map(Body::revision);
        let applies =
            |item: &Item| item.element == Element::Solid || revision(&shown, item) == revision(&self.stage, item);
        scene.selected = self.selection.items().iter().copied().filter(applies).collect();
        scene.hovered = self.marks.hovered.filter(applies);
        scene.bodies.append(&mut self.marks.ghosts);
        scene
    }

    /// Asks the application for an action, as a menu does.
    pub(crate) fn ask(&mut self, action: Action) {
        self.asked.push(action);
        self.workers.wake();
    }

    pub(crate) fn take_asked(&mut self) -> Vec<Action> {
        std::mem::take(&mut self.asked)
    }

    /// Makes this the current tool from the next frame on. The button of `action` shows as chosen meanwhile.
    pub(crate) fn switch_tool(&mut self, action: Action, tool: impl Tool + 'static) {
        self.next_tool = Some((action, Box::new(tool)));
        self.workers.wake();
    }

    /// Goes back to selecting.
    pub(crate) fn close_tool(&mut self) {
        self.switch_tool(Action::Select, crate::tools::Select::default());
    }

    pub(crate) fn take_next_tool(&mut self) -> Option<(Action, Box<dyn Tool>)> {
        self.next_tool.take()
    }

    /// Whether the action's button shows as switched on.
    pub(crate) fn is_chosen(&self, action: Action) -> bool {
        match action {
            Action::Pick(kind) => self.selection.kind() == kind,
            Action::Draw(mode) => self.switches.picture.mode == mode,
            Action::Show(view) => self.cameras.single == view,
            Action::Section => self.section.is_some(),
            Action::Select => self.tool_action != Action::Workbench,
            _ => self.tool_action == action,
        }
    }

    /// Why the action cannot be taken now, if it cannot.
    pub(crate) fn obstacle(&self, action: Action) -> Option<&'static str> {
        use Action::*;
        let solids = self.document().bodies().len();
        let selected = self.selection.items().iter().any(|item| item.element == Element::Solid);
        match action {
            _ if self.in_workspace && action.is_modelling() => Some("Go back to modelling first."),
            Undo if !self.document().can_undo() && !self.is_busy() => Some("There is nothing to undo."),
            Redo if !self.document().can_redo() && !self.is_busy() => Some("There is nothing to redo."),
            Duplicate | Delete if !selected => Some("Select a solid first."),
            Union | Subtract | Intersect if solids < 2 => Some("This needs two solids. Add another first."),
            Move | Rotate | Scale | Push | Chamfer | Fillet | Cut | Mirror | LinearPattern | CircularPattern | Hull
            | Separate | Export | CopyFigures
                if solids == 0 =>
            {
                Some("Add a solid first.")
            }
            _ => None,
        }
    }
}
