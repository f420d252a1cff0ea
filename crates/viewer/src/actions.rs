//! Everything that a menu, a toolbar button or a key can ask for, with its label, icon and shortcut.

use diedro_render::{ElementKind, Mode, View};
use egui::{Context, Event, Key, KeyboardShortcut, Modifiers};

use crate::look::icons::{self, Icon};

/// A request to the application.
#[derive(Clone, Copy, Debug, PartialEq)]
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
    Duplicate,
    Delete,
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
    Select,
    EditStep,
    Box,
    Cylinder,
    Cone,
    Tube,
    Sphere,
    Torus,
    Sketch,
    Move,
    Rotate,
    Scale,
    Union,
    Subtract,
    Intersect,
    Push,
    Chamfer,
    Fillet,
    Cut,
    Mirror,
    LinearPattern,
    CircularPattern,
    Hull,
    Separate,
    Workbench,
}

/// The tools that make a solid from nothing.
pub(crate) const CREATE: &[Action] =
    &[Action::Box, Action::Cylinder, Action::Cone, Action::Tube, Action::Sphere, Action::Torus, Action::Sketch];
pub(crate) const ARRANGE: &[Action] = &[Action::Move, Action::Rotate, Action::Scale];
pub(crate) const COMBINE: &[Action] = &[Action::Union, Action::Subtract, Action::Intersect];
pub(crate) const MODIFY: &[Action] = &[Action::Push, Action::Chamfer, Action::Fillet, Action::Cut];
/// The tools that have no button of their own in the toolbar.
pub(crate) const MORE: &[Action] =
    &[Action::Mirror, Action::LinearPattern, Action::CircularPattern, Action::Hull, Action::Separate];
/// The workspaces, which are chosen at the right of the menu bar.
pub(crate) const WORKSPACES: &[Action] = &[Action::Select, Action::Workbench];
pub(crate) const PICK: [Action; 4] = [
    Action::Pick(ElementKind::Solid),
    Action::Pick(ElementKind::Face),
    Action::Pick(ElementKind::Edge),
    Action::Pick(ElementKind::Vertex),
];

const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = CTRL.plus(Modifiers::SHIFT);
const PLAIN: Modifiers = Modifiers::NONE;

/// An action's first key is the one that menus show. A key with Shift comes before the same key without.
pub(crate) const SHORTCUTS: &[(Action, Modifiers, Key)] = &[
    (Action::New, CTRL, Key::N),
    (Action::Open, CTRL, Key::O),
    (Action::SaveAs, CTRL_SHIFT, Key::S),
    (Action::Save, CTRL, Key::S),
    (Action::Import, CTRL, Key::I),
    (Action::Export, CTRL, Key::E),
    (Action::NextTab, CTRL, Key::PageDown),
    (Action::Close, CTRL, Key::W),
    (Action::Quit, CTRL, Key::Q),
    (Action::Redo, CTRL, Key::Y),
    (Action::Redo, CTRL_SHIFT, Key::Z),
    (Action::Undo, CTRL, Key::Z),
    (Action::Duplicate, CTRL, Key::D),
    (Action::Delete, PLAIN, Key::Delete),
    (Action::Delete, PLAIN, Key::Backspace),
    (Action::SelectAll, CTRL, Key::A),
    (Action::CopyFigures, CTRL, Key::C),
    (Action::Console, CTRL, Key::K),
    (Action::Shortcuts, PLAIN, Key::Questionmark),
    (PICK[0], PLAIN, Key::Num1),
    (PICK[1], PLAIN, Key::Num2),
    (PICK[2], PLAIN, Key::Num3),
    (PICK[3], PLAIN, Key::Num4),
    (Action::Show(Some(View::Top)), PLAIN, Key::F1),
    (Action::Show(Some(View::Front)), PLAIN, Key::F2),
    (Action::Show(Some(View::Side)), PLAIN, Key::F3),
    (Action::Show(Some(View::Perspective)), PLAIN, Key::F4),
    (Action::Show(None), PLAIN, Key::F5),
    (Action::Fit, PLAIN, Key::F),
    (Action::ResetViews, PLAIN, Key::Home),
    (Action::Section, PLAIN, Key::X),
    (Action::Box, PLAIN, Key::B),
    (Action::Cylinder, PLAIN, Key::C),
    (Action::Sketch, PLAIN, Key::K),
    (Action::Move, PLAIN, Key::M),
    (Action::Rotate, PLAIN, Key::R),
    (Action::Scale, PLAIN, Key::S),
    (Action::Union, PLAIN, Key::U),
    (Action::Subtract, PLAIN, Key::D),
    (Action::Intersect, PLAIN, Key::I),
    (Action::Push, PLAIN, Key::P),
];

