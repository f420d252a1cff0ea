//! Finding the shells that are mostly new, with no walk over the whole solid.

use diedro_kernel::{FaceId, Solid};
use rustc_hash::FxHashSet;

/// A shell with more faces than this that are not new is not walked to its end.
const OLD_FACES: usize = 64;

/// The faces of each such shell that has one of the seeds. Faces from `first_new` on are new.
pub(crate) fn new_shells(solid: &Solid, seeds: impl Iterator<Item = FaceId>, first_new: usize) -> Vec<Vec<FaceId>> {
    let (mut seen, mut shells) = (FxHashSet::default(), Vec::new());
    for seed in seeds {
        if !seen.contains(&seed) {
            let (faces, is_whole) = walk_shell(solid, seed, first_new, &seen);
            seen.extend(faces.iter().copied());
            shells.extend(is_whole.then_some(faces));
        }
    }
    shells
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
