//! From the polygons of a file to the solid that they enclose.

use diedro_booleans::{BooleanError, solid_from_triangles};
use diedro_codecs::soup::Soup;
use diedro_codecs::{Note, Problem};
use diedro_kernel::parallel::first_where;
use diedro_kernel::tolerance::MAX_LENGTH;
use diedro_kernel::{DAffine3, DVec3, Progress, Solid, Style, Surface, SurfaceKind, TriangleMesh};

use crate::polygon::split_polygon;
use crate::repair::repair;
use crate::rounding::precision;

/// Repairs the polygons and finds what they enclose.
#[doc(hidden)]
pub fn solid_from_soup(mut soup: Soup, fill_holes: bool, progress: &Progress) -> Result<(Solid, Vec<Note>), Problem> {
    check_points(&soup)?;
    let mut triangles = std::mem::take(&mut soup.triangles);
    soup.polygons().for_each(|corners| split_polygon(&soup.points, corners, &mut triangles));
    let Soup { points, rounding, scale, unshared, mut notes, .. } = soup;
    let mut mesh = TriangleMesh { points, triangles };
    let precision = precision(rounding, &mesh);
    let mut repairs = repair(&mut mesh, unshared, precision, fill_holes, progress)?;
    // The renderer smooths the facets of a swept surface and keeps its creases.
    let styles = [Style::from(Surface::new(SurfaceKind::Sweep))];
    let resolved = solid_from_triangles(&mesh, &styles, |_| 0, precision.max(repairs.widest_gap), progress)
        .map_err(boolean_problem)?;
    if resolved.solid.is_empty() && (repairs.any() || !mesh.triangles.is_empty()) {
        return Err(Problem::geometry("the surface encloses no volume"));
    }
    repairs.overlaps = resolved.overlapped;
    notes.extend(repairs.describe().map(|message| (None, message)));
    Ok((scaled(resolved.solid, scale.unwrap_or(1.0))?, notes))
}

fn check_points(soup: &Soup) -> Result<(), Problem> {
    if soup.facets() == 0 && !soup.points.is_empty() {
        return Err(Problem::geometry("there are vertices but no faces"));
    }
    let magnitude = |point: usize| soup.points[point].abs().max_element();
    match first_where(soup.points.len(), |point| magnitude(point) > MAX_LENGTH).map(magnitude) {
        Some(large) => Err(Problem::limit(format!("a coordinate of {large:e} is past the limit of {MAX_LENGTH:e}"))),
        None => Ok(()),
    }
}

/// The solid in another unit.
#[doc(hidden)]
pub fn scaled(solid: Solid, factor: f64) -> Result<Solid, Problem> {
    if factor == 1.0 {
        return Ok(solid);
    }
    solid.transformed(&DAffine3::from_scale(DVec3::splat(factor))).map_err(Problem::geometry)
}

/// A failed boolean, as a reason why a file gave no solid.
#[doc(hidden)]
pub fn boolean_problem(error: BooleanError) -> Problem {
    if error == BooleanError::Cancelled { Problem::cancelled() } else { Problem::geometry(error) }
}