impl Action {
    /// Its label, its icon and a sentence on what it does.
    fn about(self) -> (&'static str, Icon, &'static str) {
        let plain = |label| (label, icons::STEP, "");
        match self {
            Self::New => ("New", icons::PLUS, "Start an empty document."),
            Self::Open | Self::OpenRecent(_) | Self::OpenDemo(_) => plain("Open…"),
            Self::Save => plain("Save"),
            Self::SaveAs => plain("Save as…"),
            Self::Import => plain("Import…"),
            Self::Export => plain("Export…"),
            Self::ExportScript => plain("Export history as a script…"),
            Self::ShowTab(_) | Self::NextTab => plain("Next document"),
            Self::CloseTab(_) | Self::Close => plain("Close document"),
            Self::Quit => plain("Quit"),
            Self::Undo => ("Undo", icons::UNDO, "Take back the last change."),
            Self::Redo => ("Redo", icons::REDO, "Make the change again."),
            Self::Duplicate => ("Duplicate", icons::DUPLICATE, "Put a copy beside the selected solids."),
            Self::Delete => ("Delete", icons::DELETE, "Remove the selected solids."),
            Self::SelectAll => plain("Select all solids"),
            Self::CopyFigures => ("Copy properties", icons::DUPLICATE, "Copy every figure of the selection."),
            Self::Pick(ElementKind::Solid) => ("Solid", icons::SOLID, "Clicks select whole solids."),
            Self::Pick(ElementKind::Face) => ("Face", icons::FACE, "Clicks select faces."),
            Self::Pick(ElementKind::Edge) => ("Edge", icons::EDGE, "Clicks select edges."),
            Self::Pick(ElementKind::Vertex) => ("Vertex", icons::VERTEX, "Clicks select vertices."),
            Self::Draw(mode @ Mode::Shaded) => (mode.name(), icons::SOLID, "Coloured faces and their edges."),
            Self::Draw(mode @ Mode::Wireframe) => (mode.name(), icons::WIREFRAME, "Every edge, and no faces."),
            Self::Draw(mode @ Mode::HiddenLine) => (mode.name(), icons::HIDDEN_LINE, "The visible edges only."),
            Self::Show(Some(view)) => plain(view.name()),
            Self::Show(None) => plain("All four views"),
            Self::Fit => ("Fit", icons::FIT, "Fill the views with the model."),
            Self::ResetViews => plain("Reset the views"),
            Self::Section => ("Section", icons::SECTION, "Look inside, without changing the model."),
            Self::Console => plain("Type a command"),
            Self::Shortcuts => plain("Mouse and keys"),
            Self::About => plain("About Diedro"),
            Self::Select | Self::EditStep => ("Modelling", icons::SOLID, "Make and change solids."),
            Self::Workbench => ("Topology", crate::workbench::ICON, "Euler operators, and the structure at work."),
            Self::Box => ("Box", icons::BOX, PLACE),
            Self::Cylinder => ("Cylinder", icons::CYLINDER, PLACE),
            Self::Cone => ("Cone", icons::CONE, PLACE),
            Self::Tube => ("Tube", icons::TUBE, PLACE),
            Self::Sphere => ("Sphere", icons::SPHERE, PLACE),
            Self::Torus => ("Torus", icons::TORUS, PLACE),
            Self::Sketch => ("Sketch", icons::SKETCH, "Draw on a plane or a face, then extrude or revolve it."),
            Self::Move => ("Move", icons::MOVE, "Move solids, an edge or a vertex, by dragging or by numbers."),
            Self::Rotate => ("Rotate", icons::ROTATE, "Turn solids, by dragging or by numbers."),
            Self::Scale => ("Scale", icons::SCALE, "Resize solids, by dragging or by numbers."),
            Self::Union => ("Union", icons::UNION, "Join solids into one."),
            Self::Subtract => ("Subtract", icons::SUBTRACT, "Cut solids out of the one selected first."),
            Self::Intersect => ("Intersect", icons::INTERSECT, "Keep only what the solids share."),
            Self::Push => ("Push/pull", icons::PUSH, "Drag a face in or out."),
            Self::Chamfer => ("Chamfer", icons::CHAMFER, "Bevel edges."),
            Self::Fillet => ("Fillet", icons::FILLET, "Round edges."),
            Self::Cut => ("Cut", icons::CUT, "Cut a solid by a plane, keeping one side or both."),
            Self::Mirror => ("Mirror", icons::MIRROR, "Reflect solids in a plane."),
            Self::LinearPattern => ("Linear pattern", icons::ROW, "Repeat a solid along a line."),
            Self::CircularPattern => ("Circular pattern", icons::RING, "Repeat a solid around an axis."),
            Self::Hull => ("Convex hull", icons::HULL, "Wrap solids in the smallest convex one."),
            Self::Separate => ("Separate", icons::SEPARATE, "Make a solid of each lump."),
        }
    }

