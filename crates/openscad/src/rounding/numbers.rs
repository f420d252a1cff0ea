//! The lengths of a tree that may have been rounded, and points made of them.

use diedro_kernel::DVec3;
use rustc_hash::FxHashMap;

use crate::digits::{self, PRINTED};

/// One rounded number in a hundred ends in two zeros. A shorter one was typed.
const FEWEST_ROUNDED_DIGITS: u8 = PRINTED - 2;

/// A size without its sign.
pub(super) struct Number {
    pub(super) printed: f64,
    /// The best estimate so far of what was meant.
    pub(super) value: f64,
    /// The most that what was meant can differ from what was printed.
    pub(super) error: f64,
    pub(super) digits: u8,
    pub(super) is_fraction: bool,
}

impl Number {
    /// How readily it is moved: its error, and far less if there is reason to believe its value.
    pub(super) fn doubt(&self) -> f64 {
        self.error * 0.01f64.powi((PRINTED - self.digits + u8::from(self.is_fraction)).into())
    }
}

#[derive(Default)]
pub(super) struct Numbers {
    pub(super) all: Vec<Number>,
    by_size: FxHashMap<u64, u32>,
}

/// A point whose coordinates are each a length of the tree times a fixed factor.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub(super) point: DVec3,
    /// For each axis, the number if it is not exact, and its factor.
    terms: [Option<u32>; 3],
    factors: DVec3,
    /// How far it may be from what was meant.
    pub(super) radius: f64,
}

impl Spot {
    /// How far each of its numbers moves it along a direction, for each unit that the number grows.
    pub(super) fn terms(&self, direction: DVec3) -> impl Iterator<Item = (u32, f64)> {
        let rates = (self.factors * direction).to_array();
        self.terms.into_iter().zip(rates).filter_map(|(number, rate)| number.filter(|_| rate != 0.0).zip(Some(rate)))
    }
}

impl Numbers {
    pub(super) fn note(&mut self, length: f64) {
        let (printed, digits) = (length.abs(), digits::significant(length));
        if digits >= FEWEST_ROUNDED_DIGITS {
            self.by_size.entry(printed.to_bits()).or_insert_with(|| {
                let fraction = digits::simple_fraction(printed);
                let (value, is_fraction) = (fraction.unwrap_or(printed), fraction.is_some());
                self.all.push(Number { printed, value, error: digits::error(printed), digits, is_fraction });
                self.all.len() as u32 - 1
            });
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    fn index(&self, length: f64) -> Option<u32> {
        self.by_size.get(&length.abs().to_bits()).copied()
    }

    /// The best estimate of what a printed length stands for.
    pub(super) fn meant(&self, length: f64) -> f64 {
        self.index(length).map_or(length, |index| self.all[index as usize].value.copysign(length))
    }

    pub(super) fn spot(&self, lengths: DVec3, factors: DVec3) -> Spot {
        let terms = lengths.to_array().map(|length| self.index(length));
        let mut spot = Spot { point: lengths * factors, terms, factors: factors * lengths.signum(), radius: 0.0 };
        for (axis, number) in (0..3).filter_map(|axis| Some((axis, &self.all[terms[axis]? as usize]))) {
            spot.point[axis] = number.value * spot.factors[axis];
            spot.radius += (number.error + (number.value - number.printed).abs()) * factors[axis].abs();
        }
        spot
    }
}

impl std::ops::Index<u32> for Numbers {
    type Output = Number;

    fn index(&self, index: u32) -> &Number {
        &self.all[index as usize]
    }
}
