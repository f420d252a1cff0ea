//! Rounding a mesh to single precision so that it stays closed.
//!
//! Readers of such formats join corners by position. Corners that round to one point are therefore made
//! one here, and the triangles that this flattens are dropped: their sides cancel, so no edge is left open.

use diedro_kernel::{DVec3, TriangleMesh};
use rustc_hash::FxHashMap;

use super::Mesh;
use crate::mesh::weld;

/// The share of the volume that rounding may change.
const DISTORTION: f64 = 0.01;

const ADVICE: &str = "single precision cannot hold it: it is too thin, too large or too far from the origin; \
                      move it, or write 3MF, OBJ, OFF, PLY or STEP";

/// The mesh times `scale`, with every coordinate a single.
pub(super) fn rounded(mut mesh: Mesh<'_>, scale: f64) -> Result<Mesh<'_>, &'static str> {
    let wanted = volume(&mesh.shape) * scale.powi(3);
    for point in &mut mesh.shape.points {
        *point = (*point * scale).as_vec3().as_dvec3();
    }
    if weld(&mut mesh.shape) > 0 {
        let kept = survivors(&mesh.shape.triangles);
        let pairs = mesh.shape.triangles.iter().copied().zip(mesh.colors.iter().copied());
        (mesh.shape.triangles, mesh.colors) = pairs.zip(kept).filter_map(|(pair, kept)| kept.then_some(pair)).unzip();
        // Leaves out the points that no triangle uses any more.
        weld(&mut mesh.shape);
    }
    if (volume(&mesh.shape) - wanted).abs() <= DISTORTION * wanted { Ok(mesh) } else { Err(ADVICE) }
}

/// Which triangles neither repeat a corner nor lie back to back with another.
fn survivors(triangles: &[[u32; 3]]) -> Vec<bool> {
    let mut kept = vec![false; triangles.len()];
    let mut unmatched = FxHashMap::default();
    for (index, &triangle) in triangles.iter().enumerate() {
        let mut corners = triangle;
        corners.rotate_left((0..3).min_by_key(|&k| triangle[k]).unwrap_or(0));
        let [a, b, c] = corners;
        if a == b || b == c || c == a {
            continue;
        }
        if let Some(opposite) = unmatched.remove(&[a, c, b]) {
            kept[opposite] = false;
        } else {
            unmatched.insert(corners, index);
            kept[index] = true;
        }
    }
    kept
}

/// Six times the volume.
fn volume(mesh: &TriangleMesh) -> f64 {
    let apex = mesh.points.first().copied().unwrap_or(DVec3::ZERO);
    let corners = mesh.triangles.iter().map(|triangle| triangle.map(|corner| mesh.points[corner as usize]));
    corners.map(|[a, b, c]| (b - a).cross(c - a).dot(a - apex)).sum()
}
