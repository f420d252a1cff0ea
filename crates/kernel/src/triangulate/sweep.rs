//! The plane sweep, which cuts triangles off behind a line that moves over the corners.
//!
//! The line meets the polygon in strips, each between a lower side that runs
//! with the sweep and an upper side that runs against it. Behind a strip lies a
//! chain of swept corners that bulges forwards, with the latest at its tip.
//!
//! ```text
//!   upper  <--o--------------
//!              \
//!               o tip    |
//!              /         | sweep line
//!   lower  ---o------------->
//! ```
//!
//! Geometry decides only where a corner that opens a strip or a hole belongs, and
//! whether to cut an ear early. The rest follows from the order of the corners,
//! so the sweep ends with nothing but triangles on any input.

use std::cmp::Ordering;

use glam::DVec2;

use super::diagonals::Diagonals;
use super::order::Order;
use crate::orient2d;

#[derive(Clone, Copy)]
struct Strip {
    lower: u32,
    upper: u32,
    /// The half-edge that leaves the strip's latest corner.
    tip: u32,
}

/// A corner, by the half-edge that leaves it.
#[derive(Clone, Copy)]
struct Event {
    key: [f64; 2],
    half: u32,
}

#[derive(Default)]
pub(super) struct Sweep {
    events: Vec<Event>,
    /// The place of each corner among the events.
    ranks: Vec<u32>,
    strips: Vec<Strip>,
    /// The strip of each side that the line meets.
    strip_of: Vec<u32>,
    order: Order,
}

impl Sweep {
    /// Divides the whole polygon. A corner within `tolerance` of a side counts as touching it.
    pub(super) fn run(&mut self, polygon: &mut Diagonals, points: &[DVec2], direction: DVec2, tolerance: f64) {
        self.sort(polygon, points, direction);
        self.strips.clear();
        self.strip_of.resize(polygon.halves.len(), 0);
        self.order.clear();
        for rank in 0..self.events.len() {
            let out = self.events[rank].half;
            let into = polygon.prev(out);
            let swept = |half: u32| (self.ranks[polygon.corner(half)] as usize) < rank;
            match (swept(into), swept(polygon.next(out))) {
                (false, false) => self.open(polygon, points, out, tolerance),
                (true, false) => {
                    let strip = self.strip_of[into as usize];
                    self.cut_behind(polygon, points, out);
                    self.set(strip, Strip { lower: out, tip: out, ..self.strips[strip as usize] });
                }
                (false, true) => {
                    let strip = self.strip_of[out as usize];
                    let tip = self.cut_ahead(polygon, points, out);
                    self.set(strip, Strip { upper: into, tip, ..self.strips[strip as usize] });
                }
                (true, true) => self.close(polygon, points, out),
            }
        }
    }

