//! The plane and the box of a face whose loops have changed.

use glam::DVec3;

use crate::bvh::Box32;
use crate::plane::unit;
use crate::tolerance::{CANCELLED, FLAT, LAST_BITS};
use crate::{Bounds, Face, FaceId, Plane, Solid, fit};

/// A face's best plane.
#[derive(Clone, Copy)]
pub(super) struct Fit {
    pub(super) plane: Plane,
    /// The furthest that a vertex is from it.
    pub(super) thickness: f64,
    /// The thickness that counts as flat in any solid, and in this one.
    pub(super) rounding: f64,
    pub(super) allowed: f64,
    bounds: Box32,
}

impl Fit {
    pub(super) fn of(face: Face<'_>) -> Self {
        let points: Vec<DVec3> = face.vertices().map(|vertex| vertex.point()).collect();
        let outline = &points[..face.outer().vertices().count()];
        let bounds = Bounds::of(points.iter().copied()).unwrap_or(Bounds { min: DVec3::ZERO, max: DVec3::ZERO });
        let (rounding, allowed) = (FLAT * bounds.magnitude(), allowed_thickness(face.solid, bounds.magnitude()));
        let with = |normal: DVec3| {
            let fit::Fit { plane, bounds, thickness } = fit::Fit::new(normal, points.iter().copied());
            Self { plane, thickness, rounding, allowed, bounds }
        };
        let area = vector_area(outline.iter().copied());
        if area == DVec3::ZERO && (outline.len() < 3 || has_wire(face)) {
            return with(DVec3::ZERO);
        }
        // The area of a thin face says little about its plane, so others are tried.
        let known = face.normal().dot(area) > 0.0;
        let normals = [known.then(|| face.normal()), (area != DVec3::ZERO).then(|| unit(area))];
        let widest = std::iter::once_with(|| widest_normal(outline)).map(|n| if n.dot(area) < 0.0 { -n } else { n });
        let mut best: Option<Self> = None;
        for fit in normals.into_iter().flatten().chain(widest).map(with) {
            if fit.thickness <= LAST_BITS * bounds.magnitude() {
                return fit;
            }
            best = best.filter(|best| best.thickness <= fit.thickness).or(Some(fit));
        }
        best.filter(Self::is_flat).unwrap_or_else(|| with(unit(area)))
    }

    pub(super) fn is_flat(&self) -> bool {
        self.thickness <= self.allowed && self.plane.normal != DVec3::ZERO
    }
}

/// How far from flat a face may be whose coordinates are this large.
pub(super) fn allowed_thickness(solid: &Solid, magnitude: f64) -> f64 {
    solid.flatness.max(FLAT * magnitude + 4.0 * solid.precision)
}

pub(super) fn has_wire(face: Face<'_>) -> bool {
    face.loops().any(|ring| ring.lone_vertex().is_some()) || face.half_edges().any(|half| half.next() == half.mate())
}

/// Twice the vector area of a loop; exactly zero where only rounding is left, as of a wire.
pub(super) fn vector_area(mut points: impl Iterator<Item = DVec3>) -> DVec3 {
    let first = points.next().unwrap_or_default();
    let (area, gross, _) = points.fold((DVec3::ZERO, 0.0, DVec3::ZERO), |(area, gross, last), point| {
        let part = last.cross(point - first);
        (area + part, gross + part.abs().max_element(), point - first)
    });
    if area.abs().max_element() > CANCELLED * gross { area } else { DVec3::ZERO }
}

/// The normal, of either sign, of a large triangle among the points.
fn widest_normal(points: &[DVec3]) -> DVec3 {
    let longest = |a: DVec3, b: DVec3| if b.length_squared() > a.length_squared() { b } else { a };
    let arms = || points.iter().map(|&point| point - points[0]);
    let along = unit(arms().fold(DVec3::ZERO, longest));
    let across = arms().map(|arm| along.cross(arm)).fold(DVec3::ZERO, longest);
    match unit(across - along * along.dot(across)) {
        DVec3::ZERO if along == DVec3::ZERO => DVec3::Z,
        DVec3::ZERO => along.any_orthonormal_vector(),
        normal => normal,
    }
}

impl Solid {
    /// Fits a face's plane and box. A face that is bent past rounding does not loosen the solid's flatness.
    pub(super) fn refit(&mut self, face: FaceId) {
        let Some(fit) = self.get_face(face).map(Fit::of) else { return };
        self.faces[face.0].plane = fit.plane;
        self.hierarchy.set(face.0, fit.bounds);
        if fit.is_flat() {
            self.flatness = self.flatness.max(fit.thickness);
        }
    }
}
