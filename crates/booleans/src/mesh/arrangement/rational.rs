//! Points with rational coordinates and lines with integer ones. Every sign is exact, behind a floating-point filter.

use std::array::from_fn;
use std::cmp::Ordering;

use diedro_kernel::tolerance::ARITHMETIC;
use diedro_kernel::{DVec2, DVec3};
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

pub(super) type Vector = [BigInt; 3];

/// The coordinates must be whole numbers that fit 127 bits.
pub(super) fn whole(point: DVec3) -> [i128; 3] {
    point.to_array().map(|coordinate| coordinate as i128)
}

pub(super) fn cross([a, b, c]: &Vector, [x, y, z]: &Vector) -> Vector {
    [b * z - c * y, c * x - a * z, a * y - b * x]
}

pub(super) fn dot([a, b, c]: &Vector, [x, y, z]: &Vector) -> BigInt {
    a * x + b * y + c * z
}

fn approximate(value: &BigInt) -> f64 {
    value.to_f64().unwrap_or(f64::NAN)
}

/// The sign of the sum of `terms`, each of which is good to a few ulps, or else that of the `exact` sum.
#[inline]
fn sign<const N: usize>(terms: [f64; N], exact: impl FnOnce() -> BigInt) -> Ordering {
    let (sum, size) = terms.iter().fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
    if f64::abs(sum) > ARITHMETIC * size { sum.total_cmp(&0.0) } else { exact().cmp(&BigInt::ZERO) }
}

#[derive(Clone)]
pub(super) struct Point<const N: usize> {
    pub(super) numerators: [BigInt; N],
    /// Positive.
    pub(super) denominator: BigInt,
    near: [f64; N],
}

impl<const N: usize> Point<N> {
    /// The denominator must not be zero.
    pub(super) fn new(numerators: [BigInt; N], denominator: BigInt) -> Self {
        if denominator.is_negative() {
            return Self::new(numerators.map(|numerator| -numerator), -denominator);
        }
        let divisor = approximate(&denominator);
        Self { near: from_fn(|axis| approximate(&numerators[axis]) / divisor), numerators, denominator }
    }

    pub(super) fn whole(coordinates: [BigInt; N]) -> Self {
        Self::new(coordinates, BigInt::one())
    }

    /// The order by the first coordinate, then by the second, and so on. It runs one way along any line.
    pub(super) fn compare(&self, other: &Self) -> Ordering {
        let along = |axis: usize| sign([self.near[axis], -other.near[axis]], || self.beyond(other, axis));
        (0..N).map(along).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }

    /// The difference along an axis, times both denominators.
    fn beyond(&self, other: &Self, axis: usize) -> BigInt {
        &self.numerators[axis] * &other.denominator - &other.numerators[axis] * &self.denominator
    }
}

impl Point<2> {
    pub(super) fn near(&self) -> DVec2 {
        self.near.into()
    }
}

impl Point<3> {
    pub(super) fn near(&self) -> DVec3 {
        self.near.into()
    }

    pub(super) fn is_in_line_with(&self, a: &Self, b: &Self) -> bool {
        cross(&from_fn(|axis| a.beyond(self, axis)), &from_fn(|axis| b.beyond(self, axis))).iter().all(Zero::is_zero)
    }

    /// Within an ulp, and exact in each coordinate that a double can hold.
    pub(super) fn rounded(&self) -> DVec3 {
        let quotient = |numerator: &BigInt| {
            let shift = (64 + self.denominator.bits()).saturating_sub(numerator.bits());
            approximate(&((numerator << shift) / &self.denominator)) * 0.5f64.powi(shift as i32)
        };
        self.numerators.each_ref().map(quotient).into()
    }
}

/// Sorts the points and leaves one of each. Returns where each of them went.
pub(super) fn sort_distinct<const N: usize>(points: &mut Vec<Point<N>>) -> Vec<u32> {
    let mut listed: Vec<(Point<N>, usize)> = points.drain(..).zip(0..).collect();
    listed.sort_by(|a, b| a.0.compare(&b.0));
    let mut ranks = vec![0; listed.len()];
    for (point, was) in listed {
        if points.last().is_none_or(|last| last.compare(&point).is_ne()) {
            points.push(point);
        }
        ranks[was] = points.len() as u32 - 1;
    }
    ranks
}

/// A directed line. `a x + b y + c` is positive to its left.
pub(super) struct Line {
    coefficients: Vector,
    near: [f64; 3],
}

impl Line {
    pub(super) fn new(coefficients: Vector) -> Self {
        Self { near: coefficients.each_ref().map(approximate), coefficients }
    }

    /// From one point to another, seen from +Z.
    pub(super) fn through([px, py, _]: &Vector, [qx, qy, _]: &Vector) -> Self {
        Self::new([py - qy, qx - px, px * qy - py * qx])
    }

    pub(super) fn reversed(self) -> Self {
        Self { coefficients: self.coefficients.map(|value| -value), near: self.near.map(|value| -value) }
    }

    /// Greater if the point is to the left.
    pub(super) fn side(&self, point: &Point<2>) -> Ordering {
        let ([a, b, c], [x, y]) = (&self.coefficients, &point.numerators);
        let terms = [self.near[0] * point.near[0], self.near[1] * point.near[1], self.near[2]];
        sign(terms, || a * x + b * y + c * &point.denominator)
    }

    /// Greater if the other line's direction is to the left of this one's.
    pub(super) fn turn_to(&self, other: &Self) -> Ordering {
        let ([a, b, _], [c, d, _]) = (&self.coefficients, &other.coefficients);
        sign([self.near[0] * other.near[1], -self.near[1] * other.near[0]], || a * d - b * c)
    }

    /// The lines must not be parallel.
    pub(super) fn crossing(&self, other: &Self) -> Point<2> {
        let [x, y, denominator] = cross(&self.coefficients, &other.coefficients);
        Point::new([x, y], denominator)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_closer_than_a_double_can_tell_are_kept_apart() {
        let big = BigInt::one() << 200u32;
        let third = |more: i32| Point::new([&big + more, BigInt::ZERO], &big * 3);
        let mut points = vec![third(1), Point::new([(-1).into(), BigInt::ZERO], (-3).into()), third(-1), third(0)];
        assert_eq!(sort_distinct(&mut points), [2, 1, 0, 1]);
        let upright = Line::new([-3, 0, 1].map(BigInt::from));
        assert!(points.iter().map(|point| upright.side(point) as i32).eq([1, 0, -1]));
    }
}
