//! The cells into which its traces divide a triangle, and the outline of those that bound the solid.
//!
//! Cleaning's overlay cannot serve: it welds within a tolerance, and these points are rational and never move.

use std::cmp::Ordering::{Equal, Less};

use diedro_kernel::DVec2;

use super::depth::Depth;
use super::rational::{Line, Point, sort_distinct};
use super::trace::Trace;
use crate::outline::SegmentIndex;

/// Dart `2k` runs along edge `k`, and dart `2k + 1` against it.
#[derive(Clone, Copy)]
struct Edge {
    /// The lower point first.
    ends: [u32; 2],
    line: u32,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// With the depth to its left less that to its right.
    Inner(Depth),
    /// Part of the triangle's own boundary.
    Rim,
}

/// A plane graph whose edges meet only at their ends.
pub(super) struct Cells {
    /// Sorted.
    pub(super) points: Vec<Point<2>>,
    lines: Vec<Line>,
    edges: Vec<Edge>,
    /// The start of the first trace, and its line.
    corner: (u32, u32),
}

impl Cells {
    pub(super) fn new(traces: Vec<Trace>) -> Self {
        let (mut points, mut rest) = (Vec::with_capacity(2 * traces.len()), Vec::with_capacity(traces.len()));
        for Trace { line, ends, step } in traces {
            points.extend(ends);
            rest.push((line, step));
        }
        let ranks = sort_distinct(&mut points);
        let mut cells = Self { points, lines: Vec::new(), edges: Vec::new(), corner: (ranks[0], 0) };
        for ((line, step), ends) in rest.into_iter().zip(ranks.chunks_exact(2)) {
            let (line, ends, kind) = match ends[0] < ends[1] {
                true => (line, [ends[0], ends[1]], step.map_or(Kind::Rim, Kind::Inner)),
                false => (line.reversed(), [ends[1], ends[0]], step.map_or(Kind::Rim, |step| Kind::Inner(-step))),
            };
            cells.edges.push(Edge { ends, line: cells.lines.len() as u32, kind });
            cells.lines.push(line);
        }
        cells.add_up();
        cells.split();
        cells.add_up();
        cells
    }

    /// Makes one of the edges between two points, and drops it if the depth does not change there.
    fn add_up(&mut self) {
        self.edges.sort_by_key(|edge| edge.ends);
        self.edges.dedup_by(|edge, first| {
            if let (true, Kind::Inner(step), Kind::Inner(sum)) = (edge.ends == first.ends, edge.kind, &mut first.kind) {
                *sum = *sum + step;
            }
            edge.ends == first.ends
        });
        self.edges.retain(|edge| edge.kind != Kind::Inner(Depth::default()));
    }

    fn segment(&self, edge: usize) -> [DVec2; 2] {
        self.edges[edge].ends.map(|end| self.points[end as usize].near())
    }

    /// Splits edges where others cross them or end on them.
    fn split(&mut self) {
        let (index, mut crossings, mut stops) = (SegmentIndex::default(), Vec::new(), Vec::<[u32; 2]>::new());
        for first in 0..self.edges.len() {
            let [p, q] = self.segment(first);
            index.search(
                self.edges.len(),
                |edge| self.segment(edge),
                [p.min(q), p.max(q)],
                |second| {
                    if first < second && self.cross([first, second], &mut stops) {
                        let [a, b] = [first, second].map(|edge| &self.lines[self.edges[edge].line as usize]);
                        let point = (self.points.len() + crossings.len()) as u32;
                        stops.extend([[first as u32, point], [second as u32, point]]);
                        crossings.push(a.crossing(b));
                    }
                },
            );
        }
        stops.extend((0..).zip(&self.edges).flat_map(|(index, edge)| edge.ends.map(|end| [index, end])));
        if !crossings.is_empty() {
            self.points.append(&mut crossings);
            let ranks = sort_distinct(&mut self.points);
            stops.iter_mut().for_each(|stop| stop[1] = ranks[stop[1] as usize]);
            self.corner.0 = ranks[self.corner.0 as usize];
        }
        stops.sort_unstable();
        stops.dedup();
        let parts = stops.windows(2).filter(|pair| pair[0][0] == pair[1][0]);
        self.edges =
            parts.map(|pair| Edge { ends: [pair[0][1], pair[1][1]], ..self.edges[pair[0][0] as usize] }).collect();
    }

