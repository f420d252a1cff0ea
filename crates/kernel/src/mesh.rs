//! Indexed triangles, the form in which solids meet files and the GPU.

use glam::DVec3;

/// Triangles that share their corners by index.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TriangleMesh {
    /// The corners.
    pub points: Vec<DVec3>,
    /// Indices into `points`, anticlockwise seen from outside.
    pub triangles: Vec<[u32; 3]>,
}
