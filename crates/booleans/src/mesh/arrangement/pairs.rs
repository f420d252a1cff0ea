//! Finding the triangles that share more than a point, other than neighbours along their common edge.

use diedro_kernel::parallel::{collect_runs, sort_keys};
use diedro_kernel::{DVec2, DVec3, Progress, orient2d};

use super::lattice::{Lattice, View};
use crate::predicates::orient3d;

/// Sorted, and each both ways round. Stops early, with only some of them, if cancelled.
pub(super) fn meeting_pairs(lattice: &Lattice<'_>, progress: &Progress) -> Vec<[u32; 2]> {
    let mut pairs = collect_runs(lattice.triangles.count(), 512, |run, pairs| {
        for first in run.take_while(|_| !progress.is_cancelled()).map(|first| first as u32) {
            let Some(view) = lattice.views[first as usize] else { continue };
            let corners = lattice.corners(first);
            lattice.tree.query(&lattice.bounds(first), |second| {
                let second = second as u32;
                let are_mates = || lattice.triangles.mates_of(first).any(|mate| mate / 3 == second);
                if first < second && meet(corners, lattice.corners(second), view, are_mates) {
                    pairs.extend([[first, second], [second, first]]);
                }
            });
        }
    });
    sort_keys(&mut pairs, |&pair| pair);
    pairs
}

#[inline]
fn sign(value: f64) -> i32 {
    i32::from(value > 0.0) - i32::from(value < 0.0)
}

/// 1 if the point is in front of the triangle's plane, -1 if behind it, and 0 if on it.
#[inline]
pub(super) fn side_of([a, b, c]: [DVec3; 3], point: DVec3) -> i32 {
    if [a, b, c].contains(&point) { 0 } else { -sign(orient3d(a, b, c, point)) }
}

/// 1 if the points turn anticlockwise, -1 if clockwise, and 0 if they are in line.
#[inline]
pub(super) fn turn([a, b, c]: [DVec2; 3]) -> i32 {
    if c == a || c == b { 0 } else { sign(orient2d(a, b, c)) }
}

/// `view` is that of the first.
#[inline]
fn meet(first: [DVec3; 3], second: [DVec3; 3], view: View, are_mates: impl Fn() -> bool) -> bool {
    let sides = second.map(|corner| side_of(first, corner));
    if sides == [0; 3] {
        let [first, [a, b, c]] = [first, second].map(|corners| corners.map(|corner| view.show(corner).truncate()));
        let faces_the_same_way = turn([a, b, c]) > 0;
        let second = if faces_the_same_way { [a, b, c] } else { [a, c, b] };
        return !(faces_the_same_way && are_mates() || is_clear_of(first, second) || is_clear_of(second, first));
    }
    let Some(theirs) = edges_to_plane(second, sides).filter(|_| !are_mates()) else { return false };
    let Some(ours) = edges_to_plane(first, first.map(|corner| side_of(second, corner))) else { return false };
    // Each has a stretch of the planes' common line. The hand of two edges tells which of them reaches the line first.
    let orders = ours.map(|[p, q]| theirs.map(|[r, s]| side_of([p, q, r], s)));
    orders.as_flattened().contains(&1) && orders.as_flattened().contains(&-1)
}

/// The two edges that come from one side of a plane and reach it, unless the triangle has at most a point in it.
#[inline]
fn edges_to_plane(corners: [DVec3; 3], sides: [i32; 3]) -> Option<[[DVec3; 2]; 2]> {
    if sides.iter().sum::<i32>().abs() >= 2 {
        return None;
    }
    let from = if sides.contains(&1) { 1 } else { -1 };
    let edges = [[0, 1], [1, 0], [1, 2], [2, 1], [2, 0], [0, 2]].into_iter();
    let mut edges = edges.filter(|&[p, q]| sides[p] == from && sides[q] != from).map(|edge| edge.map(|k| corners[k]));
    Some([edges.next()?, edges.next()?])
}

/// Whether an edge of one anticlockwise triangle has all of another outside it, but for one point.
fn is_clear_of(triangle: [DVec2; 3], other: [DVec2; 3]) -> bool {
    let span = |a: DVec2, b: DVec2| if (a.x, a.y) < (b.x, b.y) { [a, b] } else { [b, a] }.map(|end| (end.x, end.y));
    (0..3).any(|k| {
        let (p, q) = (triangle[k], triangle[(k + 1) % 3]);
        let sides = other.map(|corner| turn([p, q, corner]));
        let mut in_line = (0..3).filter(|&corner| sides[corner] == 0).map(|corner| other[corner]);
        !sides.contains(&1)
            && in_line.next().zip(in_line.next()).is_none_or(|(r, s)| {
                let ([low, high], [start, end]) = (span(p, q), span(r, s));
                end <= low || high <= start
            })
    })
}
