//! Triangulation of faces and polygons, with only their own corners.
//!
//! Triangles come only from joining corners with diagonals, so they close up
//! with the neighbouring faces whatever the geometry is. They also cover the
//! polygon exactly once if its loops do not cross, though they may touch.

mod delaunay;
mod diagonals;
mod faces;
mod order;
mod sweep;
#[cfg(test)]
mod tests;

use glam::{DVec2, DVec3};

use self::diagonals::Diagonals;
use self::sweep::Sweep;
use crate::tolerance::{CLEAR_TURN, TOUCHING};
use crate::{Plane, orient2d};

/// Sweep directions for loops that cross by rounding. A sweep is misled only
/// by an edge square to it, and modelled edges avoid these.
const SKEWS: [DVec2; 3] = [DVec2::new(0.859_3, 0.511_7), DVec2::new(-0.397_1, 0.917_9), DVec2::new(-0.966_1, -0.258_3)];

/// Triangulates a flat or nearly flat polygon: an outer loop, and rings that run the other way.
///
/// The triangles index the loops' points laid end to end, and turn as the outer loop does.
///
/// ```
/// use diedro_kernel::{DVec3, triangulate_polygon};
///
/// let square = [DVec3::ZERO, DVec3::X, DVec3::X + DVec3::Y, DVec3::Y];
/// assert_eq!(triangulate_polygon(&[square]), [[0, 1, 2], [0, 2, 3]]);
/// ```
pub fn triangulate_polygon(loops: &[impl AsRef<[DVec3]>]) -> Vec<[u32; 3]> {
    let Some(outer) = loops.first() else {
        return Vec::new();
    };
    let plane = Plane::of_polygon(outer.as_ref());
    let (mut points, mut loop_ends, mut magnitude) = (Vec::new(), Vec::new(), 0f64);
    for corners in loops.iter().map(AsRef::as_ref) {
        points.extend(corners.iter().copied().map(plane.projection()));
        loop_ends.push(points.len());
        magnitude = corners.iter().fold(magnitude, |most, point| most.max(point.abs().max_element()));
    }
    let mut triangulator = Triangulator::default();
    triangulator.run(&points, &loop_ends, TOUCHING * magnitude);
    triangulator.triangles
}

/// Triangulates polygons in the plane, keeping its memory from one to the next.
#[doc(hidden)]
#[derive(Default)]
pub struct Triangulator {
    triangles: Vec<[u32; 3]>,
    diagonals: Diagonals,
    sweep: Sweep,
}

impl Triangulator {
    /// Triangulates the area to the left of the loops, which may cross by `tolerance`.
    /// `loop_ends` says where each ends in `points`.
    pub fn run(&mut self, points: &[DVec2], loop_ends: &[usize], tolerance: f64) -> &[[u32; 3]] {
        self.triangles.clear();
        match (points, loop_ends.len()) {
            ([] | [_] | [_, _], _) => {}
            ([_, _, _], 1) => self.triangles.push([0, 1, 2]),
            (&[a, b, c, d], 1) => self.triangles.extend(split_quad([a, b, c, d])),
            (_, 1) if is_clearly_convex(points) => halve(points.len() as u32, &mut self.triangles),
            _ => {
                self.sweep_best(points, loop_ends, tolerance);
                delaunay::improve(&mut self.diagonals, points);
                self.triangles.extend(self.diagonals.triangles());
            }
        }
        &self.triangles
    }

    /// Sweeps with exact decisions. Only if that goes wrong, because the loops
    /// cross, does it try tolerant sweeps and keep the least wrong.
    fn sweep_best(&mut self, points: &[DVec2], loop_ends: &[usize], tolerance: f64) {
        self.diagonals.reset(points, loop_ends);
        self.sweep.run(&mut self.diagonals, points, DVec2::X, 0.0);
        let mut least = self.diagonals.fault(points, tolerance);
        for direction in SKEWS {
            if least == (false, 0.0) {
                return;
            }
            let mut attempt = Diagonals::default();
            attempt.reset(points, loop_ends);
            self.sweep.run(&mut attempt, points, direction, tolerance);
            let fault = attempt.fault(points, tolerance);
            if fault < least {
                (least, self.diagonals) = (fault, attempt);
            }
        }
    }
}

fn split_quad([a, b, c, d]: [DVec2; 4]) -> [[u32; 3]; 2] {
    let worst_of_ac = orient2d(a, b, c).min(orient2d(a, c, d));
    let other = if worst_of_ac > 0.0 {
        delaunay::should_flip(c, a, b, d)
    } else {
        orient2d(a, b, d).min(orient2d(b, c, d)) > worst_of_ac
    };
    if other { [[0, 1, 3], [1, 2, 3]] } else { [[0, 1, 2], [0, 2, 3]] }
}

/// Whether the loop goes round once, and turns left at every corner by enough to make a sound triangle.
fn is_clearly_convex(points: &[DVec2]) -> bool {
    let [.., before, mut at] = *points else {
        return false;
    };
    let (mut incoming, mut rounds) = (at - before, 0);
    points.iter().all(|&next| {
        let outgoing = next - at;
        rounds += usize::from(incoming.y < 0.0 && outgoing.y >= 0.0);
        let turns = incoming.perp_dot(outgoing) > CLEAR_TURN * (incoming.length_squared() + outgoing.length_squared());
        (at, incoming) = (next, outgoing);
        turns
    }) && rounds == 1
}

/// Cuts every other corner off a convex polygon, again and again, which leaves fat triangles in the middle.
fn halve(count: u32, triangles: &mut Vec<[u32; 3]>) {
    let mut step = 1;
    while 2 * step < count {
        let firsts = (0..count - step).step_by(2 * step as usize);
        triangles.extend(firsts.map(|first| [first, first + step, (first + 2 * step).min(count) % count]));
        step *= 2;
    }
}
