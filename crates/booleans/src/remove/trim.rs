//! Working out what survives of each lifted face's boundary.

use std::ops::Range;

use diedro_kernel::parallel::{map_runs, sort_keys, tabulate};
use diedro_kernel::{Face, FaceId, HalfEdge, HalfEdgeId, LoopId};

use super::fates::Fates;
use crate::classify::Verdicts;
use crate::intersect::{Contact, Segment};
use crate::patch::Arc;

/// Until the patch has numbered its points, an end is a vertex of the operand, or with this bit set, a hit.
pub(super) const HIT: u32 = 1 << 31;

/// What is left of a run of one operand's faces. Positions count from the start of the run.
pub(super) struct Trimmed {
    pub(super) operand: usize,
    pub(super) arcs: Vec<Arc>,
    pub(super) remnants: Vec<Remnant>,
    /// The mates of arcs that stay in the solid, with their ends.
    pub(super) ports: Vec<(HalfEdgeId, [u32; 2])>,
    pub(super) passengers: Vec<LoopId>,
}

/// A face of which something is left.
pub(super) struct Remnant {
    pub(super) face: FaceId,
    pub(super) arcs: Range<u32>,
    pub(super) passengers: Range<u32>,
    pub(super) suspect: bool,
}

impl Trimmed {
    /// Adds an arc to the open face `times` over, reversed if that is negative. Each face has its own look.
    #[inline]
    fn add_arc(&mut self, [from, to]: [u32; 2], times: i32, suspect: bool) {
        let (ends, piece) = (if times > 0 { [from, to] } else { [to, from] }, self.remnants.len() as u32);
        let arc = Arc { ends, piece, suspect, seam: false, look: piece };
        self.arcs.extend(std::iter::repeat_n(arc, times.unsigned_abs() as usize));
    }

    #[inline]
    fn close_face(&mut self, face: FaceId, suspect: bool) {
        let last = self.remnants.last();
        let arcs = last.map_or(0, |last| last.arcs.end)..self.arcs.len() as u32;
        if !arcs.is_empty() {
            let passengers = last.map_or(0, |last| last.passengers.end)..self.passengers.len() as u32;
            self.remnants.push(Remnant { face, arcs, passengers, suspect });
        }
    }
}

pub(super) struct Trimmer<'a, 's> {
    pub(super) contact: &'a Contact<'s>,
    pub(super) verdicts: &'a [Verdicts<'a>; 2],
    pub(super) fates: &'a [Fates<'s>; 2],
}

impl Trimmer<'_, '_> {
    pub(super) fn trim(&self, operand: usize) -> Vec<Trimmed> {
        let (segments, Fates { rule, lift, .. }) = (&self.contact.segments, &self.fates[operand]);
        let mut by_face = tabulate(segments.len(), |k| (segments[k].faces[operand].index() as u64) << 32 | k as u64);
        sort_keys(&mut by_face, |&key| key);
        let gain = rule.signed_copies(1) - rule.signed_copies(0);
        let times = if operand == 0 { gain } else { -gain };
        let first_key = |position: usize| match lift.faces.get(position) {
            Some(face) => by_face.partition_point(|key| (key >> 32) < face.index() as u64),
            None => by_face.len(),
        };
        map_runs(lift.faces.len(), 2048, |run| {
            let keys = &by_face[first_key(run.start)..first_key(run.end)];
            let mut trimmed = Trimmed {
                operand,
                arcs: Vec::with_capacity(keys.len() + 4 * run.len()),
                remnants: Vec::with_capacity(run.len()),
                ports: Vec::new(),
                passengers: Vec::new(),
            };
            let mut keys = keys.iter().peekable();
            for &face in &lift.faces[run] {
                self.trim_boundary(operand, self.contact.sides[operand].solid.face(face), &mut trimmed);
                while let Some(&key) = keys.next_if(|&&key| (key >> 32) as usize == face.index()) {
                    let segment = &segments[key as u32 as usize];
                    trimmed.add_arc(segment.ends.map(|hit| hit | HIT), times, self.is_suspect(segment));
                }
                trimmed.close_face(face, lift.is_suspect(face));
            }
            trimmed
        })
    }

    fn is_suspect(&self, segment: &Segment) -> bool {
        let [p, q] = segment.ends.map(|hit| self.contact.hits[hit as usize].point);
        (0..2).any(|k| self.fates[k].lift.is_suspect(segment.faces[k]))
            || p.abs_diff_eq(q, self.contact.tolerance.reach())
    }

    fn trim_boundary(&self, operand: usize, face: Face<'_>, trimmed: &mut Trimmed) {
        let is_wholly_suspect = self.fates[operand].lift.is_wholly_suspect(face.id());
        for face_loop in face.loops() {
            if self.fates[operand].lift.is_passenger(face_loop) {
                trimmed.passengers.push(face_loop.id());
            } else {
                face_loop.half_edges().for_each(|half| self.trim_half_edge(operand, half, is_wholly_suspect, trimmed));
            }
        }
    }

    #[inline]
    fn trim_half_edge(&self, operand: usize, half: HalfEdge<'_>, suspect: bool, trimmed: &mut Trimmed) {
        let (verdicts, Fates { rule, lift, .. }) = (&self.verdicts[operand], &self.fates[operand]);
        let hits = verdicts.hits_on(half.id().edge());
        let suspect = suspect || !hits.is_empty() && self.contact.hits[hits.start].suspect;
        let way = if half.id() < half.id().mate() { 1 } else { -1 };
        let [start, end] = half.edge().vertices().map(|vertex| vertex.id());
        let (mut from, mut winding) = (start.index() as u32, verdicts.winding(start));
        let mut stretch = |to: u32, rise: i32| {
            let times = way * rule.signed_copies(winding);
            trimmed.add_arc([from, to], times, suspect);
            (from, winding) = (to, winding + rise);
            times != 0
        };
        let is_whole = hits.is_empty();
        for (position, count) in hits.map(|k| (k as u32, self.contact.hits[k].count)).filter(|&(_, count)| count != 0) {
            stretch(position | HIT, count);
        }
        if stretch(end.index() as u32, 0) && is_whole && lift.stays(half.mate()) {
            let [from, to] = trimmed.arcs[trimmed.arcs.len() - 1].ends;
            trimmed.ports.push((half.id().mate(), [to, from]));
        }
    }
}
