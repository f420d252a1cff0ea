//! Working out what survives of each lifted face's boundary.

use std::ops::Range;

use diedro_kernel::parallel::{map_runs, sort_keys, tabulate};
use diedro_kernel::{Face, FaceId, HalfEdge, HalfEdgeId, LoopId};

use super::select::Selection;
use crate::classify::Windings;
use crate::intersect::{Contact, Intersection};
use crate::patch::Segment;

/// Until the patch has numbered its points, an end is a vertex of the operand, or with this bit set, a hit.
pub(super) const HIT: u32 = 1 << 31;

/// What is left of a run of one operand's faces. Positions count from the start of the run.
pub(super) struct TrimmedRun {
    pub(super) operand: usize,
    pub(super) segments: Vec<Segment>,
    pub(super) faces: Vec<TrimmedFace>,
    /// The half-edges that stay in the solid while their mates are lifted, with their ends.
    pub(super) open_edges: Vec<(HalfEdgeId, [u32; 2])>,
    pub(super) untouched_rings: Vec<LoopId>,
}

/// A face of which something is left.
pub(super) struct TrimmedFace {
    pub(super) face: FaceId,
    pub(super) segments: Range<u32>,
    pub(super) untouched_rings: Range<u32>,
    pub(super) suspect: bool,
}

impl TrimmedRun {
    /// Adds a segment to the current face `times` over, reversed if that is negative. Each face has its own style.
    #[inline]
    fn add_segment(&mut self, [from, to]: [u32; 2], times: i32, suspect: bool) {
        let (ends, piece) = (if times > 0 { [from, to] } else { [to, from] }, self.faces.len() as u32);
        let segment = Segment { ends, piece, suspect, seam: false, style: piece };
        self.segments.extend(std::iter::repeat_n(segment, times.unsigned_abs() as usize));
    }

    #[inline]
    fn close_face(&mut self, face: FaceId, suspect: bool) {
        let last = self.faces.last();
        let segments = last.map_or(0, |last| last.segments.end)..self.segments.len() as u32;
        if !segments.is_empty() {
            let untouched_rings = last.map_or(0, |last| last.untouched_rings.end)..self.untouched_rings.len() as u32;
            self.faces.push(TrimmedFace { face, segments, untouched_rings, suspect });
        }
    }
}

pub(super) struct Trimmer<'a, 's> {
    pub(super) contact: &'a Contact<'s>,
    pub(super) windings: &'a [Windings<'a>; 2],
    pub(super) selections: &'a [Selection<'s>; 2],
}

impl Trimmer<'_, '_> {
    pub(super) fn trim(&self, operand: usize) -> Vec<TrimmedRun> {
        let (intersections, Selection { rule, lift, .. }) = (&self.contact.intersections, &self.selections[operand]);
        let mut by_face =
            tabulate(intersections.len(), |k| (intersections[k].faces[operand].index() as u64) << 32 | k as u64);
        sort_keys(&mut by_face, |&key| key);
        let gain = rule.signed_copies(1) - rule.signed_copies(0);
        let times = if operand == 0 { gain } else { -gain };
        let first_key = |position: usize| match lift.faces.get(position) {
            Some(face) => by_face.partition_point(|key| (key >> 32) < face.index() as u64),
            None => by_face.len(),
        };
        map_runs(lift.faces.len(), 2048, |run| {
            let keys = &by_face[first_key(run.start)..first_key(run.end)];
            let mut trimmed = TrimmedRun {
                operand,
                segments: Vec::with_capacity(keys.len() + 4 * run.len()),
                faces: Vec::with_capacity(run.len()),
                open_edges: Vec::new(),
                untouched_rings: Vec::new(),
            };
            let mut keys = keys.iter().peekable();
            for &face in &lift.faces[run] {
                self.trim_boundary(operand, self.contact.operands[operand].solid.face(face), &mut trimmed);
                while let Some(&key) = keys.next_if(|&&key| (key >> 32) as usize == face.index()) {
                    let intersection = &intersections[key as u32 as usize];
                    trimmed.add_segment(intersection.ends.map(|hit| hit | HIT), times, self.is_suspect(intersection));
                }
                trimmed.close_face(face, lift.is_suspect(face));
            }
            trimmed
        })
    }

    fn is_suspect(&self, intersection: &Intersection) -> bool {
        let [p, q] = intersection.ends.map(|hit| self.contact.hits[hit as usize].point);
        (0..2).any(|k| self.selections[k].lift.is_suspect(intersection.faces[k]))
            || p.abs_diff_eq(q, self.contact.tolerance.reach())
    }

    fn trim_boundary(&self, operand: usize, face: Face<'_>, trimmed: &mut TrimmedRun) {
        let is_wholly_suspect = self.selections[operand].lift.is_wholly_suspect(face.id());
        for face_loop in face.loops() {
            if self.selections[operand].lift.is_untouched(face_loop) {
                trimmed.untouched_rings.push(face_loop.id());
            } else {
                face_loop.half_edges().for_each(|half| self.trim_half_edge(operand, half, is_wholly_suspect, trimmed));
            }
        }
    }

    #[inline]
    fn trim_half_edge(&self, operand: usize, half: HalfEdge<'_>, suspect: bool, trimmed: &mut TrimmedRun) {
        let (windings, Selection { rule, lift, .. }) = (&self.windings[operand], &self.selections[operand]);
        let hits = windings.hits_on(half.id().edge());
        let suspect = suspect || !hits.is_empty() && self.contact.hits[hits.start].suspect;
        let way = if half.id() < half.id().mate() { 1 } else { -1 };
        let [start, end] = half.edge().vertices().map(|vertex| vertex.id());
        let (mut from, mut winding) = (start.index() as u32, windings.winding(start));
        let mut stretch = |to: u32, rise: i32| {
            let times = way * rule.signed_copies(winding);
            trimmed.add_segment([from, to], times, suspect);
            (from, winding) = (to, winding + rise);
            times != 0
        };
        let is_whole = hits.is_empty();
        for (position, count) in hits.map(|k| (k as u32, self.contact.hits[k].count)).filter(|&(_, count)| count != 0) {
            stretch(position | HIT, count);
        }
        if stretch(end.index() as u32, 0) && is_whole && lift.stays(half.mate()) {
            let [from, to] = trimmed.segments[trimmed.segments.len() - 1].ends;
            trimmed.open_edges.push((half.id().mate(), [to, from]));
        }
    }
}
