//! Gathering suspect pieces that meet and lie in one plane.
//!
//! Every piece of a group is measured against the plane of the group's largest
//! piece, not against its neighbour, so a finely curved surface cannot creep into one face.

use diedro_kernel::bvh::Box32;
use diedro_kernel::parallel::{collect_runs, tabulate};
use diedro_kernel::tolerance::SMOOTH;
use diedro_kernel::{Bounds, DVec3, Plane};
use smallvec::{SmallVec, smallvec};

use super::edges::Edges;
use crate::intersect::straddles;
use crate::patch::Patch;
use crate::tolerance::{CURVE_TILT_RATIO, NEARLY_PARALLEL_COSINE, SHALLOW_SINE, Tolerance};

/// How many pieces are searched for the next facet of a curve.
const PIECES_OF_A_FACET: usize = 8;

/// The group of a piece that is not suspect.
pub(super) const NO_GROUP: u32 = u32::MAX;

pub(super) struct Planes {
    /// The pieces of all groups, each group's largest first.
    members: Vec<u32>,
    ends: Vec<usize>,
    pub(super) group_of: Vec<u32>,
    /// A piece is thicker than the tolerance, or joined a group that it was off by more than rounding.
    pub(super) disturbed: bool,
    /// Two pieces meet at a very small angle, where a sliver can lie in both their planes.
    pub(super) is_shallow: bool,
    /// Sorted pairs of a piece and a suspect edge, not its own, that lies in its plane and its box.
    lying: Table,
}

/// Sorted pairs, looked up by their first number.
struct Table {
    pairs: Vec<[u32; 2]>,
    starts: Vec<u32>,
}

impl Table {
    fn new(pairs: Vec<[u32; 2]>, keys: usize) -> Self {
        let mut starts = vec![0; keys + 1];
        pairs.iter().for_each(|pair| starts[pair[0] as usize + 1] += 1);
        (0..keys).for_each(|key| starts[key + 1] += starts[key]);
        Self { pairs, starts }
    }

    fn get(&self, key: u32) -> impl Iterator<Item = u32> {
        self.pairs[self.starts[key as usize] as usize..self.starts[key as usize + 1] as usize]
            .iter()
            .map(|pair| pair[1])
    }
}

#[derive(Clone, Copy)]
struct Measure {
    bounds: Bounds,
    thickness: f64,
}

impl Planes {
    pub(super) fn new(patch: &Patch, edges: &Edges, tolerance: Tolerance) -> Self {
        let count = patch.pieces.len();
        let measures: Vec<Option<Measure>> = tabulate(count, |piece| measure(patch, piece));
        let lying = Table::new(lying_edges(patch, edges, &measures, tolerance), count);
        let neighbors = Table::new(parallel_neighbors(patch, edges, &lying), count);

        let size = |piece: u32| measures[piece as usize].map_or(0.0, |m| m.bounds.size().element_sum());
        let mut seeds: Vec<u32> = (0..count as u32).filter(|&piece| measures[piece as usize].is_some()).collect();
        seeds
            .sort_by_cached_key(|&piece| neighbors.get(piece).next().map(|_| std::cmp::Reverse(size(piece).to_bits())));
        let mut planes = Self {
            members: Vec::with_capacity(seeds.len()),
            ends: Vec::new(),
            group_of: vec![NO_GROUP; count],
            is_shallow: false,
            disturbed: measures.iter().flatten().any(|measure| measure.thickness > tolerance.weld()),
            lying,
        };
        let thickness = |piece: usize| measures[piece].map_or(0.0, |m| m.thickness);
        let mut refused_by = vec![NO_GROUP; count];
        for seed in seeds {
            if planes.group_of[seed as usize] != NO_GROUP {
                continue;
            }
            let (group, plane) = (planes.ends.len() as u32, patch.pieces[seed as usize].face.plane);
            let mut done = planes.members.len();
            planes.members.push(seed);
            planes.group_of[seed as usize] = group;
            while let Some(&member) = planes.members.get(done) {
                done += 1;
                for other in neighbors.get(member).map(|other| other as usize) {
                    if planes.group_of[other] != NO_GROUP || std::mem::replace(&mut refused_by[other], group) == group {
                        continue;
                    }
                    let (slack, mut worst) = (thickness(seed as usize).max(thickness(other)), 0f64);
                    let mut misses = corners(patch, other).map(|point| plane.distance(point).abs() - slack);
                    let is_within = misses.all(|miss| {
                        worst = worst.max(miss);
                        miss <= tolerance.weld()
                    });
                    let extent = measures[seed as usize].map_or(DVec3::ZERO, |measure| measure.bounds.size());
                    let would_tilt =
                        || tolerance.disturbs(worst) && starts_curve(patch, edges, other, &plane, extent, tolerance);
                    if is_within && !would_tilt() {
                        planes.disturbed |= tolerance.disturbs(worst);
                        planes.group_of[other] = group;
                        planes.members.push(other as u32);
                    } else {
                        planes.is_shallow |=
                            patch.pieces[other].face.plane.normal.cross(plane.normal).length() < SHALLOW_SINE;
                    }
                }
            }
            planes.ends.push(planes.members.len());
        }
        let mut lying = std::mem::take(&mut planes.lying.pairs);
        // A sliver with no width can join a group at an angle to it, and what lies in its own plane does not come along.
        lying.retain(|&[piece, position]| {
            let seed = planes.members(planes.group_of[piece as usize] as usize)[0] as usize;
            let band = 2.0 * tolerance.weld() + 3.0 * thickness(seed).max(thickness(piece as usize));
            let ends = patch.positions(edges.suspects[position as usize].ends);
            ends.into_iter().all(|end| patch.pieces[seed].face.plane.distance(end).abs() <= band)
        });
        Self { lying: Table::new(lying, count), ..planes }
    }

