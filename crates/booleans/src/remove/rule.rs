//! The keep-or-drop rule.

use crate::negations::Negations;

/// What a union does with one operand's surface, given the negations around it.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    other_is_negative: bool,
    pub(crate) reversed: bool,
}

impl Rule {
    pub(crate) fn new(negations: Negations, operand: usize) -> Self {
        Self {
            other_is_negative: negations.operands[1 - operand],
            reversed: negations.operands[operand] != negations.result,
        }
    }

    /// How many copies stay of surface that the other solid winds around this often: a union keeps what is outside.
    #[inline]
    pub(crate) fn copies(self, winding: i32) -> i32 {
        if self.other_is_negative { winding } else { 1 - winding }
    }

    /// The same, negative if the result faces the other way.
    #[inline]
    pub(super) fn signed_copies(self, winding: i32) -> i32 {
        if self.reversed { -self.copies(winding) } else { self.copies(winding) }
    }

    /// Whether surface far from the other solid stays as it is.
    pub(super) fn keeps_distant(self) -> bool {
        self.signed_copies(0) == 1
    }
}
