//! Finding where the faces of one solid touch or cross, other than at the edges and vertices they share.

use diedro_kernel::bvh::Box32;
use diedro_kernel::parallel::collect_runs;
use diedro_kernel::{DVec2, DVec3, Face, FaceId, Progress, Solid};
use smallvec::SmallVec;

use crate::intersect::{Nearby, Polygon, Search, order_along};
use crate::predicates::Perturbation;
use crate::tolerance::{SHARED_VERTEX_TRIM, Tolerance};

#[derive(Clone)]
pub(crate) struct SelfContact {
    /// The same face twice if its own boundary touches or crosses itself.
    pub(crate) faces: [FaceId; 2],
    /// A point at which each goes further than the tolerance into the other.
    pub(crate) deep: Option<DVec3>,
}

/// Stops early, with only some of them, if cancelled.
pub(crate) fn self_contacts(solid: &Solid, tolerance: Tolerance, progress: &Progress) -> Vec<SelfContact> {
    contacts_among(&Nearby::new(solid, &Box32::ALL), tolerance, progress)
}

/// As [`self_contacts`], for some of a solid's faces, which must be whole.
pub(crate) fn contacts_among(all: &Nearby<'_>, tolerance: Tolerance, progress: &Progress) -> Vec<SelfContact> {
    let solid = all.solid;
    let (reach, slack) = (tolerance.weld(), tolerance.crossing() + 4.0 * solid.flatness());
    let search = Search::new(all, all, slack, reach);
    collect_runs(all.faces.len(), 512, |run, contacts| {
        if progress.is_cancelled() {
            return;
        }
        for first in run {
            let (f, face) = search.get(first);
            contacts.extend(own_contact(f, face.id()));
            search.around(face, f.corners.len() > 4, |second| {
                if second > first {
                    contacts.extend(contact(solid, [(f, face), search.get(second)]));
                }
            });
        }
    })
}

