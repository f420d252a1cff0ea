//! The faces of one solid that lie in a window, and the search for pairs of them.

use std::sync::OnceLock;

use diedro_kernel::bvh::{Box32, Bvh};
use diedro_kernel::parallel::tabulate;
use diedro_kernel::{Face, FaceId, Plane, Solid};

use super::Polygon;

pub(crate) struct Nearby<'s> {
    pub(crate) solid: &'s Solid,
    window: Box32,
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

    /// Readies the faces for many searches, with their boxes grown by `margin`.
    pub(crate) fn indexed(&self, margin: f64, reach: f64) -> Indexed<'_, 's> {
        let boxes = tabulate(self.faces.len(), |position| self.face(position).loose_box().grown(margin));
        let polygons = tabulate(self.faces.len(), |_| OnceLock::new());
        Indexed { nearby: self, reach, tree: Bvh::in_parallel(&boxes), polygons }
    }
}

pub(crate) struct Indexed<'n, 's> {
    nearby: &'n Nearby<'s>,
    reach: f64,
    pub(crate) tree: Bvh,
    /// Each is copied out of the solid when first needed.
    polygons: Vec<OnceLock<Box<Polygon>>>,
}

impl<'s> Indexed<'_, 's> {
    #[inline]
    pub(crate) fn get(&self, position: usize) -> (&Polygon, Face<'s>) {
        let polygon = self.polygons[position].get_or_init(|| Box::new(self.nearby.polygon(position, self.reach)));
        (polygon, self.nearby.face(position))
    }
}

/// Whether the box comes within `margin` of the plane.
#[inline]
pub(crate) fn straddles(bounds: &Box32, plane: &Plane, margin: f64) -> bool {
    let bounds = bounds.bounds();
    let (a, b) = (bounds.min * plane.normal, bounds.max * plane.normal);
    !(a.min(b).element_sum() - plane.offset > margin || a.max(b).element_sum() - plane.offset < -margin)
}
