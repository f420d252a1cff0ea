//! Replacing the pieces of each plane by what they add up to.

use diedro_kernel::splice::NewFace;
use diedro_kernel::{DVec3, Plane};

use super::Seams;
use super::edges::Edges;
use super::overlay::{NetEdge, Overlay};
use super::planes::{NO_GROUP, Planes};
use crate::outline::Outline;
use crate::patch::{Arc, Patch, Piece};

const NO_LOOK: u32 = u32::MAX;

pub(super) fn merge(patch: &mut Patch, edges: &Edges, planes: &Planes, seams: Seams) {
    let sums = Sums::new(patch, edges, planes);
    let mut merger = Merger {
        patch,
        edges,
        planes,
        seams,
        sums: &sums,
        touched: vec![false; edges.groups.count()],
        arcs: Vec::with_capacity(patch.arcs.len()),
        edge_of: Vec::with_capacity(patch.arcs.len()),
        pieces: Vec::new(),
        across: Vec::new(),
    };
    for piece in 0..patch.pieces.len() {
        match planes.group_of[piece] {
            NO_GROUP => merger.keep(piece),
            group if planes.members(group as usize)[0] as usize == piece => merger.emit(group as usize),
            _ => {}
        }
    }
    let Merger { arcs, edge_of, mut pieces, touched, .. } = merger;
    for (arc, &edge) in arcs.iter().zip(&edge_of) {
        pieces[arc.piece as usize].face.touching |= touched[edge as usize];
    }
    (patch.arcs, patch.pieces) = (arcs, pieces);
}

/// The net edges of every group.
struct Sums {
    /// Group after group; in each, those that cancelled come last.
    edges: Vec<NetEdge>,
    /// For each group, where it starts and where its cancelled edges start.
    starts: Vec<[usize; 2]>,
    /// For each group, whether its edges cross, so that its winding numbers mean little.
    tangled: Vec<bool>,
    /// For each edge of the patch, a direction into a face that still has it, or zero.
    survivor: Vec<DVec3>,
}

impl Sums {
    fn new(patch: &Patch, edges: &Edges, planes: &Planes) -> Self {
        let mut sums = Self {
            edges: Vec::with_capacity(patch.arcs.len()),
            starts: Vec::with_capacity(planes.count() + 1),
            tangled: Vec::with_capacity(planes.count()),
            survivor: vec![DVec3::ZERO; edges.groups.count()],
        };
        let (mut overlay, mut slot_of, mut cancelled) =
            (Overlay::default(), vec![usize::MAX; edges.groups.count()], Vec::new());
        for group in 0..planes.count() {
            let (start, plane) = (sums.edges.len(), plane_of(patch, planes, group));
            for piece in planes.members(group).iter().map(|&piece| &patch.pieces[piece as usize]) {
                let facing = usize::from(piece.face.plane.normal.dot(plane.normal) < 0.0);
                for arc in piece.arcs.clone() {
                    let (edge, Arc { ends: [from, to], look, .. }) =
                        (edges.of_arc[arc as usize], patch.arcs[arc as usize]);
                    let slot = &mut slot_of[edge as usize];
                    if *slot < start || sums.edges.get(*slot).is_none_or(|net| net.edge != edge) {
                        *slot = sums.edges.len();
                        sums.edges.push(NetEdge { edge, ends: [from, to], windings: [0, 0], looks: [NO_LOOK; 2] });
                    }
                    let net = &mut sums.edges[*slot];
                    net.windings[0] += if net.ends[0] == from { 1 } else { -1 };
                    net.looks[facing] = net.looks[facing].min(look);
                }
            }
            cancelled.extend(sums.edges.extract_if(start.., |net| net.net() == 0));
            sums.tangled.push(!overlay.solve(&mut sums.edges[start..], &patch.points, &plane));
            for net in &sums.edges[start..] {
                let [p, q] = patch.segment(net.ends);
                let left = plane.normal.cross(q - p);
                sums.survivor[net.edge as usize] =
                    if net.windings[0].abs() >= net.windings[1].abs() { left } else { -left };
            }
            sums.starts.push([start, sums.edges.len()]);
            sums.edges.append(&mut cancelled);
        }
        sums.starts.push([sums.edges.len(); 2]);
        for suspect in edges.suspects.iter().filter(|suspect| suspect.has_port) {
            if let Some(&port) = edges.groups.get(suspect.edge as usize).last() {
                sums.survivor[suspect.edge as usize] = patch.inwards(port);
            }
        }
        sums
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

/// Writes the new arcs and pieces.
struct Merger<'a> {
    patch: &'a Patch,
    edges: &'a Edges,
    planes: &'a Planes,
    sums: &'a Sums,
    seams: Seams,
    /// For each edge, whether it lies across a face.
    touched: Vec<bool>,
    arcs: Vec<Arc>,
    edge_of: Vec<u32>,
    pieces: Vec<Piece>,
    /// The seams of the current group.
    across: Vec<NetEdge>,
}

impl Merger<'_> {
    fn keep(&mut self, piece: usize) {
        let (old, start) = (&self.patch.pieces[piece], self.arcs.len() as u32);
        self.arcs.extend(self.patch.arcs_of(piece).iter().map(|&arc| Arc { piece: self.pieces.len() as u32, ..arc }));
        self.edge_of.extend(&self.edges.of_arc[old.arcs.start as usize..old.arcs.end as usize]);
        self.pieces.push(Piece { arcs: start..self.arcs.len() as u32, ..*old });
    }

