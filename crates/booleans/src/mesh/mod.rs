//! Turning a closed mesh of triangles into a minimal solid, whatever it does to itself.
//!
//! Flat areas become faces first. If faces then touch or cross, the surface is untangled.

mod areas;
mod flats;
mod triangles;
mod untangle;

use diedro_kernel::parallel::first_where;
use diedro_kernel::splice::Splice;
use diedro_kernel::tolerance::MAX_LENGTH;
use diedro_kernel::{DVec3, Progress, Solid, Style, TriangleMesh};

use crate::clean::clean;
use crate::error::{BooleanError, unless_cancelled};
use crate::glue::glue;
use crate::simplify;
use crate::tolerance::Tolerance;
use untangle::untangle;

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
    let is_bad_point = |point: usize| !mesh.points[point].abs().cmple(DVec3::splat(MAX_LENGTH)).all();
    let is_bad_triangle = |index: usize| {
        style_of(index) >= styles.len() || mesh.triangles[index].iter().any(|&at| at as usize >= mesh.points.len())
    };
    if first_where(mesh.points.len(), is_bad_point)
        .or_else(|| first_where(mesh.triangles.len(), is_bad_triangle))
        .is_some()
    {
        return Err(BooleanError::BadMesh);
    }
    let resolve = |precision: f64| resolve(mesh, styles, &style_of, precision, progress);
    match resolve(precision) {
        // Sheets that are about as far apart as the mesh is precise. Taken as exact, they are well apart.
        Err(BooleanError::Tangled(_)) if precision > 0.0 => {
            let exact = resolve(0.0)?;
            Ok(Resolved { solid: simplify(Splice::new(exact.solid).finish(precision))?, ..exact })
        }
        outcome => outcome,
    }
}

fn resolve(
    mesh: &TriangleMesh,
    styles: &[Style],
    style_of: impl Fn(usize) -> usize + Sync,
    precision: f64,
    progress: &Progress,
) -> Result<Resolved, BooleanError> {
    let step = || {
        progress.advance(1);
        unless_cancelled(progress)
    };
    progress.expect(3);
    let tolerance = Tolerance::new(mesh.magnitude(), precision);
    let mut splice = Splice::new(Solid::empty());
    let styles: Vec<_> = styles.iter().map(|&style| splice.add_style(style)).collect();
    let mut patch = flats::flat_areas(mesh, |triangle| styles[style_of(triangle)], tolerance)?;
    step()?;
    let cleaned = clean(&mut patch, tolerance);
    glue(patch, &mut splice, cleaned)?;
    step()?;
    let resolved = untangle(splice.finish(precision), tolerance, progress)?;
    step().map(|()| resolved)
}
