//! Joining the runs of trimmed faces into one patch.

use std::ops::Range;

use diedro_kernel::VertexId;
use diedro_kernel::parallel::{concat, join_if, starts};
use diedro_kernel::splice::Splice;

use super::trim::{HIT, Trimmed};
use crate::intersect::Contact;
use crate::lift::{Home, Placement};
use crate::patch::{Arc, Patch, Piece};

/// The runs of the first operand come first.
pub(super) fn assemble(
    contact: &Contact<'_>,
    runs: Vec<Trimmed>,
    placements: &[Placement<'_>; 2],
    splice: &mut Splice,
) -> Patch {
    let first_pieces = starts(runs.iter().map(|run| run.remnants.len()));
    let ((mut patch, numbers), (pieces, looks)) = join_if(
        contact.is_large(),
        || number_points(contact, &runs, placements, splice),
        || {
            let pieces = pieces(contact, &runs, placements);
            let looks = pieces.iter().map(|piece| piece.face.style).collect();
            (pieces, looks)
        },
    );
    let arc = |run: usize, arc: &Arc| {
        let (piece, point) = (arc.piece + first_pieces[run] as u32, |end: u32| numbers.point(runs[run].operand, end));
        Arc { ends: [point(arc.ends[0]), point(arc.ends[1])], piece, look: piece, ..*arc }
    };
    patch.arcs = concat(&runs, |run| &run.arcs, arc);
    patch.passengers = concat(&runs, |run| &run.passengers, |_, &ring| ring);
    Patch { pieces, looks, ..patch }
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

/// A patch of the points, in the order in which arcs come to them, and the ports.
fn number_points(
    contact: &Contact<'_>,
    runs: &[Trimmed],
    placements: &[Placement<'_>; 2],
    splice: &mut Splice,
) -> (Patch, Numbers) {
    let (mut patch, mut hits) = (Patch::default(), vec![0; contact.hits.len()]);
    let expected = runs.iter().map(|run| run.arcs.len() + 2 * run.ports.len()).sum::<usize>() / 3 + 1;
    patch.points.reserve(expected);
    patch.vertices.reserve(expected);
    patch.ports.reserve(runs.iter().map(|run| run.ports.len()).sum());
    let vertex = |end: u32| VertexId::from_index(end as usize);
    let vertices = [0, 1].map(|operand| {
        let mut home = Home::new(contact.sides[operand].solid, splice, &placements[operand]);
        for run in runs.iter().filter(|run| run.operand == operand) {
            for end in run.arcs.iter().flat_map(|arc| arc.ends) {
                match end.checked_sub(HIT).map(|hit| hit as usize) {
                    None => _ = home.point(vertex(end), &mut patch),
                    Some(hit) if hits[hit] == 0 => hits[hit] = patch.add_point(contact.hits[hit].point, None) + 1,
                    Some(_) => {}
                }
            }
            for &(half, ends) in &run.ports {
                let ends = ends.map(|end| home.point(vertex(end), &mut patch));
                home.add_port(half, ends, &mut patch);
            }
        }
        home.points
    });
    (patch, Numbers { hits, vertices })
}

fn pieces(contact: &Contact<'_>, runs: &[Trimmed], placements: &[Placement<'_>; 2]) -> Vec<Piece> {
    let first_arcs = starts(runs.iter().map(|run| run.arcs.len()));
    let first_passengers = starts(runs.iter().map(|run| run.passengers.len()));
    let moved = |range: &Range<u32>, by: usize| range.start + by as u32..range.end + by as u32;
    concat(
        runs,
        |run| &run.remnants,
        |run, remnant| {
            let operand = runs[run].operand;
            Piece {
                face: placements[operand].new_face(contact.sides[operand].solid.face(remnant.face)),
                arcs: moved(&remnant.arcs, first_arcs[run]),
                suspect: remnant.suspect,
                passengers: moved(&remnant.passengers, first_passengers[run]),
            }
        },
    )
}
