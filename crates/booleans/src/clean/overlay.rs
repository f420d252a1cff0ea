//! The winding numbers on either side of each edge in one plane.
//!
//! Faces that point one way count +1 and faces that point the other way -1, so a film
//! adds up to nothing. The numbers spread from cell to cell of the plane graph, with
//! one ray for each connected part.
//!
//! The planar arrangements of profiles and sketches cannot serve. They split edges and make points of their own, while
//! these edges are split already, in space, and are shared with faces in other planes: only the cells may be numbered.

use diedro_kernel::{DVec2, DVec3, Plane};

use crate::outline::Outline;
use crate::predicates::compare_directions;
use crate::tolerance::PROBE_ALONG;

/// An edge with what all segments on it add up to.
#[derive(Clone, Copy, Debug)]
pub(super) struct NetEdge {
    pub(super) edge: u32,
    pub(super) ends: [u32; 2],
    pub(super) suspect: bool,
    /// The winding numbers to its left and right. Before [`Overlay::solve`], only their difference is right.
    pub(super) windings: [i32; 2],
    /// The earliest style among its segments whose pieces face the front, and the back.
    pub(super) styles: [u32; 2],
}

impl NetEdge {
    pub(super) fn net(&self) -> i32 {
        self.windings[0] - self.windings[1]
    }
}

const UNSEEN: u32 = u32::MAX;

/// Scratch space. Dart `2k` runs along edge `k`, and dart `2k + 1` against it.
#[derive(Default)]
pub(super) struct Overlay {
    /// Darts as `origin << 32 | dart`, anticlockwise around each origin.
    around: Vec<u64>,
    /// The next dart of the cell on the left.
    next: Vec<u32>,
    /// The connected part of each dart.
    part: Vec<u32>,
    /// The winding number to the left of each dart.
    left: Vec<i32>,
    /// For each part, the leftmost point and the dart there that has the outside to its left.
    outermost: Vec<(DVec2, u32)>,
    stack: Vec<(u32, i32)>,
}

impl Overlay {
    /// Fills in the windings of edges whose net is not zero. If they cross, so that no numbers
    /// fit, all are given to one side and the answer is false: they then close up only all together.
    pub(super) fn solve(&mut self, edges: &mut [NetEdge], points: &[DVec3], plane: &Plane) -> bool {
        let project = plane.projection();
        let flat = |point: u32| project(points[point as usize]);
        if edges.len() == 3 || !self.label(edges, flat) {
            let Some(pivot) = edges.first().map(|edge| flat(edge.ends[0])) else { return true };
            let area: f64 = edges
                .iter()
                .map(|edge| f64::from(edge.net()) * (flat(edge.ends[0]) - pivot).perp_dot(flat(edge.ends[1]) - pivot))
                .sum();
            for edge in edges.iter_mut() {
                let net = edge.net();
                edge.windings = if (net > 0) == (area >= 0.0) { [net, 0] } else { [0, -net] };
            }
            return edges.len() == 3;
        }
        let mut shifts: smallvec::SmallVec<[i32; 4]> =
            self.outermost.iter().map(|&(_, dart)| -self.left[dart as usize]).collect();
        if shifts.len() > 1 {
            let outline = Outline::new(edges.iter().map(|edge| edge.ends.map(flat)).collect());
            for (part, &(_, dart)) in self.outermost.iter().enumerate() {
                let [p, q] = edges[dart as usize / 2].ends.map(flat);
                outline.crossings(p.lerp(q, PROBE_ALONG), |edge, sign| {
                    if self.part[2 * edge] != part as u32 {
                        shifts[part] += sign * edges[edge].net();
                    }
                });
            }
        }
        for (k, edge) in edges.iter_mut().enumerate() {
            edge.windings = [2 * k, 2 * k + 1].map(|dart| self.left[dart] + shifts[self.part[dart] as usize]);
        }
        true
    }

    /// Numbers the cells of each part, up to a constant. Returns whether the numbers fit.
    fn label(&mut self, edges: &[NetEdge], flat: impl Fn(u32) -> DVec2 + Copy) -> bool {
        let end = |dart: u32, which: u32| edges[dart as usize / 2].ends[((dart ^ which) & 1) as usize];
        let darts = 2 * edges.len();
        self.around.clear();
        self.around.extend((0..darts as u32).map(|dart| u64::from(end(dart, 0)) << 32 | u64::from(dart)));
        self.around.sort_unstable();
        self.next.resize(darts, 0);
        for fan in self.around.chunk_by_mut(|a, b| a >> 32 == b >> 32) {
            if fan.len() > 2 {
                let centre = flat((fan[0] >> 32) as u32);
                fan.sort_by(|&a, &b| compare_directions(centre, flat(end(a as u32, 1)), flat(end(b as u32, 1))));
            }
            for k in 0..fan.len() {
                self.next[fan[k] as u32 as usize ^ 1] = fan[k.checked_sub(1).unwrap_or(fan.len() - 1)] as u32;
            }
        }

        self.part.clear();
        self.part.resize(darts, UNSEEN);
        self.left.resize(darts, 0);
        self.outermost.clear();
        for seed in 0..darts as u32 {
            if self.part[seed as usize] != UNSEEN {
                continue;
            }
            let mut best = (flat(end(seed, 0)), seed);
            self.stack.clear();
            self.stack.push((seed, 0));
            while let Some((first, winding)) = self.stack.pop() {
                let mut dart = first;
                while self.part[dart as usize] == UNSEEN {
                    (self.part[dart as usize], self.left[dart as usize]) = (self.outermost.len() as u32, winding);
                    let net = edges[dart as usize / 2].net();
                    self.stack.push((dart ^ 1, if dart & 1 == 0 { winding - net } else { winding + net }));
                    let origin = flat(end(dart, 0));
                    let is_higher = || compare_directions(origin, flat(end(dart, 1)), flat(end(best.1, 1))).is_gt();
                    if (origin.x, origin.y) < (best.0.x, best.0.y) || origin == best.0 && is_higher() {
                        best = (origin, dart);
                    }
                    dart = self.next[dart as usize];
                }
                if self.left[first as usize] != winding {
                    return false;
                }
            }
            self.outermost.push(best);
        }
        true
    }
}