    pub(crate) fn label(self) -> &'static str {
        self.about().0
    }

    pub(crate) fn icon(self) -> Icon {
        self.about().1
    }

    /// A sentence on what it does, which may be empty.
    pub(crate) fn tip(self) -> &'static str {
        self.about().2
    }

    /// Its key in words, which is empty if it has none.
    pub(crate) fn keys(self, ctx: &Context) -> String {
        let found = SHORTCUTS.iter().find(|shortcut| shortcut.0 == self);
        found.map_or_else(String::new, |&(_, modifiers, key)| match key {
            Key::Questionmark => "?".into(),
            _ => ctx.format_shortcut(&KeyboardShortcut::new(modifiers, key)),
        })
    }

    /// Whether it starts a modelling tool or works on solids as wholes.
    pub(crate) fn is_modelling(self) -> bool {
        [CREATE, ARRANGE, COMBINE, MODIFY, MORE, &[Self::Duplicate, Self::Delete]].concat().contains(&self)
    }

    /// Whether its key works while a text field has the keyboard.
    pub(crate) fn overrides_typing(self) -> bool {
        use Action::*;
        matches!(self, New | Open | Save | SaveAs | Export | NextTab | Close | Quit | Console | Show(_))
    }

    /// Takes from this frame's input the keys of the actions that `wanted` accepts.
    pub(crate) fn pressed(ctx: &Context, wanted: impl Fn(Self) -> bool) -> Vec<Self> {
        ctx.input_mut(|input| {
            // The system's copy key arrives as an event of its own.
            let copy = (input.events.contains(&Event::Copy) && wanted(Self::CopyFigures)).then_some(Self::CopyFigures);
            let keys = SHORTCUTS
                .iter()
                .filter(|&&(action, modifiers, key)| wanted(action) && input.consume_key(modifiers, key));
            keys.map(|shortcut| shortcut.0).chain(copy).collect()
        })
    }
}

const PLACE: &str = "Set its size, then click the ground or a face to place it.";
