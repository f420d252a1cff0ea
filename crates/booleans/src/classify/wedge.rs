//! The dihedral test: where a face at an intersection edge stands with the other solid's wedge of material.
//!
//! Seen along the edge, each face is a ray from it, and a solid's material fills the sectors between its rays:
//!
//! ```text
//!          b2   a
//!          |###/          Turning anticlockwise, B's material starts at b1 and ends at b2.
//!          |##/###        The first of B's rays after a is one where material ends,
//!          |#/####        so a is inside B.
//!          o------ b1
//! ```
//!
//! That one rule serves flat, convex and reflex wedges, and several wedges that touch along the edge.
//! The order of the rays is exact. Only whether two faces are flush is left to the tolerance, as in cleaning.

use diedro_kernel::weld::distance_beside;
use diedro_kernel::{DVec3, Face, HalfEdge, Solid};
use smallvec::SmallVec;

use crate::intersect::{Polygon, PolygonCache};
use crate::predicates::compare_around;
use crate::tolerance::{PROBE_ALONG, Tolerance};

/// Where a face stands with the other operand, after any negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// In empty space, so the union keeps it.
    Outside,
    /// In material, so the union drops it.
    Inside,
    /// On a face with the same normal; one of the two stays.
    Aligned,
    /// On a face with the opposite normal; both go.
    Opposed,
}

/// The cross-section of an intersection edge.
#[derive(Clone, Copy)]
pub(crate) struct Section {
    pub(crate) point: DVec3,
    /// From one end of the edge to the other.
    axis: DVec3,
    tolerance: Tolerance,
}

/// The part of a face on one side of an intersection edge.
#[derive(Clone, Copy)]
pub(crate) struct HalfPlane<'s> {
    pub(crate) face: Face<'s>,
    /// After any negation.
    pub(crate) normal: DVec3,
    /// Whether the normal points anticlockwise about the axis, so that material ends here.
    ends_material: bool,
}

impl HalfPlane<'_> {
    /// The normal or its opposite: a quarter turn anticlockwise from the half-plane, and free of rounding.
    fn bearing(&self) -> DVec3 {
        if self.ends_material { self.normal } else { -self.normal }
    }
}

impl Section {
    pub(crate) fn new([p, q]: [DVec3; 2], tolerance: Tolerance) -> Self {
        Self { point: p.lerp(q, PROBE_ALONG), axis: q - p, tolerance }
    }

    /// The unit vector in the half-plane that is square to the edge.
    pub(crate) fn direction(&self, side: &HalfPlane<'_>) -> DVec3 {
        side.bearing().cross(self.axis).normalize_or_zero()
    }

    /// The dihedral test. `others` are all the other solid's half-planes at the edge.
    pub(crate) fn verdict(&self, side: &HalfPlane<'_>, others: &[HalfPlane<'_>]) -> Verdict {
        if let Some(flush) = others.iter().find(|other| self.are_flush(side, other)) {
            return if flush.ends_material == side.ends_material { Verdict::Aligned } else { Verdict::Opposed };
        }
        let next = others.iter().min_by(|a, b| compare_around(self.axis, side.bearing(), a.bearing(), b.bearing()));
        if next.is_some_and(|next| next.ends_material) { Verdict::Inside } else { Verdict::Outside }
    }

    /// Whether two half-planes lie on each other.
    pub(crate) fn are_flush(&self, a: &HalfPlane<'_>, b: &HalfPlane<'_>) -> bool {
        a.bearing().dot(b.bearing()) > 0.0 && self.tolerance.are_flush([a.face, b.face])
    }
}

/// Finds the wedges of one operand.
pub(crate) struct Wedges<'s> {
    solid: &'s Solid,
    polygons: PolygonCache<'s>,
    negated: bool,
}

impl<'s> Wedges<'s> {
    pub(crate) fn new(solid: &'s Solid, negated: bool, tolerance: Tolerance) -> Self {
        Self { solid, polygons: PolygonCache::new(solid, tolerance.reach()), negated }
    }

    /// The wedge that a face is part of: the solid's own along one of its edges, and a flat one in its middle.
    /// `None` if the section is not on the face.
    pub(crate) fn of_face(&self, face: Face<'s>, section: &Section) -> Option<[HalfPlane<'s>; 2]> {
        let polygon = self.polygons.get(face);
        match self.edges_along(polygon, section).first() {
            Some(&half) => Some([half, half.mate()].map(|half| self.left_of(half, section))),
            None => self.flat_wedge(face, polygon, section),
        }
    }

    fn flat_wedge(&self, face: Face<'s>, polygon: &Polygon, section: &Section) -> Option<[HalfPlane<'s>; 2]> {
        let is_within = polygon.winding(polygon.flat(section.point)) != 0;
        is_within.then(|| [true, false].map(|is_left| self.half_plane(face, is_left)))
    }

    /// The point of a half-plane at this distance from the edge, or nearer if its face ends sooner.
    pub(crate) fn beside(&self, side: &HalfPlane<'s>, section: &Section, distance: f64) -> DVec3 {
        let (polygon, at) = (self.polygons.get(side.face), |far: f64| section.point + section.direction(side) * far);
        let nearer = std::iter::successors(Some(distance), |far| Some(far / 2.0));
        let mut points = nearer.take_while(|&far| far > section.tolerance.weld()).map(at);
        points.find(|&point| polygon.winding(polygon.flat(point)) != 0).unwrap_or_else(|| at(distance))
    }

    /// The half-planes of all its wedges. There is more than one wedge where the solid touches itself.
    pub(crate) fn all(&self, section: &Section) -> SmallVec<[HalfPlane<'s>; 4]> {
        let mut sides = SmallVec::new();
        self.polygons.visit_at(section.point, |face, polygon| {
            let edges = self.edges_along(polygon, section);
            sides.extend(edges.iter().map(|&half| self.left_of(half, section)));
            if edges.is_empty() {
                sides.extend(self.flat_wedge(face, polygon, section).into_iter().flatten());
            }
        });
        sides
    }

    /// The half-edges of a face that pass through the section, in order of id.
    fn edges_along(&self, polygon: &Polygon, section: &Section) -> SmallVec<[HalfEdge<'s>; 2]> {
        let (flat, mut edges) = (polygon.flat(section.point), SmallVec::<[HalfEdge<'s>; 2]>::new());
        polygon.edges_in([flat - polygon.margin, flat + polygon.margin], |corner| {
            let [p, q] = polygon.edge(corner);
            if distance_beside(section.point, p, q).is_some_and(|miss| miss <= polygon.margin) {
                edges.push(self.solid.half_edge(polygon.corners[corner].half));
            }
        });
        edges.sort_by_key(|half| half.id());
        edges
    }

    fn left_of(&self, half: HalfEdge<'s>, section: &Section) -> HalfPlane<'s> {
        self.half_plane(half.face(), (half.target().point() - half.origin().point()).dot(section.axis) > 0.0)
    }

    /// The part of the face to the left or right of the axis, seen from outside the solid as it was given.
    fn half_plane(&self, face: Face<'s>, is_left: bool) -> HalfPlane<'s> {
        let normal = if self.negated { -face.normal() } else { face.normal() };
        HalfPlane { face, normal, ends_material: is_left != self.negated }
    }
}
