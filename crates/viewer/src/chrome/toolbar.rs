//! The toolbar of large buttons.

use egui::{Popup, ScrollArea, Separator, Ui, vec2};

use super::button;
use crate::actions::{self, Action};
use crate::editor::Editor;
use crate::look::{icons, widgets};
use crate::tools::Tool;

/// Undo and redo, then the modelling tools or the buttons of a workspace.
pub(crate) fn show(ui: &mut Ui, editor: &mut Editor, tool: &mut dyn Tool) {
    ScrollArea::horizontal().show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            buttons(ui, editor, &[Action::Undo, Action::Redo]);
            match tool.workspace() {
                Some(workspace) => workspace.toolbar(ui, editor),
                None => modelling_tools(ui, editor),
            }
        });
    });
}

fn modelling_tools(ui: &mut Ui, editor: &mut Editor) {
    for group in [actions::CREATE, actions::ARRANGE, actions::COMBINE] {
        buttons(ui, editor, group);
    }
    for &action in actions::MODIFY {
        button(ui, editor, action, widgets::tool_button);
    }
    let chosen = actions::MORE.iter().any(|&action| editor.is_chosen(action));
    Popup::menu(&widgets::tool_button(ui, icons::MORE, "More", chosen)).show(|ui| {
        ui.set_width(150.0);
        for &action in actions::MORE {
            button(ui, editor, action, widgets::list_row);
        }
    });
    divider(ui);
    for action in [Action::Duplicate, Action::Delete] {
        button(ui, editor, action, widgets::tool_button);
    }
}

fn buttons(ui: &mut Ui, editor: &mut Editor, group: &[Action]) {
    for &action in group {
        button(ui, editor, action, widgets::tool_button);
    }
    divider(ui);
}

/// The line between two groups of buttons.
pub(crate) fn divider(ui: &mut Ui) {
    ui.add_sized(vec2(9.0, 50.0), Separator::default().vertical().shrink(6.0));
}
