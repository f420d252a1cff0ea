//! Previewing a tool's script, and applying it.

use egui::{Key, Modifiers, Ui};

use crate::editor::{Editor, Ending, Evaluated};
use crate::look::widgets;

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

    /// Shows why the script does not work, if it does not.
    pub(crate) fn show_problem(&self, ui: &mut Ui) {
        self.problem.iter().for_each(|problem| widgets::problem(ui, problem));
    }

    /// Shows what is wrong and the two buttons. The first, or Enter, runs the script.
    pub(crate) fn buttons(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        verb: &str,
        script: Option<Result<String, String>>,
    ) {
        self.show_problem(ui);
        let script = script.and_then(Result::ok).filter(|_| !self.applied);
        ui.add_space(3.0);
        ui.horizontal(|ui| {
            let ready = script.is_some() && self.problem.is_none();
            let clicked = ui.add_enabled(ready, widgets::confirm_button(verb)).on_hover_text("Enter").clicked();
            if let Some(script) = script.filter(|_| clicked || enter_pressed(ui)) {
                self.apply(editor, script);
            }
            if ui.add(widgets::plain_button("Close")).on_hover_text("Esc").clicked() {
                editor.back_to_model();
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
            editor.back_to_model();
        }
    }
}

/// Takes an Enter that no text field and no dialog has a use for.
fn enter_pressed(ui: &Ui) -> bool {
    widgets::keys_are_free(ui) && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter))
}
