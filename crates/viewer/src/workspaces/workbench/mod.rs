//! The topology workbench: a workspace that shows the kernel's own data, and edits it with Euler operators.
//!
//! It has three pages. Each puts a set of [`Shapes`] on the [`Bench`], where they are picked and inspected alike.

mod bench;
mod equation;
mod icons;
mod labels;
mod operators;
mod place;
mod player;
mod schlegel;
mod shapes;
mod stages;
mod structure;

use std::sync::Arc;

use diedro_document::Revision;
use egui::{ScrollArea, Ui};

use crate::editor::{Editor, Latest};
use crate::look::caption::Caption;
use crate::look::icons::{self as common, Icon};
use crate::look::widgets;
use crate::tools::{Needs, Tool, ToolKind, Workspace};
use crate::views::ViewInput;
use bench::Bench;
use shapes::Shapes;

pub(crate) static WORKBENCH: ToolKind = ToolKind {
    caption: Caption::new("Topology", icons::WORKBENCH, "Euler operators, and the structure at work."),
    commands: &[],
    needs: Needs::Nothing,
    start: |_, editor| Some(Box::new(Workbench::new(editor))),
};

/// Every face is an element here, so facets are outlined, up to a number at which their edges would hide the solid.
const MOST_OUTLINED_FACES: usize = 5000;

#[derive(Clone, Copy, PartialEq)]
enum Page {
    Build,
    Play,
    Boolean,
}

const PAGES: [(Page, Icon, &str, &str); 3] = [
    (Page::Build, icons::WORKBENCH, "Build", "Inspect the solids, and change them with Euler operators."),
    (Page::Play, icons::PLAY, "Replay", "Watch the current solid being built from nothing, step by step."),
    (Page::Boolean, common::SUBTRACT, "Boolean", "Step through the stages of a boolean."),
];

/// The workspace.
struct Workbench {
    page: Page,
    /// The document's solids, with the ids that commands use.
    document: Latest<Revision, Arc<Shapes>>,
    bench: Bench,
    operators: operators::Operators,
    player: player::Player,
    stages: stages::Stages,
    labels: labels::Labels,
    schlegel: schlegel::Schlegel,
    /// The views are still on a boolean's stages, and the new page's shapes are yet to come.
    wants_fit: bool,
}

impl Workbench {
    /// Starts on the selected solid.
    fn new(editor: &Editor) -> Self {
        Self {
            page: Page::Build,
            document: Latest::default(),
            bench: Bench::on(editor.selection.bodies().first().copied()),
            operators: operators::Operators::new(editor),
            player: Default::default(),
            stages: Default::default(),
            labels: Default::default(),
            schlegel: Default::default(),
            wants_fit: false,
        }
    }

    /// The document's shapes, once they have been prepared for its present state.
    fn document_shapes(&self, editor: &Editor) -> Option<&Arc<Shapes>> {
        self.document.result_for(&editor.document().revision())?.as_ref().ok()
    }

    fn turn_to(&mut self, page: Page, editor: &mut Editor) {
        match page {
            _ if page == self.page => return,
            Page::Build => {}
            Page::Play => {
                // A boolean's stages are no bodies of the document.
                let chosen = self.bench.chosen().filter(|&id| editor.body(id).is_some());
                let last = || editor.document().bodies().last().map(|body| crate::editor::body_id(body.name()));
                self.player = player::Player::of(chosen.or_else(last));
            }
            Page::Boolean => self.stages = stages::Stages::for_document(editor),
        }
        self.wants_fit = self.page == Page::Boolean;
        self.page = page;
        self.bench.select(None);
        editor.workers.wake();
    }
}

impl Tool for Workbench {
    fn update(&mut self, editor: &mut Editor) {
        let (stage, known) = (editor.stage().clone(), self.document.last().cloned().and_then(Result::ok));
        self.document.request(&editor.workers, stage.document.revision(), move |_| {
            Ok(Arc::new(Shapes::of(&stage.document, &known.unwrap_or_default())))
        });
        let document = self.document.last().cloned().and_then(Result::ok);
        let shapes = match self.page {
            Page::Build => document.clone(),
            Page::Play => self.player.update(editor),
            Page::Boolean => Some(self.stages.update(editor)),
        };
        if shapes.is_some() && std::mem::take(&mut self.wants_fit) {
            editor.fit();
        }
        self.bench.put(shapes.unwrap_or_default(), self.page != Page::Boolean);
        let mut scene = self.bench.scene();
        match self.page {
            // The document's own picture stands in until its shapes are ready.
            Page::Build if document.is_none() => scene = editor.stage().scene.clone(),
            Page::Build => self.operators.mark(&self.bench, editor),
            Page::Play => scene.bodies.extend(self.player.ghost(editor)),
            Page::Boolean => self.stages.mark(&mut scene, editor),
        }
        let faces: usize = scene.bodies.iter().map(|body| body.mesh.solid().face_count()).sum();
        editor.marks.facet_edges = faces <= MOST_OUTLINED_FACES;
        editor.marks.scene = Some(scene);
    }

