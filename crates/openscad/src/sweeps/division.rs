//! Into how many parts versions after 2021.01 divide each side of an outline, so that bent walls follow the surface.

use std::collections::BinaryHeap;

use crate::fineness::Fineness;
use crate::tolerance::EQUAL_SIDES;

#[derive(Clone, Copy)]
pub(super) struct Division {
    /// A loop is divided until it has this many sides.
    sides: usize,
    /// Or until none is longer than this, if that takes fewer.
    length: Option<f64>,
}

impl Division {
    pub(super) fn new(segments: Option<f64>, fineness: Fineness) -> Self {
        match segments {
            Some(segments) => Self { sides: segments as usize, length: None },
            None if fineness.count > 0.0 => Self { sides: fineness.count as usize, length: None },
            None => Self { sides: (360.0 / fineness.angle).ceil() as usize, length: Some(fineness.length) },
        }
    }

    /// A bound on the sum of the [`parts`](Self::parts), which is quick to find.
    pub(super) fn most(self, lengths: &[f64]) -> usize {
        self.by_length(lengths).map_or(self.sides.max(lengths.len()), |parts| parts.iter().sum())
    }

    /// The parts for each side of one loop, given their lengths.
    pub(super) fn parts(self, lengths: &[f64]) -> Vec<usize> {
        self.by_length(lengths).unwrap_or_else(|| self.by_count(lengths))
    }

    fn by_length(self, lengths: &[f64]) -> Option<Vec<usize>> {
        let most = self.length?;
        let parts: Vec<_> = lengths.iter().map(|length| (length / most).ceil().max(1.0) as usize).collect();
        (parts.iter().fold(0, |sum, &parts| parts.saturating_add(sum)) < self.sides).then_some(parts)
    }

    /// Apportions by Webster's method. Sides with an equal claim all gain a part or none does, to keep symmetry.
    fn by_count(self, lengths: &[f64]) -> Vec<usize> {
        let mut parts = vec![1; lengths.len()];
        // The bits of positive numbers sort as the numbers do.
        let claim = |side: usize, parts: usize| ((lengths[side] / (parts as f64 + 0.5)).to_bits(), side);
        let mut queue: BinaryHeap<_> = (0..lengths.len()).map(|side| claim(side, 1)).collect();
        let (mut spare, mut equals) = (self.sides.saturating_sub(lengths.len()), Vec::new());
        while let Some((best, side)) = queue.pop() {
            equals.push(side);
            while queue.peek().is_some_and(|next| f64::from_bits(next.0) >= EQUAL_SIDES * f64::from_bits(best)) {
                equals.extend(queue.pop().map(|next| next.1));
            }
            let Some(left) = spare.checked_sub(equals.len()) else { break };
            spare = left;
            for side in equals.drain(..) {
                parts[side] += 1;
                queue.push(claim(side, parts[side]));
            }
        }
        parts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const DEFAULT: Fineness = Fineness { count: 0.0, angle: 12.0, length: 2.0 };

    #[test]
    fn short_sides_are_divided_by_length_and_long_ones_share_a_count() {
        assert_eq!(Division::new(None, DEFAULT).parts(&[20.0, 2.0, 20.0, 2.0]), [10, 1, 10, 1]);
        assert_eq!(Division::new(None, DEFAULT).parts(&[100.0, 50.0, 100.0, 50.0]), [10, 5, 10, 5]);
    }

    #[test]
    fn equal_sides_stay_equal() {
        assert_eq!(Division::new(Some(11.0), DEFAULT).parts(&[5.0; 4]), [2; 4]);
        assert_eq!(Division::new(Some(0.0), DEFAULT).parts(&[5.0; 4]), [1; 4]);
    }
}
