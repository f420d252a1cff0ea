//! Linear equations in the corrections to a tree's numbers, solved by elimination as they come.
//!
//! Each equation that is new picks one number, and expresses its correction by those of numbers that are still free.
//! Free numbers end with no correction. So few numbers move, and every equation that is accepted holds exactly.

use super::numbers::{Number, Numbers};
use crate::digits::PRINTED;
use crate::tolerance::{CLEARANCE, LARGEST_MOVE, MOVE_PER_ERROR, NO_COEFFICIENT};

/// A sum with more terms than this has its least doubtful numbers fixed, which keeps the work linear.
const MOST_TERMS: usize = 24;

/// A constant, and a coefficient for the correction to each of some numbers.
#[derive(Clone, Default)]
struct Sum {
    constant: f64,
    terms: Vec<(u32, f64)>,
    /// How far it may be off for reasons other than its terms.
    slack: f64,
}

impl Sum {
    /// Gives each number one term, or none if its terms cancel.
    fn tidy(&mut self) {
        let least = NO_COEFFICIENT * self.terms.iter().map(|term| term.1.abs()).fold(1.0, f64::max);
        self.terms.sort_by_key(|term| term.0);
        self.terms.dedup_by(|later, earlier| {
            let is_same = later.0 == earlier.0;
            earlier.1 += if is_same { later.1 } else { 0.0 };
            is_same
        });
        self.terms.retain(|term| term.1.abs() > least);
    }

    /// For each number that `counts`, how much its error can change the sum.
    fn errors<'a>(&'a self, numbers: &'a Numbers, counts: fn(&Number) -> bool) -> impl Iterator<Item = f64> + 'a {
        let terms = self.terms.iter().map(move |&(number, rate)| (&numbers[number], rate));
        terms.filter(move |term| counts(term.0)).map(|(number, rate)| number.error * rate.abs())
    }
}

/// A gap that is to be zero.
pub(super) struct Equation {
    gap: Sum,
    /// The most that rounding can have made it.
    error: f64,
    /// The most that arithmetic can have made it.
    noise: f64,
}

impl Equation {
    /// `None` if the gap is wider than rounding could make it, looks typed, or depends on too many numbers.
    pub(super) fn new(terms: Vec<(u32, f64)>, width: f64, slack: f64, noise: f64, numbers: &Numbers) -> Option<Self> {
        let mut gap = Sum { constant: width, terms, slack };
        gap.tidy();
        gap.terms.shrink_to_fit();
        if gap.terms.len() > 2 * MOST_TERMS {
            return None;
        }
        // A number that ends in two zeros is seldom rounded, and two such numbers hardly ever are.
        let error = slack
            + gap.errors(numbers, |number| number.digits >= PRINTED - 1).sum::<f64>()
            + gap.errors(numbers, |number| number.digits < PRINTED - 1).fold(0.0, f64::max);
        let equation = Self { gap, error, noise };
        (!equation.is_open() || equation.is_due_to_rounding(numbers)).then_some(equation)
    }

    pub(super) fn is_open(&self) -> bool {
        self.gap.constant.abs() > self.noise
    }

    fn is_due_to_rounding(&self, numbers: &Numbers) -> bool {
        let Self { gap, error, noise } = self;
        let unguessed = |&(number, rate): &(u32, f64)| (numbers[number].printed - numbers[number].value) * rate;
        let printed = (gap.constant + gap.terms.iter().map(unguessed).sum::<f64>()).abs();
        // Short numbers that leave a short gap show no rounding at all.
        let unit = 10f64.powf(printed.log10().floor() - 2.0);
        let is_short = (printed - (printed / unit).round() * unit).abs() <= *noise;
        let is_typed =
            is_short && gap.slack == 0.0 && gap.errors(numbers, |number| number.digits == PRINTED).next().is_none();
        // With fractions taken at their word, a clearance can be told from nothing where the digits alone could not.
        let blur =
            gap.slack + gap.errors(numbers, |number| number.digits >= PRINTED - 1 && !number.is_fraction).sum::<f64>();
        let is_clearance = blur < CLEARANCE / 2.0 && (gap.constant.abs() - CLEARANCE).abs() <= blur + noise;
        !gap.terms.is_empty() && printed < error - noise && !is_typed && !is_clearance
    }
}

struct System<'a> {
    numbers: &'a Numbers,
    /// For each number that is no longer free, its correction. That may use numbers that were free at the time.
    corrections: Vec<Option<Sum>>,
    /// How far each number may be moved.
    room: Vec<f64>,
}

