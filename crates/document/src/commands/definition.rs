//! How a command is defined: a description for the language, and an action for the history.

use diedro_kernel::EulerOp;

use super::call::{Call, Results};
use crate::body::Look;
use crate::language::spec::{Syntax, Target};
use crate::language::value::Values;
use crate::{Group, Operands, Parameter, Spec};

/// A command: the public fields of its [`Spec`], and what it does.
pub(super) struct Definition {
    pub(super) name: &'static str,
    pub(super) group: Group,
    pub(super) summary: &'static str,
    pub(super) operands: Operands,
    pub(super) parameters: &'static [Parameter],
    pub(super) example: &'static str,
    pub(super) action: Action,
}

impl Definition {
    /// What the language may know of the command at this place in the vocabulary.
    pub(super) fn spec(&self, index: usize) -> Spec {
        let Self { name, group, summary, operands, parameters, example, action } = *self;
        let (syntax, target) = match action {
            Action::Let => (Syntax::Assignment, Target::Always),
            Action::History(_) => (Syntax::Positional, Target::Never),
            Action::Build(Flow::Each, _) => (Syntax::Keyed, Target::WithOneOperand),
            Action::Build(..) | Action::Euler(_) => (Syntax::Keyed, Target::Always),
            Action::Look(_) | Action::Rename | Action::Delete => (Syntax::Keyed, Target::Never),
        };
        Spec { name, group, summary, operands, parameters, example, syntax, target, index }
    }
}

/// What the commands of one family share.
#[derive(Clone, Copy)]
pub(super) struct Family {
    pub(super) group: Group,
    pub(super) operands: Operands,
    pub(super) flow: Flow,
}

impl Family {
    pub(super) const fn define(
        self,
        name: &'static str,
        summary: &'static str,
        parameters: &'static [Parameter],
        example: &'static str,
        build: fn(&mut Call<'_>) -> Results,
    ) -> Definition {
        let Self { group, operands, flow } = self;
        Definition { name, group, summary, operands, parameters, example, action: Action::Build(flow, build) }
    }
}

/// What running a command comes to.
#[derive(Clone, Copy)]
pub(crate) enum Action {
    /// Geometry from values and inputs alone, so that it can be computed again at any time.
    Build(Flow, fn(&mut Call<'_>) -> Results),
    Euler(fn(&Values) -> EulerOp),
    Look(fn(&mut Look, &Values)),
    Let,
    Rename,
    Delete,
    History(Change),
}

/// What a command asks of the history itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Change {
    Edit,
    Replace,
    Insert,
    Remove,
    Undo,
    Redo,
    Help,
}

/// What becomes of the operands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flow {
    /// They stay, and the result is new.
    New,
    /// As `New`, and the result looks like the operand.
    Copy,
    /// As `New`. The result is kept in the history, as the file may not last.
    Import,
    /// As `New`, and the result is a sketch, which may take the name of another.
    NewSketch,
    /// The results replace them all.
    Merge,
    /// Each is replaced by its own result.
    Each,
}

impl Action {
    pub(crate) fn flow(self) -> Option<Flow> {
        match self {
            Self::Build(flow, _) => Some(flow),
            Self::Euler(_) => Some(Flow::Merge),
            _ => None,
        }
    }

    pub(crate) fn consumes_operands(self) -> bool {
        matches!(self, Self::Rename | Self::Delete) || matches!(self.flow(), Some(Flow::Merge | Flow::Each))
    }
}
