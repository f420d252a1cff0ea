//! Telling surfaces that overlap from surfaces that only touch.
//!
//! Sheets that touch cross a little once their corners are rounded, and resolving that is no repair.

use diedro_codecs::rounding::Rounding;
use diedro_kernel::parallel::first_where;
use diedro_kernel::{Solid, TriangleMesh};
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
        // An overlap shows at two depths, and a film that a probe happens to hit does not.
        let is_overlap = |way: f64| {
            let winding = |depth: f64| enclosure.winding(weighted(corners, NEAR_CORNER) + step * way * depth);
            [1.0, 2.0].into_iter().all(|depth| !matches!(winding(depth), 0 | 1))
        };
        !kept.contains(&position_key(corners[0])) && (is_overlap(1.0) || is_overlap(-1.0))
    };
    first_where(3 * mesh.triangles.len(), is_buried).is_none()
}
