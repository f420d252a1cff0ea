//! The panels beside and below the views.

pub(crate) mod appearance;
pub(crate) mod console;
pub(crate) mod guide;
pub(crate) mod history;
pub(crate) mod notice;
mod outliner;

use egui::Ui;

use crate::editor::Editor;

/// The left panel: the solids above the history.
pub(crate) fn structure(ui: &mut Ui, editor: &mut Editor) {
    outliner::show(ui, editor, ui.available_height() * 0.4);
    crate::sketcher::list(ui, editor);
    ui.add_space(4.0);
    ui.separator();
    history::show(ui, editor);
}
