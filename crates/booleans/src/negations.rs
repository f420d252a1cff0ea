//! Every boolean as a union, with negations before and after it.

use crate::Operation;

/// Which solids are turned inside out: `A - B = not(not A + B)` and `A & B = not(not A + not B)`.
#[derive(Clone, Copy)]
pub(crate) struct Negations {
    pub(crate) operands: [bool; 2],
    pub(crate) result: bool,
}

impl From<Operation> for Negations {
    fn from(operation: Operation) -> Self {
        match operation {
            Operation::Union => Self { operands: [false, false], result: false },
            Operation::Subtract => Self { operands: [true, false], result: true },
            Operation::Intersect => Self { operands: [true, true], result: true },
        }
    }
}
