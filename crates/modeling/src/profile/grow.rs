//! Offsets and Minkowski sums of profiles.
//!
//! Each side is moved out, and the gaps at the corners are bridged. At a corner
//! where the moved sides overlap, the loop goes back through the corner itself.
//! The new loop then winds around the profile, plus a band along each side, plus
//! a wedge at each open corner, and the positive windings are the union of those.

use std::f64::consts::TAU;

use diedro_kernel::Triangulator;
use diedro_kernel::tolerance::NEGLIGIBLE;
use glam::DVec2;

use super::{Profile, check_points, corners, sides};
use crate::Result;
use crate::angles::turn;
use crate::error::{at_least, facets, in_range};

/// How an offset goes round a corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Join {
    /// The sides go on until they meet.
    Miter,
    /// The corner is cut square, at the offset distance.
    Chamfer,
    /// An arc.
    Round {
        /// The sides that a whole circle would have.
        segments: usize,
    },
}

impl Profile {
    /// The profile grown by a distance, or shrunk by a negative one.
    pub fn offset(&self, distance: f64, join: Join) -> Result<Self> {
        in_range("distance", distance)?;
        if let Join::Round { segments } = join {
            at_least("segments", segments, 3)?;
        }
        self.grown(|corner, out| offset_corner(corner, distance, join, out))
    }

    /// Every sum of a point of this profile and a point of the other.
    pub fn minkowski(&self, other: &Self) -> Result<Self> {
        let cost = |profile: &Self| (!profile.is_convex(), profile.corner_count());
        let (base, brush) = if cost(self) < cost(other) { (other, self) } else { (self, other) };
        if brush.is_convex() {
            return base.dilated(&brush.loops[0]);
        }
        facets(base.corner_count(), brush.corner_count())?;
        let (mut triangulator, mut loops) = (Triangulator::default(), Vec::new());
        for region in brush.regions() {
            let (mut points, mut ends) = (Vec::new(), Vec::new());
            for corners in region {
                points.extend_from_slice(corners);
                ends.push(points.len());
            }
            for triangle in triangulator.run(&points, &ends, 0.0) {
                if let [piece] = Self::hull(&triangle.map(|corner| points[corner as usize]))?.loops() {
                    loops.append(&mut base.dilated(piece)?.loops);
                }
            }
        }
        Ok(Self::from_windings(loops))
    }

    /// The Minkowski sum with a convex loop.
    fn dilated(&self, brush: &[DVec2]) -> Result<Self> {
        let middle = brush.iter().sum::<DVec2>() / brush.len() as f64;
        let mut headings: Vec<_> = sides(brush).map(|[p, q]| (q - p).to_angle()).zip(0..).collect();
        headings.sort_by(|a, b| a.0.total_cmp(&b.0));
        // The corner of the brush that is furthest to the right of a side.
        let support = |side: DVec2| -> usize {
            let heading = side.to_angle();
            headings[headings.partition_point(|entry| entry.0 < heading) % brush.len()].1
        };
        self.grown(|[a, b, c], out| {
            let (from, to) = (support(b - a), support(c - b));
            let steps = (to + brush.len() - from) % brush.len();
            if (b - a).perp_dot(c - b) > 0.0 || steps == 0 {
                out.extend((0..=steps).map(|step| b + brush[(from + step) % brush.len()]));
            } else {
                out.extend([brush[from], middle, brush[to]].map(|point| b + point));
            }
        })
    }

    fn grown(&self, replace: impl Fn([DVec2; 3], &mut Vec<DVec2>)) -> Result<Self> {
        let (mut loops, mut total) = (Vec::new(), 0);
        for points in &self.loops {
            let mut grown = Vec::new();
            for corner in corners(points) {
                replace(corner, &mut grown);
                facets(total + grown.len(), 1)?;
            }
            check_points(&grown)?;
            total += grown.len();
            loops.push(grown);
        }
        Ok(Self::from_windings(loops))
    }
}

pub(super) fn offset_corner([a, b, c]: [DVec2; 3], distance: f64, join: Join, out: &mut Vec<DVec2>) {
    let (into, onward) = ((b - a).normalize_or_zero(), (c - b).normalize_or_zero());
    let (from, to) = (-into.perp() * distance, -onward.perp() * distance);
    let angle = into.perp_dot(onward).atan2(into.dot(onward));
    let miter = b + (from + to) / (1.0 + into.dot(onward));
    if angle * distance <= 0.0 {
        // Sides long enough to meet each other need no detour, which saves crossings on fine curves.
        let meet = 2.0 * (distance * (angle / 2.0).tan()).abs() <= a.distance(b).min(b.distance(c));
        return if meet { out.push(miter) } else { out.extend([b + from, b, b + to]) };
    }
    match join {
        Join::Miter if into.dot(onward) > NEGLIGIBLE - 1.0 => out.push(miter),
        Join::Miter | Join::Chamfer => {
            let reach = (distance * (angle / 4.0).tan()).abs();
            out.extend([b + from + into * reach, b + to - onward * reach]);
        }
        Join::Round { segments } => {
            let steps = (angle.abs() / TAU * segments as f64).round().max(1.0) as usize;
            let sense = DVec2::new(1.0, angle.signum());
            out.extend((0..steps).map(|step| b + (turn(step, segments) * sense).rotate(from)));
            out.push(b + to);
        }
    }
}
