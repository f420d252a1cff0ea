//! Whether a point is inside a solid or a face.

use glam::{DVec2, DVec3};

use crate::bvh::Box32;
use crate::tolerance::ORIENT2D_ERROR;
use crate::{Face, FaceId, Solid};

/// A direction that modelled faces are not parallel to.
const SKEW: DVec3 = DVec3::new(0.017_320_913, 0.031_415_079, 1.0);

impl Solid {
    /// Whether the point is in the material. For a point on the boundary either answer may come.
    pub fn contains(&self, point: DVec3) -> bool {
        let mut winding = 0;
        self.cast_ray(point, |_, sign| winding += sign);
        winding > 0
    }

    /// Reports the faces that a ray from the point passes: +1 leaving material, -1 entering it.
    #[doc(hidden)]
    pub fn cast_ray(&self, point: DVec3, mut hit: impl FnMut(FaceId, i32)) {
        let ahead = Box32::around(point, DVec3::INFINITY).grown(self.flatness);
        let enter = |b: &Box32| b.meets(&ahead) && b.near_line(point, SKEW, 0.0);
        let shadow = |p: DVec3| (p - SKEW * (p.z - point.z)).truncate();
        self.visit_faces(enter, |face| {
            let plane = face.plane();
            if plane.distance(point) * plane.normal.dot(SKEW) < 0.0 {
                match winding(face, shadow, point) {
                    0 => {}
                    sign => hit(face.id(), sign),
                }
            }
        });
    }
}

impl Face<'_> {
    /// Whether the foot of the point on the face's plane lies within the face.
    /// For a foot on the boundary either answer may come.
    pub fn covers(self, point: DVec3) -> bool {
        let plane = self.plane();
        winding(self, plane.projection(), point - plane.normal * plane.distance(point)) != 0
    }
}

/// How often the projected face winds anticlockwise around the projected point.
fn winding(face: Face<'_>, project: impl Fn(DVec3) -> DVec2, point: DVec3) -> i32 {
    let point = project(point);
    face.half_edges()
        .map(|half| ray_crossing(project(half.origin().point()), project(half.target().point()), point))
        .sum()
}

/// What the segment from `a` to `b` adds to a loop's winding number around `point`, exactly.
/// A point on the boundary counts as moved a little towards +X, and far less towards +Y.
#[doc(hidden)]
#[inline]
pub fn ray_crossing(a: DVec2, b: DVec2, point: DVec2) -> i32 {
    let upward = b.y > point.y;
    if (a.y > point.y) == upward {
        return 0;
    }
    let side = orient2d(a, b, point);
    if upward { i32::from(side > 0.0) } else { -i32::from(side < 0.0) }
}

/// Positive when `a`, `b`, `c` turn anticlockwise, and zero when collinear. The sign is exact.
#[doc(hidden)]
#[inline]
pub fn orient2d(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    let (left, right) = ((a.x - c.x) * (b.y - c.y), (a.y - c.y) * (b.x - c.x));
    let determinant = left - right;
    if determinant.abs() >= ORIENT2D_ERROR * (left.abs() + right.abs()) {
        return determinant;
    }
    let [a, b, c] = [a, b, c].map(|p| robust::Coord { x: p.x, y: p.y });
    robust::orient2d(a, b, c)
}
