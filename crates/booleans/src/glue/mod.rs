//! Gluing: link the patch's arcs into half-edges, loops and faces of the result.
//!
//! Where material touches itself, sides are paired around the material and each fan of
//! faces gets its own vertex, so every shell is a 2-manifold.

mod brackets;
mod dust;
mod loops;
mod pairs;

use std::ops::Range;

use diedro_kernel::parallel::{collect_runs, map_shares};
use diedro_kernel::splice::{NewFace, Sheet, Splice};
use diedro_kernel::{HalfEdge, HalfEdgeId, Solid, VertexId};

use crate::BooleanError;
use crate::clean::Cleaned;
use crate::patch::Patch;
use crate::tolerance::{Tolerance, distance_beside};
use loops::Tracer;

/// The faces that the patch replaces must be out of the splice already.
pub(crate) fn glue(mut patch: Patch, splice: &mut Splice, cleaned: Cleaned) -> Result<(), BooleanError> {
    let tolerance = cleaned.tolerance;
    let halves = pairs::pair_sides(&mut patch, splice)?;
    let first_new = splice.solid().face_slots();
    let sheets = trace_faces(&patch, &halves, splice, tolerance)?;
    splice.write(&sheets, &patch.points, |point| patch.vertices[point as usize]);
    if cleaned.had_near_misses {
        dust::drop_spurs(splice, &halves);
    }
    let needless = collect_runs(halves.len(), 16_384, |run, needless| {
        needless.extend(halves[run].iter().filter_map(|&half| needless_vertex(splice.solid(), half, tolerance)));
    });
    for vertex in needless {
        // Dissolving its neighbours may have replaced both of the half-edges that it was found by.
        let half = splice.solid().get_vertex(vertex).and_then(|vertex| vertex.outgoing().next());
        if half.is_some_and(|half| needless_vertex(splice.solid(), half.id(), tolerance).is_some()) {
            splice.dissolve_vertex(vertex);
        }
    }
    if cleaned.had_near_misses {
        dust::drop_thin_shells(splice, &halves, first_new, tolerance);
    }
    Ok(())
}

/// The faces of all pieces, traced in runs that have about as many arcs each.
fn trace_faces(
    patch: &Patch,
    halves: &[HalfEdgeId],
    splice: &Splice,
    tolerance: Tolerance,
) -> Result<Vec<Sheet>, BooleanError> {
    let piece_at = |arc: usize| patch.arcs.get(arc).map_or(patch.pieces.len(), |arc| arc.piece as usize);
    let runs = map_shares(patch.arcs.len(), 4, |arcs| {
        let pieces = piece_at(arcs.start)..piece_at(arcs.end);
        let mut sheet = Sheet::with_capacity(pieces.len() + 8, arcs.len() + 64);
        trace_run(patch, pieces, halves, splice, tolerance, &mut sheet).map(|seated| (sheet, seated))
    });
    let (sheets, seated): (Vec<Sheet>, Vec<usize>) = runs.into_iter().collect::<Result<_, _>>()?;
    match seated.iter().sum::<usize>() == patch.passengers.len() {
        true => Ok(sheets),
        false => Err(BooleanError::Open(patch.points.first().copied().unwrap_or_default())),
    }
}

/// Returns how many passengers it found a face for.
fn trace_run(
    patch: &Patch,
    pieces: Range<usize>,
    halves: &[HalfEdgeId],
    splice: &Splice,
    tolerance: Tolerance,
    sheet: &mut Sheet,
) -> Result<usize, BooleanError> {
    let (mut tracer, mut seated) = (Tracer::new(patch, tolerance), 0);
    for (index, piece) in pieces.map(|index| (index, &patch.pieces[index])) {
        tracer.trace(index)?;
        let seats = tracer.seat(index, |ring| splice.corner_of(ring, &patch.points));
        let mut seats = seats.iter().peekable();
        for face in tracer.faces() {
            let look = face.loops().flatten().map(|&arc| patch.arcs[arc as usize].look).min();
            let style = look.and_then(|look| patch.looks.get(look as usize)).map_or(piece.face.style, |&style| style);
            let plane = if face.is_turned_over() { piece.face.plane.flipped() } else { piece.face.plane };
            let corner = |&arc: &u32| (halves[arc as usize], patch.arcs[arc as usize].ends[0]);
            sheet.add_face(NewFace { plane, style, ..piece.face }, face.loops().map(|arcs| arcs.iter().map(corner)));
            while let Some(&(_, ring)) = seats.next_if(|seat| seat.0 == face.name()) {
                sheet.attach_ring(ring);
                seated += 1;
            }
        }
    }
    Ok(seated)
}

/// The start of `half`, if it is only a point along a straight edge.
#[inline]
pub(crate) fn needless_vertex(solid: &Solid, half: HalfEdgeId, tolerance: Tolerance) -> Option<VertexId> {
    let out = solid.get_half_edge(half)?;
    let back = out.prev().mate();
    if back == out || back.prev().mate() != out {
        return None;
    }
    // A ring may shrink to the two sides of a slit; an outer loop needs three.
    let can_shrink = |half: HalfEdge<'_>| {
        half.next().next() != half && (half.next().next().next() != half || !half.face_loop().is_outer())
    };
    let miss = distance_beside(out.origin().point(), back.target().point(), out.target().point())?;
    (miss <= tolerance.crossing() && can_shrink(out) && can_shrink(back)).then(|| out.origin().id())
}
