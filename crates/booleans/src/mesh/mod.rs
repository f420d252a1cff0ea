//! Turning a closed mesh of triangles into a minimal solid, whatever it does to itself.
//!
//! Flat areas become faces first. If faces then touch or cross, they are cut along
//! the lines where they do and paired again around each edge, which gives nested shells
//! that no longer cross. Those between winding numbers 0 and 1 are the solid.

mod flats;
pub(crate) mod levels;

use diedro_kernel::splice::Splice;
use diedro_kernel::{Bounds, DVec3, Face, FaceId, Progress, Solid, Style, TriangleMesh};

use crate::clean::clean;
use crate::error::{BooleanError, unless_cancelled};
use crate::glue::glue;
use crate::self_contact::{SelfContact, self_contacts};
use crate::simplify::{Cut, rework};
use crate::tolerance::Tolerance;

/// Cutting moves points by up to the tolerance, which can make new crossings; this bounds the repeats.
const ROUNDS: usize = 6;

/// A solid made from triangles.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Resolved {
    /// The points that the triangles wind around, with minimal faces.
    pub solid: Solid,
    /// Whether triangles crossed, overlapped or enclosed each other, so that some were cut or dropped.
    pub overlapped: bool,
}

/// The solid that a closed mesh encloses: the points with a positive winding number.
///
/// Every edge must be used equally often in both directions. Triangles may cross, touch and have no area.
/// `style_of` gives each triangle's index in `styles`; `precision` is that of [`Solid::precision`].
pub fn solid_from_triangles(
    mesh: &TriangleMesh,
    styles: &[Style],
    style_of: impl Fn(usize) -> usize + Sync,
    precision: f64,
    progress: &Progress,
) -> Result<Resolved, BooleanError> {
    let is_sound = |(index, corners): (usize, &[u32; 3])| {
        style_of(index) < styles.len() && corners.iter().all(|&corner| (corner as usize) < mesh.points.len())
    };
    if !mesh.points.iter().all(|point| point.abs().cmple(DVec3::splat(1e60)).all())
        || !mesh.triangles.iter().enumerate().all(is_sound)
    {
        return Err(BooleanError::BadMesh);
    }
    let step = || {
        progress.advance(1);
        unless_cancelled(progress)
    };
    progress.expect(3);
    let used = mesh.triangles.iter().flatten().map(|&corner| mesh.points[corner as usize]);
    let tolerance = Tolerance::new(Bounds::of(used).map_or(0.0, Bounds::magnitude), precision);
    let mut splice = Splice::new(Solid::empty());
    let styles: Vec<_> = styles.iter().map(|&style| splice.add_style(style)).collect();
    let mut patch = flats::flat_areas(mesh, |triangle| styles[style_of(triangle)], tolerance)?;
    step()?;
    let raised = clean(&mut patch, tolerance);
    glue(patch, &mut splice, raised)?;
    step()?;
    let resolved = untangle(splice.finish(precision), tolerance, progress)?;
    step().map(|()| resolved)
}

fn untangle(mut solid: Solid, mut tolerance: Tolerance, progress: &Progress) -> Result<Resolved, BooleanError> {
    let mut contacts = self_contacts(&solid, tolerance, progress);
    let mut overlapped = contacts.iter().any(|contact| contact.deep.is_some());
    let touched = !contacts.is_empty();
    let area = |solid: &Solid| if touched { solid.faces().map(levels::area).sum() } else { 0.0 };
    let area_before = area(&solid);
    for _ in 0..ROUNDS {
        unless_cancelled(progress)?;
        if contacts.is_empty() {
            break;
        }
        solid = cut_apart(solid, contacts, tolerance)?;
        contacts = self_contacts(&solid, tolerance.allowance(solid.flatness()), progress);
        if contacts.iter().any(|contact| contact.deep.is_some()) {
            tolerance = tolerance.raised().unwrap_or(tolerance);
        } else {
            contacts.clear();
        }
    }
    if let Some(point) = contacts.iter().find_map(|contact| contact.deep) {
        return Err(BooleanError::Tangled(point));
    }

    let is_boundary = |shell: &diedro_kernel::Shell<'_>| {
        levels::shell_level(&solid, *shell, tolerance).is_some_and(|(level, _)| level == 0)
    };
    let kept: Vec<_> = solid.shells().filter(is_boundary).collect();
    if kept.len() < solid.shells().len() {
        let mut faces: Vec<Face<'_>> = kept.into_iter().flat_map(|shell| shell.faces()).collect();
        faces.sort_unstable_by_key(|face| face.id());
        (solid, overlapped) = (solid.extract(faces), true);
    }
    if touched {
        let divided: Vec<FaceId> = solid.faces().filter(|face| face.is_touching()).map(Face::id).collect();
        solid = rework(solid, &divided, Vec::new(), tolerance)?;
        overlapped |= area(&solid) < area_before * (1.0 - 1e-6);
    }
    Ok(Resolved { solid, overlapped })
}

fn cut_apart(solid: Solid, contacts: Vec<SelfContact>, tolerance: Tolerance) -> Result<Solid, BooleanError> {
    let mut faces: Vec<FaceId> = contacts.iter().flat_map(|contact| contact.faces).collect();
    faces.extend(solid.faces().filter(|face| face.is_touching()).map(Face::id));
    let crossings = contacts.iter().flat_map(|contact| contact.crossings.iter().map(|&ends| (contact.faces, ends)));
    let cuts = crossings.flat_map(|(faces, ends)| faces.map(|face| Cut { face, ends })).collect();
    rework(solid, &faces, cuts, tolerance)
}
