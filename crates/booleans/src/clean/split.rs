//! Splitting suspect edges at points that lie on them, and where they cross each other.

use diedro_kernel::DVec3;
use diedro_kernel::bvh::Box32;
use diedro_kernel::parallel::collect_runs;
use diedro_kernel::weld::distance_beside;

use super::edges::Edges;
use crate::intersect::order_along;
use crate::patch::{OpenEdge, Patch, Segment};
use crate::tolerance::Tolerance;

pub(super) struct Outcome {
    pub(super) made_points: bool,
    /// An edge bent far enough to disturb what is around it.
    pub(super) disturbed: bool,
}

/// Edges are positions among the suspects.
#[derive(Clone)]
enum Meeting {
    PointOnEdge { point: u32, edge: u32, miss: f64 },
    Crossing { point: DVec3, edges: [u32; 2], miss: f64 },
}

/// `None` if no edge needed splitting.
pub(super) fn split(patch: &mut Patch, edges: &Edges, tolerance: Tolerance) -> Option<Outcome> {
    let meetings = collect_runs(edges.suspects.len(), 1024, |run, meetings| {
        for first in run {
            let [p, q] = patch.positions(edges.suspects[first].ends);
            edges.tree.query(&Box32::of_segment(p, q, 0.0), |second| {
                if first < second {
                    meet(patch, edges, [first as u32, second as u32], tolerance, meetings);
                }
            });
        }
    });
    if meetings.is_empty() {
        return None;
    }
    let mut outcome = Outcome { made_points: false, disturbed: false };
    let mut cuts: Vec<[u32; 2]> = Vec::with_capacity(meetings.len());
    for meeting in meetings {
        let miss = match meeting {
            Meeting::PointOnEdge { point, edge, miss } => {
                cuts.push([edge, point]);
                miss
            }
            Meeting::Crossing { point, edges, miss } => {
                let point = patch.add_point(point, None);
                cuts.extend(edges.map(|edge| [edge, point]));
                outcome.made_points = true;
                miss
            }
        };
        outcome.disturbed |= tolerance.disturbs(miss);
    }
    apply(patch, edges, cuts);
    Some(outcome)
}

#[inline]
fn meet(patch: &Patch, edges: &Edges, pair: [u32; 2], tolerance: Tolerance, meetings: &mut Vec<Meeting>) {
    let suspects = pair.map(|edge| &edges.suspects[edge as usize]);
    let segments = suspects.map(|suspect| patch.positions(suspect.ends));
    let mut touch = false;
    for (this, other) in [(0, 1), (1, 0)] {
        let [p, q] = segments[this];
        for (point, position) in suspects[other].ends.into_iter().zip(segments[other]) {
            if suspects[this].ends.contains(&point) {
                touch = true;
            } else if let Some(miss) = distance_beside(position, p, q).filter(|&miss| miss <= tolerance.weld()) {
                touch = true;
                meetings.push(Meeting::PointOnEdge { point, edge: pair[this], miss });
            }
        }
    }
    if !touch && let Some((point, miss)) = crossing(segments, tolerance) {
        meetings.push(Meeting::Crossing { point, edges: pair, miss });
    }
}

/// Where two segments cross, as a point of the shorter one, and how far that is from the longer.
#[inline]
fn crossing([first, second]: [[DVec3; 2]; 2], tolerance: Tolerance) -> Option<(DVec3, f64)> {
    let length = |[p, q]: [DVec3; 2]| p.distance_squared(q);
    let ([p, q], [a, b]) = if length(first) <= length(second) { (first, second) } else { (second, first) };
    // Both ends of the short segment as seen along the long one.
    let (u, v) = ((p - a).cross(b - a), (q - a).cross(b - a));
    let along = u.dot(u - v) / (u - v).length_squared();
    if !(along > 0.0 && along < 1.0) {
        return None;
    }
    let point = p + (q - p) * along;
    let miss = distance_beside(point, a, b).filter(|&miss| miss <= tolerance.crossing())?;
    Some((DVec3::select(a.cmpeq(b) & p.cmpne(q), a, point), miss))
}

/// Replaces each side on a cut edge by the chain through the cuts.
fn apply(patch: &mut Patch, edges: &Edges, mut cuts: Vec<[u32; 2]>) {
    cuts.sort_unstable();
    cuts.dedup();
    let mut spans = vec![0..0; edges.groups.count()];
    let mut start = 0u32;
    for along in cuts.chunk_by_mut(|a, b| a[0] == b[0]) {
        let suspect = &edges.suspects[along[0][0] as usize];
        let [p, q] = patch.positions(suspect.ends);
        let key = order_along(q - p);
        along.sort_by(|a, b| key(patch.points[a[1] as usize]).total_cmp(&key(patch.points[b[1] as usize])));
        spans[suspect.edge as usize] = start..start + along.len() as u32;
        start += along.len() as u32;
    }
    let parts = |side: usize, [first, last]: [u32; 2]| {
        let span = &spans[edges.of_side[side] as usize];
        let along = &cuts[span.start as usize..span.end as usize];
        let stop = move |k: usize| match k {
            0 => first,
            _ if k > along.len() => last,
            _ => along[if first < last { k - 1 } else { along.len() - k }][1],
        };
        (0..along.len() + 1).map(move |k| [stop(k), stop(k + 1)])
    };
    let mut segments = Vec::with_capacity(patch.segments.len() + 2 * cuts.len());
    for (side, segment) in patch.segments.iter().enumerate() {
        segments.extend(parts(side, segment.ends).map(|ends| Segment { ends, ..*segment }));
    }
    let mut open_edges = Vec::with_capacity(patch.open_edges.len());
    for (side, open_edge) in (patch.segments.len()..).zip(&patch.open_edges) {
        open_edges.extend(parts(side, open_edge.ends).map(|ends| OpenEdge { ends, ..*open_edge }));
    }
    patch.open_edges = open_edges;
    patch.set_segments(segments);
}
