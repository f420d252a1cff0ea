//! Everything that a menu, a toolbar button or a key can ask for, with its caption and its state.

use diedro_render::{ElementKind, Mode, View};
use egui::{Context, Event, Key};

use super::registry::{Group, TOOLS, WORKSPACES};
use crate::editor::Editor;
use crate::look::caption::{CTRL, CTRL_SHIFT, Caption, Control, PLAIN};
use crate::look::icons;
use crate::panels::{inspect, section};
use crate::tools::{Needs, ToolKind, Toolbox};

/// A request to the application.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Action {
    New,
    Open,
    /// The recent file at this place in the list.
    OpenRecent(usize),
    /// The demo at this place in the list.
    OpenDemo(usize),
    Save,
    SaveAs,
    Import,
    Export,
    ExportScript,
    ShowTab(usize),
    NextTab,
    CloseTab(usize),
    Close,
    Quit,
    Undo,
    Redo,
    SelectAll,
    CopyFigures,
    Pick(ElementKind),
    Draw(Mode),
    /// One view alone, or all four.
    Show(Option<View>),
    Fit,
    ResetViews,
    Section,
    Console,
    Shortcuts,
    About,
    /// Starts a modelling tool, or leaves it.
    Tool(&'static ToolKind),
    /// Enters a workspace, or leaves it.
    Workspace(&'static ToolKind),
    /// Leaves any tool or workspace.
    Modelling,
}

/// The actions that have keys, under the headings of the help.
pub(crate) fn keyed() -> [(&'static str, Vec<Action>); 6] {
    use Action::*;
    let tools = TOOLS.iter().filter(|(group, _)| *group != Group::Edit).map(|&(_, kind)| Tool(kind));
    let tools = tools.chain(WORKSPACES.iter().map(|&kind| Workspace(kind)));
    let views = View::ALL.map(|view| Show(Some(view)));
    let mut headings = [
        ("Clicks select", PICK.into()),
        ("Tools", tools.collect()),
        ("Edit", [&[Undo, Redo], &*self::tools(Group::Edit), &[SelectAll, CopyFigures, Console]].concat()),
        ("Views", [&views[..], &[Show(None), Fit, ResetViews, Section]].concat()),
        ("Files", vec![New, Open, Save, SaveAs, Import, Export, NextTab, Close]),
        ("Application", vec![Quit, Shortcuts]),
    ];
    headings.iter_mut().for_each(|(_, actions)| actions.retain(|action| !action.caption().keys.is_empty()));
    headings
}

/// The tools of a group.
pub(crate) fn tools(group: Group) -> Vec<Action> {
    TOOLS.iter().filter(|tool| tool.0 == group).map(|tool| Action::Tool(tool.1)).collect()
}

pub(crate) const PICK: [Action; 4] = [
    Action::Pick(ElementKind::Solid),
    Action::Pick(ElementKind::Face),
    Action::Pick(ElementKind::Edge),
    Action::Pick(ElementKind::Vertex),
];

impl Action {
    pub(crate) fn caption(self) -> Caption {
        let (new, plain) = (Caption::new, Caption::plain);
        match self {
            Self::New => new("New", icons::PLUS, "Start an empty document.").keys(&[(CTRL, Key::N)]),
            Self::Open | Self::OpenRecent(_) | Self::OpenDemo(_) => plain("Open…").keys(&[(CTRL, Key::O)]),
            Self::Save => plain("Save").keys(&[(CTRL, Key::S)]),
            Self::SaveAs => plain("Save as…").keys(&[(CTRL_SHIFT, Key::S)]),
            Self::Import => plain("Import…").keys(&[(CTRL, Key::I)]),
            Self::Export => plain("Export…").keys(&[(CTRL, Key::E)]),
            Self::ExportScript => plain("Export history as a script…"),
            Self::ShowTab(_) | Self::NextTab => plain("Next document").keys(&[(CTRL, Key::PageDown)]),
            Self::CloseTab(_) | Self::Close => plain("Close document").keys(&[(CTRL, Key::W)]),
            Self::Quit => plain("Quit").keys(&[(CTRL, Key::Q)]),
            Self::Undo => new("Undo", icons::UNDO, "Take back the last change.").keys(&[(CTRL, Key::Z)]),
            Self::Redo => {
                new("Redo", icons::REDO, "Make the change again.").keys(&[(CTRL, Key::Y), (CTRL_SHIFT, Key::Z)])
            }
            Self::SelectAll => plain("Select all solids").keys(&[(CTRL, Key::A)]),
            Self::CopyFigures => inspect::COPY,
            Self::Pick(kind) => match kind {
                ElementKind::Solid => {
                    new("Solid", icons::SOLID, "Clicks select whole solids.").keys(&[(PLAIN, Key::Num1)])
                }
                ElementKind::Face => new("Face", icons::FACE, "Clicks select faces.").keys(&[(PLAIN, Key::Num2)]),
                ElementKind::Edge => new("Edge", icons::EDGE, "Clicks select edges.").keys(&[(PLAIN, Key::Num3)]),
                ElementKind::Vertex => {
                    new("Vertex", icons::VERTEX, "Clicks select vertices.").keys(&[(PLAIN, Key::Num4)])
                }
            },
            Self::Draw(mode @ Mode::Shaded) => new(mode.name(), icons::SOLID, "Coloured faces and their edges."),
            Self::Draw(mode @ Mode::Wireframe) => new(mode.name(), icons::WIREFRAME, "Every edge, and no faces."),
            Self::Draw(mode @ Mode::HiddenLine) => new(mode.name(), icons::HIDDEN_LINE, "The visible edges only."),
            Self::Show(Some(view)) => plain(view.name()).keys(match view {
                View::Top => &[(PLAIN, Key::F1)],
                View::Front => &[(PLAIN, Key::F2)],
                View::Side => &[(PLAIN, Key::F3)],
                View::Perspective => &[(PLAIN, Key::F4)],
            }),
            Self::Show(None) => plain("All four views").keys(&[(PLAIN, Key::F5)]),
            Self::Fit => new("Fit", icons::FIT, "Fill the views with the model.").keys(&[(PLAIN, Key::F)]),
            Self::ResetViews => plain("Reset the views").keys(&[(PLAIN, Key::Home)]),
            Self::Section => section::SECTION,
            Self::Console => plain("Type a command").keys(&[(CTRL, Key::K)]),
            Self::Shortcuts => plain("Mouse and keys").keys(&[(PLAIN, Key::Questionmark)]),
            Self::About => plain("About Diedro"),
            Self::Tool(kind) | Self::Workspace(kind) => kind.caption,
            Self::Modelling => new("Modelling", icons::SOLID, "Make and change solids."),
        }
    }

    /// Its button, as things stand.
    pub(crate) fn control(self, editor: &Editor, tools: &Toolbox) -> Control {
        let (document, is_idle) = (editor.document(), !editor.is_busy());
        let obstacle = match self {
            Self::Tool(kind) => return tools.control(kind, editor),
            Self::Workspace(kind) => kind.needs.obstacle(editor),
            Self::Undo if is_idle && !document.can_undo() => Some("There is nothing to undo."),
            Self::Redo if is_idle && !document.can_redo() => Some("There is nothing to redo."),
            Self::Export | Self::CopyFigures => Needs::Solid.obstacle(editor),
            _ => None,
        };
        let chosen = match self {
            Self::Pick(kind) => editor.selection.kind() == kind,
            Self::Draw(mode) => editor.switches.picture.mode == mode,
            Self::Show(view) => editor.cameras.single == view,
            Self::Section => editor.section.is_some(),
            Self::Workspace(kind) => tools.kind() == Some(kind),
            Self::Modelling => tools.kind().is_none_or(|kind| !WORKSPACES.contains(&kind)),
            _ => false,
        };
        Control { caption: self.caption(), obstacle, chosen }
    }

    /// Whether its key works while a text field has the keyboard.
    pub(crate) fn overrides_typing(self) -> bool {
        use Action::*;
        matches!(self, New | Open | Save | SaveAs | Export | NextTab | Close | Quit | Console | Show(_))
    }

    /// Takes from this frame's input the keys of the actions that `wanted` accepts.
    pub(crate) fn pressed(ctx: &Context, wanted: impl Fn(Self) -> bool) -> Vec<Self> {
        let actions = keyed().into_iter().flat_map(|(_, actions)| actions).filter(|&action| wanted(action));
        let mut keys: Vec<_> =
            actions.flat_map(|action| action.caption().keys.iter().map(move |&key| (action, key))).collect();
        // A key without Shift would also take the same key with it.
        keys.sort_by_key(|(_, (modifiers, _))| !modifiers.shift);
        ctx.input_mut(|input| {
            // The system's copy key arrives as an event of its own.
            let copy = (input.events.contains(&Event::Copy) && wanted(Self::CopyFigures)).then_some(Self::CopyFigures);
            keys.retain(|&(_, (modifiers, key))| input.consume_key(modifiers, key));
            keys.into_iter().map(|(action, _)| action).chain(copy).collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_is_given_twice() {
        let mut taken = Vec::new();
        for caption in keyed().into_iter().flat_map(|(_, actions)| actions).map(Action::caption) {
            assert!(caption.keys.iter().all(|key| !taken.contains(key)), "the key of {} is taken", caption.label);
            taken.extend(caption.keys.iter().copied());
        }
    }

    #[test]
    fn every_tool_writes_known_commands_of_its_own() {
        let mut seen = std::collections::BTreeSet::new();
        for command in TOOLS.iter().flat_map(|(_, kind)| kind.commands) {
            assert!(diedro_document::Spec::find(command).is_some() && seen.insert(command), "{command}");
        }
    }
}
