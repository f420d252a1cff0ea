//! The area and centroid of one face.

use diedro_kernel::{DVec3, Face};

/// Visits triangles whose signed sum is the face. Each loop is fanned from its own first
/// corner, so a ring's triangles count against the face, and nothing needs triangulating.
#[inline]
pub(crate) fn for_each_fan_triangle(face: Face<'_>, mut visit: impl FnMut([DVec3; 3])) {
    for face_loop in face.loops() {
        let mut corners = face_loop.half_edges().map(|half| half.origin().point());
        if let (Some(hub), Some(mut last)) = (corners.next(), corners.next()) {
            corners.for_each(|corner| visit([hub, std::mem::replace(&mut last, corner), corner]));
        }
    }
}

/// The area of a face, less that of its holes.
pub fn face_area(face: Face<'_>) -> f64 {
    let mut normal = DVec3::ZERO;
    for_each_fan_triangle(face, |[a, b, c]| normal += (b - a).cross(c - a));
    normal.length() / 2.0
}

/// The centre of a face's area, which may lie in a hole. `None` if it has no area.
pub fn face_centroid(face: Face<'_>) -> Option<DVec3> {
    let origin = face.outer().points().next()?;
    let (mut area, mut moment) = (0.0, DVec3::ZERO);
    for_each_fan_triangle(face, |[a, b, c]| {
        let weight = (b - a).cross(c - a).dot(face.normal());
        area += weight;
        moment += weight * ((a - origin) + (b - origin) + (c - origin));
    });
    (area != 0.0).then(|| origin + moment / (3.0 * area))
}
