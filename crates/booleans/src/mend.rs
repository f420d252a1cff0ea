//! Cleaning and gluing a patch, with a check wherever they may have gone wrong.
//!
//! The exact stages leave a sound surface, so a fault comes from cleaning: a real feature was about as large as the
//! tolerance, and part of it was welded. At another tolerance all of it is welded or none. So a faulty patch is
//! cleaned again from the start, and only a fault that no tolerance avoids is left, with a warning.

use diedro_kernel::bvh::Box32;
use diedro_kernel::splice::Splice;
use diedro_kernel::{Face, Progress, Solid, Warning, WarningKind};

use crate::clean::{Cleaned, Doubt, clean};
use crate::error::{BooleanError, unless_cancelled};
use crate::faults::{GeometricFault, faults_among, misplaced_shell};
use crate::glue::{Glued, glue, new_shells};
use crate::intersect::Nearby;
use crate::levels::inner_point;
use crate::patch::Patch;
use crate::tolerance::Tolerance;

/// One bad spot has many faults, and a few are enough to find it by.
const WARNINGS_OF_ONE_CONTACT: usize = 3;

/// How a patch is to be closed into a solid.
pub(crate) struct Closing {
    pub(crate) tolerance: Tolerance,
    /// That of the result.
    pub(crate) precision: f64,
    /// Rings outside it were not touched, and need no check.
    pub(crate) window: Box32,
}

/// A closed surface, and what is wrong with it.
struct Attempt {
    splice: Splice,
    faults: Vec<Warning>,
}

impl Closing {
    /// The faces that the patch replaces must be out of the splice already.
    pub(crate) fn close(&self, mut patch: Patch, splice: Splice, progress: &Progress) -> Result<Solid, BooleanError> {
        let exact = patch.is_suspect().then(|| patch.clone());
        let cleaned = clean(&mut patch, self.tolerance);
        unless_cancelled(progress)?;
        // With no near miss every tolerance gives the same. The solid is then not shared, so it is edited in place.
        let start = exact.filter(|_| cleaned.had_near_misses).map(|exact| (exact, splice.solid().clone()));
        let mut best = self.attempt(patch, splice, cleaned);
        if let Some((exact, solid)) = start {
            let faults = |attempt: &Result<Attempt, _>| attempt.as_ref().map_or(usize::MAX, |done| done.faults.len());
            for tolerance in self.tolerance.alternatives() {
                if faults(&best) == 0 {
                    break;
                }
                unless_cancelled(progress)?;
                let mut patch = exact.clone();
                let cleaned = clean(&mut patch, tolerance);
                // This contact is known to be hard, whatever cleaning found at this tolerance.
                let cleaned = Cleaned { had_near_misses: true, doubt: Doubt::Guessed, ..cleaned };
                best = std::cmp::min_by_key(best, self.attempt(patch, Splice::new(solid.clone()), cleaned), faults);
            }
        }
        let Attempt { splice, faults } = best?;
        let mut solid = splice.finish(self.precision);
        solid.add_warnings(faults.into_iter().take(WARNINGS_OF_ONE_CONTACT));
        Ok(solid)
    }

    fn attempt(&self, patch: Patch, mut splice: Splice, cleaned: Cleaned) -> Result<Attempt, BooleanError> {
        let glued = glue(patch, &mut splice, cleaned)?;
        let is_sure = glued.doubt == Doubt::None && glued.turned_over.is_empty();
        let faults = if is_sure { Vec::new() } else { self.faults(splice.solid(), glued) };
        Ok(Attempt { splice, faults })
    }

    fn faults(&self, solid: &Solid, Glued { doubt, first_new, mut suspects, turned_over }: Glued) -> Vec<Warning> {
        let tolerance = Tolerance::for_faults(solid, self.precision);
        suspects.retain(|&face| solid.get_face(face).is_some());
        let mut nearby = Nearby { solid, window: self.window, faces: suspects };
        let mut faults = faults_among(&nearby, tolerance);
        if !faults.is_empty() {
            // A face may pass through a ring that was left out.
            nearby.window = Box32::ALL;
            faults = faults_among(&nearby, tolerance);
        }
        let mut faults: Vec<Warning> = faults.iter().map(GeometricFault::warning).collect();
        let turned_over = turned_over.into_iter().filter_map(|face| solid.get_face(face));
        faults.extend(turned_over.filter_map(|face| covered_ring(solid, face, tolerance)));
        if faults.is_empty() && doubt == Doubt::Guessed {
            // A wrong link can close off a shell that is inside out or buried.
            let shells = new_shells(solid, nearby.faces.into_iter(), first_new).into_iter();
            let misplaced = shells.filter_map(|faces| misplaced_shell(solid, solid.face(faces[0]).shell(), tolerance));
            faults.extend(misplaced.map(|fault| fault.warning()));
        }
        faults
    }
}

/// Finds a ring that was taken for a face: it lies back to back with the face that it should be a hole in.
fn covered_ring(solid: &Solid, face: Face<'_>, tolerance: Tolerance) -> Option<Warning> {
    let (point, mut is_covered) = (inner_point(face, tolerance)?, false);
    let around = Box32::of_segment(point, point, tolerance.weld());
    solid.visit_faces(
        |bounds| bounds.meets(&around),
        |other| is_covered |= other.plane() == face.plane().flipped() && other.covers(point),
    );
    is_covered.then(|| Warning::new(WarningKind::OverlappingLoops, point))
}