#[inline]
fn contact(solid: &Solid, mut pair: [(&Polygon, Face<'_>); 2]) -> Option<SelfContact> {
    let faces = pair.map(|(_, face)| face.id());
    pair.sort_by_key(|(polygon, _)| polygon.corners.len());
    let [(small, _), (large, _)] = pair;
    if only_adjoins(small, large) || large.corners.len() <= 8 && only_adjoins(large, small) {
        return None;
    }
    let touch = edges_touch(solid, small, pair[1]) || edges_touch(solid, large, pair[0]);
    // Faces can also cross from one shared vertex to another, but not if one is a triangle.
    let crossings = if touch || small.corners.len() > 3 { crossings(pair) } else { Vec::new() };
    let deep = crossings.iter().map(|&[p, q]| p.midpoint(q)).find(|&point| is_deep([small, large], point));
    (touch || !crossings.is_empty()).then_some(SelfContact { faces, deep })
}

/// The common case: the face is clear of the other's plane on one side, but for one shared vertex or edge.
#[inline]
fn only_adjoins(polygon: &Polygon, other: &Polygon) -> bool {
    let (mut sides, mut shared): (u8, SmallVec<[usize; 2]>) = (0, SmallVec::new());
    for (index, corner) in polygon.corners.iter().enumerate() {
        let height = other.plane.distance(corner.point);
        if height.abs() > other.margin {
            sides |= 1 << u8::from(height > 0.0);
        } else if shared.len() < 2 && other.corner_at(corner.vertex, corner.point, |_| true) {
            shared.push(index);
        } else {
            return false;
        }
    }
    let is_shared_edge = |from: usize, to: usize| {
        let (from, end) = (&polygon.corners[from], &polygon.corners[to]);
        from.next as usize == to && other.corner_at(end.vertex, end.point, |corner| corner.half == from.half.mate())
    };
    sides != 3
        && match shared[..] {
            [a, b] => is_shared_edge(a, b) || is_shared_edge(b, a),
            _ => true,
        }
}

/// Visits at least the corners of `polygon` whose edges come near a face.
fn edges_near(polygon: &Polygon, face: Face<'_>, margin: f64, visit: impl FnMut(usize)) {
    let around = face.loose_box().bounds();
    polygon.edges_in([polygon.flat(around.min) - margin, polygon.flat(around.max) + margin], visit);
}

/// Whether an edge of `polygon` meets the target anywhere but at an element they share.
fn edges_touch(solid: &Solid, polygon: &Polygon, (target, face): (&Polygon, Face<'_>)) -> bool {
    let mut touch = false;
    edges_near(polygon, face, target.margin, |corner| {
        let corners = [&polygon.corners[corner], &polygon.corners[polygon.corners[corner].next as usize]];
        let heights = corners.map(|corner| target.plane.distance(corner.point));
        if touch || heights[0].min(heights[1]) > target.margin || heights[0].max(heights[1]) < -target.margin {
            return;
        }
        let in_plane = heights.map(|height| height.abs() <= target.margin);
        let shared = [0, 1].map(|k| in_plane[k] && target.corner_at(corners[k].vertex, corners[k].point, |_| true));
        if shared.contains(&true) && (in_plane != [true; 2] || solid.half_edge(corners[0].half).mate().face() == face) {
            return;
        }
        let [p, q] = [0, 1].map(|k| {
            if shared[k] { corners[k].point.lerp(corners[1 - k].point, SHARED_VERTEX_TRIM) } else { corners[k].point }
        });
        touch = target.passage(p, q, Perturbation::Forward).is_some();
    });
    touch
}

/// The stretches of the planes' common line that are well inside both faces, and that each passes
/// from one side of the other to the other side.
fn crossings(pair: [(&Polygon, Face<'_>); 2]) -> Vec<[DVec3; 2]> {
    let mut points: SmallVec<[DVec3; 8]> = SmallVec::new();
    for (this, other) in [(0, 1), (1, 0)] {
        let (polygon, (target, face)) = (pair[this].0, pair[other]);
        let mut sides = [false; 2];
        for corner in 0..polygon.corners.len() {
            let height = target.plane.distance(polygon.corners[corner].point);
            sides[usize::from(height > 0.0)] |= height.abs() > target.margin;
            if sides == [true; 2] {
                break;
            }
        }
        if sides != [true; 2] {
            return Vec::new();
        }
        edges_near(polygon, face, target.margin, |corner| {
            let ends = polygon.edge(corner);
            let heights = ends.map(|end| target.plane.distance(end));
            let is_off = heights.map(|height| height.abs() > target.margin);
            points.extend((0..2).filter(|&k| !is_off[k]).map(|k| ends[k]));
            if is_off == [true; 2] && (heights[0] < 0.0) != (heights[1] < 0.0) {
                // Both faces of the edge must find the very same point.
                let k = usize::from(heights[0] > 0.0);
                points.push(target.on_plane([ends[k], ends[1 - k]], [heights[k], heights[1 - k]]));
            }
        });
    }
    let key = order_along(pair[0].0.plane.normal.cross(pair[1].0.plane.normal));
    points.sort_by(|a, b| key(*a).total_cmp(&key(*b)).then(a.element_sum().total_cmp(&b.element_sum())));
    let is_inside =
        |point: DVec3| pair.iter().all(|(polygon, _)| polygon.surrounds(polygon.flat(point), polygon.margin));
    points.windows(2).map(|ends| [ends[0], ends[1]]).filter(|&[p, q]| is_inside(p.midpoint(q))).collect()
}

/// Faces that cross at a shallow angle must overlap widely to get far into each other.
fn is_deep(pair: [&Polygon; 2], point: DVec3) -> bool {
    let sine = pair[0].plane.normal.cross(pair[1].plane.normal).length();
    sine > 0.0 && pair.iter().all(|polygon| polygon.surrounds(polygon.flat(point), polygon.margin / sine))
}

/// Whether edges of a face that do not follow each other meet. A face that covers itself twice has such edges.
fn own_contact(polygon: &Polygon, face: FaceId) -> Option<SelfContact> {
    let (corners, margin) = (&polygon.corners, polygon.margin);
    let flat = |corner: usize| polygon.edge(corner).map(|end| polygon.flat(end));
    let heights = |[a, b]: [DVec2; 2], ends: [DVec2; 2]| ends.map(|end| (b - a).perp_dot(end - a) / (b - a).length());
    let range = |[s, t]: [f64; 2]| (s.min(t), s.max(t));
    let (mut touch, mut deep) = (false, None);
    for first in 0..corners.len().saturating_sub(2) {
        let [a, b] = flat(first);
        let (min, max) = (a.min(b) - margin, a.max(b) + margin);
        polygon.edges_in([min, max], |second| {
            if second <= first || corners[first].next as usize == second || corners[second].next as usize == first {
                return;
            }
            let [p, q] = flat(second);
            if p.min(q).cmpgt(max).any() || p.max(q).cmplt(min).any() {
                return;
            }
            let [s, t] = heights([p, q], [a, b]);
            let ranges = [range([s, t]), range(heights([a, b], [p, q]))];
            touch |= ranges.iter().all(|&(low, high)| low <= margin && high >= -margin);
            if ranges.iter().all(|&(low, high)| low < -margin && high > margin)
                && deep.is_none_or(|(pair, _)| (first, second) < pair)
            {
                let [from, to] = polygon.edge(first);
                deep = Some(((first, second), from.lerp(to, s / (s - t))));
            }
        });
    }
    touch.then(|| SelfContact { faces: [face; 2], deep: deep.map(|(_, point)| point) })
}
