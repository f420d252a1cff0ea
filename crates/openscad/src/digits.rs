//! What a number's digits say about how it was rounded. OpenSCAD prints six, without trailing zeros.

use diedro_kernel::DVec2;
use diedro_kernel::tolerance::WHOLE;

use crate::tolerance::{CHANCE_FRACTION, LARGEST_DENOMINATOR, PARSING, PARTS_OF_A_DEGREE, PARTS_OF_A_TURN};

/// The significant digits that OpenSCAD prints.
pub(crate) const PRINTED: u8 = 6;

/// The significant digits of the shortest decimal that reads as this number, or one more than [`PRINTED`].
pub(crate) fn significant(number: f64) -> u8 {
    if number == 0.0 || number == 1.0 {
        return number as u8;
    }
    let units = number.abs() / last_place(number);
    let whole = units.round();
    if (units - whole).abs() <= PARSING * units {
        let zeros = [10, 100, 1000, 10_000, 100_000].map(|power| u8::from((whole as u32).is_multiple_of(power)));
        PRINTED - zeros.iter().sum::<u8>()
    } else {
        PRINTED + 1
    }
}

/// A unit in the sixth digit.
fn last_place(number: f64) -> f64 {
    10f64.powi((number.abs().log10().floor() as i32).saturating_add(1 - i32::from(PRINTED)))
}

/// The most that printing can have changed a number by, if this is what was printed.
pub(crate) fn error(printed: f64) -> f64 {
    last_place(printed) / 2.0
}

/// The fraction with the least denominator, up to `largest`, that is within `error` of a number.
pub(crate) fn fraction(number: f64, error: f64, largest: u32) -> Option<f64> {
    ratio(number, error, largest).map(|[numerator, denominator]| numerator / denominator)
}

/// Its numerator and denominator.
fn ratio(number: f64, error: f64, largest: u32) -> Option<[f64; 2]> {
    // The continued fractions of the two ends agree until a whole number lies between them.
    let (mut low, mut high) = ((number.abs() - error).max(0.0), number.abs() + error);
    let (mut before, mut last) = (DVec2::Y, DVec2::X);
    while last.y <= f64::from(largest) && high.is_finite() {
        let whole = low.floor();
        if whole == low || whole + 1.0 <= high {
            let found = last * low.ceil() + before;
            return (found.y <= f64::from(largest)).then_some([found.x.copysign(number), found.y]);
        }
        (before, last) = (last, last * whole + before);
        (low, high) = (1.0 / (high - whole), 1.0 / (low - whole));
    }
    None
}

/// 20/3 for 6.66667: a fraction that prints as these six digits, and is too simple to do so by chance.
pub(crate) fn simple_fraction(printed: f64) -> Option<f64> {
    let error = (significant(printed) == PRINTED).then(|| error(printed))?;
    let largest = ((CHANCE_FRACTION / error).sqrt() as u32).min(LARGEST_DENOMINATOR);
    fraction(printed, error * (1.0 + WHOLE), largest)
}

/// An angle within `error` degrees that is too simple to be chance: so many parts of a turn, or else of a degree.
pub(crate) fn simple_angle(degrees: f64, error: f64) -> Option<f64> {
    let of_turn = ratio(degrees / 360.0, error / 360.0, PARTS_OF_A_TURN).map(|[parts, whole]| 360.0 * parts / whole);
    of_turn.or_else(|| fraction(degrees, error, PARTS_OF_A_DEGREE))
}

/// The product of two numbers of a tree. If they were rounded, it is the shortest number that they may stand for.
pub(crate) fn product(a: f64, b: f64) -> f64 {
    let (exact, longest) = (a * b, significant(a).max(significant(b)));
    if exact == 0.0 || !(PRINTED - 1..=PRINTED).contains(&longest) {
        return exact;
    }
    let slack = error(a) * b.abs() + error(b) * a.abs();
    let rounded = |digits: usize| format!("{exact:.*e}", digits - 1).parse().unwrap_or(exact);
    let printed = usize::from(PRINTED);
    Some(rounded(printed - 2)).filter(|short: &f64| (short - exact).abs() <= slack).unwrap_or_else(|| rounded(printed))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_are_counted_without_trailing_zeros() {
        let numbers = [0.0, 1000.0, -0.001, 12.5, 100.25, 6.66667, 1.74533e-5, 999_999.0, 1_234_567.0, 0.1 + 0.2e-9];
        assert_eq!(numbers.map(significant), [0, 1, 1, 3, 5, 6, 6, 6, 7, 7]);
    }

    #[test]
    fn only_simple_fractions_are_recognised() {
        assert_eq!(simple_fraction(6.66667), Some(20.0 / 3.0));
        assert_eq!(simple_fraction(-142.857), Some(-1000.0 / 7.0));
        assert_eq!(simple_fraction(12.3438), Some(12.34375));
        assert_eq!([100.001, 199.999, 14.1421].map(simple_fraction), [None; 3]);
    }
}
