//! Conservative single-precision boxes, and a static hierarchy over them.
//!
//! Shared by Diedro's crates; not a stable interface.

use glam::{DVec3, Vec3, Vec3A, Vec4};

use crate::Bounds;
use crate::parallel::{concat, map_each, sort_keys, starts, tabulate};

/// An axis-aligned box, rounded outwards to single precision.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Box32 {
    /// The lowest corner.
    pub min: Vec3A,
    /// The highest corner.
    pub max: Vec3A,
}

impl Box32 {
    /// The box that holds nothing and meets nothing.
    pub const EMPTY: Self = Self { min: Vec3A::INFINITY, max: Vec3A::NEG_INFINITY };
    /// The box that meets every box but the empty one.
    pub const ALL: Self = Self { min: Vec3A::MIN, max: Vec3A::MAX };

    /// The box around `min` and `max`.
    #[inline]
    pub fn around(min: DVec3, max: DVec3) -> Self {
        let (min, max) = (min.as_vec3a().min(Vec3A::MAX), max.as_vec3a().max(Vec3A::MIN));
        let slack = |v: Vec3A| v.abs() * f32::EPSILON + f32::MIN_POSITIVE;
        Self { min: min - slack(min), max: max + slack(max) }
    }

    /// The box around a segment, with a margin.
    #[inline]
    pub fn of_segment(p: DVec3, q: DVec3, margin: f64) -> Self {
        Self::around(p.min(q) - margin, p.max(q) + margin)
    }

    /// The box around the points.
    #[inline]
    pub fn of(points: impl IntoIterator<Item = DVec3>) -> Self {
        Bounds::of(points).map_or(Self::EMPTY, |b| Self::around(b.min, b.max))
    }

    /// Whether it holds no point.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.min.cmpgt(self.max).any()
    }

    /// The same box in double precision.
    #[inline]
    pub fn bounds(&self) -> Bounds {
        Bounds { min: self.min.as_dvec3(), max: self.max.as_dvec3() }
    }

    /// The box with a margin on every side.
    #[inline]
    pub fn grown(&self, margin: f64) -> Self {
        if self.is_empty() {
            return *self;
        }
        Self::around(self.min.as_dvec3() - margin, self.max.as_dvec3() + margin)
    }

    /// The box around both.
    #[inline]
    pub fn union(&self, other: &Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The box within both.
    #[inline]
    pub fn intersection(&self, other: &Self) -> Self {
        let common = Self { min: self.min.max(other.min), max: self.max.min(other.max) };
        if common.is_empty() { Self::EMPTY } else { common }
    }

    /// Whether the boxes share a point.
    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (self.min.cmple(other.max) & other.min.cmple(self.max)).all()
    }

    /// Whether the line through `p` along `direction` may pass within `margin` of the box.
    #[inline]
    pub fn near_line(&self, p: DVec3, direction: DVec3, margin: f64) -> bool {
        let bounds = self.bounds();
        let slack = margin + 1e-12 * (bounds.magnitude() + p.abs().max_element());
        let (half, d) = (bounds.size() * 0.5 + slack, direction.abs());
        let reach = DVec3::new(half.y * d.z + half.z * d.y, half.z * d.x + half.x * d.z, half.x * d.y + half.y * d.x);
        !(bounds.center() - p).cross(direction).abs().cmpgt(reach).any()
    }
}

/// Four boxes side by side, so that one instruction tests them all.
#[derive(Clone, Copy)]
struct Node {
    min: [Vec4; 3],
    max: [Vec4; 3],
    /// A node's index, or an item's with [`ITEM`] set.
    children: [u32; 4],
}

const ITEM: u32 = 1 << 31;
const BOXES_FOR_THREADS: usize = 8192;

impl Node {
    /// The node of these children and their boxes, and the box around all.
    #[inline]
    fn over(parts: [(u32, Box32); 4]) -> (Self, Box32) {
        let lanes = |pick: fn(&Box32) -> Vec3A| {
            let [a, b, c, d] = parts.map(|part| pick(&part.1));
            [Vec4::new(a.x, b.x, c.x, d.x), Vec4::new(a.y, b.y, c.y, d.y), Vec4::new(a.z, b.z, c.z, d.z)]
        };
        let whole = parts.iter().fold(Box32::EMPTY, |whole, part| whole.union(&part.1));
        (Self { min: lanes(|b| b.min), max: lanes(|b| b.max), children: parts.map(|part| part.0) }, whole)
    }

