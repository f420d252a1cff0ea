//! Tracing the arcs of a piece into loops, and sorting the loops into faces.

use std::ops::Range;

use diedro_kernel::{DVec2, DVec3};
use rustc_hash::FxHashMap;

use super::brackets::match_around;
use crate::BooleanError;
use crate::outline::Outline;
use crate::patch::{Arc, Patch};
use crate::predicates::compare_directions;

const NONE: u32 = u32::MAX;
/// In place of an arc: several leave this point.
const SEVERAL: u32 = u32::MAX - 1;

struct Traced {
    arcs: Range<usize>,
    /// Twice the projected area: positive for an outer loop.
    area: f64,
    /// The loop, in order of tracing, that is the outer loop of its face.
    outer: usize,
    is_ring: bool,
}

/// One arc's end at a point where the boundary touches itself.
#[derive(Clone, Copy)]
struct Spoke {
    point: u32,
    leaves: bool,
    arc: u32,
}

pub(super) struct Tracer<'p> {
    patch: &'p Patch,
    /// For each point, the arc of the current piece that leaves it.
    leaving: Vec<u32>,
    /// For each arc, the next in its loop.
    next: Vec<u32>,
    spokes: Vec<Spoke>,
    /// The current piece's arcs, loop after loop.
    order: Vec<u32>,
    loops: Vec<Traced>,
}

pub(super) struct TracedFace<'t> {
    order: &'t [u32],
    loops: &'t [Traced],
}

impl<'t> TracedFace<'t> {
    /// The arcs of each loop, the outer one first.
    pub(super) fn loops(&self) -> impl Iterator<Item = &'t [u32]> + use<'t> {
        let order = self.order;
        self.loops.iter().map(move |traced| &order[traced.arcs.clone()])
    }

    /// A clockwise loop in no face is a face that looks the other way.
    pub(super) fn is_turned_over(&self) -> bool {
        self.loops[0].area < 0.0
    }
}

impl<'p> Tracer<'p> {
    pub(super) fn new(patch: &'p Patch) -> Self {
        Self {
            patch,
            leaving: vec![NONE; patch.points.len()],
            next: vec![NONE; patch.arcs.len()],
            spokes: Vec::new(),
            order: Vec::new(),
            loops: Vec::new(),
        }
    }

