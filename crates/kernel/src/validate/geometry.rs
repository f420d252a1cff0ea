//! Planarity and orientation, judged against a solid's flatness plus rounding.

use glam::DVec3;

use super::Invalid;
use crate::tolerance::{ARITHMETIC_OF_SUM, FLAT, LAMINA};
use crate::{Bounds, FaceId, LoopId, Plane, Shell, Solid, VertexId};

/// Measures one face as its loops are walked.
pub(super) struct FaceMeasure {
    face: FaceId,
    plane: Plane,
    flatness: f64,
    fault: Option<Invalid>,
    /// The loop's first corner, and its latest one relative to that.
    start: DVec3,
    last: DVec3,
    /// Twice the loop's vector area, and a bound on its perimeter.
    area: DVec3,
    perimeter: f64,
    /// Twice the signed area of the loops closed so far, with their slack.
    total: Option<f64>,
}

impl FaceMeasure {
    #[inline]
    pub(super) fn new(face: FaceId, plane: Plane, flatness: f64) -> Self {
        let zero = DVec3::ZERO;
        Self { face, plane, flatness, fault: None, start: zero, last: zero, area: zero, perimeter: 0.0, total: None }
    }

    /// Keeps the first fault, but prefers a wire or a lone vertex, which explains the others.
    #[cold]
    pub(super) fn note(&mut self, fault: Invalid) {
        let loose = |fault: &Invalid| matches!(fault, Invalid::Wire(_) | Invalid::LoneVertex(_));
        if self.fault.as_ref().is_none_or(|known| loose(&fault) && !loose(known)) {
            self.fault = Some(fault);
        }
    }

    #[inline]
    pub(super) fn corner(&mut self, vertex: VertexId, point: DVec3, first: bool) {
        let distance = self.plane.distance(point).abs();
        if distance > self.flatness + ARITHMETIC_OF_SUM * point.abs().element_sum() {
            self.note(Invalid::NotFlat { face: self.face, vertex, distance });
        }
        if first {
            (self.start, self.last, self.area, self.perimeter) = (point, DVec3::ZERO, DVec3::ZERO, 0.0);
        } else {
            let arm = point - self.start;
            self.area += self.last.cross(arm);
            self.perimeter += (arm - self.last).abs().element_sum();
            self.last = arm;
        }
    }

    #[inline]
    pub(super) fn close_loop(&mut self, face_loop: LoopId) {
        let perimeter = self.perimeter + self.last.abs().element_sum();
        let slack =
            2.0 * perimeter * (self.flatness + ARITHMETIC_OF_SUM * (self.start.abs().element_sum() + perimeter));
        let area = self.plane.normal.dot(self.area);
        let is_outer = self.total.is_none();
        if is_outer && area < -slack || !is_outer && area > slack {
            self.note(Invalid::ReversedLoop { face: self.face, face_loop });
        }
        self.total = Some(self.total.unwrap_or(0.0) + area + slack);
    }

    #[inline]
    pub(super) fn finish(self) -> Option<Invalid> {
        let has_plane = (self.plane.normal.length_squared() - 1.0).abs() < FLAT && self.plane.offset.is_finite();
        let has_area = has_plane && self.total.is_some_and(|total| total >= 0.0);
        self.fault.or_else(|| (!has_area).then_some(Invalid::NoArea(self.face)))
    }
}

/// Every shell must leave its plane, and every region must hold material.
pub(super) fn check_shells(solid: &Solid) -> Result<(), Invalid> {
    for shell in solid.shells() {
        let mut faces = shell.faces();
        if let Some(first) = faces.next()
            && faces.all(|face| face.normal().cross(first.normal()).length_squared() < LAMINA * LAMINA)
        {
            return Err(Invalid::Lamina { shell: shell.id(), face: first.id() });
        }
    }
    for region in solid.regions() {
        let volume: f64 = region.shells().map(Shell::signed_volume).sum();
        if volume < 0.0
            && -volume > region.shells().map(|shell| volume_slack(shell, solid.flatness)).sum()
            && let Some(shell) = region.shells().find(|shell| shell.is_void())
            && let Some(face) = shell.faces().next()
        {
            return Err(Invalid::InsideOut { shell: shell.id(), face: face.id() });
        }
    }
    Ok(())
}

/// The volume that moving every face by the flatness and by rounding could sweep.
fn volume_slack(shell: Shell<'_>, flatness: f64) -> f64 {
    let outlines = || shell.faces().map(|face| face.outer());
    let area = outlines().filter_map(|outer| Bounds::of(outer.points())).map(|bounds| {
        let size = bounds.size();
        size.x * size.y + size.y * size.z + size.z * size.x
    });
    let magnitude = Bounds::of(outlines().flat_map(|outer| outer.points())).map_or(0.0, Bounds::magnitude);
    area.sum::<f64>() * (flatness + ARITHMETIC_OF_SUM * magnitude)
}
