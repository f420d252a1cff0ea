//! Giving every face of a solid its plane and its box.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use glam::DVec3;

use crate::Plane;
use crate::arena::Arena;
use crate::bvh::Box32;
use crate::hierarchy::Hierarchy;
use crate::solid::FaceRecord;

/// A face's plane and box, and the furthest that a corner is from the plane.
pub(crate) struct Fit {
    pub(crate) plane: Plane,
    pub(crate) bounds: Box32,
    pub(crate) thickness: f64,
}

impl Fit {
    /// With the plane of this normal that runs midway through the corners.
    #[inline]
    pub(crate) fn new(normal: DVec3, corners: impl Iterator<Item = DVec3>) -> Self {
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        let (mut min, mut max) = (DVec3::INFINITY, DVec3::NEG_INFINITY);
        corners.for_each(|point| {
            let height = normal.dot(point);
            (low, high) = (low.min(height), high.max(height));
            (min, max) = (min.min(point), max.max(point));
        });
        let offset = low + (high - low) / 2.0;
        Self {
            plane: Plane { normal, offset },
            bounds: Box32::around(min, max),
            thickness: (high - offset).max(offset - low),
        }
    }
}

/// The faces with their fitted planes, their hierarchy, and the largest thickness. A dead face has no fit.
pub(crate) fn fit_faces(
    count: u32,
    face: impl Fn(u32) -> (FaceRecord, Option<Fit>) + Sync,
) -> (Arena<FaceRecord>, Hierarchy, f64) {
    // The bits of numbers that are not negative are ordered as the numbers are.
    let thickest = AtomicU64::new(0);
    let (faces, boxes) = Arena::pair_from_fn(count, |index| match face(index) {
        (record, None) => (record, Box32::EMPTY),
        (record, Some(Fit { plane, bounds, thickness })) => {
            if thickness > f64::from_bits(thickest.load(Relaxed)) {
                thickest.fetch_max(thickness.to_bits(), Relaxed);
            }
            (FaceRecord { plane, ..record }, bounds)
        }
    });
    (faces, Hierarchy::over(boxes), f64::from_bits(thickest.into_inner()))
}
