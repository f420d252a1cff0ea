//! The faces of one solid that lie in a window.

use diedro_kernel::bvh::Box32;
use diedro_kernel::{Face, FaceId, Solid};

use super::Polygon;

pub(crate) struct Nearby<'s> {
    pub(crate) solid: &'s Solid,
    /// Rings outside it are left out of the polygons.
    pub(crate) window: Box32,
    /// In order of id.
    pub(crate) faces: Vec<FaceId>,
}

impl<'s> Nearby<'s> {
    pub(crate) fn new(solid: &'s Solid, window: &Box32) -> Self {
        let mut faces = Vec::new();
        solid.visit_faces(|bounds| bounds.meets(window), |face| faces.push(face.id()));
        Self { solid, window: *window, faces }
    }

    #[inline]
    pub(crate) fn face(&self, position: usize) -> Face<'s> {
        self.solid.face(self.faces[position])
    }

    #[inline]
    pub(crate) fn polygon(&self, position: usize, reach: f64) -> Polygon {
        Polygon::new(self.face(position), reach, &self.window)
    }
}
