//! How a file stored its numbers, which is all the evidence of how they were rounded.

use crate::tolerance::WITNESSES;

/// How the coordinates were stored.
#[derive(Clone, Copy, Default)]
pub enum Rounding {
    /// To be taken as written.
    #[default]
    Exact,
    Single,
    /// Doubles, which may have been singles earlier.
    Double,
    Printed(Digits),
}

/// The different numbers with the most significant digits, each with its count of them, the longest first.
#[derive(Clone, Copy, Default)]
pub struct Digits([(usize, f64); WITNESSES]);

impl Digits {
    #[inline]
    pub fn note(&mut self, word: &str, value: f64) {
        let mantissa = word.bytes().take_while(|byte| !byte.is_ascii_alphabetic()).filter(u8::is_ascii_digit);
        let figures = mantissa.skip_while(|&digit| digit == b'0').zip(1..);
        let digits = figures.fold(0, |last, (digit, place)| if digit == b'0' { last } else { place });
        self.insert(digits, value);
    }

    /// Notes the numbers that another has noted.
    pub(crate) fn absorb(&mut self, other: &Self) {
        other.0.iter().for_each(|&(digits, value)| self.insert(digits, value));
    }

    #[inline]
    fn insert(&mut self, digits: usize, value: f64) {
        if digits > self.0[WITNESSES - 1].0 && self.0.iter().all(|known| known.1 != value.abs()) {
            self.0[WITNESSES - 1] = (digits, value.abs());
            self.0.sort_by_key(|known| std::cmp::Reverse(known.0));
        }
    }

    /// The most significant digits in any number.
    pub fn most(&self) -> usize {
        self.0[0].0
    }

    /// The significant digits that several different numbers have, so that it is no accident.
    pub fn usual(&self) -> usize {
        self.0[WITNESSES - 1].0
    }
}
