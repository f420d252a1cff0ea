//! Telling surfaces that overlap from surfaces that only touch.
//!
//! Sheets that touch cross a little once their corners are rounded, and resolving that is no repair.

use diedro_codecs::rounding::Rounding;
use diedro_kernel::parallel::first_where;
use diedro_kernel::{DVec3, Solid, TriangleMesh};
use rustc_hash::FxHashSet;

use super::probe::{Enclosure, weighted};
use crate::measure::{corners, vector_area, whole};
use crate::rounding::precision;
use crate::tolerance::{NEAR_CORNER, PLANE_MISS};
use crate::weld::position_key;

/// Whether resolving a closed mesh into this solid changed nothing deeper than rounding: the volume is the same,
/// and no corner that went was buried. Single precision is allowed for in any file, since most meshes have been in it.
pub(crate) fn only_touched(mesh: &TriangleMesh, solid: &Solid) -> bool {
    let rounding = solid.precision().max(precision(Rounding::Single, mesh));
    let listed = whole(mesh);
    if (listed.volume - whole(&solid.to_mesh()).volume).abs() > rounding * listed.area {
        return false;
    }
    let kept: FxHashSet<_> = solid.vertices().map(|vertex| position_key(vertex.point())).collect();
    let enclosure = Enclosure::new(mesh, (0..mesh.triangles.len() as u32).collect());
    let is_buried = |corner: usize| {
        let mut corners = corners(mesh, (corner / 3) as u32);
        corners.rotate_left(corner % 3);
        let step = vector_area(corners).normalize_or_zero() * PLANE_MISS * rounding;
        // An overlap shows at two depths and clear of the surface. A film that a probe hits or runs along does not.
        let is_deep = |point: DVec3| !matches!(enclosure.winding(point), 0 | 1) && !enclosure.touches(point, rounding);
        let is_overlap =
            |way: f64| [1.0, 2.0].into_iter().all(|depth| is_deep(weighted(corners, NEAR_CORNER) + step * way * depth));
        !kept.contains(&position_key(corners[0])) && (is_overlap(1.0) || is_overlap(-1.0))
    };
    first_where(3 * mesh.triangles.len(), is_buried).is_none()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A cube of side 1000, whose rounding is 1e-4, and beside it a plate of this thickness that is inside out.
    fn touches_only(thickness: f64) -> bool {
        let cube = diedro_modeling::cuboid([1000.0; 3]).unwrap();
        let (mut mesh, plate) = (cube.to_mesh(), diedro_modeling::cuboid([1.0, 1.0, thickness]).unwrap().to_mesh());
        mesh.triangles.extend(plate.triangles.iter().map(|&[a, b, c]| [a + 8, c + 8, b + 8]));
        mesh.points.extend(plate.points.iter().map(|&point| point - 5.0));
        only_touched(&mesh, &cube)
    }

    #[test]
    fn a_film_is_no_overlap_though_probes_run_along_it() {
        assert!(touches_only(5e-5));
        assert!(!touches_only(2e-3));
    }
}
