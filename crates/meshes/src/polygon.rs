//! Polygons in space, made into triangles.

use diedro_kernel::{DVec3, triangulate_polygon};

/// Appends triangles that have the polygon as their boundary. It may be concave, and out of plane.
pub(crate) fn split_polygon(points: &[DVec3], corners: &[u32], triangles: &mut Vec<[u32; 3]>) {
    let outline: Vec<DVec3> = corners.iter().map(|&corner| points[corner as usize]).collect();
    triangles.extend(triangulate_polygon(&[outline]).into_iter().map(|triangle| triangle.map(|k| corners[k as usize])));
}
