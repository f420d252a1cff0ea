//! Tolerant welding: points that nearly meet become one, and segments are split at the points that lie on them.
//!
//! Profiles and mesh repair both weld with [`Welder`]. The boolean groups points by a rule of its own, since a point
//! that an untouched face uses must not move, and two such points must stay two.

use glam::DVec3;

use crate::bvh::{Box32, Bvh};

/// Points, indexed to find those within `reach` of each other or of a segment.
///
/// The index is in single precision, so it is quickest if the origin is near the points.
pub struct Welder {
    points: Vec<DVec3>,
    index: Bvh,
    reach: f64,
}

impl Welder {
    /// Indexes the points.
    pub fn new(points: Vec<DVec3>, reach: f64) -> Self {
        let boxes: Vec<_> = points.iter().map(|&point| Box32::around(point, point)).collect();
        Self { points, index: Bvh::new(&boxes), reach }
    }

    /// For each point, the one that it becomes: the earliest within reach that itself stays, which may be itself.
    /// So welds do not chain, and no point moves further than the reach.
    pub fn keepers(&self) -> Vec<usize> {
        let mut keepers: Vec<usize> = (0..self.points.len()).collect();
        for (keeper, &point) in self.points.iter().enumerate() {
            if keepers[keeper] == keeper {
                self.index.query(&Box32::of_segment(point, point, self.reach), |other| {
                    if other > keeper && keepers[other] == other && self.points[other].distance(point) <= self.reach {
                        keepers[other] = keeper;
                    }
                });
            }
        }
        keepers
    }

    /// The points within reach of a segment and strictly between its ends, in order from `p`, each with its distance.
    pub fn along(&self, p: DVec3, q: DVec3) -> Vec<(usize, f64)> {
        let mut found = Vec::new();
        self.index.along(p, q, self.reach, |index| {
            let gap = distance_beside(self.points[index], p, q).filter(|&gap| gap <= self.reach);
            found.extend(gap.map(|gap| (index, gap)));
        });
        let advance = |index: usize| (self.points[index] - p).dot(q - p);
        found.sort_unstable_by(|a, b| advance(a.0).total_cmp(&advance(b.0)).then(a.0.cmp(&b.0)));
        found
    }
}

/// The distance of `point` from the segment, if its foot lies strictly between the ends.
/// Exact in form for a segment along an axis, however long.
#[inline]
pub fn distance_beside(point: DVec3, p: DVec3, q: DVec3) -> Option<f64> {
    let (along, from_p, from_q) = (q - p, point - p, point - q);
    if from_p.dot(along) <= 0.0 || from_q.dot(along) >= 0.0 {
        return None;
    }
    let arm = if from_p.length_squared() < from_q.length_squared() { from_p } else { from_q };
    Some((arm.cross(along).length_squared() / along.length_squared()).sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn welds_do_not_chain_along_a_row() {
        let row = [0.0, 0.75, 1.5, 2.25, 9.0].map(|x| DVec3::X * x);
        assert_eq!(Welder::new(row.to_vec(), 1.0).keepers(), [0, 0, 2, 2, 4]);
    }

    #[test]
    fn a_segment_takes_the_points_beside_it_in_order_and_not_its_ends() {
        let points = [[8.0, 0.25], [0.0, 0.0], [2.0, -0.5], [5.0, 0.75], [10.0, 0.25], [-0.25, 0.0]];
        let welder = Welder::new(points.map(|[x, y]| DVec3::new(x, y, 0.0)).to_vec(), 0.5);
        assert_eq!(welder.along(DVec3::ZERO, DVec3::X * 10.0), [(2, 0.5), (0, 0.25)]);
    }
}
