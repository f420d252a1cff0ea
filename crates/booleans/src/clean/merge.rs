//! Replacing the pieces of each plane by what they add up to.

use std::ops::Range;

use diedro_kernel::Plane;
use diedro_kernel::splice::NewFace;

use super::edges::Edges;
use super::overlay::{NetEdge, Overlay};
use super::planes::{NO_GROUP, Planes};
use crate::outline::Outline;
use crate::patch::{Patch, Segment};
use crate::tolerance::PROBE_ALONG;

const NO_STYLE: u32 = u32::MAX;

/// Returns whether the pieces of every plane added up to faces that do not overlap.
pub(super) fn merge(patch: &mut Patch, edges: &Edges, planes: &Planes) -> bool {
    let sums = Sums::new(patch, edges, planes);
    let mut merger = Merger { patch, edges, planes, sums: &sums, made: Patch::default() };
    // Each run of pieces that are kept, and the pieces made of the groups that follow it.
    let (mut runs, mut seams): (Vec<[Range<usize>; 2]>, _) = (Vec::new(), Vec::new());
    let mut first_kept = 0;
    for (piece, &group) in planes.group_of.iter().enumerate().filter(|&(_, &group)| group != NO_GROUP) {
        let first_made = merger.made.pieces.len();
        if planes.members(group as usize)[0] as usize == piece {
            merger.find_seams(group as usize, &mut seams);
            merger.emit(group as usize, &seams);
        }
        match runs.last_mut().filter(|_| first_kept == piece) {
            Some([_, made]) => made.end = merger.made.pieces.len(),
            None => runs.push([first_kept..piece, first_made..merger.made.pieces.len()]),
        }
        first_kept = piece + 1;
    }
    let spans = runs.into_iter().flat_map(|[kept, made]| [patch.span(kept), merger.made.span(made)]);
    let spans: Vec<_> = spans.chain([patch.span(first_kept..patch.pieces.len())]).collect();
    let mut joined = Patch::of_spans(&spans);
    // Untouched rings with no face yet stay listed, for gluing to report.
    let assigned = merger.made.pieces.last().map_or(0, |piece| piece.untouched_rings.end as usize);
    joined.untouched_rings.extend(&merger.made.untouched_rings[assigned..]);
    Patch { segments: patch.segments, pieces: patch.pieces, untouched_rings: patch.untouched_rings, .. } = joined;
    !sums.tangled.contains(&true) && sums.edges.iter().all(|net| net.windings.iter().all(|winding| winding.abs() <= 1))
}

/// The net edges of every group.
struct Sums {
    /// Group after group; in each, those that cancelled come last.
    edges: Vec<NetEdge>,
    /// For each group, where it starts and where its cancelled edges start.
    starts: Vec<[usize; 2]>,
    /// For each group, whether its edges cross, so that its winding numbers mean little.
    tangled: Vec<bool>,
    /// For each edge of the patch, whether some face still has it, or is to be divided along it.
    survives: Vec<bool>,
}

impl Sums {
    fn new(patch: &Patch, edges: &Edges, planes: &Planes) -> Self {
        let mut sums = Self {
            edges: Vec::with_capacity(patch.segments.len()),
            starts: Vec::with_capacity(planes.count() + 1),
            tangled: Vec::with_capacity(planes.count()),
            survives: vec![false; edges.groups.count()],
        };
        let (mut overlay, mut slot_of, mut cancelled) =
            (Overlay::default(), vec![usize::MAX; edges.groups.count()], Vec::new());
        for group in 0..planes.count() {
            let (start, plane) = (sums.edges.len(), plane_of(patch, planes, group));
            for piece in planes.members(group).iter().map(|&piece| &patch.pieces[piece as usize]) {
                let facing = usize::from(piece.face.plane.normal.dot(plane.normal) < 0.0);
                for segment in piece.segments.clone() {
                    let (edge, Segment { ends, style, suspect, .. }) =
                        (edges.of_side[segment as usize], patch.segments[segment as usize]);
                    let slot = &mut slot_of[edge as usize];
                    if *slot < start || sums.edges.get(*slot).is_none_or(|net| net.edge != edge) {
                        *slot = sums.edges.len();
                        sums.edges.push(NetEdge { edge, ends, suspect, windings: [0, 0], styles: [NO_STYLE; 2] });
                    }
                    let net = &mut sums.edges[*slot];
                    net.windings[0] += if net.ends == ends { 1 } else { -1 };
                    net.styles[facing] = net.styles[facing].min(style);
                }
            }
            cancelled.extend(sums.edges.extract_if(start.., |net| net.net() == 0));
            sums.tangled.push(!overlay.solve(&mut sums.edges[start..], &patch.points, &plane));
            sums.edges[start..].iter().for_each(|net| sums.survives[net.edge as usize] = true);
            sums.starts.push([start, sums.edges.len()]);
            sums.edges.append(&mut cancelled);
        }
        sums.starts.push([sums.edges.len(); 2]);
        sums.keep_where_three_planes_meet(edges, planes);
        let drawn = patch.segments.iter().zip(&edges.of_side).filter(|(segment, _)| segment.seam);
        drawn.for_each(|(_, &edge)| sums.survives[edge as usize] = true);
        edges.of_side[patch.segments.len()..].iter().for_each(|&open_edge| sums.survives[open_edge as usize] = true);
        sums
    }

