//! The application: its open documents, and what happens in one frame.

mod actions;
mod chrome;
mod dialogs;
mod documents;
pub(crate) mod files;
mod layout;
mod pacing;
mod perform;
mod registry;
mod tab;
pub(crate) mod window;

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use actions::Action;
use dialogs::Dialog;
use diedro_formats::ReadOptions;
use diedro_render::Theme;
use egui::{Context, Ui, ViewportCommand};
pub(crate) use tab::Tab;

use self::files::Preferences;
use self::files::recovery::Recovery;
use self::files::system::SystemDialog;
use crate::editor::Workers;
use crate::look::theme;
use crate::panels::console::Console;
use crate::views::Gpu;

/// What a real window gives the modeler. Without it, the views have no pictures and files are chosen in the browser.
pub(crate) struct Host {
    pub(crate) gpu: Option<Gpu>,
    pub(crate) file_dialog: Option<Arc<dyn SystemDialog>>,
}

/// The whole modeler. It needs no window.
pub(crate) struct Modeler {
    /// Never empty.
    pub(crate) tabs: Vec<Tab>,
    current: usize,
    /// The id of the latest tab.
    serial: u64,
    pub(crate) workers: Workers,
    host: Host,
    console: Console,
    /// What was clicked in the last frame.
    asked: Vec<Action>,
    /// The first is shown.
    dialogs: VecDeque<Dialog>,
    pub(crate) preferences: Preferences,
    /// The preferences as they are on disk, and their file.
    stored: (Preferences, PathBuf),
    recovery: Recovery,
    /// The window closes once every changed document has been dealt with.
    quitting: bool,
    window_title: String,
    pacer: pacing::Pacer,
}

impl Modeler {
    /// Opens the files, or else the first demo. `state` is the folder for preferences and recovery copies.
    pub(crate) fn new(ctx: &Context, host: Host, state: &Path, files: &[PathBuf], options: ReadOptions) -> Self {
        theme::install(ctx);
        let preferences_file = state.join("preferences.txt");
        let preferences = Preferences::load(&preferences_file);
        ctx.set_theme(preferences.theme);
        let (recovery, abandoned) = Recovery::start(&state.join("recovery"));
        let mut modeler = Self {
            tabs: Vec::new(),
            current: 0,
            serial: 0,
            workers: Workers::new(ctx),
            host,
            console: Console::default(),
            asked: Vec::new(),
            dialogs: (!abandoned.is_empty()).then_some(Dialog::Recover(abandoned)).into_iter().collect(),
            stored: (preferences.clone(), preferences_file),
            preferences,
            recovery,
            quitting: false,
            window_title: String::new(),
            pacer: pacing::Pacer::default(),
        };
        files.iter().for_each(|file| modeler.open(file, options));
        if files.is_empty() {
            modeler.open_demo(&diedro_assets::WELCOME);
        }
        modeler
    }

    pub(crate) fn tab(&self) -> &Tab {
        &self.tabs[self.current]
    }

    pub(crate) fn tab_mut(&mut self) -> &mut Tab {
        &mut self.tabs[self.current]
    }

    /// One frame.
    pub(crate) fn show(&mut self, ui: &mut Ui) {
        let ctx = ui.ctx().clone();
        self.take_input(&ctx);
        self.tend_documents();

        let tab = &mut self.tabs[self.current];
        self.preferences.switches.picture.theme = if ui.visuals().dark_mode { Theme::Dark } else { Theme::Light };
        tab.editor.switches = self.preferences.switches;
        tab.tools.change(&mut tab.editor, registry::tool_for);
        tab.editor.begin_frame(ctx.input(|input| input.pointer.primary_down() || input.pointer.primary_released()));
        tab.tools.tool.update(&mut tab.editor);
        let selection = tab.editor.selection.version();
        self.lay_out(ui);
        self.preferences.switches = self.tab().editor.switches;
        if selection != self.tab().editor.selection.version() {
            ctx.request_repaint();
        }

        self.show_dialog(&ctx);
        self.store_preferences(&ctx);
        self.name_window(&ctx);
    }

    fn store_preferences(&mut self, ctx: &Context) {
        if self.stored.0 != self.preferences {
            self.stored.0 = self.preferences.clone();
            ctx.set_theme(self.preferences.theme);
            ctx.request_repaint();
            // The modeler works as well without them.
            self.preferences.save(&self.stored.1).ok();
        }
    }

    fn name_window(&mut self, ctx: &Context) {
        let title = format!("{}{} - Diedro", self.tab().title, if self.tab().is_changed() { "*" } else { "" });
        if self.window_title != title {
            self.window_title.clone_from(&title);
            ctx.send_viewport_cmd(ViewportCommand::Title(title));
        }
    }
}

impl eframe::App for Modeler {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }

    fn raw_input_hook(&mut self, ctx: &Context, input: &mut egui::RawInput) {
        if self.pacer.pace(&mut input.events) {
            ctx.request_repaint();
        }
    }
}
