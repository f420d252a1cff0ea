//! Making equal points one.

use diedro_kernel::TriangleMesh;
use rustc_hash::FxHashMap;

/// Leaves one of each point that a triangle uses, in order of first use. Returns how many were merged away.
pub(crate) fn weld(mesh: &mut TriangleMesh) -> usize {
    const UNSEEN: u32 = u32::MAX;
    let expected = mesh.points.len().min(mesh.triangles.len() / 2 + 8);
    let mut index_of = FxHashMap::with_capacity_and_hasher(expected, Default::default());
    let (mut points, mut renamed) = (Vec::with_capacity(expected), vec![UNSEEN; mesh.points.len()]);
    let mut used = 0;
    for corner in mesh.triangles.as_flattened_mut() {
        let new = &mut renamed[*corner as usize];
        if *new == UNSEEN {
            // Adding zero makes -0 equal to 0.
            let point = mesh.points[*corner as usize] + 0.0;
            *new = *index_of.entry(point.to_array().map(f64::to_bits)).or_insert_with(|| {
                points.push(point);
                points.len() as u32 - 1
            });
            used += 1;
        }
        *corner = *new;
    }
    mesh.points = points;
    used - mesh.points.len()
}

/// Drops the triangles that repeat a corner, whose sides cancel. Returns how many.
pub(crate) fn drop_collapsed(triangles: &mut Vec<[u32; 3]>) -> usize {
    let before = triangles.len();
    triangles.retain(|&[a, b, c]| a != b && b != c && c != a);
    before - triangles.len()
}