    /// One piece for each side of the plane, and more where faces lie on each other the same way up.
    fn emit(&mut self, group: usize) {
        let (members, (bounding, _)) = (self.planes.members(group), self.sums.of_group(group));
        let face = self.patch.pieces[members[0] as usize].face;
        let touching = self.find_seams(group, &face.plane)
            | members.iter().any(|&piece| self.patch.pieces[piece as usize].face.touching);
        let across = std::mem::take(&mut self.across);
        for (facing, sign, plane) in [(0, 1, face.plane), (1, -1, face.plane.flipped())] {
            let deepest = bounding.iter().flat_map(|net| net.windings).map(|winding| sign * winding).max().unwrap_or(0);
            let mut start = self.arcs.len() as u32;
            for level in 1..=deepest {
                for net in bounding.iter().chain(&across) {
                    let covered = net.windings.map(|winding| sign * winding >= level);
                    if covered == [true; 2] && net.net() != 0 && self.seams == Seams::WhereTouching {
                        continue;
                    }
                    let look = if net.looks[facing] == NO_LOOK { net.looks[1 - facing] } else { net.looks[facing] };
                    for side in (0..2).filter(|&side| covered[side]) {
                        let ends = if side == facing { net.ends } else { [net.ends[1], net.ends[0]] };
                        self.arcs.push(Arc {
                            ends,
                            piece: self.pieces.len() as u32,
                            suspect: true,
                            seam: covered[1 - side],
                            look,
                        });
                        self.edge_of.push(net.edge);
                    }
                }
                if level == deepest || !self.sums.tangled[group] {
                    let arcs = std::mem::replace(&mut start, self.arcs.len() as u32)..self.arcs.len() as u32;
                    self.pieces.push(Piece { face: NewFace { plane, touching, ..face }, arcs, suspect: true });
                }
            }
        }
        self.across = across;
    }

    /// Collects the edges that must divide the group's faces. Returns whether any edge lies across them.
    fn find_seams(&mut self, group: usize, plane: &Plane) -> bool {
        let (patch, (bounding, cancelled)) = (self.patch, self.sums.of_group(group));
        let group_of = |side: &u32| {
            patch.arcs.get(*side as usize).map_or(NO_GROUP, |arc| self.planes.group_of[arc.piece as usize]) as usize
        };
        let sides = |net: &NetEdge| self.edges.groups.get(net.edge as usize).iter().map(group_of);
        let lying = self.planes.members(group).iter().flat_map(|&piece| self.planes.lying_on(piece)).map(|position| {
            let suspect = &self.edges.suspects[position as usize];
            NetEdge { edge: suspect.edge, ends: suspect.ends, windings: [0, 0], looks: [NO_LOOK; 2] }
        });
        let is_wanted = |net: &NetEdge| match self.seams {
            Seams::WhereTouching => self.sums.survivor[net.edge as usize] != DVec3::ZERO,
            Seams::Everywhere => sides(net).any(|other| other != group),
        };
        self.across.clear();
        self.across.extend(
            lying
                .filter(|net| sides(net).all(|other| other != group))
                .chain(cancelled.iter().copied())
                .filter(is_wanted),
        );
        if self.across.is_empty() || bounding.is_empty() {
            return false;
        }
        self.across.sort_unstable_by_key(|net| net.edge);
        self.across.dedup_by_key(|net| net.edge);

        let project = plane.projection();
        let outline = Outline::new(bounding.iter().map(|net| patch.segment(net.ends).map(project)).collect());
        let mut touching = false;
        self.across.retain_mut(|net| {
            let ([p, q], mut winding) = (patch.segment(net.ends), 0);
            outline.crossings(project(p.lerp(q, 0.414_213)), |edge, sign| winding += sign * bounding[edge].net());
            net.windings = [winding; 2];
            self.touched[net.edge as usize] |= winding != 0;
            touching |= winding != 0;
            let is_behind = self.sums.survivor[net.edge as usize].dot(plane.normal) * f64::from(winding) < 0.0;
            is_behind || self.seams == Seams::Everywhere && winding != 0
        });
        touching
    }
}
