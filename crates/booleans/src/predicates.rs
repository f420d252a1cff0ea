//! Exact signs and exact angular orders.
//!
//! Each predicate tries floating point first and falls back on exact arithmetic.
//! Between two operands a sign is never zero: ties are broken as if the second were moved by
//! (ε, ε², ε³) for an infinitely small ε, so all answers describe one arrangement in general position.

use std::cmp::Ordering;

use diedro_kernel::tolerance::{ORIENT2D_ERROR, ORIENT3D_ERROR};
use diedro_kernel::{DVec2, DVec3, orient2d};

/// Which way one thing is perturbed relative to another.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Perturbation {
    Forward,
    Backward,
}

impl Perturbation {
    /// How the operand with this index moves relative to the other one.
    #[inline]
    pub(crate) fn of_operand(index: usize) -> Self {
        if index == 0 { Self::Backward } else { Self::Forward }
    }

    #[inline]
    pub(crate) fn reversed(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }

    /// Whether the perturbation raises a linear function with this gradient, taken from the most significant axis down.
    #[inline]
    pub(crate) fn raises(self, gradient: impl IntoIterator<Item = f64>) -> bool {
        gradient.into_iter().find(|&slope| slope != 0.0).is_some_and(|slope| (slope > 0.0) == (self == Self::Forward))
    }
}

/// A perturbation seen in the projection onto two coordinate axes.
#[derive(Clone, Copy)]
pub(crate) struct PlanarPerturbation {
    perturbation: Perturbation,
    first_axis_leads: bool,
}

impl PlanarPerturbation {
    #[inline]
    pub(crate) fn new(perturbation: Perturbation, [u, v]: [usize; 2]) -> Self {
        Self { perturbation, first_axis_leads: u < v }
    }

    #[inline]
    pub(crate) fn reversed(self) -> Self {
        Self { perturbation: self.perturbation.reversed(), ..self }
    }

    /// Whether the perturbed `point` is to the left of the line from `a` to `b`.
    #[inline]
    pub(crate) fn is_left(self, a: DVec2, b: DVec2, point: DVec2) -> bool {
        let side = orient2d(a, b, point);
        if side != 0.0 {
            return side > 0.0;
        }
        let (du, dv) = (a.y - b.y, b.x - a.x);
        self.perturbation.raises(if self.first_axis_leads { [du, dv] } else { [dv, du] })
    }

    /// What the segment from `a` to `b` adds to a loop's winding number around the perturbed `point`.
    #[inline]
    pub(crate) fn winding(self, a: DVec2, b: DVec2, point: DVec2) -> i32 {
        let above = |y: f64| y > point.y || y == point.y && self.perturbation == Perturbation::Backward;
        match (above(a.y), above(b.y)) {
            (false, true) => i32::from(self.is_left(a, b, point)),
            (true, false) => -i32::from(!self.is_left(a, b, point)),
            _ => 0,
        }
    }
}

/// Whether `((q - p) × (b - a)) · (a - p)` is positive once `p` and `q` are perturbed.
/// The two segments must not be parallel.
pub(crate) fn is_right_handed([p, q]: [DVec3; 2], [a, b]: [DVec3; 2], perturbation: Perturbation) -> bool {
    let volume = orient3d(q, b, a, p);
    if volume != 0.0 {
        return volume > 0.0;
    }
    let normal = [[1, 2], [2, 0], [0, 1]].into_iter().map(|[u, v]| {
        let [p, q, a, b] = [p, q, a, b].map(|point| DVec2::new(point[u], point[v]));
        cross_of_differences(p, q, a, b)
    });
    perturbation.reversed().raises(normal)
}

/// `det(a - d, b - d, c - d)`, with an exact sign.
#[inline]
pub(crate) fn orient3d(a: DVec3, b: DVec3, c: DVec3, d: DVec3) -> f64 {
    let (x, y, z) = (a - d, b - d, c - d);
    let (left, right) = (DVec3::new(y.y * z.z, y.z * z.x, y.x * z.y), DVec3::new(y.z * z.y, y.x * z.z, y.y * z.x));
    let determinant = x.dot(left - right);
    if determinant.abs() >= ORIENT3D_ERROR * x.abs().dot(left.abs() + right.abs()) {
        return determinant;
    }
    let [a, b, c, d] = [a, b, c, d].map(|p| robust::Coord3D { x: p.x, y: p.y, z: p.z });
    robust::orient3d(a, b, c, d)
}

