//! Convex volumes made of half-spaces: the part of the model under a rectangle of the screen.

use diedro_kernel::{Bounds, Plane};
use glam::{DVec2, DVec3};

use crate::camera::{EYE_DISTANCE, NEAR_DISTANCE};
use crate::{Body, Camera};

/// The points on the side of a plane that `normal` points to.
#[derive(Clone, Copy)]
pub(crate) struct HalfSpace {
    pub(crate) point: DVec3,
    /// Of any length.
    pub(crate) normal: DVec3,
}

impl HalfSpace {
    const EVERYTHING: Self = Self { point: DVec3::ZERO, normal: DVec3::ZERO };

    pub(crate) fn behind(plane: Plane) -> Self {
        Self { point: plane.normal * plane.offset, normal: -plane.normal }
    }

    pub(crate) fn flipped(self) -> Self {
        Self { normal: -self.normal, ..self }
    }

    /// The same half-space in the coordinates of a body's solid.
    pub(crate) fn in_body(self, body: &Body) -> Self {
        let point = body.transform.inverse().transform_point3(self.point);
        Self { point, normal: body.transform.matrix3.transpose() * self.normal }
    }

    /// Positive inside.
    pub(crate) fn depth(&self, point: DVec3) -> f64 {
        self.normal.dot(point - self.point)
    }

    pub(crate) fn meets(&self, bounds: Bounds) -> bool {
        self.depth(DVec3::select(self.normal.cmpgt(DVec3::ZERO), bounds.max, bounds.min)) >= 0.0
    }
}

/// Four sides, the near plane and the section plane.
#[derive(Clone, Copy)]
pub(super) struct Volume([HalfSpace; 6]);

impl Volume {
    /// All that is before the eye and not cut away.
    pub(super) fn visible(camera: &Camera, section: Option<Plane>) -> Self {
        let mut sides = [HalfSpace::EVERYTHING; 6];
        if camera.perspective {
            let back = camera.axes().z_axis;
            let point = camera.target + back * ((EYE_DISTANCE - NEAR_DISTANCE) * camera.height / 2.0);
            sides[4] = HalfSpace { point, normal: -back };
        }
        sides[5] = section.map_or(HalfSpace::EVERYTHING, HalfSpace::behind);
        Self(sides)
    }

    /// The part of this volume under a rectangle of the screen.
    pub(super) fn under(mut self, camera: &Camera, min: DVec2, max: DVec2) -> Self {
        let (axes, first, last) = (camera.axes(), camera.ray(min), camera.ray(max));
        self.0[0] = HalfSpace { point: first.origin, normal: first.direction.cross(axes.y_axis) };
        self.0[1] = HalfSpace { point: first.origin, normal: first.direction.cross(axes.x_axis) };
        self.0[2] = HalfSpace { point: last.origin, normal: axes.y_axis.cross(last.direction) };
        self.0[3] = HalfSpace { point: last.origin, normal: axes.x_axis.cross(last.direction) };
        self
    }

    pub(super) fn in_body(self, body: &Body) -> Self {
        Self(self.0.map(|side| side.in_body(body)))
    }

    /// Whether the box may share a point with it.
    pub(super) fn meets(&self, bounds: Bounds) -> bool {
        self.0.iter().all(|side| side.meets(bounds))
    }

    pub(super) fn contains(&self, point: DVec3) -> bool {
        self.0.iter().all(|side| side.depth(point) >= 0.0)
    }

    /// The part within it of the points `origin + t * direction`, for `t` from `low` to `high`.
    pub(super) fn span(&self, origin: DVec3, direction: DVec3, [mut low, mut high]: [f64; 2]) -> Option<[f64; 2]> {
        for side in &self.0 {
            let (depth, rate) = (side.depth(origin), side.normal.dot(direction));
            if rate > 0.0 {
                low = low.max(-depth / rate);
            } else if rate < 0.0 {
                high = high.min(-depth / rate);
            } else if depth < 0.0 {
                return None;
            }
        }
        (low <= high).then_some([low, high])
    }

    /// The part of a segment within it.
    pub(super) fn clip_segment(&self, [p, q]: [DVec3; 2]) -> Option<[DVec3; 2]> {
        Some(self.span(p, q - p, [0.0, 1.0])?.map(|t| p.lerp(q, t)))
    }

    /// Whether a triangle shares a point with it.
    pub(super) fn meets_triangle(&self, corners: [DVec3; 3]) -> bool {
        let mut polygon = corners.to_vec();
        for side in &self.0 {
            let ends = polygon.iter().zip(polygon.iter().cycle().skip(1));
            let kept = ends.flat_map(|(&p, &q)| {
                let (from, to) = (side.depth(p), side.depth(q));
                [(from >= 0.0).then_some(p), ((from >= 0.0) != (to >= 0.0)).then(|| p.lerp(q, from / (from - to)))]
            });
            polygon = kept.flatten().collect();
        }
        !polygon.is_empty()
    }
}
