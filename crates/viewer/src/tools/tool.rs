//! What a tool is: its description for the application, and what it does in a frame.

use diedro_document::Command;
use diedro_render::Element;
use egui::Ui;

use crate::editor::{Editor, Ending};
use crate::look::caption::Caption;
use crate::look::icons::Icon;
use crate::views::ViewInput;

/// All that the toolbar, the menus, the keys, the help and the history know of a tool. Each is a `static`.
pub(crate) struct ToolKind {
    pub(crate) caption: Caption,
    /// The commands that it writes, the usual one first. Their steps in the history have its icon.
    pub(crate) commands: &'static [&'static str],
    pub(crate) needs: Needs,
    pub(crate) start: Start,
}

/// Makes a tool of a kind. One that has done all its work at once gives none, and the current tool stays.
type Start = fn(&'static ToolKind, &mut Editor) -> Option<Box<dyn Tool>>;

/// Gives a step its icon. The application has this function, as only it knows every tool.
pub(crate) type StepIcon = fn(&Command) -> Icon;

impl ToolKind {
    /// The command that it usually writes.
    pub(crate) fn command(&self) -> &'static str {
        self.commands.first().copied().unwrap_or_default()
    }
}

impl PartialEq for ToolKind {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// What a document must have before a tool can start.
#[derive(Clone, Copy)]
pub(crate) enum Needs {
    Nothing,
    Solid,
    TwoSolids,
    SelectedSolid,
}

impl Needs {
    /// What the user should do first, if anything.
    pub(crate) fn obstacle(self, editor: &Editor) -> Option<&'static str> {
        let solids = editor.document().bodies().len();
        let is_selected = || editor.selection.items().iter().any(|item| item.element == Element::Solid);
        match self {
            Self::Nothing => None,
            Self::Solid => (solids == 0).then_some("Add a solid first."),
            Self::TwoSolids => (solids < 2).then_some("This needs two solids. Add another first."),
            Self::SelectedSolid => (!is_selected()).then_some("Select a solid first."),
        }
    }
}

/// A document has one tool at a time. In each frame it is updated, shows its panel, and then visits each view.
///
/// A tool changes the document only through [`Editor::run`], draws through [`Editor::marks`] or the view's painter,
/// and ends with [`Editor::back_to_model`].
pub(crate) trait Tool {
    /// What to do next, for the status bar.
    fn hint(&self, editor: &Editor) -> String;

    /// The top of the right panel.
    fn panel(&mut self, ui: &mut Ui, editor: &mut Editor);

    /// Handles the pointer in one view. [`ViewInput::select`] gives the usual selection.
    fn view(&mut self, view: &ViewInput, editor: &mut Editor);

    /// Comes first in every frame.
    fn update(&mut self, _editor: &mut Editor) {}

    /// A script has ended, whoever ran it. The document and the selection are up to date.
    fn edited(&mut self, _editor: &mut Editor, _ending: &Ending) {}

    /// Esc was pressed.
    fn escape(&mut self, editor: &mut Editor) {
        editor.back_to_model();
    }

    /// Another tool is taking over or the document is being saved, so a value that is being typed should count.
    fn settle(&mut self, _editor: &mut Editor) {}

    /// Whether the properties of the selection follow its panel.
    fn shows_properties(&self) -> bool {
        true
    }

    /// Whether a digit starts its first field, and so does not change what clicks select.
    fn takes_numbers(&self) -> bool {
        true
    }

    /// Whether a plain click in the list of solids adds to the selection.
    fn gathers_solids(&self) -> bool {
        false
    }

    /// The tool as a workspace, if it is one.
    fn workspace(&mut self) -> Option<&mut dyn Workspace> {
        None
    }
}

/// A tool that also has the toolbar and the left panel. The keys of the modelling tools are free for it to use.
pub(crate) trait Workspace {
    /// The toolbar, after Undo and Redo. Its buttons are [`tool_button`](crate::look::widgets::tool_button)s.
    fn toolbar(&mut self, ui: &mut Ui, editor: &mut Editor);

    /// Fills the left panel. Returns false to leave it to the usual lists instead.
    fn side_panel(&mut self, _ui: &mut Ui, _editor: &mut Editor) -> bool {
        false
    }
}
