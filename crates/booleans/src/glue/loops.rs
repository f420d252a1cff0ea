//! Tracing the segments of a piece into loops, and sorting the loops into faces.

use std::ops::Range;

use diedro_kernel::tolerance::NEGLIGIBLE;
use diedro_kernel::{DVec2, DVec3, LoopId};
use smallvec::SmallVec;

use super::brackets::match_around;
use crate::BooleanError;
use crate::clean::Doubt;
use crate::outline::Outline;
use crate::patch::{Patch, Segment};
use crate::predicates::compare_directions;
use crate::tolerance::{PROBE_ALONG, Tolerance};

const NONE: u32 = u32::MAX;
/// In place of a segment: several leave this point.
const SEVERAL: u32 = u32::MAX - 1;

struct Traced {
    segments: Range<usize>,
    /// Twice the projected area: positive for an outer loop.
    area: f64,
    /// The loop, in order of tracing, that is the outer loop of its face.
    outer: usize,
    is_ring: bool,
}

/// One segment's end at a point where the boundary touches itself.
#[derive(Clone, Copy)]
struct SegmentEnd {
    point: u32,
    leaves: bool,
    segment: u32,
}

pub(super) struct Tracer<'p> {
    patch: &'p Patch,
    /// How far a ring may stick out of its outer loop.
    reach: f64,
    /// For each point, the segment of the current piece that leaves it.
    leaving: Vec<u32>,
    /// For each segment of the current piece, the next in its loop.
    next: Vec<u32>,
    junction_ends: Vec<SegmentEnd>,
    /// The current piece's segments, loop after loop.
    order: Vec<u32>,
    loops: Vec<Traced>,
}

pub(super) struct TracedFace<'t> {
    order: &'t [u32],
    loops: &'t [Traced],
}

impl<'t> TracedFace<'t> {
    /// The segments of each loop, the outer one first.
    pub(super) fn loops(&self) -> impl Iterator<Item = &'t [u32]> + use<'t> {
        let order = self.order;
        self.loops.iter().map(move |traced| &order[traced.segments.clone()])
    }

    /// Tells it from the other faces of its piece; it grows from each to the next.
    pub(super) fn id(&self) -> usize {
        self.loops[0].outer
    }

    /// A clockwise loop in no face is taken as a face with the opposite normal, which is right where the two sides
    /// of a film have crossed. It may also be a ring whose face was not found, so it must be checked.
    pub(super) fn is_turned_over(&self) -> bool {
        self.loops[0].area < 0.0
    }
}

impl<'p> Tracer<'p> {
    pub(super) fn new(patch: &'p Patch, tolerance: Tolerance) -> Self {
        Self {
            patch,
            reach: tolerance.reach(),
            leaving: vec![NONE; patch.points.len()],
            next: Vec::new(),
            junction_ends: Vec::new(),
            order: Vec::new(),
            loops: Vec::new(),
        }
    }

