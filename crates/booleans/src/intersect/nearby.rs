//! The faces of one solid that lie in a window, and the search for pairs of them.

use std::sync::OnceLock;

use diedro_kernel::bvh::{Box32, Bvh};
use diedro_kernel::{Face, FaceId, Plane, Solid};

use super::Polygon;

pub(crate) struct Nearby<'s> {
    pub(crate) solid: &'s Solid,
    window: Box32,
    /// In order of id.
    pub(crate) faces: Vec<FaceId>,
    /// Each is copied out of the solid when first needed.
    polygons: Vec<OnceLock<Box<Polygon>>>,
}

impl<'s> Nearby<'s> {
    pub(crate) fn new(solid: &'s Solid, window: &Box32) -> Self {
        let mut faces = Vec::new();
        solid.visit_faces(|bounds| bounds.meets(window), |face| faces.push(face.id()));
        Self { solid, window: *window, polygons: faces.iter().map(|_| OnceLock::new()).collect(), faces }
    }

    #[inline]
    pub(crate) fn face(&self, position: usize) -> Face<'s> {
        self.solid.face(self.faces[position])
    }

    #[inline]
    pub(crate) fn polygon(&self, position: usize, reach: f64) -> &Polygon {
        self.polygons[position].get_or_init(|| Box::new(Polygon::new(self.face(position), reach, &self.window)))
    }

    /// A hierarchy over the faces' boxes, grown by `margin`.
    pub(crate) fn tree(&self, margin: f64) -> Bvh {
        let boxes: Vec<_> =
            (0..self.faces.len()).map(|position| self.face(position).loose_box().grown(margin)).collect();
        Bvh::new(&boxes)
    }
}

/// Whether the box comes within `margin` of the plane.
#[inline]
pub(crate) fn straddles(bounds: &Box32, plane: &Plane, margin: f64) -> bool {
    let bounds = bounds.bounds();
    let (a, b) = (bounds.min * plane.normal, bounds.max * plane.normal);
    !(a.min(b).element_sum() - plane.offset > margin || a.max(b).element_sum() - plane.offset < -margin)
}
