//! The commands that change the history itself. The document carries them out.

use super::{Action, Change, Definition};
use crate::{Group, Kind, Operands, Parameter};

const STEP: Parameter = Parameter::required("step", Kind::Count, "the number of a step, counted from 1");
const COMMAND: Parameter = Parameter::required("command", Kind::Line, "a whole command");

const fn history(
    name: &'static str,
    summary: &'static str,
    parameters: &'static [Parameter],
    example: &'static str,
    change: Change,
) -> Definition {
    let action = Action::History(change);
    Definition { name, group: Group::History, summary, operands: Operands::None, parameters, example, action }
}

pub(super) const COMMANDS: &[Definition] = &[
    history(
        "edit",
        "Changes values of a step, and evaluates what depends on it.",
        &[STEP, Parameter::required("values", Kind::Line, "key=value pairs; the key of `let` is `value`")],
        "edit 1 size=20,20,5",
        Change::Edit,
    ),
    history(
        "replace",
        "Puts another command in the place of a step.",
        &[STEP, COMMAND],
        "replace 1 a = sphere radius=8",
        Change::Replace,
    ),
    history(
        "insert",
        "Adds a command before a step, as to move an operand of a finished boolean.",
        &[STEP, COMMAND],
        "insert 2 move a by=1,0,0",
        Change::Insert,
    ),
    history("remove", "Takes a step out of the history.", &[STEP], "remove 2", Change::Remove),
    history("undo", "Takes back the last change.", &[], "undo", Change::Undo),
    history("redo", "Makes the last undone change again.", &[], "redo", Change::Redo),
    history(
        "help",
        "Lists the commands, or explains one.",
        &[Parameter::optional("command", Kind::Text, "the command to explain")],
        "help extrude",
        Change::Help,
    ),
];