    /// Three wedges of material can meet along a line so that every plane there runs straight
    /// through it. No face then ends at the line, yet all of them must be divided along it.
    fn keep_where_three_planes_meet(&mut self, edges: &Edges, planes: &Planes) {
        let mut votes = vec![0u8; self.survives.len()];
        for group in 0..planes.count() {
            let (bounding, cancelled) = self.of_group(group);
            if !bounding.is_empty() {
                let lying = planes.members(group).iter().flat_map(|&piece| planes.lying_on(piece));
                let through = lying.map(|position| edges.suspects[position as usize].edge);
                for edge in through.chain(cancelled.iter().map(|net| net.edge)) {
                    votes[edge as usize] = votes[edge as usize].saturating_add(1);
                }
            }
        }
        self.survives.iter_mut().zip(votes).for_each(|(survives, votes)| *survives |= votes >= 3);
    }

    /// The edges that bound the group's faces, and those that cancelled.
    fn of_group(&self, group: usize) -> (&[NetEdge], &[NetEdge]) {
        let ([start, middle], [end, _]) = (self.starts[group], self.starts[group + 1]);
        (&self.edges[start..middle], &self.edges[middle..end])
    }
}

fn plane_of(patch: &Patch, planes: &Planes, group: usize) -> Plane {
    patch.pieces[planes.members(group)[0] as usize].face.plane
}

/// Writes the pieces that groups become.
struct Merger<'a> {
    patch: &'a Patch,
    edges: &'a Edges,
    planes: &'a Planes,
    sums: &'a Sums,
    /// Has only pieces, with their segments and untouched rings.
    made: Patch,
}

impl Merger<'_> {
    /// One piece for each side of the plane, and more where faces lie on each other the same way up.
    fn emit(&mut self, group: usize, seams: &[NetEdge]) {
        let (members, (bounding, _)) = (self.planes.members(group), self.sums.of_group(group));
        let face = self.patch.pieces[members[0] as usize].face;
        let touching = members.iter().any(|&piece| self.patch.pieces[piece as usize].face.touching);
        for (facing, sign, plane) in [(0, 1, face.plane), (1, -1, face.plane.flipped())] {
            let deepest = bounding.iter().flat_map(|net| net.windings).map(|winding| sign * winding).max().unwrap_or(0);
            for &piece in members
                .iter()
                .filter(|&&piece| self.patch.pieces[piece as usize].face.plane.normal.dot(plane.normal) > 0.0)
            {
                self.made.untouched_rings.extend(self.patch.untouched_rings_of(piece as usize));
            }
            for level in 1..=deepest {
                for net in bounding.iter().chain(seams) {
                    let covered = net.windings.map(|winding| sign * winding >= level);
                    let style =
                        if net.styles[facing] == NO_STYLE { net.styles[1 - facing] } else { net.styles[facing] };
                    for side in (0..2).filter(|&side| covered[side]) {
                        let ends = if side == facing { net.ends } else { [net.ends[1], net.ends[0]] };
                        self.made.add_segment(ends, style, net.suspect, covered[1 - side]);
                    }
                }
                if level == deepest || !self.sums.tangled[group] {
                    self.made.close_piece(NewFace { plane, touching, ..face }, true);
                }
            }
        }
    }

    /// Collects the edges of other faces that lie across the group's. Each divides it for now,
    /// and gluing takes the division out again unless the material is pinched there.
    fn find_seams(&self, group: usize, seams: &mut Vec<NetEdge>) {
        let (patch, (bounding, cancelled)) = (self.patch, self.sums.of_group(group));
        let is_ours = |side: &u32| {
            patch
                .segments
                .get(*side as usize)
                .is_some_and(|segment| self.planes.group_of[segment.piece as usize] as usize == group)
        };
        let lying = self.planes.members(group).iter().flat_map(|&piece| self.planes.lying_on(piece)).map(|position| {
            let suspect = &self.edges.suspects[position as usize];
            NetEdge { edge: suspect.edge, ends: suspect.ends, suspect: true, windings: [0, 0], styles: [NO_STYLE; 2] }
        });
        let foreign = lying.filter(|net| !self.edges.groups.get(net.edge as usize).iter().any(is_ours));
        seams.clear();
        seams.extend(foreign.chain(cancelled.iter().copied()).filter(|net| self.sums.survives[net.edge as usize]));
        if seams.is_empty() {
            return;
        }
        seams.sort_unstable_by_key(|net| net.edge);
        seams.dedup_by_key(|net| net.edge);

        let project = plane_of(patch, self.planes, group).projection();
        let outline = Outline::new(bounding.iter().map(|net| patch.positions(net.ends).map(project)).collect());
        seams.retain_mut(|net| {
            let ([p, q], mut winding) = (patch.positions(net.ends), 0);
            outline.crossings(project(p.lerp(q, PROBE_ALONG)), |edge, sign| winding += sign * bounding[edge].net());
            net.windings = [winding; 2];
            winding != 0
        });
    }
}
