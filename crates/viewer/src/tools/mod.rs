//! Tools: whatever has the pointer in the views and a card in the right panel.

mod arrange;
mod boolean;
mod edges;
pub(crate) mod form;
pub(crate) mod gizmo;
pub(crate) mod motion;
mod place;
mod push;
mod select;
mod step;
mod step_form;
mod whole;

use diedro_document::format_name;
use egui::{Key, Modifiers, Ui};
use glam::DVec3;
pub(crate) use select::Select;
pub(crate) use step::StepTool;

use crate::actions::Action;
use crate::editor::{Editor, Ending, Evaluated};
use crate::look::numbers::round_size;
use crate::look::widgets;
use crate::views::ViewInput;

/// A document has one tool at a time. In each frame it is updated, shows its panel, and then visits each view.
///
/// A tool changes the document only through [`Editor::run`], draws through [`Editor::marks`] or the view's painter,
/// and ends with [`Editor::close_tool`].
pub(crate) trait Tool {
    /// What to do next, for the status bar.
    fn hint(&self, editor: &Editor) -> String;

    /// The top of the right panel.
    fn panel(&mut self, ui: &mut Ui, editor: &mut Editor);

    /// Handles the pointer in one view. [`Editor::select_with_pointer`] gives the usual selection.
    fn view(&mut self, view: &ViewInput, editor: &mut Editor);

    /// Comes first in every frame.
    fn update(&mut self, _editor: &mut Editor) {}

    /// A script has ended, whoever ran it. The document and the selection are up to date.
    fn edited(&mut self, _editor: &mut Editor, _ending: &Ending) {}

    /// Esc was pressed.
    fn escape(&mut self, editor: &mut Editor) {
        editor.close_tool();
    }

    /// Another tool is taking over or the document is being saved, so a value that is being typed should count.
    fn settle(&mut self, _editor: &mut Editor) {}

    /// Whether the properties of the selection follow its panel.
    fn shows_properties(&self) -> bool {
        true
    }

    /// The tool as a workspace, if it is one.
    fn workspace(&mut self) -> Option<&mut dyn Workspace> {
        None
    }
}

/// A tool that also has the toolbar and the left panel. The keys of the modelling tools are free for it to use.
pub(crate) trait Workspace {
    /// The toolbar, after Undo and Redo. Its buttons are [`widgets::tool_button`]s.
    fn toolbar(&mut self, ui: &mut Ui, editor: &mut Editor);

    /// The left panel.
    fn side_panel(&mut self, ui: &mut Ui, editor: &mut Editor) {
        crate::panels::structure(ui, editor);
    }
}

/// Starts the tool of an action, or leaves it if it is the current one.
pub(crate) fn start(action: Action, editor: &mut Editor) {
    use Action::*;
    match action {
        _ if editor.tool_action == action => editor.close_tool(),
        Box | Cylinder | Cone | Tube | Sphere | Torus => begin(action, editor, place::Place::new),
        Move | Rotate | Scale => begin(action, editor, arrange::Arrange::new),
        Union | Subtract | Intersect => begin(action, editor, boolean::Boolean::new),
        Sketch => crate::sketcher::begin(editor),
        Workbench => begin(action, editor, crate::workbench::Workbench::new),
        Push => begin(action, editor, push::Push::new),
        Chamfer | Fillet => begin(action, editor, edges::Edges::new),
        Cut | Mirror | LinearPattern | CircularPattern | Hull | Separate => begin(action, editor, whole::Whole::new),
        _ => editor.close_tool(),
    }
}

fn begin<T: Tool + 'static>(action: Action, editor: &mut Editor, new: fn(Action, &mut Editor) -> T) {
    let tool = new(action, editor);
    editor.switch_tool(action, tool);
}

/// Puts copies of the selected solids beside them.
pub(crate) fn duplicate(editor: &mut Editor) {
    let bodies = editor.selection.bodies();
    let width = editor.stage().bounds(&bodies).map_or(0.0, |bounds| bounds.size().x);
    let step = round_size(width / 4.0);
    let aside = motion::Motion::Move(DVec3::X * ((width / step).round() + 1.0) * step);
    let names = bodies.iter().filter_map(|&id| editor.body(id)).map(|body| body.name());
    let copies =
        names.map(|name| (format_name(&editor.document().unused_name(&format!("{name}_"))), format_name(name)));
    let (copies, lines): (Vec<_>, String) =
        copies.map(|(copy, name)| (copy.clone(), format!("{copy} = copy {name}\n"))).unzip();
    editor.make(lines + &aside.command(&copies.join(" ")));
}

/// Makes clicks pick solids, and selects the only solid there is if none is selected.
fn select_solids(editor: &mut Editor) {
    let mut bodies = editor.selection.bodies();
    if let ([], [only]) = (bodies.as_slice(), editor.stage().scene.bodies.as_slice()) {
        bodies.push(only.id);
    }
    editor.selection.set_bodies(bodies);
}

/// A script that a tool is about to run: its preview, and the buttons that apply it or leave the tool.
#[derive(Default)]
pub(crate) struct Proposal {
    /// The script has been sent to the document.
    applied: bool,
    problem: Option<String>,
}

impl Proposal {
    /// Previews the script, which is `None` while there is nothing to do. Call it once in every frame.
    pub(crate) fn preview(
        &mut self,
        editor: &mut Editor,
        script: &Option<Result<String, String>>,
    ) -> Option<Evaluated> {
        let result = match script {
            Some(Ok(script)) => editor.preview(script)?,
            Some(Err(problem)) => Err(problem.clone()),
            None => {
                self.problem = None;
                return None;
            }
        };
        if self.problem.as_ref() != result.as_ref().err() {
            self.problem = result.as_ref().err().cloned();
            editor.workers.wake();
        }
        result.ok()
    }

    /// Shows what is wrong and the two buttons. The first, or Enter, runs the script.
    pub(crate) fn buttons(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        verb: &str,
        script: Option<Result<String, String>>,
    ) {
        if let Some(problem) = &self.problem {
            widgets::problem(ui, problem);
        }
        let script = script.and_then(Result::ok).filter(|_| !self.applied);
        ui.add_space(3.0);
        ui.horizontal(|ui| {
            let ready = script.is_some() && self.problem.is_none();
            let clicked = ui.add_enabled(ready, widgets::confirm_button(verb)).on_hover_text("Enter").clicked();
            if let Some(script) = script.filter(|_| clicked || enter_pressed(ui)) {
                self.apply(editor, script);
            }
            if ui.add(widgets::plain_button("Close")).on_hover_text("Esc").clicked() {
                editor.close_tool();
            }
        });
    }

    pub(crate) fn apply(&mut self, editor: &mut Editor, script: String) {
        if !std::mem::replace(&mut self.applied, true) {
            editor.make(script);
        }
    }

    /// Closes the tool if its script has now succeeded.
    pub(crate) fn edited(&mut self, editor: &mut Editor, ending: &Ending) {
        if !editor.is_busy() && std::mem::take(&mut self.applied) && *ending == Ending::Done {
            editor.close_tool();
        }
    }
}

/// Takes an Enter that no text field and no dialog has a use for.
fn enter_pressed(ui: &Ui) -> bool {
    widgets::keys_are_free(ui) && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter))
}

/// The card of a tool, headed by its icon and name.
pub(crate) fn card(ui: &mut Ui, action: Action, contents: impl FnOnce(&mut Ui)) {
    ui.push_id(action.label(), |ui| {
        widgets::card(ui, |ui| {
            widgets::title(ui, action.icon(), action.label());
            contents(ui);
        });
    });
}