    /// The faces of the piece traced last.
    pub(super) fn faces(&self) -> impl Iterator<Item = TracedFace<'_>> {
        self.loops.chunk_by(|a, b| a.outer == b.outer).map(|loops| TracedFace { order: &self.order, loops })
    }

    pub(super) fn trace(&mut self, piece: usize) -> Result<(), BooleanError> {
        let (patch, arcs) = (self.patch, self.patch.pieces[piece].arcs.clone());
        let project = patch.pieces[piece].face.plane.projection();
        self.link(arcs.clone(), project)?;
        self.order.clear();
        self.loops.clear();
        for first in arcs {
            if self.next[first as usize] == NONE {
                continue;
            }
            let (start, hub) = (self.order.len(), project(patch.points[patch.arcs[first as usize].ends[0] as usize]));
            let (mut arc, mut from, mut area, mut is_slit) = (first, DVec2::ZERO, 0.0, true);
            while self.next[arc as usize] != NONE {
                let Arc { ends, seam, .. } = patch.arcs[arc as usize];
                let to = project(patch.points[ends[1] as usize]) - hub;
                area += from.perp_dot(to);
                (from, is_slit) = (to, is_slit && seam);
                self.order.push(arc);
                arc = std::mem::replace(&mut self.next[arc as usize], NONE);
            }
            // Seams alone may enclose a face, but their mere rounding must not pass for one.
            let area = if is_slit && self.is_tree(start) { 0.0 } else { area };
            self.loops.push(Traced { arcs: start..self.order.len(), area, outer: self.loops.len(), is_ring: false });
        }
        if self.loops.len() > 1 {
            self.assign_rings(project, patch.pieces[piece].suspect);
        }
        Ok(())
    }

    /// Whether the loop that starts here in the order runs along each of its edges both ways.
    fn is_tree(&self, start: usize) -> bool {
        let mut sides: Vec<[u32; 2]> =
            self.order[start..].iter().map(|&arc| self.patch.arcs[arc as usize].ends).collect();
        sides.sort_unstable();
        sides.iter().all(|&[from, to]| sides.binary_search(&[to, from]).is_ok())
    }

    /// Finds each arc's successor. Where there is a choice, the loop keeps to its own corner of the
    /// face, so areas that meet only at a point become separate faces.
    fn link(&mut self, arcs: Range<u32>, project: impl Fn(DVec3) -> DVec2) -> Result<(), BooleanError> {
        let patch = self.patch;
        let ends = |arc: u32| patch.arcs[arc as usize].ends;
        for arc in arcs.clone() {
            let leaving = &mut self.leaving[ends(arc)[0] as usize];
            *leaving = if *leaving == NONE { arc } else { SEVERAL };
        }
        self.spokes.clear();
        for arc in arcs.clone() {
            let [from, to] = ends(arc);
            if self.leaving[from as usize] == SEVERAL {
                self.spokes.push(Spoke { point: from, leaves: true, arc });
            }
            match self.leaving[to as usize] {
                NONE => return Err(BooleanError::Open(patch.points[to as usize])),
                SEVERAL => self.spokes.push(Spoke { point: to, leaves: false, arc }),
                next => self.next[arc as usize] = next,
            }
        }
        arcs.for_each(|arc| self.leaving[ends(arc)[0] as usize] = NONE);

        let flat = |point: u32| project(patch.points[point as usize]);
        self.spokes.sort_by_key(|spoke| spoke.point);
        for fan in self.spokes.chunk_by_mut(|a, b| a.point == b.point) {
            let (centre, tip) = (fan[0].point, |spoke: &Spoke| flat(ends(spoke.arc)[usize::from(spoke.leaves)]));
            // Anticlockwise, a corner starts at an arc that leaves and ends at one that arrives.
            fan.sort_by(|a, b| compare_directions(flat(centre), tip(a), tip(b)).then(a.leaves.cmp(&b.leaves)));
            if !match_around(
                fan,
                |spoke| spoke.leaves,
                |leaving, arriving| self.next[arriving.arc as usize] = leaving.arc,
            ) {
                return Err(BooleanError::Open(patch.points[centre as usize]));
            }
        }
        Ok(())
    }

    /// Gives each clockwise loop to the smallest anticlockwise one around it.
    fn assign_rings(&mut self, project: impl Fn(DVec3) -> DVec2 + Copy, is_suspect: bool) {
        let (outers, rings): (Vec<usize>, Vec<usize>) = (0..self.loops.len()).partition(|&k| self.loops[k].area > 0.0);
        if rings.is_empty() || outers.is_empty() {
            return;
        }
        let segment = |arc: u32| self.patch.segment(self.patch.arcs[arc as usize].ends).map(project);
        let owners: Vec<Option<usize>> = if let [only] = outers[..]
            && !is_suspect
        {
            vec![Some(only); rings.len()]
        } else {
            let arcs = outers
                .iter()
                .flat_map(|&outer| self.order[self.loops[outer].arcs.clone()].iter().map(move |&arc| (outer, arc)));
            let (loop_of, segments): (Vec<usize>, Vec<[DVec2; 2]>) =
                arcs.map(|(outer, arc)| (outer, segment(arc))).unzip();
            let (outline, mut windings) = (Outline::new(segments), FxHashMap::default());
            let owner = |&ring: &usize| {
                let [p, q] = segment(self.order[self.loops[ring].arcs.start]);
                outline.crossings(p.lerp(q, 0.414_213), |arc, sign| *windings.entry(loop_of[arc]).or_insert(0) += sign);
                // A face that fills the ring, across a seam, is no larger than the ring.
                let least = -self.loops[ring].area * (1.0 + 1e-12);
                let around =
                    windings.drain().filter(|&(outer, winding)| winding != 0 && self.loops[outer].area > least);
                around.map(|(outer, _)| outer).min_by_key(|&outer| (self.loops[outer].area.to_bits(), outer))
            };
            rings.iter().map(owner).collect()
        };
        let mut room: Vec<f64> = self.loops.iter().map(|traced| traced.area).collect();
        for (ring, owner) in rings.into_iter().zip(owners) {
            if let Some(outer) = owner.filter(|&outer| room[outer] + self.loops[ring].area > 0.0) {
                room[outer] += self.loops[ring].area;
                (self.loops[ring].outer, self.loops[ring].is_ring) = (outer, true);
            }
        }
        self.loops.sort_by_key(|traced| (traced.outer, traced.is_ring));
    }
}
