//! Duplicating and deleting the selected solids. Both act at once.

use diedro_document::format_name;
use egui::Key;

use super::kit::motion::Motion;
use super::kit::solids::pitch;
use super::tool::{Needs, Tool, ToolKind};
use crate::editor::Editor;
use crate::look::caption::{CTRL, Caption, PLAIN};
use crate::look::icons;

pub(crate) static DUPLICATE: ToolKind = ToolKind {
    caption: Caption::new("Duplicate", icons::DUPLICATE, "Put a copy beside the selected solids.")
        .keys(&[(CTRL, Key::D)]),
    commands: &["copy"],
    needs: Needs::SelectedSolid,
    start: duplicate,
};

pub(crate) static DELETE: ToolKind = ToolKind {
    caption: Caption::new("Delete", icons::DELETE, "Remove the selected solids.")
        .keys(&[(PLAIN, Key::Delete), (PLAIN, Key::Backspace)]),
    commands: &["delete"],
    needs: Needs::SelectedSolid,
    start: delete,
};

fn duplicate(_: &ToolKind, editor: &mut Editor) -> Option<Box<dyn Tool>> {
    let bodies = editor.selection.bodies();
    let aside = Motion::Move(pitch(editor.stage().bounds(&bodies).map_or(0.0, |bounds| bounds.size().x)));
    let names = bodies.iter().filter_map(|&id| editor.body(id)).map(|body| body.name());
    let copies =
        names.map(|name| (format_name(&editor.document().unused_name(&format!("{name}_"))), format_name(name)));
    let (copies, lines): (Vec<_>, String) =
        copies.map(|(copy, name)| (copy.clone(), format!("{copy} = copy {name}\n"))).unzip();
    editor.make(lines + &aside.command(&copies.join(" ")));
    None
}

fn delete(_: &ToolKind, editor: &mut Editor) -> Option<Box<dyn Tool>> {
    editor.run(format!("delete {}", editor.operands(&editor.selection.bodies())));
    None
}
