//! Gluing: link the patch's arcs into half-edges, loops and faces of the result.
//!
//! Where material touches itself, sides are paired around the material and each fan of
//! faces gets its own vertex, so every shell is a 2-manifold.

mod brackets;
mod loops;
mod pairs;

use diedro_kernel::splice::{NewFace, Splice};
use diedro_kernel::{HalfEdgeId, Solid, VertexId};

use crate::BooleanError;
use crate::patch::Patch;
use crate::tolerance::{Tolerance, distance_beside};
use loops::Tracer;

/// The faces that the patch replaces must be out of the splice already.
pub(crate) fn glue(mut patch: Patch, splice: &mut Splice, tolerance: Tolerance) -> Result<(), BooleanError> {
    let halves = pairs::pair_sides(&mut patch, splice)?;
    let mut tracer = Tracer::new(&patch);
    for (index, piece) in patch.pieces.iter().enumerate() {
        tracer.trace(index)?;
        for face in tracer.faces() {
            let look = face.loops().flatten().map(|&arc| patch.arcs[arc as usize].look).min();
            let style = look.and_then(|look| patch.looks.get(look as usize)).map_or(piece.face.style, |&style| style);
            let plane = if face.is_turned_over() { piece.face.plane.flipped() } else { piece.face.plane };
            let loops = face
                .loops()
                .map(|arcs| arcs.iter().map(|&arc| (halves[arc as usize], patch.arcs[arc as usize].ends[0])));
            splice.add_face(NewFace { plane, style, ..piece.face }, loops, &patch.points);
        }
    }
    splice.close_vertices(&patch.points, |point| patch.vertices[point as usize]);
    for half in halves {
        if let Some(vertex) = needless_vertex(splice.solid(), half, tolerance) {
            splice.dissolve_vertex(vertex);
        }
    }
    Ok(())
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
    let can_shrink = |half: diedro_kernel::HalfEdge<'_>| {
        half.next().next() != half && (half.next().next().next() != half || !half.face_loop().is_outer())
    };
    let miss = distance_beside(out.origin().point(), back.target().point(), out.target().point())?;
    (miss <= tolerance.crossing() && can_shrink(out) && can_shrink(back)).then(|| out.origin().id())
}
