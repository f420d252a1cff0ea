//! A face copied out of its solid, and how a segment passes it.
//!
//! A face's corners are only nearly in one plane, so it is not triangulated.
//! Instead, think of the prism that hangs behind the face along its projection
//! axis. Its walls are exactly planar, and a segment that enters the prism came
//! either through a wall or through the face. So
//!
//! ```text
//! passes(segment, face) = in_prism(end) - in_prism(start) - wall crossings inwards
//! ```
//!
//! Each term is an exact predicate, and the walls of neighbouring faces agree
//! about which way an edge passes their common edge. The counts therefore add up
//! to consistent winding numbers for any closed surface, even one that crosses itself.

use diedro_kernel::bvh::Box32;
use diedro_kernel::{DVec2, DVec3, Face, HalfEdgeId, Plane, VertexId, ray_crossing};
use smallvec::SmallVec;

use crate::outline::{SegmentIndex, ray_box};
use crate::predicates::{Perturbation, PlanarPerturbation, is_right_handed};
use crate::tolerance::is_along_axis;

#[derive(Clone, Copy)]
pub(crate) struct Corner {
    pub(crate) point: DVec3,
    pub(crate) vertex: VertexId,
    /// The half-edge that starts here.
    pub(crate) half: HalfEdgeId,
    /// The corner at which it ends.
    pub(crate) next: u32,
}

pub(crate) struct Polygon {
    pub(crate) plane: Plane,
    /// Anything further than this from the plane is clear of the face, and of cleaning's reach.
    pub(crate) margin: f64,
    pub(crate) corners: SmallVec<[Corner; 4]>,
    axes: [usize; 2],
    /// The projected face's box, grown by the margin.
    extent: [DVec2; 2],
    index: SegmentIndex,
}

/// How a segment meets a face.
#[derive(Clone, Copy)]
pub(crate) struct Passage {
    /// How many more times it goes in through the face than out.
    pub(crate) count: i32,
    /// Where, if `count` is not zero.
    pub(crate) point: DVec3,
    /// It comes within the margin of the face other than by passing cleanly through its middle.
    pub(crate) grazes: bool,
}

/// Where a segment's projection is inside the face's: an end, or a crossing of the boundary.
#[derive(Clone, Copy)]
struct Event {
    along: f64,
    behind: bool,
}

impl Polygon {
    /// Rings that do not meet `window` are left out, which changes no answer about what happens within it.
    pub(crate) fn new(face: Face<'_>, reach: f64, window: &Box32) -> Self {
        let plane = face.plane();
        let mut corners: SmallVec<[Corner; 4]> = SmallVec::new();
        let (mut min, mut max, mut thickness) = (DVec3::INFINITY, DVec3::NEG_INFINITY, 0f64);
        for face_loop in face.loops().filter(|face_loop| face_loop.loose_box().meets(window)) {
            let first = corners.len() as u32;
            for half in face_loop.half_edges() {
                let (vertex, point) = (half.origin().id(), half.origin().point());
                (min, max) = (min.min(point), max.max(point));
                thickness = thickness.max(plane.distance(point).abs());
                corners.push(Corner { point, vertex, half: half.id(), next: corners.len() as u32 + 1 });
            }
            if let Some(last) = corners[first as usize..].last_mut() {
                last.next = first;
            }
        }
        let (margin, flat) = (reach + 2.0 * thickness, plane.projection());
        let extent = [flat(min) - margin, flat(max) + margin];
        Self { plane, margin, corners, axes: plane.projection_axes(), extent, index: SegmentIndex::default() }
    }

    #[inline]
    pub(crate) fn flat(&self, point: DVec3) -> DVec2 {
        let point = point.to_array();
        DVec2::new(point[self.axes[0]], point[self.axes[1]])
    }

    /// The ends of the edge that starts at a corner.
    #[inline]
    pub(crate) fn edge(&self, corner: usize) -> [DVec3; 2] {
        let corner = &self.corners[corner];
        [corner.point, self.corners[corner.next as usize].point]
    }

    #[inline]
    fn flat_edge(&self, corner: usize) -> [DVec2; 2] {
        let [a, b] = self.edge(corner);
        [self.flat(a), self.flat(b)]
    }

    /// Visits at least the corners whose edges meet a box of the projection.
    #[inline]
    pub(crate) fn edges_in(&self, extent: [DVec2; 2], visit: impl FnMut(usize)) {
        self.index.search(self.corners.len(), |corner| self.flat_edge(corner), extent, visit);
    }

