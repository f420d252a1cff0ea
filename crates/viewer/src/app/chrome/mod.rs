//! The bars around the work: menus, tabs, toolbar, view bar and status bar, with the guide and the help.

pub(crate) mod guide;
pub(crate) mod help;
pub(crate) mod menus;
pub(crate) mod status;
pub(crate) mod tabs;
pub(crate) mod toolbar;
pub(crate) mod view_bar;

use egui::Ui;

use super::actions::Action;
use crate::editor::Editor;
use crate::look::caption::{Control, Widget};
use crate::tools::Toolbox;

/// Shows actions as they stand for the current document, and collects those that are clicked.
pub(crate) struct Controls<'a> {
    pub(crate) editor: &'a mut Editor,
    pub(crate) tools: &'a mut Toolbox,
    pub(crate) asked: &'a mut Vec<Action>,
}

impl Controls<'_> {
    /// Has the action carried out in the next frame.
    pub(crate) fn ask(&mut self, action: Action) {
        self.asked.push(action);
        self.editor.workers.wake();
    }

    fn of(&self, action: Action) -> Control {
        action.control(self.editor, self.tools)
    }

    /// A button for each action.
    pub(crate) fn buttons(&mut self, ui: &mut Ui, actions: &[Action], widget: Widget) {
        for &action in actions {
            if self.of(action).button(ui, widget) {
                self.ask(action);
            }
        }
    }

    /// A line of a menu for each action, and a rule between the groups.
    fn menu_items(&mut self, ui: &mut Ui, groups: &[&[Action]]) {
        for (index, &group) in groups.iter().enumerate() {
            if index > 0 {
                ui.separator();
            }
            for &action in group {
                if self.of(action).menu_item(ui) {
                    self.ask(action);
                }
            }
        }
    }
}