    #[inline]
    fn hits(&self, query: &Box32) -> u32 {
        let axis =
            |i: usize, low: f32, high: f32| self.min[i].cmple(Vec4::splat(high)) & self.max[i].cmpge(Vec4::splat(low));
        (axis(0, query.min.x, query.max.x) & axis(1, query.min.y, query.max.y) & axis(2, query.min.z, query.max.z))
            .bitmask()
    }

    #[inline]
    fn child_box(&self, k: usize) -> Box32 {
        let corner = |c: &[Vec4; 3]| Vec3A::new(c[0][k], c[1][k], c[2][k]);
        Box32 { min: corner(&self.min), max: corner(&self.max) }
    }
}

/// A bounding volume hierarchy over a fixed list of boxes.
#[derive(Clone, Default)]
pub struct Bvh {
    /// The root is last.
    nodes: Vec<Node>,
}

impl Bvh {
    /// Builds the hierarchy. Queries report positions in `boxes`.
    pub fn new(boxes: &[Box32]) -> Self {
        let mut bvh = Self { nodes: Vec::with_capacity(boxes.len() / 2 + 1) };
        if !boxes.is_empty() {
            bvh.build(&morton_keys(boxes), boxes);
        }
        bvh
    }

    /// The same hierarchy as [`new`](Self::new) gives, built on all threads if it is large.
    pub fn in_parallel(boxes: &[Box32]) -> Self {
        if boxes.len() < BOXES_FOR_THREADS {
            return Self::new(boxes);
        }
        let keys = morton_keys_in_parallel(boxes);
        let branches = map_each(quarter(&keys).into(), |group| {
            let mut branch = Self { nodes: Vec::with_capacity(group.len() / 2 + 1) };
            (branch.build_child(group, boxes), branch)
        });
        let firsts = starts(branches.iter().map(|(_, branch)| branch.nodes.len()));
        let moved = |branch: usize, child: u32| if child & ITEM == 0 { child + firsts[branch] as u32 } else { child };
        let (root, _) = Node::over(std::array::from_fn(|k| (moved(k, branches[k].0.0), branches[k].0.1)));
        let root = [root];
        let runs: Vec<&[Node]> = branches.iter().map(|(_, branch)| &branch.nodes[..]).chain([&root[..]]).collect();
        let node = |k: usize, node: &Node| match k < branches.len() {
            true => Node { children: node.children.map(|child| moved(k, child)), ..*node },
            false => *node,
        };
        Self { nodes: concat(&runs, |run| run, node) }
    }

    fn build(&mut self, keys: &[u64], boxes: &[Box32]) -> (u32, Box32) {
        let parts = quarter(keys).map(|group| self.build_child(group, boxes));
        let (node, whole) = Node::over(parts);
        self.nodes.push(node);
        (self.nodes.len() as u32 - 1, whole)
    }

    #[inline]
    fn build_child(&mut self, keys: &[u64], boxes: &[Box32]) -> (u32, Box32) {
        match *keys {
            [] => (ITEM, Box32::EMPTY),
            [key] => (key as u32 | ITEM, boxes[key as u32 as usize]),
            _ => self.build(keys, boxes),
        }
    }

    /// Visits every item whose box meets `query`.
    #[inline]
    pub fn query(&self, query: &Box32, visit: impl FnMut(usize)) {
        self.query_where(query, |_| true, visit);
    }

    /// Visits every item whose box comes within `margin` of the segment, and perhaps a few more.
    #[inline]
    pub fn along(&self, p: DVec3, q: DVec3, margin: f64, visit: impl FnMut(usize)) {
        let direction = q - p;
        self.query_where(&Box32::of_segment(p, q, margin), |b| b.near_line(p, direction, margin), visit);
    }

    /// As [`query`](Self::query), but skips every box, and all within it, that `enter` refuses.
    #[inline]
    pub fn query_where(&self, query: &Box32, enter: impl Fn(&Box32) -> bool, mut visit: impl FnMut(usize)) {
        // Each level uses up at least two of a key's 64 bits, and leaves at most three nodes waiting.
        let mut stack = [0u32; 100];
        stack[0] = self.nodes.len().wrapping_sub(1) as u32;
        let mut depth = usize::from(!self.nodes.is_empty());
        while depth > 0 {
            depth -= 1;
            let node = &self.nodes[stack[depth] as usize];
            let mut hits = node.hits(query);
            while hits != 0 {
                let k = hits.trailing_zeros() as usize & 3;
                hits &= hits - 1;
                if !enter(&node.child_box(k)) {
                    continue;
                }
                let child = node.children[k];
                if child & ITEM == 0 {
                    stack[depth] = child;
                    depth += 1;
                } else {
                    visit((child & !ITEM) as usize);
                }
            }
        }
    }
}

