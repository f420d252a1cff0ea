//! Lines of sight through a scene: what they meet first, and whether a point is hidden.

use std::cell::Cell;

use diedro_kernel::tolerance::PARALLEL;
use diedro_kernel::{Bounds, Face};
use glam::{DVec2, DVec3};

use super::volume::Volume;
use crate::mesh::Triangle;
use crate::tolerance::{ALMOST_ZERO, OCCLUSION_MARGIN, SEAM};
use crate::{Body, Camera, Mode, Ray, Scene, Settings};

/// A scene as one view shows it.
pub(super) struct Sight<'a> {
    pub(super) scene: &'a Scene,
    pub(super) camera: &'a Camera,
    pub(super) settings: &'a Settings,
    pub(super) visible: Volume,
}

/// The first thing along a line of sight.
pub(super) struct Contact<'a> {
    pub(super) body: &'a Body,
    /// `None` on the cap of a section.
    pub(super) triangle: Option<Triangle<'a>>,
    pub(super) distance: f64,
}

impl<'a> Sight<'a> {
    pub(super) fn new(scene: &'a Scene, camera: &'a Camera, settings: &'a Settings) -> Self {
        Self { scene, camera, settings, visible: Volume::visible(camera, settings.section) }
    }

    pub(super) fn bodies(&self) -> impl Iterator<Item = &'a Body> + use<'a> {
        self.scene.bodies.iter().filter(|body| body.pickable && body.transform.inverse().is_finite())
    }

    /// The nearest face or cap under a screen position. Of flush faces, the earlier body's is the one drawn.
    pub(super) fn first_contact(&self, position: DVec2) -> Option<Contact<'a>> {
        let ray = self.camera.ray(position);
        let span = self.visible.span(ray.origin, ray.direction, [f64::MIN, f64::MAX])?;
        let margin = OCCLUSION_MARGIN * self.camera.length_per_point(self.camera.target);
        let contacts = self.bodies().filter_map(|body| self.contact(body, ray, span));
        contacts.reduce(|best, next| if next.distance < best.distance - margin { next } else { best })
    }

    fn contact(&self, body: &'a Body, ray: Ray, span: [f64; 2]) -> Option<Contact<'a>> {
        let local = ray_in_body(ray, body);
        let is_capped = self.settings.section.is_some() && body.mesh.closed;
        // From inside, the first face seen looks away. It may lie beyond the end of the span.
        if is_capped
            && first_face(body, local, [span[0], f64::MAX], |_| true)?.0.face().normal().dot(local.direction) > 0.0
        {
            return Some(Contact { body, triangle: None, distance: span[0] });
        }
        let faces_eye = |face: Face<'_>| face.normal().dot(local.direction) < 0.0;
        let (triangle, distance) = first_face(body, local, span, |face| !body.mesh.closed || faces_eye(face))?;
        let face = triangle.face();
        // Of two faces back to back, the one that looks at the eye is meant. If they are not planar, it may be further.
        let limit = distance + OCCLUSION_MARGIN * self.camera.length_per_point(ray.at(distance));
        let is_twin = |other: Face<'_>| other != face && face.neighbors().all(|neighbor| neighbor == other);
        let front = (!faces_eye(face)).then(|| {
            first_face(body, local, [span[0], limit], faces_eye).or_else(|| first_face(body, local, span, is_twin))
        });
        let (triangle, distance) = front.flatten().unwrap_or((triangle, distance));
        Some(Contact { body, triangle: Some(triangle), distance })
    }

    /// Whether nothing opaque is in front of a point.
    pub(super) fn sees(&self, point: DVec3) -> bool {
        if self.settings.mode == Mode::Wireframe {
            return true;
        }
        let direction = self.camera.ray_to(point);
        let Some([nearest, _]) = self.visible.span(point, direction, [f64::MIN, f64::MAX]) else { return false };
        let margin = OCCLUSION_MARGIN * self.camera.length_per_point(point);
        !self.bodies().filter(|body| body.is_opaque()).any(|body| {
            let local = ray_in_body(Ray { origin: point, direction }, body);
            let margin = margin * local.direction.length() + body.mesh.solid().flatness();
            let is_apart = |face: Face<'_>| !body.mesh.closed || face.plane().distance(local.origin).abs() > margin;
            let is_behind_cap = || {
                let contact = self.contact(body, Ray { origin: point, direction }, [nearest, 0.0]);
                contact.is_some_and(|contact| contact.triangle.is_none() && contact.distance < -margin)
            };
            first_face(body, local, [nearest, -margin], is_apart).is_some()
                || (self.settings.section.is_some() && is_behind_cap())
        })
    }
}

/// The direction is not normalised again, so distances along the ray keep their meaning.
fn ray_in_body(ray: Ray, body: &Body) -> Ray {
    let inverse = body.transform.inverse();
    Ray { origin: inverse.transform_point3(ray.origin), direction: inverse.transform_vector3(ray.direction) }
}

/// The nearest of the faces that `counts` accepts, within a span of a ray.
fn first_face<'a>(
    body: &'a Body,
    ray: Ray,
    [low, high]: [f64; 2],
    counts: impl Fn(Face<'a>) -> bool,
) -> Option<(Triangle<'a>, f64)> {
    let (limit, mut first) = (Cell::new(high), None);
    let rate = ray.direction.map(|part| 1.0 / if part == 0.0 { ALMOST_ZERO } else { part });
    let enter = |bounds: Bounds| {
        let (a, b) = ((bounds.min - ray.origin) * rate, (bounds.max - ray.origin) * rate);
        a.min(b).max_element().max(low) <= a.max(b).min_element().min(limit.get())
    };
    body.mesh.visit_triangles(enter, |triangle| {
        let distance = crossing(ray, triangle.points()).filter(|distance| (low..=limit.get()).contains(distance));
        if let Some(distance) = distance.filter(|_| counts(triangle.face())) {
            limit.set(distance);
            first = Some((triangle, distance));
        }
    });
    first
}

/// How far along its line a ray meets a triangle that it does not graze.
fn crossing(ray: Ray, [a, b, c]: [DVec3; 3]) -> Option<f64> {
    let (ab, ac, offset) = (b - a, c - a, ray.origin - a);
    let normal = ab.cross(ac);
    let approach = -normal.dot(ray.direction);
    let moment = offset.cross(ray.direction);
    let (u, v) = (ac.dot(moment) / approach, -ab.dot(moment) / approach);
    let grazes = approach * approach <= PARALLEL * PARALLEL * normal.length_squared() * ray.direction.length_squared();
    (!grazes && u >= -SEAM && v >= -SEAM && u + v <= 1.0 + SEAM).then(|| normal.dot(offset) / approach)
}
