//! Welding the ends of suspect segments that are within tolerance of each other.
//!
//! The kernel's `Welder` cannot serve: here some points are pinned, and two pinned points stay apart however near.

use diedro_kernel::DVec3;

use crate::patch::{Patch, Segment};
use crate::tolerance::Tolerance;

/// Points are sorted along this unit vector, to which models have no rows square.
const SWEEP: DVec3 = DVec3::new(0.538_516_480_713_450_4, 0.608_276_253_029_822, 0.583_095_189_484_530_1);

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Idle,
    Free,
    /// A face that was not lifted uses it, so it must not move.
    Pinned,
}

struct Cluster {
    key: f64,
    first: DVec3,
    keeper: u32,
}

/// Returns whether a point moved far enough to disturb what is around it.
pub(super) fn weld(patch: &mut Patch, tolerance: Tolerance) -> bool {
    let roles = roles(patch);
    let candidates = (0..patch.points.len() as u32).filter(|&point| roles[point as usize] != Role::Idle);
    let mut order: Vec<(f64, u32)> = candidates.map(|point| (SWEEP.dot(patch.points[point as usize]), point)).collect();
    order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));

    let mut clusters: Vec<Cluster> = Vec::with_capacity(order.len());
    let mut members = Vec::with_capacity(order.len());
    let is_pinned = |point: u32| roles[point as usize] == Role::Pinned;
    for &(key, point) in &order {
        let position = patch.points[point as usize];
        let accepts = |cluster: &Cluster| {
            cluster.first.distance_squared(position) <= tolerance.weld() * tolerance.weld()
                && !(is_pinned(point) && is_pinned(cluster.keeper) && patch.points[cluster.keeper as usize] != position)
        };
        let window = clusters.iter().enumerate().rev().take_while(|(_, cluster)| key - cluster.key <= tolerance.weld());
        match window.into_iter().find(|(_, cluster)| accepts(cluster)) {
            Some((index, cluster)) => {
                clusters[index].keeper = std::cmp::min_by_key(cluster.keeper, point, |&p| (!is_pinned(p), p));
                members.push(index);
            }
            None => {
                members.push(clusters.len());
                clusters.push(Cluster { key, first: position, keeper: point });
            }
        }
    }
    if clusters.len() == order.len() {
        return false;
    }

    let mut target: Vec<u32> = (0..patch.points.len() as u32).collect();
    let mut disturbed = false;
    for (&(_, point), &cluster) in order.iter().zip(&members) {
        let keeper = clusters[cluster].keeper;
        target[point as usize] = keeper;
        disturbed |=
            tolerance.disturbs((patch.points[point as usize] - patch.points[keeper as usize]).abs().max_element());
    }
    replace_points(patch, &target);
    disturbed
}

/// Where the faces at a point all but share a line, as at the tip of a needle, rounding puts the point far along that
/// line from where it was meant. So it is welded to a neighbour that lies on all those faces, even past the tolerance.
/// Returns whether any was.
pub(super) fn weld_needle_tips(patch: &mut Patch, tolerance: Tolerance) -> bool {
    let is_short = |segment: &&Segment| {
        let [p, q] = patch.positions(segment.ends);
        segment.suspect && tolerance.may_rise_to(p.distance(q))
    };
    // Every edge is listed both ways round.
    let mut moves: Vec<[u32; 2]> = patch.segments.iter().filter(is_short).map(|segment| segment.ends).collect();
    if moves.is_empty() {
        return false;
    }
    moves.sort_unstable();
    let (roles, mut stays_on_faces) = (roles(patch), vec![true; moves.len()]);
    for Segment { ends: [point, _], piece, .. } in &patch.segments {
        let plane = &patch.pieces[*piece as usize].face.plane;
        for k in (moves.partition_point(|ends| ends[0] < *point)..moves.len()).take_while(|&k| moves[k][0] == *point) {
            let [from, to] = patch.positions(moves[k]);
            stays_on_faces[k] &= !tolerance.disturbs(plane.normal.dot(to - from).abs());
        }
    }
    let (mut target, mut is_taken): (Vec<u32>, _) =
        ((0..patch.points.len() as u32).collect(), vec![false; roles.len()]);
    for (&[from, to], _) in moves.iter().zip(stays_on_faces).filter(|&(_, stays_on_faces)| stays_on_faces) {
        if roles[from as usize] == Role::Free && !is_taken[from as usize] && !is_taken[to as usize] {
            (target[from as usize], is_taken[from as usize], is_taken[to as usize]) = (to, true, true);
        }
    }
    replace_points(patch, &target);
    is_taken.contains(&true)
}

fn replace_points(patch: &mut Patch, target: &[u32]) {
    let mut segments = std::mem::take(&mut patch.segments);
    segments.retain_mut(|segment| {
        segment.ends = segment.ends.map(|end| target[end as usize]);
        segment.ends[0] != segment.ends[1]
    });
    patch.set_segments(segments);
    patch.open_edges.iter_mut().for_each(|open_edge| open_edge.ends = open_edge.ends.map(|end| target[end as usize]));
    patch.open_edges.retain(|open_edge| open_edge.ends[0] != open_edge.ends[1]);
}

fn roles(patch: &Patch) -> Vec<Role> {
    let mut roles = vec![Role::Idle; patch.points.len()];
    for end in patch.segments.iter().filter(|segment| segment.suspect).flat_map(|segment| segment.ends) {
        roles[end as usize] = Role::Free;
    }
    for parts in patch.open_edges.chunk_by(|a, b| a.half == b.half) {
        // An open edge cannot be collapsed, even if rounding has left it with no length.
        let ends = [parts[0].ends[0], parts[parts.len() - 1].ends[1]];
        let [p, q] = patch.positions(ends);
        for end in ends {
            let role = &mut roles[end as usize];
            *role = if p == q || *role == Role::Idle { Role::Idle } else { Role::Pinned };
        }
    }
    roles
}