/// The keys under each child of a node.
#[inline]
fn quarter(keys: &[u64]) -> [&[u64]; 4] {
    if keys.len() <= 4 {
        return std::array::from_fn(|k| keys.get(k..=k).unwrap_or(&[]));
    }
    let (left, right) = halve(keys);
    let ((a, b), (c, d)) = (halve(left), halve(right));
    [a, b, c, d]
}

/// Splits sorted, distinct keys at their highest differing bit.
fn halve(keys: &[u64]) -> (&[u64], &[u64]) {
    let [first, .., last] = *keys else { return (keys, &[]) };
    let bit = 1u64 << (first ^ last).ilog2();
    keys.split_at(keys.partition_point(|key| key & bit == 0))
}

/// The positions of the boxes, in an order that keeps neighbours together.
pub fn spatial_order(boxes: &[Box32]) -> Vec<usize> {
    let keys = if boxes.len() < BOXES_FOR_THREADS { morton_keys(boxes) } else { morton_keys_in_parallel(boxes) };
    keys.into_iter().map(|key| key as u32 as usize).collect()
}

fn morton_keys_in_parallel(boxes: &[Box32]) -> Vec<u64> {
    let mut keys = tabulate(boxes.len(), morton_key(boxes));
    sort_keys(&mut keys, |&key| key);
    keys
}

/// The keys of all boxes, sorted.
fn morton_keys(boxes: &[Box32]) -> Vec<u64> {
    if boxes.len() <= 4 {
        return (0..boxes.len() as u64).collect();
    }
    let mut keys: Vec<u64> = (0..boxes.len()).map(morton_key(boxes)).collect();
    keys.sort_unstable();
    keys
}

/// The key for a position: the Morton code of its box's centre above, the position below.
fn morton_key(boxes: &[Box32]) -> impl Fn(usize) -> u64 + Sync {
    let centre = |b: &Box32| b.min.max(Vec3A::MIN) * 0.25 + b.max.min(Vec3A::MAX) * 0.25;
    let span = boxes
        .iter()
        .filter(|b| !b.is_empty())
        .map(centre)
        .fold(Box32::EMPTY, |span, c| span.union(&Box32 { min: c, max: c }));
    let scale = 1023.0 / (span.max - span.min).max_element().max(1e-30);
    let spread = |v: f32| {
        let v = (v as u32).min(1023);
        let v = (v | v << 16) & 0x0300_00ff;
        let v = (v | v << 8) & 0x0300_f00f;
        let v = (v | v << 4) & 0x030c_30c3;
        (v | v << 2) & 0x0924_9249
    };
    move |position| {
        let cell = Vec3::from((centre(&boxes[position]) - span.min) * scale);
        u64::from(spread(cell.x) << 2 | spread(cell.y) << 1 | spread(cell.z)) << 32 | position as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn queries_agree_with_a_scan() {
        let point = |i: usize| DVec3::new((i * 37 % 101) as f64, (i * 53 % 89) as f64, (i % 7) as f64);
        let boxes: Vec<_> = (0..700).map(|i| Box32::of_segment(point(i), point(i), (i % 5) as f64)).collect();
        let bvh = Bvh::new(&boxes);
        for query in &boxes {
            let mut found = Vec::new();
            bvh.query(query, |i| found.push(i));
            found.sort_unstable();
            assert_eq!(found, (0..700).filter(|&i| boxes[i].meets(query)).collect::<Vec<_>>());
        }
    }

    #[test]
    fn threads_build_the_same_hierarchy() {
        let point = |i: usize| DVec3::new((i * 37 % 101) as f64, (i * 53 % 89) as f64, (i % 7) as f64);
        let mut boxes: Vec<_> = (0..20_000).map(|i| Box32::of_segment(point(i), point(i), 0.5)).collect();
        boxes.push(Box32::of([DVec3::splat(1e3)]));
        let visits = |bvh: Bvh| {
            let mut found = Vec::new();
            boxes.iter().step_by(400).for_each(|query| bvh.query(query, |i| found.push(i)));
            found
        };
        let found = visits(Bvh::in_parallel(&boxes));
        assert!(found.contains(&20_000) && found == visits(Bvh::new(&boxes)));
    }

    #[test]
    fn boxes_round_outwards() {
        for x in [0.0, 0.1, -0.3, 1e-50, 1e300, -1e300, 16_777_217.0] {
            let bounds = Box32::of([DVec3::splat(x)]).bounds();
            assert!(bounds.min.x <= x && x <= bounds.max.x, "{x}");
        }
    }
}