    /// Whether two edges cross away from their ends. An end of one within the other is added to `stops`.
    fn cross(&self, pair: [usize; 2], stops: &mut Vec<[u32; 2]>) -> bool {
        let edges = pair.map(|edge| &self.edges[edge]);
        if edges[0].ends[1] <= edges[1].ends[0] || edges[1].ends[1] <= edges[0].ends[0] {
            return false;
        }
        let mut crosses = true;
        for (this, other) in [(0, 1), (1, 0)] {
            let ([low, high], line) = (edges[this].ends, &self.lines[edges[this].line as usize]);
            let sides = edges[other].ends.map(|end| {
                let side = if end == low || end == high { Equal } else { line.side(&self.points[end as usize]) };
                stops.extend((side == Equal && low < end && end < high).then_some([pair[this] as u32, end]));
                side
            });
            crosses &= sides[0] != Equal && sides[0] == sides[1].reverse();
        }
        crosses
    }

    fn origin(&self, dart: usize) -> u32 {
        self.edges[dart / 2].ends[dart % 2]
    }

    /// All darts, point after point, and anticlockwise around each from just after -Y.
    fn fans(&self) -> Vec<usize> {
        let line = |dart: usize| &self.lines[self.edges[dart / 2].line as usize];
        let mut darts: Vec<usize> = (0..2 * self.edges.len()).collect();
        darts.sort_by(|&a, &b| {
            (self.origin(a), a % 2).cmp(&(self.origin(b), b % 2)).then_with(|| line(b).turn_to(line(a)))
        });
        darts
    }

    /// The boundary of what bounds the solid, given the depth beside the start of the first trace.
    pub(super) fn outline(&self, at_corner: Depth) -> Vec<[u32; 2]> {
        let depths = self.depths(at_corner);
        let bounds = |dart: usize| depths[dart].is_some_and(Depth::is_boundary);
        let darts = (0..depths.len()).filter(|&dart| bounds(dart) && !bounds(dart ^ 1));
        darts.map(|dart| [self.origin(dart), self.origin(dart ^ 1)]).collect()
    }

    /// The depth to the left of each dart, or `None` outside the triangle.
    fn depths(&self, at_corner: Depth) -> Vec<Option<Depth>> {
        let darts = self.fans();
        let fans = || darts.chunk_by(|&a, &b| self.origin(a) == self.origin(b));
        let mut next = vec![0; darts.len()];
        for fan in fans() {
            (0..fan.len()).for_each(|k| next[fan[k] ^ 1] = fan[(k + fan.len() - 1) % fan.len()]);
        }
        let mut depths = vec![None; darts.len()];
        let first = darts.iter().find(|&&dart| (self.origin(dart), self.edges[dart / 2].line) == self.corner);
        self.spread(first.map(|&dart| (dart, at_corner)), &next, &mut depths);
        // An island is met at its lowest point, where its last dart has the cell around it to the left.
        let index = SegmentIndex::default();
        for fan in fans() {
            if let (true, Some(&last)) = (fan.iter().all(|&dart| depths[dart].is_none()), fan.last()) {
                let around = self.depth_before(self.origin(last), &index, &depths);
                self.spread(Some((last, around)), &next, &mut depths);
            }
        }
        depths
    }

    fn spread(&self, first: Option<(usize, Depth)>, next: &[usize], depths: &mut [Option<Depth>]) {
        let mut stack = Vec::from_iter(first);
        while let Some((dart, depth)) = stack.pop() {
            if depths[dart].replace(depth).is_none() {
                stack.push((next[dart], depth));
                if let Kind::Inner(step) = self.edges[dart / 2].kind {
                    stack.push((dart ^ 1, if dart % 2 == 0 { depth - step } else { depth + step }));
                }
            }
        }
    }

    /// The depth just before a point, from the edges that pass below it. That along the rim must be known.
    fn depth_before(&self, point: u32, index: &SegmentIndex, depths: &[Option<Depth>]) -> Depth {
        let (place, mut depth) = (&self.points[point as usize], Depth::default());
        let below = [place.near().with_y(f64::NEG_INFINITY), place.near()];
        index.search(
            self.edges.len(),
            |edge| self.segment(edge),
            below,
            |edge| {
                let Edge { ends: [low, high], line, kind } = self.edges[edge];
                if low < point && point < high && self.lines[line as usize].side(place) != Less {
                    let beside = |dart: usize| depths[dart].unwrap_or_default();
                    depth = depth
                        + if let Kind::Inner(step) = kind { step } else { beside(2 * edge) - beside(2 * edge + 1) };
                }
            },
        );
        depth
    }
}
