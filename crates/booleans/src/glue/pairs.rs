//! Giving each side of the patch a mate.

use diedro_kernel::splice::Splice;
use diedro_kernel::{DVec3, EdgeId, HalfEdgeId, Mates};
use smallvec::SmallVec;

use super::brackets::match_around;
use crate::BooleanError;
use crate::clean::Doubt;
use crate::patch::Patch;
use crate::predicates::compare_around;

/// The half-edge that each side becomes, and whether pairing took a guess. Pieces that meet more than two at an edge are
/// marked as touching. Two segments of one piece that turn out to be mates divide nothing, and are dropped.
pub(super) fn pair_sides(patch: &mut Patch, splice: &mut Splice) -> Result<(Vec<HalfEdgeId>, Doubt), BooleanError> {
    let Mates { of_side: mut mates, unpaired } = Mates::new(&patch.sides(), patch.points.len());
    let mut pair = |a: u32, b: u32| (mates[a as usize], mates[b as usize]) = (b, a);
    let mut doubt = Doubt::None;
    for sides in unpaired.iter() {
        let from = patch.side(sides[0]).0[0];
        let is_backward = |side: u32| patch.side(side).0[0] != from;
        let matched = match_around(&radial_order(patch, sides), is_backward, &mut pair);
        doubt = doubt.max(matched.ok_or(BooleanError::Open(patch.points[from as usize]))?);
        for segment in sides.iter().filter_map(|&side| patch.segments.get(side as usize)) {
            patch.pieces[segment.piece as usize].face.touching = true;
        }
    }

    for parts in patch.open_edges.chunk_by_mut(|a, b| a.half == b.half) {
        for k in 1..parts.len() {
            parts[k].half = splice.split_half_edge(parts[k - 1].half, parts[k].ends[0], &patch.points);
        }
    }
    let mut halves = vec![HalfEdgeId::from_index(0); mates.len()];
    let (mut idle, first_edge, mut edges) = (Vec::new(), splice.solid().edge_slots(), 0);
    for piece in &patch.pieces {
        for side in piece.segments.start as usize..piece.segments.end as usize {
            let mate = mates[side] as usize;
            [halves[side], halves[mate]] = match mate.checked_sub(patch.segments.len()) {
                Some(open_edge) => [patch.open_edges[open_edge].half.mate(), patch.open_edges[open_edge].half],
                None if mate <= side => continue,
                None if mate < piece.segments.end as usize => {
                    idle.extend([side, mate]);
                    continue;
                }
                None => {
                    edges += 1;
                    EdgeId::from_index(first_edge + edges - 1).half_edges()
                }
            };
        }
    }
    splice.add_edges(edges);
    for (side, open_edge) in
        (patch.segments.len()..).zip(&patch.open_edges).filter(|&(side, _)| side < mates[side] as usize)
    {
        let (mate, [a, b]) = (mates[side] as usize, splice.add_edge().half_edges());
        let other = &patch.open_edges[mate - patch.segments.len()];
        splice.move_half_edge(open_edge.half, a, open_edge.ends[0]);
        splice.move_half_edge(other.half, b, other.ends[0]);
        [halves[side], halves[mate]] = [a, b];
    }
    if !idle.is_empty() {
        let mut segments = std::mem::take(&mut patch.segments);
        idle.sort_unstable();
        remove_at(&mut segments, &idle);
        remove_at(&mut halves, &idle);
        patch.set_segments(segments);
    }
    Ok((halves, doubt))
}

fn remove_at<T>(items: &mut Vec<T>, sorted_positions: &[usize]) {
    let (mut unwanted, mut positions) = (sorted_positions.iter().copied().peekable(), 0..);
    items.retain(|_| positions.next().is_none_or(|position| unwanted.next_if_eq(&position).is_none()));
}

/// The sides of an edge, anticlockwise about the direction of the first. Material
/// then starts at each side that runs backwards, and ends at one that runs forwards.
///
/// The order is exact for the faces' stored normals, so faces of one plane tie, and no others.
fn radial_order(patch: &Patch, sides: &[u32]) -> SmallVec<[u32; 4]> {
    let (ends, start) = patch.side(sides[0]);
    let [p, q] = patch.positions(ends);
    // Each vector is a quarter turn anticlockwise from its face. Copies of one face nest the same way at
    // all their edges: the earliest is outermost.
    let key = |&side: &u32| match patch.side(side) {
        (own, normal) if own == ends => (normal, -1 - i64::from(side), side),
        (_, normal) => (-normal, i64::from(side), side),
    };
    let mut keys: SmallVec<[(DVec3, i64, u32); 4]> = sides.iter().map(key).collect();
    keys.sort_unstable_by(|a, b| compare_around(q - p, start, a.0, b.0).then(a.1.cmp(&b.1)));
    keys.into_iter().map(|key| key.2).collect()
}
