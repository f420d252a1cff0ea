//! The traces that other triangles leave on one: the segments across which its depth changes.
//!
//! The winding number in front of a triangle is that of the mesh's section by a plane just in front of it. No corner
//! lies in that plane, so there are no special cases: a corner in the triangle's own plane counts as behind.

use std::array::from_fn;
use std::cmp::Ordering::{Greater, Less};

use diedro_kernel::DVec3;
use num_bigint::BigInt;

use super::depth::Depth;
use super::lattice::View;
use super::pairs::{side_of, turn};
use super::rational::{Line, Point, Vector, cross, dot, whole};

pub(super) struct Trace {
    pub(super) line: Line,
    pub(super) ends: [Point<2>; 2],
    /// The depth to its left less that to its right. `None` on the triangle's own edges, which have it to their left.
    pub(super) step: Option<Depth>,
}

/// A triangle in coordinates of its own: in its view, from its first corner.
pub(super) struct Host {
    corners: [DVec3; 3],
    view: View,
    /// Its Z is positive.
    normal: Vector,
    /// Its own edges first.
    pub(super) traces: Vec<Trace>,
}

impl Host {
    pub(super) fn new(corners: [DVec3; 3], view: View) -> Self {
        let mut host = Self { corners, view, normal: Vector::default(), traces: Vec::new() };
        let local = host.local(corners);
        host.normal = cross(&local[1], &local[2]);
        host.traces.extend(edges(&local, None));
        host
    }

    fn local(&self, corners: [DVec3; 3]) -> [Vector; 3] {
        let origin = whole(self.view.show(self.corners[0]));
        corners.map(|corner| whole(self.view.show(corner))).map(|at| from_fn(|axis| (at[axis] - origin[axis]).into()))
    }

    /// A point of the triangle in the lattice's coordinates.
    pub(super) fn in_space(&self, point: &Point<2>) -> Point<3> {
        let ([x, y], [a, b, c]) = (&point.numerators, &self.normal);
        let (down, denominator) = (a * x + b * y, c * &point.denominator);
        let mut numerators = whole(self.corners[0]).map(|origin| origin * &denominator);
        for (axis, offset) in
            self.view.axes.into_iter().zip([x * c, y * c, if self.view.from_below { down } else { -down }])
        {
            numerators[usize::from(axis)] += offset;
        }
        Point::new(numerators, denominator)
    }

    /// Adds the traces of another triangle.
    pub(super) fn meet(&mut self, other: [DVec3; 3], takes_precedence: bool) {
        let sides = other.map(|corner| side_of(self.corners, corner));
        if sides == [0; 3] {
            let facing = turn(other.map(|corner| self.view.show(corner).truncate()));
            let layer = Depth::of_layer(facing, takes_precedence);
            for edge in edges(&self.local(other), Some(if facing > 0 { layer } else { -layer })) {
                self.add(edge);
            }
        } else if sides.contains(&1) && sides.iter().sum::<i32>() < 2 {
            self.add(self.section(&self.local(other), sides.map(|side| side > 0)));
        }
    }

    /// The section of a triangle runs from its edge that goes behind the plane to the one that comes out in front.
    fn section(&self, corners: &[Vector; 3], in_front: [bool; 3]) -> Trace {
        let heights = corners.each_ref().map(|corner| dot(&self.normal, corner));
        let end = |starts_in_front: bool| {
            let p = (0..2).find(|&k| in_front[k] == starts_in_front && in_front[k + 1] != starts_in_front).unwrap_or(2);
            let q = (p + 1) % 3;
            let along = |axis: usize| &heights[q] * &corners[p][axis] - &heights[p] * &corners[q][axis];
            Point::new(from_fn(along), &heights[q] - &heights[p])
        };
        let arm = |to: usize| -> Vector { from_fn(|axis| &corners[to][axis] - &corners[0][axis]) };
        let theirs = cross(&arm(1), &arm(2));
        let ([a, b, c], [x, y, z]) = (&self.normal, &theirs);
        let line = Line::new([a * z - c * x, b * z - c * y, c * dot(&theirs, &corners[0])]);
        Trace { line, ends: [end(true), end(false)], step: Some(Depth::INWARDS) }
    }

    /// Adds the part of a trace that is inside the triangle, if there is one.
    fn add(&mut self, mut trace: Trace) {
        for edge in &self.traces[..3] {
            let sides = trace.ends.each_ref().map(|end| edge.line.side(end));
            if !sides.contains(&Greater) {
                return;
            }
            if let Some(outside) = sides.iter().position(|&side| side == Less) {
                trace.ends[outside] = trace.line.crossing(&edge.line);
            }
        }
        self.traces.push(trace);
    }
}

fn edges(corners: &[Vector; 3], step: Option<Depth>) -> [Trace; 3] {
    let flat = |corner: &Vector| Point::whole(from_fn(|axis| BigInt::clone(&corner[axis])));
    from_fn(|k| {
        let ends = [&corners[k], &corners[(k + 1) % 3]];
        Trace { line: Line::through(ends[0], ends[1]), ends: ends.map(flat), step }
    })
}
