//! Dropping what near misses can leave behind: edges with a free end, and small shells with no thickness.

use diedro_kernel::bvh::Box32;
use diedro_kernel::splice::Splice;
use diedro_kernel::{DVec3, FaceId, HalfEdgeId, Solid};

use super::shells::new_shells;
use crate::tolerance::Tolerance;

/// A needle of a face that was not lifted can have its two sides welded into one edge.
pub(super) fn drop_spurs(splice: &mut Splice, halves: &[HalfEdgeId]) {
    for &first in halves {
        let mut at = first;
        while let Some(half) = splice.solid().get_half_edge(at).filter(|half| half.next() == half.mate()) {
            let (spur, before) = (half.id(), half.prev());
            if before == half.mate() {
                // An outer loop of nothing else is left to go with its shell.
                if !half.face_loop().is_outer() {
                    splice.remove_bare_ring(half.face_loop().id());
                }
                break;
            }
            at = before.id();
            splice.remove_spur(spur);
        }
    }
}

/// Looks at the shells that have one of these half-edges. Faces from `first_new` on are new.
pub(super) fn drop_thin_shells(splice: &mut Splice, halves: &[HalfEdgeId], first_new: usize, tolerance: Tolerance) {
    let seeds = halves.iter().filter_map(|&half| splice.solid().get_half_edge(half)).map(|half| half.face().id());
    let mut shells = new_shells(splice.solid(), seeds, first_new);
    shells.retain(|faces| is_thin(splice.solid(), faces, tolerance));
    shells.into_iter().flatten().for_each(|face| splice.remove_face(face, &Box32::ALL));
}

/// Whether the mean thickness is within tolerance. A shell that came out inside out may be as thick as cleaning reaches.
fn is_thin(solid: &Solid, faces: &[FaceId], tolerance: Tolerance) -> bool {
    let corner = |face: FaceId| solid.face(face).outer().points().next().unwrap_or(DVec3::ZERO);
    let (apex, mut volume, mut area) = (corner(faces[0]), 0.0, 0.0);
    for &face in faces {
        let pivot = corner(face);
        let sides = solid
            .face(face)
            .half_edges()
            .map(|half| (half.origin().point() - pivot).cross(half.target().point() - pivot));
        let vector_area = sides.sum::<DVec3>() / 2.0;
        volume += vector_area.dot(pivot - apex) / 3.0;
        area += vector_area.length();
    }
    (-tolerance.reach()..=tolerance.weld()).contains(&(2.0 * volume / area)) || area == 0.0
}
