//! Asking on which side of some closed triangles a point lies.
//!
//! `Solid::cast_ray` cannot serve: there is no solid until the shells are closed and face the right way.

use diedro_kernel::bvh::{Box32, Bvh};
use diedro_kernel::{DVec3, TriangleMesh, ray_crossing};

use crate::measure::{corners, vector_area};
use crate::tolerance::{NEAR_CORNER, NEAR_MIDDLE};

/// Some triangles of a mesh, which together are closed.
pub(super) struct Enclosure<'a> {
    mesh: &'a TriangleMesh,
    triangles: Vec<u32>,
    hierarchy: Bvh,
    /// The hierarchy is relative to this, since it works in single precision.
    origin: DVec3,
}

impl<'a> Enclosure<'a> {
    pub(super) fn new(mesh: &'a TriangleMesh, triangles: Vec<u32>) -> Self {
        let origin = triangles.first().map_or(DVec3::ZERO, |&first| corners(mesh, first)[0]);
        let around = |&triangle: &u32| Box32::of(corners(mesh, triangle).map(|corner| corner - origin));
        let hierarchy = Bvh::new(&triangles.iter().map(around).collect::<Vec<_>>());
        Self { mesh, triangles, hierarchy, origin }
    }

    /// Reports the triangles above the point: +1 where a ray up from it leaves, and -1 where it enters.
    pub(super) fn cast_ray(&self, point: DVec3, mut hit: impl FnMut(u32, i32)) {
        let start = point - self.origin;
        self.hierarchy.query(&Box32::around(start, start.with_z(f64::INFINITY)), |item| {
            let triangle @ [a, b, c] = corners(self.mesh, self.triangles[item]);
            let around = |p: DVec3, q: DVec3| ray_crossing(p.truncate(), q.truncate(), point.truncate());
            let sign = around(a, b) + around(b, c) + around(c, a);
            if vector_area(triangle).dot(a - point) * f64::from(sign) > 0.0 {
                hit(self.triangles[item], sign);
            }
        });
    }

    pub(super) fn winding(&self, point: DVec3) -> i32 {
        let mut winding = 0;
        self.cast_ray(point, |_, sign| winding += sign);
        winding
    }

    /// Whether the point is within about `reach` of a triangle.
    pub(super) fn touches(&self, point: DVec3, reach: f64) -> bool {
        let (mut touches, at) = (false, point - self.origin);
        self.hierarchy.query(&Box32::of_segment(at, at, reach), |item| {
            let triangle @ [a, b, c] = corners(self.mesh, self.triangles[item]);
            let Some(normal) = vector_area(triangle).try_normalize() else { return };
            let is_left = |p: DVec3, q: DVec3| (q - p).cross(point - p).dot(normal) >= -reach * p.distance(q);
            touches |= normal.dot(point - a).abs() <= reach && is_left(a, b) && is_left(b, c) && is_left(c, a);
        });
        touches
    }

    /// Whether other triangles seem to lie wholly in or on what these enclose, by a few points of each.
    pub(super) fn holds(&self, triangles: &[u32], reach: f64) -> bool {
        let mut probes = triangles.iter().flat_map(|&triangle| {
            let [a, b, c] = corners(self.mesh, triangle);
            let near_corners = [[a, b, c], [b, c, a], [c, a, b]].map(|turned| weighted(turned, NEAR_CORNER));
            [weighted([a, b, c], NEAR_MIDDLE)].into_iter().chain(near_corners)
        });
        probes.all(|point| self.winding(point) != 0 || self.touches(point, reach))
    }
}

pub(super) fn weighted([a, b, c]: [DVec3; 3], [u, v]: [f64; 2]) -> DVec3 {
    a + (b - a) * u + (c - a) * v
}
