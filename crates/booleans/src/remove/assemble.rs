//! Joining the runs of trimmed faces into one patch.

use std::ops::Range;

use diedro_kernel::VertexId;
use diedro_kernel::parallel::{concat, join_if, starts};
use diedro_kernel::splice::Splice;

use super::trim::{HIT, TrimmedRun};
use crate::intersect::Contact;
use crate::lift::{IdMap, Placement};
use crate::patch::{Patch, Piece, Segment};

/// The runs of the first operand come first.
pub(super) fn assemble(
    contact: &Contact<'_>,
    runs: Vec<TrimmedRun>,
    placements: &[Placement<'_>; 2],
    splice: &mut Splice,
) -> Patch {
    let first_pieces = starts(runs.iter().map(|run| run.faces.len()));
    let ((mut patch, numbers), (pieces, styles)) = join_if(
        contact.is_large(),
        || number_points(contact, &runs, placements, splice),
        || {
            let pieces = pieces(contact, &runs, placements);
            let styles = pieces.iter().map(|piece| piece.face.style).collect();
            (pieces, styles)
        },
    );
    let segment = |run: usize, segment: &Segment| {
        let (piece, point) =
            (segment.piece + first_pieces[run] as u32, |end: u32| numbers.point(runs[run].operand, end));
        Segment { ends: [point(segment.ends[0]), point(segment.ends[1])], piece, style: piece, ..*segment }
    };
    patch.segments = concat(&runs, |run| &run.segments, segment);
    patch.untouched_rings = concat(&runs, |run| &run.untouched_rings, |_, &ring| ring);
    Patch { pieces, styles, ..patch }
}

/// One more than the point in the patch, or zero, for each hit and for each vertex of an operand.
struct Numbers {
    hits: Vec<u32>,
    vertices: [Vec<u32>; 2],
}

impl Numbers {
    #[inline]
    fn point(&self, operand: usize, end: u32) -> u32 {
        if end < HIT { self.vertices[operand][end as usize] - 1 } else { self.hits[(end - HIT) as usize] - 1 }
    }
}

/// A patch of the points, in the order in which segments come to them, and the open edges.
fn number_points(
    contact: &Contact<'_>,
    runs: &[TrimmedRun],
    placements: &[Placement<'_>; 2],
    splice: &mut Splice,
) -> (Patch, Numbers) {
    let (mut patch, mut hits) = (Patch::default(), vec![0; contact.hits.len()]);
    let expected = runs.iter().map(|run| run.segments.len() + 2 * run.open_edges.len()).sum::<usize>() / 3 + 1;
    patch.points.reserve(expected);
    patch.vertices.reserve(expected);
    patch.open_edges.reserve(runs.iter().map(|run| run.open_edges.len()).sum());
    let vertex = |end: u32| VertexId::from_index(end as usize);
    let vertices = [0, 1].map(|operand| {
        let mut ids = IdMap::new(contact.operands[operand].solid, splice, &placements[operand]);
        for run in runs.iter().filter(|run| run.operand == operand) {
            for end in run.segments.iter().flat_map(|segment| segment.ends) {
                match end.checked_sub(HIT).map(|hit| hit as usize) {
                    None => _ = ids.point(vertex(end), &mut patch),
                    Some(hit) if hits[hit] == 0 => hits[hit] = patch.add_point(contact.hits[hit].point, None) + 1,
                    Some(_) => {}
                }
            }
            for &(half, ends) in &run.open_edges {
                let ends = ends.map(|end| ids.point(vertex(end), &mut patch));
                ids.add_open_edge(half, ends, &mut patch);
            }
        }
        ids.points
    });
    (patch, Numbers { hits, vertices })
}

fn pieces(contact: &Contact<'_>, runs: &[TrimmedRun], placements: &[Placement<'_>; 2]) -> Vec<Piece> {
    let first_segments = starts(runs.iter().map(|run| run.segments.len()));
    let first_untouched_rings = starts(runs.iter().map(|run| run.untouched_rings.len()));
    let moved = |range: &Range<u32>, by: usize| range.start + by as u32..range.end + by as u32;
    concat(
        runs,
        |run| &run.faces,
        |run, trimmed| {
            let operand = runs[run].operand;
            Piece {
                face: placements[operand].new_face(contact.operands[operand].solid.face(trimmed.face)),
                segments: moved(&trimmed.segments, first_segments[run]),
                suspect: trimmed.suspect,
                untouched_rings: moved(&trimmed.untouched_rings, first_untouched_rings[run]),
            }
        },
    )
}
