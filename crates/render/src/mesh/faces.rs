//! Faces as indexed triangles.

use bytemuck::{Pod, Zeroable};
use diedro_kernel::{Color, DVec3, Face, FaceId, HalfEdgeId, Solid};
use glam::Vec3;
use rayon::prelude::*;

use super::{Paint, pack_normal};
use crate::lattice::Lattice;

/// Patches share the work among threads, and keep each buffer far below the GPU's limit.
const FACES_PER_PATCH: usize = 1 << 16;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct FaceVertex {
    position: [i32; 3],
    smooth_normal: [i16; 4],
    flat_normal: [i8; 4],
    /// Transparent for a face that takes the body's colour.
    color: Color,
}

/// The triangles of a run of faces.
#[derive(Default)]
pub(crate) struct Patch {
    pub(crate) vertices: Vec<FaceVertex>,
    pub(crate) indices: Vec<u32>,
}

/// The patches of a solid, and all their triangles as corners of faces.
pub(super) fn patches(
    solid: &Solid,
    lattice: &Lattice,
    normals: &[Vec3],
    paint: &(impl Fn(Face<'_>) -> Paint + Sync),
) -> (Vec<Patch>, Vec<[HalfEdgeId; 3]>) {
    let faces: Vec<FaceId> = solid.faces().filter(|&face| paint(face) != Paint::Hidden).map(Face::id).collect();
    let build = |faces: &[FaceId]| {
        let (mut patch, mut triangles, mut corners) = (Patch::default(), Vec::new(), Vec::new());
        for face in faces.iter().map(|&id| solid.face(id)) {
            let start = triangles.len();
            triangulate(face, &mut triangles);
            corners.clear();
            corners.extend(triangles[start..].iter().flatten());
            corners.sort_unstable();
            corners.dedup();
            let index = |corner: &HalfEdgeId| (patch.vertices.len() + corners.partition_point(|c| c < corner)) as u32;
            patch.indices.extend(triangles[start..].iter().flatten().map(index));
            let color = stored_color(face, paint(face));
            let flat_normal = pack_normal(face.normal()).map(|part| (f32::from(part) / 258.0).round() as i8);
            patch.vertices.extend(corners.iter().map(|&corner: &HalfEdgeId| FaceVertex {
                position: lattice.node(solid.half_edge(corner).origin().point()).to_array(),
                smooth_normal: pack_normal(normals[corner.index()].as_dvec3()),
                flat_normal,
                color,
            }));
        }
        (patch, triangles)
    };
    let (mut patches, triangles): (Vec<_>, Vec<_>) = faces.par_chunks(FACES_PER_PATCH).map(build).unzip();
    patches.retain(|patch| !patch.indices.is_empty());
    (patches, triangles.concat())
}

fn stored_color(face: Face<'_>, paint: Paint) -> Color {
    let color = if let Paint::Color(color) = paint { Some(color) } else { face.style().color };
    color.map_or([0; 4], |[r, g, b, _]| [r, g, b, 255])
}

/// A face with no area yet, such as that of a wire, has no triangles.
fn triangulate(face: Face<'_>, triangles: &mut Vec<[HalfEdgeId; 3]>) {
    if face.normal() != DVec3::ZERO {
        face.triangulate(triangles);
    }
}

/// The triangles that a mesh draws for a face.
pub(crate) fn face_triangles(solid: &Solid, face: FaceId) -> impl Iterator<Item = [DVec3; 3]> {
    let mut triangles = Vec::new();
    triangulate(solid.face(face), &mut triangles);
    triangles.into_iter().map(|corners| corners.map(|corner| solid.half_edge(corner).origin().point()))
}
