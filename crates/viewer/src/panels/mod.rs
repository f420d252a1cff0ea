//! The panels beside and below the views.

mod appearance;
pub(crate) mod console;
pub(crate) mod history;
pub(crate) mod inspect;
pub(crate) mod notice;
pub(crate) mod outliner;
pub(crate) mod section;
pub(crate) mod sketches;

use egui::Ui;

use crate::editor::Editor;
use crate::tools::Toolbox;

/// A part of the column at the left or the right of the views. Each document has its own.
pub(crate) trait Panel {
    /// Shows it below the panel before it, if it has anything to show.
    fn show(&mut self, ui: &mut Ui, editor: &mut Editor, tools: &mut Toolbox);
}
