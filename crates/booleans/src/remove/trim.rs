//! Working out what survives of each lifted face's boundary, and writing it into the patch.

use diedro_kernel::{Face, HalfEdge, HalfEdgeId, LoopId, VertexId};

use super::fates::Fates;
use crate::classify::Verdicts;
use crate::intersect::{Contact, Segment};
use crate::lift::Home;
use crate::parallel::{map_runs, sort_keys};
use crate::patch::Patch;

/// An end of an arc, before the patch has numbered its points: a vertex, or with the top bit set, a hit.
#[derive(Clone, Copy)]
pub(super) struct End(u32);

impl End {
    const HIT: u32 = 1 << 31;

    fn vertex(vertex: VertexId) -> Self {
        Self(vertex.index() as u32)
    }

    fn hit(hit: u32) -> Self {
        Self(hit | Self::HIT)
    }
}

/// One step of writing the pieces. These can be worked out on many threads, and written on one.
#[derive(Clone, Copy)]
pub(super) enum Entry {
    Arc {
        ends: [End; 2],
        times: i32,
        suspect: bool,
    },
    /// The mate of the last arc, which stays in the solid.
    Port(HalfEdgeId),
    Passenger(LoopId),
    EndOfFace,
}

pub(super) struct Trimmer<'a, 's> {
    pub(super) contact: &'a Contact<'s>,
    pub(super) verdicts: &'a [Verdicts<'a>; 2],
    pub(super) fates: &'a [Fates<'s>; 2],
    /// For each hit, whether its edge is suspect.
    pub(super) suspect_edges: Vec<bool>,
}

impl Trimmer<'_, '_> {
    pub(super) fn trim(&self, operand: usize) -> Vec<Vec<Entry>> {
        let (segments, Fates { rule, lift, .. }) = (&self.contact.segments, &self.fates[operand]);
        let mut by_face: Vec<u64> =
            (0..).zip(segments).map(|(k, segment)| (segment.faces[operand].index() as u64) << 32 | k).collect();
        sort_keys(&mut by_face, |&key| key);
        let gain = rule.signed_copies(1) - rule.signed_copies(0);
        let times = if operand == 0 { gain } else { -gain };
        map_runs(lift.faces.len(), 2048, |run, entries| {
            let faces = &lift.faces[run];
            let before =
                by_face.partition_point(|key| faces.first().is_some_and(|face| (key >> 32) < face.index() as u64));
            let mut keys = by_face[before..].iter().peekable();
            for &face in faces {
                self.trim_boundary(operand, self.contact.sides[operand].solid.face(face), entries);
                while let Some(&key) = keys.next_if(|&&key| (key >> 32) as usize == face.index()) {
                    let segment = &segments[key as u32 as usize];
                    entries.push(Entry::Arc {
                        ends: segment.ends.map(End::hit),
                        times,
                        suspect: self.is_suspect(segment),
                    });
                }
                entries.push(Entry::EndOfFace);
            }
        })
    }

    fn is_suspect(&self, segment: &Segment) -> bool {
        let [p, q] = segment.ends.map(|hit| self.contact.hits[hit as usize].point);
        (0..2).any(|k| self.fates[k].lift.is_suspect(segment.faces[k]))
            || p.abs_diff_eq(q, self.contact.tolerance.reach())
    }

    fn trim_boundary(&self, operand: usize, face: Face<'_>, entries: &mut Vec<Entry>) {
        let is_wholly_suspect = self.fates[operand].lift.is_wholly_suspect(face.id());
        for face_loop in face.loops() {
            if self.fates[operand].lift.is_passenger(face_loop) {
                entries.push(Entry::Passenger(face_loop.id()));
            } else {
                face_loop.half_edges().for_each(|half| self.trim_half_edge(operand, half, is_wholly_suspect, entries));
            }
        }
    }

    #[inline]
    fn trim_half_edge(&self, operand: usize, half: HalfEdge<'_>, suspect: bool, entries: &mut Vec<Entry>) {
        let (verdicts, Fates { rule, lift, .. }) = (&self.verdicts[operand], &self.fates[operand]);
        let hits = verdicts.hits_on(half.id().edge());
        let suspect = suspect || !hits.is_empty() && self.suspect_edges[hits.start];
        let way = if half.id() < half.id().mate() { 1 } else { -1 };
        let [start, end] = half.edge().vertices().map(|vertex| vertex.id());
        let (mut from, mut winding) = (End::vertex(start), verdicts.winding(start));
        let mut stretch = |to: End, rise: i32| {
            let times = way * rule.signed_copies(winding);
            if times != 0 {
                entries.push(Entry::Arc { ends: [from, to], times, suspect });
            }
            (from, winding) = (to, winding + rise);
            times != 0
        };
        let is_whole = hits.is_empty();
        for (position, count) in hits.map(|k| (k as u32, self.contact.hits[k].count)).filter(|&(_, count)| count != 0) {
            stretch(End::hit(position), count);
        }
        if stretch(End::vertex(end), 0) && is_whole && lift.stays(half.mate()) {
            entries.push(Entry::Port(half.id().mate()));
        }
    }

    /// `hit_points` holds for each hit one more than its point in the patch, or zero.
    pub(super) fn write(
        &self,
        operand: usize,
        entries: Vec<Vec<Entry>>,
        home: &mut Home<'_, '_>,
        hit_points: &mut [u32],
        patch: &mut Patch,
    ) {
        let lift = &self.fates[operand].lift;
        let mut faces = lift.faces.iter().map(|&face| self.contact.sides[operand].solid.face(face));
        for entry in entries.into_iter().flatten() {
            match entry {
                Entry::Arc { ends, times, suspect } => {
                    let mut point = |end: End| match end {
                        End(vertex @ ..End::HIT) => home.point(VertexId::from_index(vertex as usize), patch),
                        End(tagged) => {
                            let hit = tagged - End::HIT;
                            let known = &mut hit_points[hit as usize];
                            if *known == 0 {
                                *known = patch.add_point(self.contact.hits[hit as usize].point, None) + 1;
                            }
                            *known - 1
                        }
                    };
                    let ends = [point(ends[0]), point(ends[1])];
                    patch.add_arc(ends, times, suspect);
                }
                Entry::Port(half) => {
                    let [from, to] = patch.arcs[patch.arcs.len() - 1].ends;
                    home.add_port(half, [to, from], patch);
                }
                Entry::Passenger(ring) => patch.passengers.push(ring),
                Entry::EndOfFace => faces
                    .next()
                    .into_iter()
                    .for_each(|face| patch.close_piece(home.new_face(face), lift.is_suspect(face.id()))),
            }
        }
    }
}
