//! The menus.

use std::path::PathBuf;

use diedro_render::{Mode, View};
use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{PopupCloseBehavior, Ui};

use super::Controls;
use crate::app::actions::{Action, tools};
use crate::app::files::{self, Preferences, THEMES};
use crate::app::registry::Group;
use crate::editor::Switches;
use crate::look::widgets;

const WIDTH: f32 = 210.0;

pub(crate) fn show(ui: &mut Ui, controls: &mut Controls<'_>, preferences: &mut Preferences) {
    use Action::*;
    menu(ui, "File", |ui| {
        controls.menu_items(ui, &[&[New, Open]]);
        recent_files(ui, controls, &preferences.recent);
        ui.separator();
        controls.menu_items(ui, &[&[Save, SaveAs], &[Import, Export, ExportScript], &[Close, Quit]]);
    });
    menu(ui, "Edit", |ui| {
        controls.menu_items(ui, &[&[Undo, Redo], &tools(Group::Edit), &[SelectAll, CopyFigures], &[Console]]);
    });
    let groups = [Group::Arrange, Group::Combine, Group::Modify, Group::More].map(tools);
    menu(ui, "Tools", |ui| controls.menu_items(ui, &groups.each_ref().map(Vec::as_slice)));
    menu(ui, "View", |ui| {
        let views = View::ALL.map(|view| Show(Some(view)));
        controls.menu_items(
            ui,
            &[&[&views[..], &[Show(None)]].concat(), &[Fit, ResetViews, Section], &Mode::ALL.map(Draw)],
        );
        ui.separator();
        ui.menu_button("Picture", |ui| picture_switches(ui, &mut controls.editor.switches));
        ui.menu_button("Theme", |ui| {
            for (theme, name) in THEMES {
                ui.radio_value(&mut preferences.theme, theme, name);
            }
        });
        ui.menu_button("Interface size", egui::gui_zoom::zoom_menu_buttons);
        ui.checkbox(&mut controls.editor.switches.console, "Console");
    });
    menu(ui, "Demos", |ui| {
        for (index, demo) in files::demos().enumerate() {
            if index == diedro_assets::DEMOS.len() {
                ui.separator();
            }
            if ui.button(demo.title).clicked() {
                controls.ask(OpenDemo(index));
            }
        }
    });
    menu(ui, "Help", |ui| controls.menu_items(ui, &[&[Shortcuts, About]]));
}

fn menu(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    MenuButton::new(title).config(MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClick)).ui(ui, |ui| {
        ui.set_min_width(WIDTH);
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().button_padding.x = 8.0;
        contents(ui);
    });
}

fn recent_files(ui: &mut Ui, controls: &mut Controls<'_>, recent: &[PathBuf]) {
    ui.menu_button("Open recent", |ui| {
        ui.set_min_width(160.0);
        if recent.is_empty() {
            widgets::note(ui, "No files yet.");
        }
        for (index, path) in recent.iter().enumerate() {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if ui.button(name).on_hover_text(path.display().to_string()).clicked() {
                controls.ask(Action::OpenRecent(index));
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
