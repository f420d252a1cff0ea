//! The questions and messages that wait for an answer, one at a time.

use std::path::PathBuf;

use diedro_formats::ReadOptions;
use egui::{Context, Frame, Id, Key, Label, Modal, Ui};

use super::Modeler;
use crate::chrome::help;
use crate::editor::Purpose;
use crate::files::browser::{Answer, Browser};
use crate::files::recovery::Abandoned;
use crate::look::{icons, widgets};

/// What a file is wanted for.
#[derive(Clone, Copy)]
pub(super) enum FileRequest {
    Open,
    Import,
    Save,
    Export,
    ExportScript,
}

/// Reading that may succeed if the holes of the mesh are filled.
pub(super) enum Retry {
    Open(PathBuf),
    Import(PathBuf),
}

pub(super) enum Dialog {
    File(FileRequest, Box<Browser>),
    /// The current tab is about to close with changes.
    Unsaved,
    /// The file of this tab has changed on disk, and so has its document.
    Reload(u64),
    Recover(Vec<Abandoned>),
    Failure {
        title: &'static str,
        message: String,
        retry: Option<Retry>,
    },
    Shortcuts,
    About,
}

impl Dialog {
    pub(super) fn failure(title: &'static str, message: String, retry: Option<Retry>) -> Self {
        // An open mesh is the one fault whose message names this remedy.
        let retry = retry.filter(|_| message.contains("--fill-holes"));
        Self::Failure { title, message, retry }
    }
}

/// A title, a text and a row of buttons, of which the first is the usual answer and the last is Esc.
fn question(ui: &mut Ui, title: &str, text: &str, answers: &[&'static str]) -> Option<&'static str> {
    ui.set_width(420.0);
    ui.add(Label::new(egui::RichText::new(title).heading()).wrap());
    ui.add_space(4.0);
    egui::ScrollArea::vertical().max_height(300.0).show(ui, |ui| ui.add(Label::new(text).wrap().selectable(true)));
    answer(ui, answers)
}

fn answer(ui: &mut Ui, answers: &[&'static str]) -> Option<&'static str> {
    let pressed = |key| ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, key));
    let free = ui.memory(|memory| memory.focused().is_none());
    let mut given = (free && pressed(Key::Enter))
        .then_some(answers[0])
        .or(pressed(Key::Escape).then_some(answers[answers.len() - 1]));
    ui.add_space(10.0);
    widgets::button_row(ui, |ui| {
        for (place, &answer) in answers.iter().enumerate() {
            let button = if place == 0 { widgets::confirm_button(answer) } else { widgets::plain_button(answer) };
            if ui.add(button).clicked() {
                given = Some(answer);
            }
        }
    });
    given
}

impl Modeler {
    pub(super) fn show_dialog(&mut self, ctx: &Context) {
        let Some(mut dialog) = self.dialogs.pop_front() else { return };
        let frame = Frame::window(&ctx.global_style()).inner_margin(18);
        let id = Id::unique("dialog").with(std::mem::discriminant(&dialog));
        let answered = Modal::new(id).frame(frame).show(ctx, |ui| self.dialog_contents(ui, &mut dialog)).inner;
        match answered {
            Some(()) => ctx.request_repaint(),
            None => self.dialogs.push_front(dialog),
        }
    }

    /// `None` until the dialog has been answered.
    fn dialog_contents(&mut self, ui: &mut Ui, dialog: &mut Dialog) -> Option<()> {
        match dialog {
            Dialog::File(request, browser) => {
                let escaped = ui.input(|input| input.key_pressed(Key::Escape)).then_some(Answer::Cancelled);
                match browser.show(ui).or(escaped)? {
                    Answer::Chosen(path) => self.use_file(*request, path),
                    Answer::Cancelled => (self.tab_mut().closing, self.quitting) = (false, false),
                }
            }
            Dialog::Unsaved => self.ask_about_changes(ui)?,
            Dialog::Reload(id) => {
                let Some(tab) = self.tabs.iter_mut().find(|tab| tab.id == *id) else { return Some(()) };
                let (title, text) =
                    (format!("{} has changed on disk", tab.title), "Reloading it drops the changes made here.");
                if question(ui, &title, text, &["Reload", "Keep my changes"])? == "Reload" {
                    tab.reload();
                }
            }
            Dialog::Recover(works) => self.offer_recovery(ui, works)?,
            Dialog::Failure { title, message, retry } => {
                let answers: &[&str] = if retry.is_some() { &["Fill the holes", "Cancel"] } else { &["OK"] };
                let wanted = question(ui, title, message, answers)? == answers[0];
                let mut options = ReadOptions::default();
                options.fill_holes = true;
                match retry.take().filter(|_| wanted) {
                    Some(Retry::Open(path)) => self.open(&path, options),
                    Some(Retry::Import(path)) => self.import(path, true),
                    None => {}
                }
            }
            Dialog::Shortcuts | Dialog::About => {
                ui.set_width(800.0_f32.min(ui.ctx().content_rect().width() - 60.0));
                if matches!(dialog, Dialog::About) {
                    help::about(ui)
                } else {
                    help::shortcuts(ui)
                }
                answer(ui, &["OK"])?;
            }
        }
        Some(())
    }

    fn use_file(&mut self, request: FileRequest, path: PathBuf) {
        match request {
            FileRequest::Open => self.open(&path, ReadOptions::default()),
            FileRequest::Import => self.import(path, false),
            FileRequest::Save => self.tab_mut().write(path, Purpose::Save),
            FileRequest::Export | FileRequest::ExportScript => self.tab_mut().write(path, Purpose::Export),
        }
    }

    fn ask_about_changes(&mut self, ui: &mut Ui) -> Option<()> {
        let title = format!("Save the changes to {}?", self.tab().title);
        match question(ui, &title, "They are lost if you close it without saving.", &["Save", "Don't save", "Cancel"])?
        {
            "Save" => {
                self.tab_mut().closing = true;
                self.save();
            }
            "Don't save" => self.close(self.current),
            _ => self.quitting = false,
        }
        Some(())
    }

    fn offer_recovery(&mut self, ui: &mut Ui, works: &mut Vec<Abandoned>) -> Option<()> {
        ui.set_width(420.0);
        ui.heading("Recover unsaved work?");
        ui.add_space(4.0);
        ui.label("Diedro ended before these documents were saved.");
        egui::ScrollArea::vertical().max_height(240.0).show(ui, |ui| {
            works.iter().for_each(|work| widgets::title(ui, icons::FILE, &work.title));
        });
        match answer(ui, &["Recover", "Discard", "Ask next time"])? {
            "Recover" => works.drain(..).for_each(|work| self.recover(work)),
            "Discard" => works.iter().for_each(Abandoned::discard),
            _ => {}
        }
        Some(())
    }
}
