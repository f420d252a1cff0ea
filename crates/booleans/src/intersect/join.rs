//! Joining the points at which edges pass through faces into the segments where faces cross.

use diedro_kernel::parallel::{LIGHT_GRAIN, collect_runs, concat, map_each, sort_keys, whole_groups};
use diedro_kernel::{Bounds, FaceId, Solid};

use super::{Hit, order_along};
use crate::BooleanError;

/// A segment in which a face of each operand cross. The part of the first face that is inside the second
/// solid lies to the left, and the part of the second face inside the first solid to the right.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Intersection {
    pub(crate) faces: [FaceId; 2],
    /// Positions in the list of hits.
    pub(crate) ends: [u32; 2],
}

/// One end of a segment of the pair of faces in `pair`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct End {
    pair: u64,
    is_finish: bool,
    hit: u32,
}

/// Every pair of faces has as many starts as finishes, since both count how their boundaries link.
pub(super) fn join_hits(hits: &[Hit], solids: [&Solid; 2]) -> Result<Vec<Intersection>, BooleanError> {
    let mut ends = collect_runs(hits.len(), LIGHT_GRAIN, |run, ends| {
        ends.reserve(2 * run.len());
        for (position, hit) in run.map(|position| (position as u32, &hits[position])).filter(|(_, hit)| hit.count != 0)
        {
            let is_first = hit.operand == 0;
            for (side, half) in solids[usize::from(hit.operand)].edge(hit.edge).half_edges().into_iter().enumerate() {
                let [a, b] = if is_first { [half.face().id(), hit.face] } else { [hit.face, half.face().id()] };
                let is_finish = ((hit.count > 0) == (side == 0)) == is_first;
                let end = End { pair: (a.index() as u64) << 32 | b.index() as u64, is_finish, hit: position };
                ends.extend(std::iter::repeat_n(end, hit.count.unsigned_abs() as usize));
            }
        }
    });
    sort_keys(&mut ends, |end| u128::from(end.pair) << 64 | u128::from(end.is_finish) << 32 | u128::from(end.hit));
    let runs = map_each(whole_groups(&mut ends, |a, b| a.pair == b.pair), |ends| join_ends(ends, hits));
    let runs: Vec<_> = runs.into_iter().collect::<Result<_, _>>()?;
    Ok(concat(&runs, |run| run, |_, &intersection| intersection))
}

/// The ends are sorted, and those of each pair of faces are all here.
fn join_ends(ends: &mut [End], hits: &[Hit]) -> Result<Vec<Intersection>, BooleanError> {
    let point = |end: &End| hits[end.hit as usize].point;
    let mut intersections = Vec::with_capacity(ends.len() / 2);
    for group in ends.chunk_by_mut(|a, b| a.pair == b.pair) {
        let (half, pair) = (group.len() / 2, group[0].pair);
        if group.len() % 2 == 1 || group[half - 1].is_finish || !group[half].is_finish {
            return Err(BooleanError::Open(point(&group[0])));
        }
        if half > 1
            && let Some(span) = Bounds::of(group.iter().map(point))
        {
            let key = order_along(span.size());
            group.chunks_mut(half).for_each(|side| side.sort_by(|a, b| key(point(a)).total_cmp(&key(point(b)))));
        }
        let faces = [pair >> 32, pair & 0xffff_ffff].map(|index| FaceId::from_index(index as usize));
        intersections.extend((0..half).map(|k| Intersection { faces, ends: [group[k].hit, group[half + k].hit] }));
    }
    Ok(intersections)
}
