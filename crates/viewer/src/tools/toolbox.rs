//! A document's current tool, and the change from one to the next.

use super::tool::{Tool, ToolKind};
use crate::editor::{Editor, Focus};
use crate::look::caption::Control;

/// A tool, with the kind whose button shows as chosen meanwhile.
pub(crate) type Held = (Option<&'static ToolKind>, Box<dyn Tool>);

/// Holds the current tool.
pub(crate) struct Toolbox {
    pub(crate) tool: Box<dyn Tool>,
    kind: Option<&'static ToolKind>,
    in_workspace: bool,
    next: Option<Held>,
}

impl Toolbox {
    pub(crate) fn new(tool: Box<dyn Tool>) -> Self {
        Self { tool, kind: None, in_workspace: false, next: None }
    }

    /// The current tool's kind, unless it has no button.
    pub(crate) fn kind(&self) -> Option<&'static ToolKind> {
        self.kind
    }

    /// Whether the current tool is a workspace, which has its own buttons and keys.
    pub(crate) fn in_workspace(&self) -> bool {
        self.in_workspace
    }

    /// The button of a modelling tool, as things stand.
    pub(crate) fn control(&self, kind: &ToolKind, editor: &Editor) -> Control {
        let elsewhere = self.in_workspace.then_some("Go back to modelling first.");
        let obstacle = elsewhere.or_else(|| kind.needs.obstacle(editor));
        Control { caption: kind.caption, obstacle, chosen: self.kind == Some(kind) }
    }

    /// Starts a tool from the next frame on, or leaves it if it is the current one.
    pub(crate) fn toggle(&mut self, kind: &'static ToolKind, editor: &mut Editor) {
        if self.kind == Some(kind) {
            editor.back_to_model();
        } else if let Some(tool) = (kind.start)(kind, editor) {
            // Of a tool and a focus, the one asked for last counts.
            editor.take_next_focus();
            self.next = Some((Some(kind), tool));
            editor.workers.wake();
        }
    }

    /// Lets the tool that was asked for take over, or the one that `tool_for` gives for a new focus.
    pub(crate) fn change(&mut self, editor: &mut Editor, tool_for: fn(&Focus, &Editor) -> Option<Held>) {
        let started = self.next.take().map(|held| (held, Focus::Model));
        let opened = editor.take_next_focus().and_then(|focus| Some((tool_for(&focus, editor)?, focus)));
        if let Some(((kind, tool), focus)) = opened.or(started) {
            std::mem::replace(&mut self.tool, tool).settle(editor);
            (self.kind, self.in_workspace, editor.focus) = (kind, self.tool.workspace().is_some(), focus);
        }
    }
}
