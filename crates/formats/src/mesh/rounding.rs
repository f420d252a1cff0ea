//! How far a file's coordinates may be from what its author meant.
//!
//! Too fine an answer leaves flat areas in pieces, and too coarse a one welds real features. So rounding is
//! assumed only where the numbers show it: `0.5` and `100.25` are exact, and so is a lone `100.001`.

use diedro_kernel::parallel::first_where;
use diedro_kernel::{DVec3, TriangleMesh};

/// Numbers with fewer significant digits than this were typed, not rounded.
const FEWEST_ROUNDED_DIGITS: usize = 5;
/// It takes so many different long numbers to show rounding.
const WITNESSES: usize = 4;
/// The coarsest rounding allowed for, as a part of the largest coordinate.
const COARSEST: f64 = 1e-5;

/// How the coordinates were stored.
#[derive(Clone, Copy, Default)]
pub(crate) enum Rounding {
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
pub(crate) struct Digits([(usize, f64); WITNESSES]);

impl Digits {
    #[inline]
    pub(crate) fn note(&mut self, word: &str, value: f64) {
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

    /// Half a unit in the last printed place of a number.
    fn error(&self, value: f64) -> f64 {
        0.5 * 10f64.powf(value.abs().log10().floor() + 1.0 - self.0[0].0 as f64)
    }

    fn show_rounding(&self) -> bool {
        self.0[WITNESSES - 1].0 >= FEWEST_ROUNDED_DIGITS
    }
}

impl Rounding {
    /// The furthest that a point of the mesh may have been moved, or zero for double precision.
    pub(crate) fn precision(self, mesh: &TriangleMesh) -> f64 {
        3f64.sqrt() * self.of_coordinates(mesh)
    }

    fn of_coordinates(self, mesh: &TriangleMesh) -> f64 {
        let point = |corner: &u32| mesh.points[*corner as usize];
        let any_coordinate = |test: &(dyn Fn(f64) -> bool + Sync)| {
            let corners = mesh.triangles.as_flattened();
            first_where(corners.len(), |k| point(&corners[k]).to_array().into_iter().any(test)).is_some()
        };
        let magnitude = mesh.magnitude();
        let single = magnitude * f64::from(f32::EPSILON) / 2.0;
        let off_single = |value: f64| (f64::from(value as f32) - value).abs();
        let fills_single = |value: f64| (value as f32).to_bits() & 0xf != 0;
        let error = match self {
            Self::Single => return single,
            Self::Double if !any_coordinate(&|value| off_single(value) != 0.0) && any_coordinate(&fills_single) => {
                single
            }
            Self::Printed(digits) if digits.show_rounding() => {
                let printed = digits.error(magnitude);
                let was_single = !any_coordinate(&|value| off_single(value) > printed.max(value.abs() * 1e-15));
                // A plane through three rounded corners can miss a fourth by several roundings.
                // That is allowed for where it stays finer than single precision.
                if was_single { printed + single } else { printed.max(single.min(4.0 * printed)) }
            }
            _ => 0.0,
        };
        // Rounding cannot bend a face that is square to an axis.
        let upright = |corners: &[u32; 3]| {
            let [a, b, c]: [DVec3; 3] = corners.each_ref().map(point);
            (a.cmpeq(b) & b.cmpeq(c)).any()
        };
        if error < 1e-13 * magnitude || mesh.triangles.iter().all(upright) {
            0.0
        } else {
            error.min(COARSEST * magnitude)
        }
    }
}
