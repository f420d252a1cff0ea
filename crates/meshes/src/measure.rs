//! The area and volume of some of a mesh's triangles.

use diedro_kernel::parallel::{LIGHT_GRAIN, map_runs};
use diedro_kernel::{DVec3, TriangleMesh};

#[inline]
pub(crate) fn corners(mesh: &TriangleMesh, triangle: u32) -> [DVec3; 3] {
    mesh.triangles[triangle as usize].map(|corner| mesh.points[corner as usize])
}

/// The normal, with the triangle's area as its length.
#[inline]
pub(crate) fn vector_area([a, b, c]: [DVec3; 3]) -> DVec3 {
    (b - a).cross(c - a) / 2.0
}

/// Sums over triangles.
#[derive(Clone, Copy, Default)]
pub(crate) struct Measure {
    pub(crate) area: f64,
    /// The sum of their vector areas, which is that of any surface with the same rim.
    pub(crate) span: DVec3,
    /// Of the cone from some apex. For a closed surface it is the volume enclosed, negative if it faces inwards.
    pub(crate) volume: f64,
}

impl Measure {
    #[inline]
    pub(crate) fn of_triangle(corners: [DVec3; 3], apex: DVec3) -> Self {
        let span = vector_area(corners);
        Self { area: span.length(), span, volume: span.dot(corners[0] - apex) / 3.0 }
    }

    /// The apex of the volume is the first corner.
    pub(crate) fn of(mesh: &TriangleMesh, triangles: &[u32]) -> Self {
        triangles.first().map_or_else(Self::default, |&first| Self::from_apex(mesh, triangles, corners(mesh, first)[0]))
    }

    pub(crate) fn from_apex(mesh: &TriangleMesh, triangles: &[u32], apex: DVec3) -> Self {
        let runs = map_runs(triangles.len(), LIGHT_GRAIN, |run| {
            let each = triangles[run].iter().map(|&triangle| Self::of_triangle(corners(mesh, triangle), apex));
            each.fold(Self::default(), Self::plus)
        });
        runs.into_iter().fold(Self::default(), Self::plus)
    }

    /// The mean distance between the two sides of a closed surface, negative if it faces inwards.
    pub(crate) fn thickness(self) -> f64 {
        if self.area > 0.0 { 2.0 * self.volume / self.area } else { 0.0 }
    }

    pub(crate) fn reversed(self) -> Self {
        Self { span: -self.span, volume: -self.volume, ..self }
    }

    #[inline]
    pub(crate) fn plus(self, other: Self) -> Self {
        Self { area: self.area + other.area, span: self.span + other.span, volume: self.volume + other.volume }
    }
}

/// The measure of all the triangles.
pub(crate) fn whole(mesh: &TriangleMesh) -> Measure {
    Measure::of(mesh, &Vec::from_iter(0..mesh.triangles.len() as u32))
}

/// Whether the triangles lie within `reach` of the plane of the largest, whichever way they face.
pub(crate) fn is_flat(mesh: &TriangleMesh, triangles: &[u32], reach: f64) -> bool {
    let each = || triangles.iter().map(|&triangle| corners(mesh, triangle));
    let size = |corners: &[DVec3; 3]| vector_area(*corners).length_squared();
    each().max_by(|a, b| size(a).total_cmp(&size(b))).is_none_or(|largest| {
        let normal = vector_area(largest).normalize_or_zero();
        each().flatten().all(|point| normal.dot(point - largest[0]).abs() <= reach)
    })
}