/// `(q - p) × (b - a)`, with an exact sign.
fn cross_of_differences(p: DVec2, q: DVec2, a: DVec2, b: DVec2) -> f64 {
    let (left, right) = ((q.x - p.x) * (b.y - a.y), (q.y - p.y) * (b.x - a.x));
    if (left - right).abs() >= ORIENT2D_ERROR * (left.abs() + right.abs()) {
        return left - right;
    }
    orient3d(q.extend(0.0), b.extend(1.0), a.extend(1.0), p.extend(0.0))
}

/// Orders the directions from `centre` to `a` and to `b` anticlockwise, starting just after -Y.
/// A point at the centre comes first.
pub(crate) fn compare_directions(centre: DVec2, a: DVec2, b: DVec2) -> Ordering {
    let half = |p: DVec2| match (p.x, p.y).partial_cmp(&(centre.x, centre.y)) {
        Some(Ordering::Greater) => 1,
        Some(Ordering::Less) => 2,
        _ => 0,
    };
    half(a).cmp(&half(b)).then_with(|| 0.0.partial_cmp(&orient2d(centre, a, b)).unwrap_or(Ordering::Equal))
}

/// Orders `a` and `b` by how far they are turned from `start`, anticlockwise about `axis`.
/// What the vectors have along the axis does not count.
pub(crate) fn compare_around(axis: DVec3, start: DVec3, a: DVec3, b: DVec3) -> Ordering {
    let turn = |from: DVec3, to: DVec3| orient3d(axis, from, to, DVec3::ZERO).partial_cmp(&0.0);
    // Two parallel vectors point the same way if their components have the same signs.
    let signs_across = |vector: DVec3| {
        let component = |[u, v]: [usize; 2]| {
            orient2d(DVec2::new(axis[u], axis[v]), DVec2::new(vector[u], vector[v]), DVec2::ZERO).partial_cmp(&0.0)
        };
        [[1, 2], [2, 0], [0, 1]].map(component)
    };
    // Even for no turn and for half a turn, and odd for the open halves after them.
    let sector = |vector: DVec3| match turn(start, vector) {
        Some(Ordering::Greater) => 1,
        Some(Ordering::Less) => 3,
        _ if signs_across(vector) == signs_across(start) => 0,
        _ => 2,
    };
    match [a, b].map(sector) {
        [first, second] if first == second && first % 2 == 1 => turn(b, a).unwrap_or(Ordering::Equal),
        [first, second] => first.cmp(&second),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_on_a_shared_edge_is_in_exactly_one_square() {
        let square = |x: f64| [(x, 0.0), (x + 1.0, 0.0), (x + 1.0, 1.0), (x, 1.0)].map(DVec2::from);
        for (perturbation, expected) in [(Perturbation::Forward, [0, 1]), (Perturbation::Backward, [1, 0])] {
            let perturbation = PlanarPerturbation::new(perturbation, [0, 1]);
            let winding = |s: [DVec2; 4]| {
                (0..4).map(|i| perturbation.winding(s[i], s[(i + 1) % 4], DVec2::new(1.0, 0.5))).sum::<i32>()
            };
            assert_eq!([winding(square(0.0)), winding(square(1.0))], expected);
        }
    }

    #[test]
    fn directions_are_ordered_around_an_axis_however_close_they_are() {
        // Seen along Z, at 0°, 45°, one ulp past 45°, 180°, 225° and just short of 360°.
        let flat = [(1.0, 0.0), (1.0, 1.0), (1.0, 1f64.next_up()), (-3.0, 0.0), (-1.0, -1.0), (1.0, -1e-300)];
        let vectors = flat.map(|(x, y)| DVec3::new(x, y, x - 7.0));
        for (i, &a) in vectors.iter().enumerate() {
            for (j, &b) in vectors.iter().enumerate() {
                assert_eq!(compare_around(DVec3::Z * 0.3, DVec3::X, a, b), i.cmp(&j), "{a} and {b}");
            }
        }
    }

    #[test]
    fn crossing_segments_agree_from_both_sides() {
        let (first, second) = ([DVec3::ZERO, DVec3::new(0.3, 0.3, 0.0)], [DVec3::X * 0.3, DVec3::Y * 0.3]);
        // The normal is +Z, so lowering the first segment makes the volume positive.
        assert!(is_right_handed(first, second, Perturbation::Backward));
        assert!(is_right_handed(second, first, Perturbation::Forward));
        assert!(!is_right_handed(first, second, Perturbation::Forward));
    }
}
