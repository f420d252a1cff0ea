//! Cleaning chosen faces of one solid, with the stages that follow a boolean.

use diedro_kernel::bvh::Box32;
use diedro_kernel::splice::{Shift, Splice};
use diedro_kernel::{Face, FaceId, Solid};

use crate::BooleanError;
use crate::glue::needless_vertex;
use crate::lift::{IdMap, Lift, Placement};
use crate::mend::Closing;
use crate::patch::Patch;
use crate::self_contact::self_contacts;
use crate::tolerance::{NEARLY_PARALLEL_COSINE, Tolerance};

/// Makes a solid minimal: merges coplanar neighbours and collinear edges, and fuses parts that
/// touch face to face. The solid must be valid and must not cross itself.
///
/// Primitives and the results of booleans are minimal already. A shape built by
/// Euler operators needs this before it is an operand.
pub fn simplify(solid: Solid) -> Result<Solid, BooleanError> {
    let tolerance = Tolerance::of(&solid);
    let mut faces: Vec<FaceId> =
        solid.faces().filter(|&face| is_untidy(&solid, face, tolerance)).map(Face::id).collect();
    faces.extend(
        self_contacts(&solid, tolerance, &diedro_kernel::Progress::new()).iter().flat_map(|contact| contact.faces),
    );
    rework(solid, &faces, tolerance)
}

fn is_untidy(solid: &Solid, face: Face<'_>, tolerance: Tolerance) -> bool {
    let plane = face.plane();
    let is_flush = |other: Face<'_>| {
        other.normal().dot(plane.normal).abs() > NEARLY_PARALLEL_COSINE
            && other.vertices().all(|vertex| tolerance.on_plane(&plane, vertex.point()))
    };
    face.half_edges().any(|half| {
        is_flush(half.mate().face())
            || half.edge().length() <= tolerance.weld()
            || needless_vertex(solid, half.id(), tolerance).is_some()
    })
}

/// Lifts the faces out, cleans them with every edge suspect, and glues them back.
pub(crate) fn rework(solid: Solid, faces: &[FaceId], tolerance: Tolerance) -> Result<Solid, BooleanError> {
    if faces.is_empty() {
        return Ok(solid);
    }
    let (mut splice, mut patch, mut lift) =
        (Splice::new(solid.clone()), Patch::default(), Lift::new(&solid, Box32::ALL));
    let mut is_chosen = vec![false; solid.face_slots()];
    for &face in faces {
        if !std::mem::replace(&mut is_chosen[face.index()], true) {
            lift.add(face, true);
            // With its neighbours lifted too, the face's vertices are free to be welded.
            solid.face(face).neighbors().for_each(|neighbor| lift.add(neighbor.id(), false));
        }
    }
    lift.finish(tolerance);
    let placement = Placement::Whole(Shift::default());
    let mut ids = IdMap::new(&solid, &mut splice, &placement);
    for &id in &lift.faces {
        let face = solid.face(id);
        let (suspect, style) = (lift.is_suspect(id), patch.styles.len() as u32);
        patch.styles.push(face.style_id());
        for half in face.half_edges() {
            let ends = [half.origin(), half.target()].map(|vertex| ids.point(vertex.id(), &mut patch));
            // Where two faces cross along edges of their parts, those all cancel, yet the line must stay.
            patch.add_segment(ends, style, suspect, suspect);
            if lift.stays(half.mate()) {
                ids.add_open_edge(half.id().mate(), [ends[1], ends[0]], &mut patch);
            }
        }
        let mut new_face = placement.new_face(face);
        // Cleaning looks at all that touches a chosen face, and marks it again if need be.
        new_face.touching &= !is_chosen[id.index()];
        patch.close_piece(new_face, suspect);
    }
    let (lifted, precision) = (lift.faces, solid.precision());
    drop(ids);
    drop(solid);
    lifted.into_iter().for_each(|face| splice.remove_face(face, &Box32::ALL));
    Closing { tolerance, precision, window: Box32::ALL }.close(patch, splice, &diedro_kernel::Progress::new())
}
