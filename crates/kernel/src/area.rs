//! The area of a face, which the boolean and the mass properties both need.

use glam::DVec3;

use crate::Face;

impl Face<'_> {
    /// Visits triangles whose signed sum is the face. Each loop is fanned from its own first
    /// corner, so a ring's triangles count against the face, and nothing needs triangulating.
    #[doc(hidden)]
    #[inline]
    pub fn for_each_fan_triangle(self, mut visit: impl FnMut([DVec3; 3])) {
        for face_loop in self.loops() {
            let mut corners = face_loop.half_edges().map(|half| half.origin().point());
            if let (Some(hub), Some(mut last)) = (corners.next(), corners.next()) {
                corners.for_each(|corner| visit([hub, std::mem::replace(&mut last, corner), corner]));
            }
        }
    }

    /// Its area, less that of its holes.
    #[doc(hidden)]
    pub fn area(self) -> f64 {
        let mut normal = DVec3::ZERO;
        self.for_each_fan_triangle(|[a, b, c]| normal += (b - a).cross(c - a));
        normal.length() / 2.0
    }
}