    /// The faces of the piece traced last.
    pub(super) fn faces(&self) -> impl Iterator<Item = TracedFace<'_>> {
        self.loops.chunk_by(|a, b| a.outer == b.outer).map(|loops| TracedFace { order: &self.order, loops })
    }

    /// Says whether it took a guess where the boundary touches itself.
    pub(super) fn trace(&mut self, piece: usize) -> Result<Doubt, BooleanError> {
        let (patch, segments) = (self.patch, self.patch.pieces[piece].segments.clone());
        let project = patch.pieces[piece].face.plane.projection();
        let doubt = self.link(segments.clone(), project)?;
        self.order.clear();
        self.loops.clear();
        let slot = |segment: u32| (segment - segments.start) as usize;
        for first in segments.clone() {
            if self.next[slot(first)] == NONE {
                continue;
            }
            let (start, pivot) =
                (self.order.len(), project(patch.points[patch.segments[first as usize].ends[0] as usize]));
            let (mut segment, mut from, mut area, mut is_slit) = (first, DVec2::ZERO, 0.0, true);
            while self.next[slot(segment)] != NONE {
                let Segment { ends, seam, .. } = patch.segments[segment as usize];
                let to = project(patch.points[ends[1] as usize]) - pivot;
                area += from.perp_dot(to);
                (from, is_slit) = (to, is_slit && seam);
                self.order.push(segment);
                segment = std::mem::replace(&mut self.next[slot(segment)], NONE);
            }
            // Seams alone may enclose a face, but their mere rounding must not pass for one.
            let area = if is_slit && self.is_tree(start) { 0.0 } else { area };
            self.loops.push(Traced {
                segments: start..self.order.len(),
                area,
                outer: self.loops.len(),
                is_ring: false,
            });
        }
        if self.loops.len() > 1 {
            self.assign_rings(project, patch.pieces[piece].suspect);
        }
        Ok(doubt)
    }

    /// Whether the loop that starts here in the order runs along each of its edges both ways.
    fn is_tree(&self, start: usize) -> bool {
        let mut sides: Vec<[u32; 2]> =
            self.order[start..].iter().map(|&segment| self.patch.segments[segment as usize].ends).collect();
        sides.sort_unstable();
        sides.iter().all(|&[from, to]| sides.binary_search(&[to, from]).is_ok())
    }

    /// Finds each segment's successor. Where there is a choice, the loop keeps to its own corner of the
    /// face, so areas that meet only at a point become separate faces.
    fn link(&mut self, segments: Range<u32>, project: impl Fn(DVec3) -> DVec2) -> Result<Doubt, BooleanError> {
        let patch = self.patch;
        let ends = |segment: u32| patch.segments[segment as usize].ends;
        let slot = move |segment: u32| (segment - segments.start) as usize;
        self.next.clear();
        self.next.resize(segments.len(), NONE);
        for segment in segments.clone() {
            let leaving = &mut self.leaving[ends(segment)[0] as usize];
            *leaving = if *leaving == NONE { segment } else { SEVERAL };
        }
        self.junction_ends.clear();
        for segment in segments.clone() {
            let [from, to] = ends(segment);
            if self.leaving[from as usize] == SEVERAL {
                self.junction_ends.push(SegmentEnd { point: from, leaves: true, segment });
            }
            match self.leaving[to as usize] {
                NONE => return Err(BooleanError::Open(patch.points[to as usize])),
                SEVERAL => self.junction_ends.push(SegmentEnd { point: to, leaves: false, segment }),
                next => self.next[slot(segment)] = next,
            }
        }
        segments.for_each(|segment| self.leaving[ends(segment)[0] as usize] = NONE);

        let flat = |point: u32| project(patch.points[point as usize]);
        self.junction_ends.sort_by_key(|end| end.point);
        let mut doubt = Doubt::None;
        for fan in self.junction_ends.chunk_by_mut(|a, b| a.point == b.point) {
            let (centre, tip) = (fan[0].point, |end: &SegmentEnd| flat(ends(end.segment)[usize::from(end.leaves)]));
            // Anticlockwise, a corner starts at a segment that leaves and ends at one that arrives.
            fan.sort_by(|a, b| compare_directions(flat(centre), tip(a), tip(b)).then(a.leaves.cmp(&b.leaves)));
            let link = |leaving: SegmentEnd, arriving: SegmentEnd| self.next[slot(arriving.segment)] = leaving.segment;
            let matched = match_around(fan, |end| end.leaves, link);
            doubt = doubt.max(matched.ok_or(BooleanError::Open(patch.points[centre as usize]))?);
        }
        Ok(doubt)
    }

    /// Gives each clockwise loop to the smallest anticlockwise one around it.
    fn assign_rings(&mut self, project: impl Fn(DVec3) -> DVec2 + Copy, is_suspect: bool) {
        let rings: Vec<usize> = (0..self.loops.len()).filter(|&k| self.loops[k].area <= 0.0).collect();
        if rings.is_empty() {
            return;
        }
        let locator = LoopLocator::new(self, project, !is_suspect);
        let extent = |traced: &Traced| {
            let starts = self.order[traced.segments.clone()]
                .iter()
                .map(|&segment| self.patch.segments[segment as usize].ends[0]);
            let corners = starts.map(|start| project(self.patch.points[start as usize]));
            corners.fold([DVec2::INFINITY, DVec2::NEG_INFINITY], |[min, max], at| [min.min(at), max.max(at)])
        };
        let extents: Vec<[DVec2; 2]> = self.loops.iter().filter(|_| is_suspect).map(extent).collect();
        let owner = |&ring: &usize| {
            let [p, q] =
                self.patch.positions(self.patch.segments[self.order[self.loops[ring].segments.start] as usize].ends);
            let can_hold = |outer: usize| {
                // A face that fills the ring, across a seam, is no larger than the ring.
                self.loops[outer].area > -self.loops[ring].area * (1.0 + NEGLIGIBLE)
                    // Where near misses have left loops that cross, one point of a ring does not speak for all of it.
                    && extents.get(ring).is_none_or(|&[min, max]| {
                        (min + self.reach).cmpge(extents[outer][0]).all() && (max - self.reach).cmple(extents[outer][1]).all()
                    })
            };
            locator.smallest_around(|| project(p).lerp(project(q), PROBE_ALONG), can_hold)
        };
        let owners: Vec<Option<usize>> = rings.iter().map(owner).collect();
        let mut room: Vec<f64> = self.loops.iter().map(|traced| traced.area).collect();
        for (ring, owner) in rings.into_iter().zip(owners) {
            if let Some(outer) = owner.filter(|&outer| room[outer] + self.loops[ring].area > 0.0) {
                room[outer] += self.loops[ring].area;
                (self.loops[ring].outer, self.loops[ring].is_ring) = (outer, true);
            }
        }
        self.loops.sort_by_key(|traced| (traced.outer, traced.is_ring));
    }

    /// The untouched rings of the piece traced last, each with the id of its face, in the order of the faces.
    pub(super) fn assign_untouched_rings(&self, piece: usize, place: impl Fn(LoopId) -> DVec3) -> Vec<(usize, LoopId)> {
        let untouched_rings = self.patch.untouched_rings_of(piece);
        if untouched_rings.is_empty() {
            return Vec::new();
        }
        let project = self.patch.pieces[piece].face.plane.projection();
        let locator = LoopLocator::new(self, project, true);
        let with_owner = |&ring: &LoopId| Some((locator.smallest_around(|| project(place(ring)), |_| true)?, ring));
        let mut owned: Vec<_> = untouched_rings.iter().filter_map(with_owner).collect();
        owned.sort_by_key(|&(face, _)| face);
        owned
    }
}

