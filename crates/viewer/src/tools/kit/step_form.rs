//! The fields of a step of the history. The model follows them as they change.

use diedro_document::Command;
use egui::Ui;

use super::form::{Edit, Form};
use super::proposal::Proposal;
use crate::editor::Editor;

pub(crate) struct StepForm {
    index: usize,
    /// The step's command when it was last looked at.
    known: Command,
    /// The command that was last sent to replace it.
    sent: Option<Command>,
    form: Form,
    proposal: Proposal,
}

impl StepForm {
    pub(crate) fn new(editor: &Editor, index: usize) -> Option<Self> {
        let known = editor.document().step(index)?.command().clone();
        Some(Self { index, form: Form::of(&known), known, sent: None, proposal: Proposal::default() })
    }

    pub(crate) fn index(&self) -> usize {
        self.index
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.form.is_empty()
    }

    /// The command that the fields describe, unless it is the step's own.
    fn changed(&self) -> Option<Result<Command, String>> {
        Some(self.form.fill(self.known.clone())).filter(|command| command.as_ref() != Ok(&self.known))
    }

    /// The line that puts a command in the step's place.
    fn line(&self, command: &Command) -> String {
        let keys = command.spec().parameters.iter().map(|parameter| parameter.key);
        let changed = keys.filter(|key| command.value(key) != self.known.value(key));
        match changed.map(|key| Some(format!(" {key}={}", command.value(key)?))).collect::<Option<String>>() {
            Some(values) => format!("edit {}{values}", self.index + 1),
            None => format!("replace {} {command}", self.index + 1),
        }
    }

    /// Shows the fields whose keys `wanted` accepts.
    pub(crate) fn show(&mut self, ui: &mut Ui, editor: &mut Editor, wanted: impl Fn(&str) -> bool) {
        let Some(current) = editor.document().step(self.index).map(|step| step.command()) else { return };
        if *current != self.known {
            // Undo or the console may have changed it. After a change of this form's own, typing goes on undisturbed.
            if self.sent.take().as_ref() != Some(current) {
                self.form = Form::of(current);
            }
            self.known = current.clone();
        }
        let edit = ui.push_id(("step", self.index), |ui| self.form.show_where(ui, wanted)).inner;
        let script = self.changed().map(|command| command.map(|command| self.line(&command)));
        self.proposal.preview(editor, &script);
        self.proposal.show_problem(ui);
        if edit >= Edit::Settled && !ui.input(|input| input.key_pressed(egui::Key::Escape)) {
            self.settle(editor);
        }
    }

    /// Makes what has been typed part of the document.
    pub(crate) fn settle(&mut self, editor: &mut Editor) {
        let unchanged = editor.document().step(self.index).is_some_and(|step| *step.command() == self.known);
        if let Some(Ok(command)) = self.changed().filter(|_| unchanged)
            && self.sent.as_ref() != Some(&command)
        {
            editor.run(self.line(&command));
            self.sent = Some(command);
        }
    }
}
