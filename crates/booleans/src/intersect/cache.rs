//! The faces of one solid, readied for many questions about points.

use std::sync::OnceLock;

use diedro_kernel::bvh::Box32;
use diedro_kernel::{DVec3, Face, Solid};

use super::Polygon;

/// Copies each face out when it is first needed, so that a large one is indexed once.
pub(crate) struct PolygonCache<'s> {
    solid: &'s Solid,
    reach: f64,
    polygons: Vec<OnceLock<Box<Polygon>>>,
}

impl<'s> PolygonCache<'s> {
    pub(crate) fn new(solid: &'s Solid, reach: f64) -> Self {
        Self { solid, reach, polygons: (0..solid.face_slots()).map(|_| OnceLock::new()).collect() }
    }

    pub(crate) fn get(&self, face: Face<'s>) -> &Polygon {
        self.polygons[face.id().index()].get_or_init(|| Box::new(Polygon::new(face, self.reach, &Box32::ALL)))
    }

    /// Visits the faces whose boxes and planes are within reach of the point.
    pub(crate) fn visit_at(&self, point: DVec3, mut visit: impl FnMut(Face<'s>, &Polygon)) {
        let slack = self.reach + 2.0 * self.solid.flatness();
        let around = Box32::of_segment(point, point, slack);
        self.solid.visit_faces(
            |bounds| bounds.meets(&around),
            |face| {
                if face.plane().distance(point).abs() <= slack {
                    visit(face, self.get(face));
                }
            },
        );
    }
}
