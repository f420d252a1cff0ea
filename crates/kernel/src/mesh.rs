//! Indexed triangles, the form in which solids meet files and the GPU.

use glam::DVec3;

use crate::parallel::{LIGHT_GRAIN, map_runs};

/// Triangles that share their corners by index.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TriangleMesh {
    /// The corners.
    pub points: Vec<DVec3>,
    /// Indices into `points`, anticlockwise seen from outside.
    pub triangles: Vec<[u32; 3]>,
}

impl TriangleMesh {
    /// The largest absolute coordinate that a triangle uses.
    #[doc(hidden)]
    pub fn magnitude(&self) -> f64 {
        let runs = map_runs(self.triangles.len(), LIGHT_GRAIN, |run| {
            let points = self.triangles[run].as_flattened().iter().map(|&corner| self.points[corner as usize]);
            points.fold(DVec3::ZERO, |most, point| most.max(point.abs()))
        });
        runs.into_iter().fold(DVec3::ZERO, DVec3::max).max_element()
    }
}