/// Corrects the numbers. An equation that contradicts earlier ones is passed over.
pub(super) fn solve(equations: Vec<Equation>, numbers: &mut Numbers) {
    if equations.is_empty() {
        return;
    }
    let count = numbers.all.len();
    let mut system = System { numbers, corrections: vec![None; count], room: vec![0.0; count] };
    equations.into_iter().for_each(|equation| system.add(equation));
    let corrections: Vec<f64> = (0..count as u32).map(|number| system.correction(number)).collect();
    numbers.all.iter_mut().zip(corrections).for_each(|(number, correction)| number.value += correction);
}

impl System<'_> {
    fn add(&mut self, equation: Equation) {
        let is_open = equation.is_open();
        let Equation { mut gap, error, noise } = equation;
        if !is_open {
            gap.constant = 0.0;
        }
        for &(number, _) in &gap.terms {
            let room = (MOVE_PER_ERROR * error).min(LARGEST_MOVE * self.numbers[number].printed);
            self.room[number as usize] = self.room[number as usize].max(room);
            self.update(number);
        }
        let mut gap = self.substituted(&gap);
        // The numbers that were meant satisfy all true equations, and a fraction is within two errors of them.
        if gap.constant.abs() > gap.slack + 2.0 * gap.errors(self.numbers, |_| true).sum::<f64>() + noise {
            return;
        }
        let fits = |&(number, rate): &(u32, f64)| gap.constant.abs() <= self.room[number as usize] * rate.abs();
        let pivots = gap.terms.iter().copied().filter(|term| self.corrections[term.0 as usize].is_none()).filter(fits);
        let Some((pivot, rate)) = pivots.max_by(|a, b| self.doubt(a).total_cmp(&self.doubt(b))) else { return };
        gap.terms.retain(|term| term.0 != pivot);
        gap.terms.iter_mut().for_each(|term| term.1 /= -rate);
        (gap.constant, gap.slack) = (gap.constant / -rate, gap.slack / rate.abs());
        self.corrections[pivot as usize] = Some(gap);
    }

    fn doubt(&self, &(number, rate): &(u32, f64)) -> f64 {
        self.numbers[number].doubt() * rate.abs()
    }

    /// The numbers in a correction that are no longer free.
    fn stale_terms(&self, number: u32) -> impl Iterator<Item = u32> {
        let terms = self.corrections[number as usize].iter().flat_map(|sum| &sum.terms);
        terms.map(|term| term.0).filter(|&other| self.corrections[other as usize].is_some())
    }

    /// Rewrites a number's correction, and those it uses, by free numbers alone.
    fn update(&mut self, number: u32) {
        let mut waiting = Vec::from_iter(self.stale_terms(number).next().map(|_| number));
        while let Some(&last) = waiting.last() {
            let deeper = self.stale_terms(last).find(|&other| self.stale_terms(other).next().is_some());
            if let Some(deeper) = deeper {
                waiting.push(deeper);
            } else {
                let stale = self.corrections[last as usize].take();
                self.corrections[last as usize] = stale.map(|sum| self.substituted(&sum));
                waiting.pop();
            }
        }
    }

    /// The sum with each number that is not free replaced by its correction.
    fn substituted(&mut self, sum: &Sum) -> Sum {
        let mut result = Sum { terms: Vec::new(), ..*sum };
        for &(number, rate) in &sum.terms {
            let Some(correction) = &self.corrections[number as usize] else {
                result.terms.push((number, rate));
                continue;
            };
            result.constant += rate * correction.constant;
            result.slack += rate.abs() * correction.slack;
            result.terms.extend(correction.terms.iter().map(|&(other, own)| (other, own * rate)));
        }
        result.tidy();
        if result.terms.len() > MOST_TERMS {
            result.terms.sort_by(|a, b| self.doubt(b).total_cmp(&self.doubt(a)));
            for (number, rate) in result.terms.drain(MOST_TERMS..) {
                let slack = self.numbers[number].error;
                self.corrections[number as usize] = Some(Sum { slack, ..Sum::default() });
                result.slack += slack * rate.abs();
            }
        }
        result
    }

    /// Later equations add to a correction. One that has grown far past its room comes from contacts that were chance.
    fn correction(&mut self, number: u32) -> f64 {
        self.update(number);
        let correction = self.corrections[number as usize].as_ref().map_or(0.0, |sum| sum.constant);
        if correction.abs() <= MOVE_PER_ERROR * self.room[number as usize] { correction } else { 0.0 }
    }
}
