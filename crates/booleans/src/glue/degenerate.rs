//! Dropping what near misses can leave behind: edges with a free end, and small shells with no thickness.

use diedro_kernel::bvh::Box32;
use diedro_kernel::splice::Splice;
use diedro_kernel::{DVec3, FaceId, HalfEdgeId, Solid};
use rustc_hash::FxHashSet;

use crate::tolerance::Tolerance;

/// A shell with more faces than this that are not new is not walked to its end.
const OLD_FACES: usize = 64;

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
    let (mut seen, mut thin) = (FxHashSet::default(), Vec::new());
    for seed in halves.iter().filter_map(|&half| splice.solid().get_half_edge(half)).map(|half| half.face().id()) {
        if !seen.contains(&seed) {
            let (faces, is_whole) = walk_shell(splice.solid(), seed, first_new, &seen);
            seen.extend(faces.iter().copied());
            if is_whole && is_thin(splice.solid(), &faces, tolerance) {
                thin.extend(faces);
            }
        }
    }
    thin.into_iter().for_each(|face| splice.remove_face(face, &Box32::ALL));
}

/// The faces reached, and whether they are the whole shell. A face in `earlier` belongs to a walk that gave up.
fn walk_shell(solid: &Solid, seed: FaceId, first_new: usize, earlier: &FxHashSet<FaceId>) -> (Vec<FaceId>, bool) {
    let (mut faces, mut reached) = (vec![seed], FxHashSet::from_iter([seed]));
    let (mut done, mut old) = (0, 0);
    while let Some(&face) = faces.get(done) {
        done += 1;
        for neighbor in solid.face(face).neighbors().map(|neighbor| neighbor.id()).filter(|&id| reached.insert(id)) {
            old += usize::from(neighbor.index() < first_new);
            if old > OLD_FACES || earlier.contains(&neighbor) {
                return (faces, false);
            }
            faces.push(neighbor);
        }
    }
    (faces, true)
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
