//! Conservative single-precision boxes, and a static hierarchy over them.
//!
//! Shared by Diedro's crates; not a stable interface.

mod box32;
mod morton;

use std::cell::Cell;

use glam::{DVec3, Vec3A, Vec4};

pub use box32::Box32;
pub use morton::spatial_order;

use crate::parallel::{concat, map_each, starts};
use morton::{morton_keys, morton_keys_in_parallel};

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

    /// Whether the box of any item meets `query`.
    pub fn meets(&self, query: &Box32) -> bool {
        let found = Cell::new(false);
        self.query_where(query, |_| !found.get(), |_| found.set(true));
        found.get()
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
            assert!(bvh.meets(query));
        }
        assert!(!bvh.meets(&Box32::of([DVec3::splat(-10.0)])));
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
}