    fn sort(&mut self, polygon: &Diagonals, points: &[DVec2], direction: DVec2) {
        // Adding zero makes a negative zero sort as the positive one.
        let key = |half: u32| {
            let point = points[polygon.corner(half)];
            [direction.dot(point) + 0.0, direction.perp_dot(point) + 0.0]
        };
        let compare = |a: [f64; 2], b: [f64; 2]| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]));
        // At one point, strips close before they open, and open from the outside in.
        let turn = |event: &Event| {
            let ends = [polygon.prev(event.half), polygon.next(event.half)].map(key);
            let ahead = ends.iter().filter(|&&end| compare(end, event.key) == Ordering::Greater).count();
            let [a, b] = ends.map(|end| (end[1] - event.key[1]).atan2(end[0] - event.key[0]));
            (ahead, a.min(b), -a.max(b))
        };
        self.events.clear();
        self.events.extend(polygon.boundary.iter().map(|&half| Event { key: key(half), half }));
        self.events.sort_unstable_by(|a, b| {
            compare(a.key, b.key).then_with(|| {
                let (p, q) = (turn(a), turn(b));
                p.0.cmp(&q.0).then(compare([p.1, p.2], [q.1, q.2])).then(a.half.cmp(&b.half))
            })
        });
        self.ranks.resize(points.len(), 0);
        for (rank, event) in (0..).zip(&self.events) {
            self.ranks[polygon.corner(event.half)] = rank;
        }
    }

    fn set(&mut self, index: u32, strip: Strip) {
        self.strips[index as usize] = strip;
        self.strip_of[strip.lower as usize] = index;
        self.strip_of[strip.upper as usize] = index;
    }

    /// A corner with both sides ahead starts a strip, or splits the one around it.
    fn open(&mut self, polygon: &mut Diagonals, points: &[DVec2], out: u32, tolerance: f64) {
        let into = polygon.prev(out);
        let [before, at, after] = [into, out, polygon.next(out)].map(|half| points[polygon.corner(half)]);
        let turn = orient2d(before, at, after);
        let folded = turn.abs() <= tolerance * at.distance(before).max(at.distance(after));
        let convex = turn > 0.0 && !folded;
        let is_inside = |side: u32| {
            let ends = [side, polygon.next(side)].map(|half| points[polygon.corner(half)]);
            is_left(ends, at, [before, after], tolerance).unwrap_or(!convex)
        };
        let strips = &self.strips;
        let below = self.order.insert(|strip| is_inside(strips[strip as usize].lower));
        let around = below.filter(|&strip| if folded { is_inside(strips[strip as usize].upper) } else { !convex });

        let new = self.strips.len() as u32;
        let mut strip = Strip { lower: out, upper: into, tip: out };
        self.strips.push(strip);
        if let Some(around) = around {
            let old = self.strips[around as usize];
            let diagonal = polygon.connect(out, old.tip);
            let tip = self.cut_ahead(polygon, points, diagonal);
            self.cut_behind(polygon, points, out);
            self.set(around, Strip { lower: old.lower, upper: into, tip });
            strip.upper = old.upper;
        }
        self.set(new, strip);
    }

    /// A corner with both sides behind ends a strip, or merges two.
    fn close(&mut self, polygon: &mut Diagonals, points: &[DVec2], out: u32) {
        let (above, below) = (self.strip_of[polygon.prev(out) as usize], self.strip_of[out as usize]);
        self.cut_behind(polygon, points, out);
        let tip = self.cut_ahead(polygon, points, out);
        self.order.remove(above);
        if above != below {
            let (lower, upper) = (self.strips[below as usize].lower, self.strips[above as usize].upper);
            self.set(below, Strip { lower, upper, tip });
        }
    }

    /// Cuts ears from the chain that leads to the start of `out`.
    fn cut_behind(&self, polygon: &mut Diagonals, points: &[DVec2], out: u32) {
        loop {
            let near = polygon.prev(out);
            let far = polygon.prev(near);
            let corners = [out, near, far].map(|half| polygon.corner(half));
            if polygon.prev(far) == out || !self.is_ear(points, corners, -1.0) {
                return;
            }
            polygon.cut_ear(far);
        }
    }

    /// Cuts ears from the chain that begins with `out`. Returns the half-edge that then begins it.
    fn cut_ahead(&self, polygon: &mut Diagonals, points: &[DVec2], mut out: u32) -> u32 {
        loop {
            let near = polygon.next(out);
            let far = polygon.next(near);
            let corners = [out, near, far].map(|half| polygon.corner(half));
            if polygon.next(far) == out || !self.is_ear(points, corners, 1.0) {
                return out;
            }
            out = polygon.cut_ear(out);
        }
    }

    /// The new corner sees the chain as far as its tip, and beyond that while it is convex.
    #[inline]
    fn is_ear(&self, points: &[DVec2], [new, near, far]: [usize; 3], sense: f64) -> bool {
        self.ranks[far] < self.ranks[new]
            && (self.ranks[far] > self.ranks[near]
                || sense * orient2d(points[new], points[near], points[far]) > 0.0
                || points[near] == points[far])
    }
}

/// Whether a corner is to the left of a side. One that touches the side goes where its arms lead.
fn is_left([a, b]: [DVec2; 2], corner: DVec2, arms: [DVec2; 2], tolerance: f64) -> Option<bool> {
    let slack = tolerance * (b - a).abs().element_sum();
    let height = orient2d(a, b, corner);
    if height.abs() > slack {
        return Some(height > 0.0);
    }
    let lean = orient2d(a, b, arms[0]) + orient2d(a, b, arms[1]);
    (lean.abs() > slack).then_some(lean > 0.0)
}