    /// Whether a small face lies wholly on one side of `other`, clear of it.
    #[inline]
    pub(crate) fn is_clear_of(&self, other: &Self) -> bool {
        let margin = self.margin + other.margin;
        let side = other.plane.distance(self.corners[0].point).signum();
        self.corners.len() <= 16 && self.corners.iter().all(|corner| side * other.plane.distance(corner.point) > margin)
    }

    /// The winding number of the boundary around a point of the projection.
    #[inline]
    pub(crate) fn winding(&self, point: DVec2) -> i32 {
        let mut winding = 0;
        self.edges_in(ray_box(point), |corner| {
            let [a, b] = self.flat_edge(corner);
            winding += ray_crossing(a, b, point);
        });
        winding
    }

    /// Whether a point of the projection is inside the face, with no boundary within `room`.
    pub(crate) fn surrounds(&self, point: DVec2, room: f64) -> bool {
        !self.boundary_is_near(point, point, room) && self.winding(point) != 0
    }

    /// Whether the vertex, which is at `point`, is at a corner that passes the test.
    #[inline]
    pub(crate) fn corner_at(&self, vertex: VertexId, point: DVec3, test: impl Fn(&Corner) -> bool) -> bool {
        let mut found = false;
        self.edges_in([self.flat(point); 2], |corner| {
            found |= self.corners[corner].vertex == vertex && test(&self.corners[corner])
        });
        found
    }

    /// Whether the boundary may come within `margin` of a segment of the projection.
    #[inline]
    fn boundary_is_near(&self, x: DVec2, y: DVec2, margin: f64) -> bool {
        let (min, max) = (x.min(y) - margin, x.max(y) + margin);
        let mut near = false;
        self.edges_in([min, max], |corner| {
            let [a, b] = self.flat_edge(corner);
            near = near
                || a.min(b).cmple(max).all()
                    && a.max(b).cmpge(min).all()
                    && !line_separates([a, b], [x, y], margin)
                    && !line_separates([x, y], [a, b], margin);
        });
        near
    }

    /// How the segment from `p` to `q`, perturbed, meets the face; `None` if it stays clear.
    #[inline]
    pub(crate) fn passage(&self, p: DVec3, q: DVec3, perturbation: Perturbation) -> Option<Passage> {
        let heights = [self.plane.distance(p), self.plane.distance(q)];
        if heights[0].min(heights[1]) > self.margin || heights[0].max(heights[1]) < -self.margin {
            return None;
        }
        self.passage_near_plane([p, q], heights, perturbation)
    }

    /// The filter: only the part of the segment within the margin of the plane matters, and
    /// if the boundary is nowhere near that part, its ends tell all.
    fn passage_near_plane(&self, ends: [DVec3; 2], heights: [f64; 2], perturbation: Perturbation) -> Option<Passage> {
        let clipped = |k: usize| match heights[k].abs() > self.margin {
            true => at_height(ends, heights, self.margin.copysign(heights[k])),
            false => ends[k],
        };
        let (x, y) = (self.flat(clipped(0)), self.flat(clipped(1)));
        if x.min(y).cmpgt(self.extent[1]).any() || x.max(y).cmplt(self.extent[0]).any() {
            return None;
        }
        if self.boundary_is_near(x, y, self.margin) {
            return Some(self.exact_passage(ends, heights, perturbation));
        }
        let winding = self.winding(x);
        if winding == 0 {
            return None;
        }
        let count = winding
            * (i32::from(self.is_behind(heights[1], perturbation))
                - i32::from(self.is_behind(heights[0], perturbation)));
        let point = if count == 0 { ends[0] } else { self.on_plane(ends, heights) };
        Some(Passage { count, point, grazes: heights[0].abs().min(heights[1].abs()) <= self.margin })
    }

    #[inline]
    fn is_behind(&self, height: f64, perturbation: Perturbation) -> bool {
        height < 0.0 || height == 0.0 && !perturbation.raises(self.plane.normal.to_array())
    }