    fn hint(&self, _: &Editor) -> String {
        match self.page {
            Page::Build => "Click a vertex, an edge or a face; Shift adds. Click the plane to put the point there.",
            Page::Play => "The arrow keys step through the script. Click any element to inspect it.",
            Page::Boolean => "The arrow keys step through the stages. Click an intersection edge to see its wedge.",
        }
        .into()
    }

    fn panel(&mut self, ui: &mut Ui, editor: &mut Editor) {
        if self.page == Page::Boolean && self.bench.shape().is_none() {
            return self.stages.details(ui);
        }
        structure::show(ui, &mut self.bench);
        ui.add_space(4.0);
        self.schlegel.show(ui, &mut self.bench, &editor.workers);
    }

    fn view(&mut self, view: &ViewInput, editor: &mut Editor) {
        let is_taken = match self.page {
            Page::Build => self.operators.view(view, &self.bench, editor),
            Page::Play => false,
            Page::Boolean => self.stages.view(view, editor),
        };
        if !is_taken {
            self.bench.select_with_pointer(view, editor);
        }
        structure::paint_arrows(view, &self.bench);
        self.labels.paint(view, &self.bench, &editor.settings());
    }

    fn escape(&mut self, editor: &mut Editor) {
        if !self.operators.clear() && self.bench.picks().is_empty() {
            editor.back_to_model();
        }
        self.bench.select(None);
    }

    fn takes_numbers(&self) -> bool {
        false
    }

    fn shows_properties(&self) -> bool {
        false
    }

    fn workspace(&mut self) -> Option<&mut dyn Workspace> {
        Some(self)
    }
}

impl Workspace for Workbench {
    fn toolbar(&mut self, ui: &mut Ui, editor: &mut Editor) {
        for (page, icon, label, tip) in PAGES {
            if widgets::tool_button(ui, icon, label, self.page == page).on_hover_text(tip).clicked() {
                self.turn_to(page, editor);
            }
        }
        widgets::divider(ui);
        let is_current = self.document_shapes(editor).is_some() && !editor.is_busy();
        self.operators.buttons(ui, editor, (self.page == Page::Build).then_some(&self.bench), is_current);
        widgets::divider(ui);
        self.labels.switches(ui);
        widgets::divider(ui);
        if widgets::tool_button(ui, common::CLOSE, "Leave", false).on_hover_text("Go back to modelling.").clicked() {
            editor.back_to_model();
        }
    }

    fn side_panel(&mut self, ui: &mut Ui, editor: &mut Editor) -> bool {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            match self.page {
                Page::Build => self.operators.panel(ui, &mut self.bench),
                Page::Play => self.player.panel(ui, editor),
                Page::Boolean => self.stages.panel(ui, editor),
            }
            if self.page != Page::Boolean || self.bench.shape().is_some() {
                ui.add_space(4.0);
                equation::show(ui, self.bench.shape());
            }
            if self.page == Page::Build {
                ui.add_space(4.0);
                self.operators.guide(ui);
            }
        });
        true
    }
}

/// How many places the arrow keys ask to move through a list, unless a field has the keyboard.
fn arrow_keys(ui: &Ui) -> isize {
    let presses = |key| ui.input_mut(|input| input.count_and_consume_key(egui::Modifiers::NONE, key)) as isize;
    if ui.ctx().text_edit_focused() { 0 } else { presses(egui::Key::ArrowRight) - presses(egui::Key::ArrowLeft) }
}

/// A small button that is greyed when it has nothing to do.
fn step_button(ui: &mut Ui, icon: Icon, name: &str, enabled: bool) -> bool {
    ui.add_enabled_ui(enabled, |ui| widgets::icon_button(ui, icon, name, false)).inner.on_hover_text(name).clicked()
}