    pub(super) fn count(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn members(&self, group: usize) -> &[u32] {
        &self.members[group.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[group]]
    }

    /// The positions among the suspects of other pieces' edges that may lie across this piece.
    pub(super) fn lying_on(&self, piece: u32) -> impl Iterator<Item = u32> {
        self.lying.get(piece)
    }
}

/// Whether a piece is of the first facet of a curve that leaves the plane of a wall with this extent.
/// It may be within tolerance of the wall, but merging them would swing the whole wall to its far end.
fn starts_curve(patch: &Patch, edges: &Edges, piece: usize, wall: &Plane, extent: DVec3, tolerance: Tolerance) -> bool {
    let normal = patch.pieces[piece].face.plane.normal;
    let tilt = normal - wall.normal;
    if normal.dot(wall.normal) < 0.0 || tilt.abs().dot(extent) <= 2.0 * tolerance.crossing() {
        return false;
    }
    // Where both operands have the facet it is in several pieces, and not all of them adjoin the next.
    let (mut facet, mut done): (SmallVec<[u32; PIECES_OF_A_FACET]>, _) = (smallvec![piece as u32], 0);
    while let Some(&piece) = facet.get(done) {
        done += 1;
        let segments = patch.pieces[piece as usize].segments.clone();
        for &side in segments.flat_map(|segment| edges.groups.get(edges.of_side[segment as usize] as usize)) {
            let next = patch.side(side).1;
            let ratio = (next - wall.normal).dot(tilt) / tilt.length_squared();
            if next.dot(wall.normal) > SMOOTH && CURVE_TILT_RATIO.contains(&ratio) {
                return true;
            }
            let is_same_facet = next.distance(normal) < tilt.length() / 2.0 && facet.len() < PIECES_OF_A_FACET;
            let other = patch.segments.get(side as usize).map(|segment| segment.piece);
            facet.extend(other.filter(|other| is_same_facet && !facet.contains(other)));
        }
    }
    false
}

fn corners(patch: &Patch, piece: usize) -> impl Iterator<Item = DVec3> {
    patch.segments_of(piece).iter().map(|segment| patch.points[segment.ends[0] as usize])
}

/// `None` for a piece that is not suspect, or has vanished.
fn measure(patch: &Patch, piece: usize) -> Option<Measure> {
    let plane: Plane = Some(&patch.pieces[piece]).filter(|piece| piece.suspect)?.face.plane;
    let mut thickness = 0f64;
    let bounds =
        Bounds::of(corners(patch, piece).inspect(|&point| thickness = thickness.max(plane.distance(point).abs())))?;
    Some(Measure { bounds, thickness })
}

fn lying_edges(patch: &Patch, edges: &Edges, measures: &[Option<Measure>], tolerance: Tolerance) -> Vec<[u32; 2]> {
    collect_runs(measures.len(), 1024, |run, lying| {
        for piece in run {
            let Some(Measure { bounds, thickness }) = measures[piece] else { continue };
            let (plane, band, own) =
                (patch.pieces[piece].face.plane, tolerance.weld() + thickness, &patch.pieces[piece].segments);
            let (min, max) = (bounds.min - band, bounds.max + band);
            let is_large = own.len() > 8;
            edges.tree.query_where(
                &Box32::around(min, max),
                |b| !is_large || straddles(b, &plane, band),
                |position| {
                    let suspect = &edges.suspects[position];
                    let is_within = |point: DVec3| {
                        point.cmpge(min).all() && point.cmple(max).all() && plane.distance(point).abs() <= band
                    };
                    if patch.positions(suspect.ends).into_iter().all(is_within)
                        && !edges.groups.get(suspect.edge as usize).iter().any(|side| own.contains(side))
                    {
                        lying.push([piece as u32, position as u32]);
                    }
                },
            );
        }
    })
}

/// Sorted pairs, both ways round, of roughly parallel pieces that share a suspect edge or have one lying across.
fn parallel_neighbors(patch: &Patch, edges: &Edges, lying: &Table) -> Vec<[u32; 2]> {
    let pieces_at = |position: u32| {
        let sides = edges.groups.get(edges.suspects[position as usize].edge as usize);
        sides.iter().filter_map(|&side| patch.segments.get(side as usize)).map(|segment| segment.piece)
    };
    let mut pairs = Vec::new();
    let mut consider = |a: u32, b: u32| {
        let [n, m] = [a, b].map(|piece| patch.pieces[piece as usize].face.plane.normal);
        if a != b && n.dot(m).abs() > NEARLY_PARALLEL_COSINE && pairs.last() != Some(&[b, a]) {
            pairs.extend([[a, b], [b, a]]);
        }
    };
    for position in 0..edges.suspects.len() as u32 {
        for (k, a) in pieces_at(position).enumerate() {
            pieces_at(position).skip(k + 1).for_each(|b| consider(a, b));
        }
    }
    for &[piece, position] in &lying.pairs {
        pieces_at(position).for_each(|other| consider(piece, other));
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}
