//! From a solid to the triangles that a file holds.

use diedro_kernel::{FaceId, Solid, TriangleMesh};

/// A closed mesh of a solid.
#[doc(hidden)]
pub struct Facets {
    pub mesh: TriangleMesh,
    /// The face that each triangle is part of.
    pub faces: Vec<FaceId>,
}

impl Facets {
    /// The triangles of a valid solid.
    pub fn of(solid: &Solid) -> Self {
        let (mesh, faces) = solid.to_mesh_with_faces();
        Self { mesh, faces }
    }
}