/// Finds which of a piece's outer loops a point is in.
enum LoopLocator {
    /// There is one, and all rings are known to be in it.
    Only(usize),
    /// The segments of all, each with its loop's area and id.
    Among(Outline, Vec<(u64, usize)>),
}

impl LoopLocator {
    fn new(tracer: &Tracer<'_>, project: impl Fn(DVec3) -> DVec2 + Copy, is_trusted: bool) -> Self {
        let outers = || tracer.loops.iter().filter(|traced| traced.area > 0.0);
        if let (true, Some(only), None) = (is_trusted, outers().next(), outers().nth(1)) {
            return Self::Only(only.outer);
        }
        let flat_ends =
            |segment: u32| tracer.patch.positions(tracer.patch.segments[segment as usize].ends).map(project);
        let sides = outers().flat_map(|traced| {
            tracer.order[traced.segments.clone()]
                .iter()
                .map(|&segment| (flat_ends(segment), (traced.area.to_bits(), traced.outer)))
        });
        let (outline, loops) = sides.unzip();
        Self::Among(Outline::new(outline), loops)
    }

    /// The id of the smallest loop around the point that passes the test.
    fn smallest_around(&self, point: impl FnOnce() -> DVec2, test: impl Fn(usize) -> bool) -> Option<usize> {
        let (outline, loops) = match self {
            Self::Only(only) => return Some(*only),
            Self::Among(outline, loops) => (outline, loops),
        };
        let mut crossings: SmallVec<[((u64, usize), i32); 8]> = SmallVec::new();
        outline.crossings(point(), |segment, sign| crossings.push((loops[segment], sign)));
        crossings.sort_unstable();
        let around = crossings
            .chunk_by(|a, b| a.0 == b.0)
            .filter(|same| same.iter().map(|crossing| crossing.1).sum::<i32>() != 0);
        around.map(|same| same[0].0.1).find(|&id| test(id))
    }
}
