//! The area and centroid of one face.

use diedro_kernel::{DVec3, Face};

/// The area of a face, less that of its holes.
pub fn face_area(face: Face<'_>) -> f64 {
    face.area()
}

/// The centre of a face's area, which may lie in a hole. `None` if it has no area.
pub fn face_centroid(face: Face<'_>) -> Option<DVec3> {
    let origin = face.outer().points().next()?;
    let (mut area, mut moment) = (0.0, DVec3::ZERO);
    face.for_each_fan_triangle(|[a, b, c]| {
        let weight = (b - a).cross(c - a).dot(face.normal());
        area += weight;
        moment += weight * ((a - origin) + (b - origin) + (c - origin));
    });
    (area != 0.0).then(|| origin + moment / (3.0 * area))
}
