//! Profiles taken from solids: a face, a plane section, and the shadow.

use std::collections::BTreeMap;

use diedro_kernel::tolerance::ROUNDING;
use diedro_kernel::{EdgeId, Face, HalfEdge, Solid};
use glam::{DAffine3, DVec2, DVec3};

use super::Profile;
use crate::plane_frame;

/// The frame of a face's plane, with its origin at the foot of the world's origin.
pub(crate) fn face_frame(face: Face<'_>) -> DAffine3 {
    let plane = face.plane();
    plane_frame(plane.normal * plane.offset, plane.normal).unwrap_or_default()
}

impl Profile {
    /// A face seen from outside, in the [`plane_frame`] at the point of its plane nearest the origin.
    pub fn of_face(face: Face<'_>) -> Self {
        let inverse = face_frame(face).inverse();
        let flat = |point: DVec3| inverse.transform_point3(point).truncate();
        Self::from_windings(face.loops().map(|face_loop| face_loop.points().map(flat).collect()).collect())
    }

    /// Where a solid meets the XY plane of a frame, in the frame's coordinates.
    /// Faces that lie in the plane are part of it.
    pub fn section(solid: &Solid, frame: &DAffine3) -> Self {
        let inverse = frame.inverse();
        if !inverse.is_finite() {
            return Self::empty();
        }
        let tolerance = ROUNDING * solid.bounds().map_or(0.0, |bounds| bounds.magnitude()) + solid.precision();
        let mut local = vec![DVec3::ZERO; solid.vertex_slots()];
        let mut grazes = false;
        for vertex in solid.vertices() {
            let point = inverse.transform_point3(vertex.point());
            grazes |= point.z.abs() <= tolerance;
            local[vertex.id().index()] = if point.z.abs() <= tolerance { point.with_z(0.0) } else { point };
        }
        let mut loops = slice(solid, &local, |height| height > 0.0);
        if grazes {
            loops.extend(slice(solid, &local, |height| height >= 0.0));
        }
        if frame.matrix3.determinant() < 0.0 {
            loops.iter_mut().for_each(|corners| corners.reverse());
        }
        Self::from_windings(loops)
    }

    /// All that a solid covers, seen along Z.
    pub fn shadow(solid: &Solid) -> Self {
        let is_lit = |half: HalfEdge<'_>| half.face().normal().z > 0.0;
        let is_outline = |half: HalfEdge<'_>| is_lit(half) && !is_lit(half.mate());
        let mut steps = BTreeMap::new();
        for half in solid.edges().flat_map(|edge| edge.half_edges()).filter(|&half| is_outline(half)) {
            let mut next = half.next();
            while !is_outline(next) {
                next = next.mate().next();
            }
            steps.insert(half.edge().id(), (half.origin().point().truncate(), next.edge().id()));
        }
        Self::from_windings(chain(steps))
    }
}

/// The loops in which the faces cross z = 0, with the vertices at `local`.
fn slice(solid: &Solid, local: &[DVec3], is_above: impl Fn(f64) -> bool) -> Vec<Vec<DVec2>> {
    let mut steps = BTreeMap::new();
    for face in solid.faces() {
        let (mut downs, mut ups) = (Vec::new(), Vec::new());
        for half in face.half_edges() {
            let [p, q] = [half.origin(), half.target()].map(|vertex| local[vertex.id().index()]);
            match (is_above(p.z), is_above(q.z)) {
                (true, false) => downs.push((crossing(q, p), half.edge().id())),
                (false, true) => ups.push((crossing(p, q), half.edge().id())),
                _ => {}
            }
        }
        // Along the line where the face meets the plane, the two kinds alternate.
        let Some(&(first, _)) = downs.first() else { continue };
        let spread = downs.iter().chain(&ups).fold(DVec2::ZERO, |most, stop| most.max((stop.0 - first).abs()));
        let axis = spread.max_position();
        for stops in [&mut downs, &mut ups] {
            stops.sort_by(|a, b| a.0[axis].total_cmp(&b.0[axis]));
        }
        steps.extend(downs.into_iter().zip(ups).map(|((point, from), (_, to))| (from, (point, to))));
    }
    chain(steps)
}

fn crossing(below: DVec3, above: DVec3) -> DVec2 {
    if above.z == 0.0 { above } else { below + (above - below) * (below.z / (below.z - above.z)) }.truncate()
}

/// Follows each edge's point and successor into loops.
fn chain(mut steps: BTreeMap<EdgeId, (DVec2, EdgeId)>) -> Vec<Vec<DVec2>> {
    let mut loops = Vec::new();
    while let Some((_, first)) = steps.pop_first() {
        loops.push(std::iter::successors(Some(first), |(_, next)| steps.remove(next)).map(|step| step.0).collect());
    }
    loops
}
