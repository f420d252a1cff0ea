//! From the polygons of a file to the solid that they enclose.

use diedro_booleans::{BooleanError, solid_from_triangles};
use diedro_codecs::soup::Soup;
use diedro_codecs::{Note, Problem};
use diedro_kernel::parallel::first_where;
use diedro_kernel::tolerance::MAX_LENGTH;
use diedro_kernel::{Color, DAffine3, DVec3, Progress, Solid, Style, SurfaceKind, TriangleMesh};

use crate::polygon::split_polygon;
use crate::repair::{Facet, Rules, Surface, only_touched, repair};
use crate::rounding::precision;

/// Repairs the polygons and finds what they enclose.
#[doc(hidden)]
pub fn solid_from_soup(mut soup: Soup, fill_holes: bool, progress: &Progress) -> Result<(Solid, Vec<Note>), Problem> {
    check_points(&soup)?;
    let mut triangles = std::mem::take(&mut soup.triangles);
    soup.polygons().for_each(|corners| split_polygon(&soup.points, corners, &mut triangles));
    let Soup { points, rounding, scale, unshared, positive_fill, colors, palette, mut notes, .. } = soup;
    let mut tags: Vec<Facet> = colors.into_iter().map(Facet::colored).collect();
    tags.resize(triangles.len(), Facet::default());
    let has_facets = !triangles.is_empty();
    let mut surface = Surface { mesh: TriangleMesh { points, triangles }, tags };
    let precision = precision(rounding, &surface.mesh);
    let mut repairs = repair(&mut surface, Rules { unshared, positive_fill, fill_holes, precision }, progress)?;
    let style_of = |triangle: usize| surface.tags[triangle].color as usize;
    let resolved =
        solid_from_triangles(&surface.mesh, &styles(&palette), style_of, precision.max(repairs.widest_gap), progress)
            .map_err(boolean_problem)?;
    if resolved.solid.is_empty() && has_facets {
        return Err(Problem::geometry("the surface encloses no volume"));
    }
    repairs.overlaps |= resolved.overlapped && !only_touched(&surface.mesh, &resolved.solid);
    notes.extend(repairs.describe().map(|message| (None, message)));
    Ok((scaled(resolved.solid, scale.unwrap_or(1.0))?, notes))
}

/// A style for each colour, or a plain one if there are none.
fn styles(palette: &[Option<Color>]) -> Vec<Style> {
    // The renderer smooths the facets of a swept surface and keeps its creases.
    let plain = Style::from(diedro_kernel::Surface::new(SurfaceKind::Sweep));
    let colors = if palette.is_empty() { &[None] } else { palette };
    colors.iter().map(|&color| Style { color, ..plain }).collect()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_stay_on_their_facets_through_repairs() {
        let (red, blue) = (Some([255, 0, 0, 255]), Some([0, 0, 255, 255]));
        let mut soup = Soup::default();
        soup.points = vec![DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z, DVec3::X / 2.0];
        // One with no area, the base with a T-junction against it, a flipped one, and a two-sided one.
        soup.triangles = vec![[0, 0, 1], [0, 2, 1], [0, 4, 3], [4, 1, 3], [1, 3, 2], [2, 0, 3], [0, 2, 3]];
        (soup.palette, soup.colors) = (vec![None, red, blue], vec![2, 1, 0, 0, 2, 0, 0]);
        let (solid, _) = solid_from_soup(soup, false, &Progress::new()).unwrap();
        let facing = |way: DVec3| solid.faces().find(|face| face.normal().dot(way.normalize()) > 0.9).unwrap();
        let colors = [DVec3::NEG_Z, DVec3::NEG_Y, DVec3::ONE, DVec3::NEG_X].map(|way| facing(way).style().color);
        assert_eq!((solid.face_count(), colors), (4, [red, None, blue, None]));
    }
}