    fn exact_passage(&self, ends: [DVec3; 2], heights: [f64; 2], perturbation: Perturbation) -> Passage {
        let planar = PlanarPerturbation::new(perturbation, self.axes);
        let (p, q) = (self.flat(ends[0]), self.flat(ends[1]));
        let mut events: SmallVec<[Event; 8]> = SmallVec::new();
        let (mut count, mut entered) = (0, 0);
        self.edges_in([p.min(q), p.max(q)], |corner| {
            let [a, b] = self.flat_edge(corner);
            if a.min(b).cmpgt(p.max(q)).any() || a.max(b).cmplt(p.min(q)).any() {
                return;
            }
            let enters = planar.is_left(a, b, q);
            let other = planar.reversed();
            if planar.is_left(a, b, p) == enters || other.is_left(p, q, a) == other.is_left(p, q, b) {
                return;
            }
            let behind = is_right_handed(ends, self.edge(corner), perturbation) != enters;
            let inwards = if enters { 1 } else { -1 };
            entered += inwards;
            count -= inwards * i32::from(behind);
            let (from, to) = ((b - a).perp_dot(p - a).abs(), (b - a).perp_dot(q - a).abs());
            events.push(Event { along: if from + to > 0.0 { from / (from + to) } else { 0.5 }, behind });
        });
        let mut winding = 0;
        self.edges_in(ray_box(p), |corner| {
            let [a, b] = self.flat_edge(corner);
            winding += planar.winding(a, b, p);
        });
        for (k, winding, sign) in [(0, winding, -1), (1, winding + entered, 1)] {
            let behind = self.is_behind(heights[k], perturbation);
            count += sign * winding * i32::from(behind);
            if winding != 0 {
                events.push(Event { along: k as f64, behind });
            }
        }
        let point = if count == 0 { ends[0] } else { self.place(ends, heights, &mut events) };
        Passage { count, point, grazes: true }
    }

    /// A point of the segment that is on the face. For a segment almost in the plane the
    /// heights say little, so it is kept between two events that are on opposite sides.
    fn place(&self, ends: [DVec3; 2], heights: [f64; 2], events: &mut [Event]) -> DVec3 {
        events.sort_unstable_by(|a, b| a.along.total_cmp(&b.along).then(a.behind.cmp(&b.behind)));
        let crosses =
            heights[0].min(heights[1]) <= 0.0 && heights[0].max(heights[1]) >= 0.0 && heights[0] != heights[1];
        let guess = if crosses {
            heights[0] / (heights[0] - heights[1])
        } else {
            f64::from(heights[1].abs() < heights[0].abs())
        };
        let height_at = |along: f64| (heights[0] + along * (heights[1] - heights[0])).abs();
        let stretches = events.chunks_exact(2).filter(|pair| pair[0].behind != pair[1].behind);
        let along = stretches
            .map(|pair| guess.clamp(pair[0].along, pair[1].along))
            .min_by(|a, b| (a - guess).abs().total_cmp(&(b - guess).abs()));
        match along.filter(|&along| along != guess && height_at(along) <= self.margin) {
            None if crosses => self.on_plane(ends, heights),
            along => between(ends, along.unwrap_or(guess)),
        }
    }

    /// Where a segment that crosses the plane meets it. A plane square to an axis is hit exactly.
    #[inline]
    pub(crate) fn on_plane(&self, ends: [DVec3; 2], heights: [f64; 2]) -> DVec3 {
        let (point, normal) = (at_height(ends, heights, 0.0), self.plane.normal);
        if is_along_axis(normal) {
            DVec3::select(normal.cmpeq(DVec3::ZERO), point, normal * self.plane.offset + 0.0)
        } else {
            point
        }
    }
}

/// Whether both points are on one side of the line, further than `margin` from it.
#[inline]
fn line_separates([a, b]: [DVec2; 2], [x, y]: [DVec2; 2], margin: f64) -> bool {
    let along = b - a;
    let (limit, s, t) = (margin * along.abs().element_sum(), along.perp_dot(x - a), along.perp_dot(y - a));
    s.min(t) > limit || s.max(t) < -limit
}

/// The point of the segment at a height, measured from the nearer end so that the far one adds no error.
#[inline]
fn at_height([p, q]: [DVec3; 2], [hp, hq]: [f64; 2], height: f64) -> DVec3 {
    if (hp - height).abs() <= (hq - height).abs() {
        p + (q - p) * ((hp - height) / (hp - hq))
    } else {
        q + (p - q) * ((hq - height) / (hq - hp))
    }
}

fn between([p, q]: [DVec3; 2], along: f64) -> DVec3 {
    if along <= 0.5 { p + (q - p) * along } else { q + (p - q) * (1.0 - along) }
}
