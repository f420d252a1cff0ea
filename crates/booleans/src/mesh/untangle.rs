//! Sorting a closed surface that touches or crosses itself into inside and outside.
//!
//! Faces are cut along the lines where they cross and paired again around each edge, which gives
//! nested shells that no longer cross. Those between winding numbers 0 and 1 are the solid.

use diedro_kernel::bvh::Box32;
use diedro_kernel::parallel::{LIGHT_GRAIN, join_if, map_runs, sort_keys};
use diedro_kernel::{Face, FaceId, Progress, Solid};

use super::Resolved;
use crate::error::{BooleanError, unless_cancelled};
use crate::intersect::Nearby;
use crate::levels::{area, shell_level};
use crate::self_contact::{SelfContact, contacts_among, self_contacts};
use crate::simplify::{Cut, rework};
use crate::tolerance::{LOST_AREA, Tolerance};
use crate::{Operation, combine};

/// Cutting moves points by up to the tolerance, which can make new crossings; this bounds the repeats.
const ROUNDS: usize = 6;
/// How many faces of each shell are asked for its winding number, after cutting and with no need of it.
const PROBES: [usize; 2] = [128, 3];

/// The points with a positive winding number.
struct Inside {
    solid: Solid,
    /// Whether the winding number is negative anywhere.
    has_negative: bool,
}

pub(super) fn untangle(solid: Solid, tolerance: Tolerance, progress: &Progress) -> Result<Resolved, BooleanError> {
    let contacts = with_shells(&solid, || self_contacts(&solid, tolerance, progress));
    let crossed = contacts.iter().any(|contact| contact.deep.is_some());
    let (faces, touched) = (solid.face_count(), !contacts.is_empty());
    let total_area = |solid: &Solid| if touched { surface_area(solid) } else { 0.0 };
    let before: f64 = total_area(&solid);
    let solid = match lump_by_lump(&solid, &contacts, tolerance, progress)? {
        Some(united) => united,
        None => all_at_once(solid, contacts, tolerance, progress)?.solid,
    };
    let shrank = if touched { total_area(&solid) < before * (1.0 - LOST_AREA) } else { solid.face_count() < faces };
    Ok(Resolved { solid, overlapped: crossed || shrank })
}

/// Does work on a solid while another thread finds its shells, which are needed next.
fn with_shells<T: Send>(solid: &Solid, work: impl FnOnce() -> T + Send) -> T {
    join_if(solid.face_count() > LIGHT_GRAIN, || solid.shells().len(), work).1
}

fn surface_area(solid: &Solid) -> f64 {
    let runs = map_runs(solid.face_slots(), 4096, |run| -> f64 {
        run.filter_map(|slot| solid.get_face(FaceId::from_index(slot))).map(area).sum()
    });
    runs.into_iter().sum()
}

/// The union of the lumps, if they meet and none takes material from another.
/// This is the better way, since a boolean's exact stages bear any near miss.
fn lump_by_lump(
    solid: &Solid,
    contacts: &[SelfContact],
    tolerance: Tolerance,
    progress: &Progress,
) -> Result<Option<Solid>, BooleanError> {
    let region = |face: FaceId| solid.face(face).shell().region().id();
    if contacts.iter().all(|contact| region(contact.faces[0]) == region(contact.faces[1])) {
        return Ok(None);
    }
    let mut lumps = Vec::new();
    for lump in solid.extract_regions() {
        let contacts = self_contacts(&lump, tolerance, progress);
        let inside = all_at_once(lump, contacts, tolerance, progress)?;
        if inside.has_negative {
            return Ok(None);
        }
        lumps.push(inside.solid);
    }
    combine(Operation::Union, lumps, progress).map(Some)
}

fn all_at_once(
    solid: Solid,
    contacts: Vec<SelfContact>,
    tolerance: Tolerance,
    progress: &Progress,
) -> Result<Inside, BooleanError> {
    unless_cancelled(progress)?;
    if contacts.is_empty() {
        return outermost(solid, PROBES[1], tolerance);
    }
    let (nested, tolerance) = nest(solid, contacts, tolerance, progress)?;
    let Inside { solid, has_negative } = outermost(nested, PROBES[0], tolerance)?;
    let divided: Vec<FaceId> = touching_faces(&solid).collect();
    Ok(Inside { solid: rework(solid, &divided, Vec::new(), tolerance)?, has_negative })
}

fn touching_faces(solid: &Solid) -> impl Iterator<Item = FaceId> {
    solid.faces().filter(|face| face.is_touching()).map(Face::id)
}

/// Cuts until no faces cross, and returns the tolerance that it took.
fn nest(
    mut solid: Solid,
    mut contacts: Vec<SelfContact>,
    mut tolerance: Tolerance,
    progress: &Progress,
) -> Result<(Solid, Tolerance), BooleanError> {
    for round in 1.. {
        let faces: Vec<FaceId> =
            contacts.iter().flat_map(|contact| contact.faces).chain(touching_faces(&solid)).collect();
        let cuts = contacts.iter().flat_map(|contact| {
            contact.crossings.iter().flat_map(|&ends| contact.faces.map(|face| Cut { face, ends }))
        });
        let reworked = reworked_boxes(&solid, &faces);
        solid = rework(solid, &faces, cuts.collect(), tolerance)?;
        // Two faces that were both left alone did not cross before, and do not now.
        let allowance = tolerance.allowance(solid.flatness());
        let reworked: Vec<Box32> = reworked.iter().map(|bounds| bounds.grown(allowance.reach())).collect();
        contacts = with_shells(&solid, || contacts_among(&Nearby::around(&solid, &reworked), allowance, progress));
        unless_cancelled(progress)?;
        match contacts.iter().find_map(|contact| contact.deep) {
            Some(point) if round == ROUNDS => return Err(BooleanError::Tangled(point)),
            Some(_) => tolerance = tolerance.raised().unwrap_or(tolerance),
            None => break,
        }
    }
    Ok((solid, tolerance))
}

/// The boxes of these faces and of their neighbours, which hold all that reworking them can change.
fn reworked_boxes(solid: &Solid, faces: &[FaceId]) -> Vec<Box32> {
    let distinct = |mut faces: Vec<FaceId>| {
        sort_keys(&mut faces, |&face| face);
        faces.dedup();
        faces.into_iter().map(|face| solid.face(face))
    };
    let with_neighbors = distinct(faces.to_vec()).flat_map(|face| face.neighbors().chain([face])).map(Face::id);
    distinct(with_neighbors.collect()).map(|face| *face.loose_box()).collect()
}

/// The shells that have nothing in front of them. One that is so only in part was paired wrongly somewhere.
fn outermost(solid: Solid, probes: usize, tolerance: Tolerance) -> Result<Inside, BooleanError> {
    let (mut faces, mut has_negative): (Vec<Face<'_>>, bool) = (Vec::new(), false);
    for shell in solid.shells() {
        let Some(level) = shell_level(&solid, shell, probes, tolerance) else { continue };
        if let Some(point) = level.dissent {
            return Err(BooleanError::Tangled(point));
        }
        has_negative |= level.winding < 0;
        faces.extend(shell.faces().filter(|_| level.winding == 0));
    }
    if faces.len() == solid.face_count() {
        return Ok(Inside { solid, has_negative });
    }
    faces.sort_unstable_by_key(|face| face.id());
    Ok(Inside { solid: solid.extract(faces), has_negative })
}
