//! The toolbar of large buttons.

use egui::{Popup, ScrollArea, Ui};

use super::Controls;
use crate::app::actions::{Action, tools};
use crate::app::registry::Group;
use crate::look::icons;
use crate::look::widgets::{divider, list_row, tool_button};

/// Undo and redo, then the modelling tools or the buttons of a workspace.
pub(crate) fn show(ui: &mut Ui, controls: &mut Controls<'_>) {
    ScrollArea::horizontal().show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            controls.buttons(ui, &[Action::Undo, Action::Redo], tool_button);
            divider(ui);
            match controls.tools.tool.workspace() {
                Some(workspace) => workspace.toolbar(ui, controls.editor),
                None => modelling_tools(ui, controls),
            }
        });
    });
}

fn modelling_tools(ui: &mut Ui, controls: &mut Controls<'_>) {
    for group in [Group::Create, Group::Arrange, Group::Combine] {
        controls.buttons(ui, &tools(group), tool_button);
        divider(ui);
    }
    controls.buttons(ui, &tools(Group::Modify), tool_button);
    let more = tools(Group::More);
    let chosen = more.iter().any(|&action| controls.of(action).chosen);
    Popup::menu(&tool_button(ui, icons::MORE, "More", chosen)).show(|ui| {
        ui.set_width(150.0);
        controls.buttons(ui, &more, list_row);
    });
    divider(ui);
    controls.buttons(ui, &tools(Group::Edit), tool_button);
}
