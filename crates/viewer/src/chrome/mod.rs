//! The bars around the work: menus, tabs, toolbar, view bar and status bar.

pub(crate) mod help;
pub(crate) mod menus;
pub(crate) mod status;
pub(crate) mod tabs;
pub(crate) mod toolbar;
pub(crate) mod view_bar;

use egui::{Button, Response, RichText, Ui};

use crate::actions::Action;
use crate::editor::Editor;
use crate::look::icons::Icon;
use crate::look::theme::{self, palette};

/// Makes a button for an action from one of the [widgets](crate::look::widgets), with its tooltip, and passes on a click.
pub(crate) fn button(
    ui: &mut Ui,
    editor: &mut Editor,
    action: Action,
    widget: fn(&mut Ui, Icon, &str, bool) -> Response,
) -> Response {
    let (obstacle, chosen) = (editor.obstacle(action), editor.is_chosen(action));
    let response = ui.add_enabled_ui(obstacle.is_none(), |ui| widget(ui, action.icon(), action.label(), chosen)).inner;
    if response.clicked() {
        editor.ask(action);
    }
    let tooltip = |ui: &mut Ui| {
        ui.horizontal(|ui| {
            ui.label(RichText::new(action.label()).font(theme::bold(12.5)));
            ui.label(RichText::new(action.keys(ui.ctx())).color(palette(ui).weak));
        });
        ui.label(obstacle.unwrap_or(action.tip()));
    };
    response.on_hover_ui(tooltip).on_disabled_hover_ui(tooltip)
}

/// A line of a menu for each action.
pub(crate) fn menu_items(ui: &mut Ui, editor: &mut Editor, actions: &[Action]) {
    for &action in actions {
        let item = Button::new(action.label()).shortcut_text(action.keys(ui.ctx())).selected(editor.is_chosen(action));
        let obstacle = editor.obstacle(action);
        if ui.add_enabled(obstacle.is_none(), item).on_disabled_hover_text(obstacle.unwrap_or_default()).clicked() {
            editor.ask(action);
        }
    }
}
