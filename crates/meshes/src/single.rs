//! Rounding a mesh to single precision so that it stays closed.
//!
//! Readers of such formats join corners by position. Corners that round to one point are therefore made
//! one here, and the triangles that this flattens are dropped: their sides cancel, so no edge is left open.

use diedro_kernel::{DVec3, TriangleMesh};
use rustc_hash::FxHashMap;

use crate::facets::Facets;
use crate::tolerance::DISTORTION;
use crate::weld::weld;

const ADVICE: &str = "single precision cannot hold it: it is too thin, too large or too far from the origin; \
                      move it, or write 3MF, OBJ, OFF, PLY or STEP";

/// The mesh times `scale`, with every coordinate a single.
#[doc(hidden)]
pub fn in_single_precision(Facets { mut mesh, mut faces }: Facets, scale: f64) -> Result<Facets, &'static str> {
    let wanted = volume(&mesh) * scale.powi(3);
    for point in &mut mesh.points {
        *point = (*point * scale).as_vec3().as_dvec3();
    }
    if weld(&mut mesh) > 0 {
        let kept = survivors(&mesh.triangles);
        let pairs = mesh.triangles.iter().copied().zip(faces);
        (mesh.triangles, faces) = pairs.zip(kept).filter_map(|(pair, kept)| kept.then_some(pair)).unzip();
        // Leaves out the points that no triangle uses any more.
        weld(&mut mesh);
    }
    if (volume(&mesh) - wanted).abs() <= DISTORTION * wanted { Ok(Facets { mesh, faces }) } else { Err(ADVICE) }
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
