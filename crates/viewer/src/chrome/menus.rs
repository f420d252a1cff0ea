//! The menus.

use std::path::PathBuf;

use diedro_render::{Mode, View};
use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{PopupCloseBehavior, Ui};

use super::menu_items;
use crate::actions::{self, Action};
use crate::editor::Editor;
use crate::files::{Preferences, Switches, THEMES};
use crate::look::widgets;

const WIDTH: f32 = 210.0;

pub(crate) fn show(ui: &mut Ui, editor: &mut Editor, preferences: &mut Preferences) {
    use Action::*;
    menu(ui, "File", |ui| {
        menu_items(ui, editor, &[New, Open]);
        recent_files(ui, editor, &preferences.recent);
        ui.separator();
        groups(ui, editor, &[&[Save, SaveAs], &[Import, Export, ExportScript], &[Close, Quit]]);
    });
    menu(ui, "Edit", |ui| {
        groups(ui, editor, &[&[Undo, Redo], &[Duplicate, Delete], &[SelectAll, CopyFigures], &[Console]]);
    });
    menu(ui, "Tools", |ui| groups(ui, editor, &[actions::ARRANGE, actions::COMBINE, actions::MODIFY, actions::MORE]));
    menu(ui, "View", |ui| {
        let views = View::ALL.map(|view| Show(Some(view)));
        groups(ui, editor, &[&[&views[..], &[Show(None)]].concat(), &[Fit, ResetViews, Section], &Mode::ALL.map(Draw)]);
        ui.separator();
        ui.menu_button("Picture", |ui| picture_switches(ui, &mut editor.switches));
        ui.menu_button("Theme", |ui| {
            for (theme, name) in THEMES {
                ui.radio_value(&mut preferences.theme, theme, name);
            }
        });
        ui.menu_button("Interface size", egui::gui_zoom::zoom_menu_buttons);
        ui.checkbox(&mut editor.switches.console, "Console");
    });
    menu(ui, "Demos", |ui| {
        for (index, demo) in crate::files::demos().enumerate() {
            if index == diedro_assets::DEMOS.len() {
                ui.separator();
            }
            if ui.button(demo.title).clicked() {
                editor.ask(OpenDemo(index));
            }
        }
    });
    menu(ui, "Help", |ui| menu_items(ui, editor, &[Shortcuts, About]));
}

fn menu(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    MenuButton::new(title).config(MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClick)).ui(ui, |ui| {
        ui.set_min_width(WIDTH);
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().button_padding.x = 8.0;
        contents(ui);
    });
}

fn groups(ui: &mut Ui, editor: &mut Editor, groups: &[&[Action]]) {
    for (index, group) in groups.iter().enumerate() {
        if index > 0 {
            ui.separator();
        }
        menu_items(ui, editor, group);
    }
}

fn recent_files(ui: &mut Ui, editor: &mut Editor, recent: &[PathBuf]) {
    ui.menu_button("Open recent", |ui| {
        ui.set_min_width(160.0);
        if recent.is_empty() {
            widgets::note(ui, "No files yet.");
        }
        for (index, path) in recent.iter().enumerate() {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if ui.button(name).on_hover_text(path.display().to_string()).clicked() {
                editor.ask(Action::OpenRecent(index));
            }
        }
    });
}

/// A checkbox for each switch of the picture.
pub(super) fn picture_switches(ui: &mut Ui, switches: &mut Switches) {
    for (label, on) in Switches::of_picture(&mut switches.picture) {
        ui.checkbox(on, label);
    }
}
