//! Finding the parts of a surface that are listed more than once, however each copy is triangulated.
//!
//! Where copies have an edge in common, it branches. So each copy falls into the same *patches*, which are bounded by
//! branching edges, and copies of a patch have the same rim. They make a *stack*.

use std::hash::{DefaultHasher, Hash, Hasher};

use diedro_kernel::{Sets, TriangleMesh};

use crate::edges::{Components, Edges, triangle_of};
use crate::measure::Measure;
use crate::tolerance::WARPED_POLYGON;

/// The place of a triangle's patch in its stack.
#[derive(Clone, Copy, Default)]
pub(super) struct Layer {
    /// How many copies the file lists before it.
    pub(super) depth: u32,
    /// How many of those face as it does.
    pub(super) rank: u32,
    /// A triangle of the first copy, if there are several.
    pub(super) first: u32,
    /// Whether it faces the other way from the first copy.
    pub(super) opposed: bool,
    /// How many copies face as the first does, which is one of them, and how many the other way.
    pub(super) copies: [u32; 2],
}

impl Layer {
    const ALONE: Self = Self { depth: 0, rank: 0, first: 0, opposed: false, copies: [1, 0] };
}

/// What identifies the rim of a patch.
#[derive(Clone, Copy, Default)]
struct Rim {
    /// The sum of a hash of each edge times its direction, so a copy that faces the other way has the negative.
    hash: i64,
    sides: usize,
    /// A point on its first edge.
    point: u32,
}

/// A patch as if it faced the way that makes its rim's hash positive.
struct Patch {
    index: usize,
    is_reversed: bool,
    measure: Measure,
    /// It is a polygon of its rim's vertices, not far from flat.
    is_polygon: bool,
}

/// The layer of each triangle, or `None` if nothing is listed twice. Copies may be `reach` apart.
pub(super) fn layers(mesh: &TriangleMesh, edges: &Edges, reach: f64) -> Option<Vec<Layer>> {
    let (patches, rims) = patches(mesh, edges, reach);
    let key = |&patch: &usize| rims[patch].hash.unsigned_abs();
    let mut order: Vec<usize> = (0..rims.len()).filter(|patch| key(patch) != 0).collect();
    order.sort_by_key(key);
    let mut layers = None;
    for same_rim in order.chunk_by(|a, b| key(a) == key(b)).filter(|same| same.len() > 1) {
        let mut measured: Vec<Patch> =
            same_rim.iter().map(|&index| Patch::new(mesh, index, &patches.members[index], rims[index])).collect();
        measured.sort_by(|a, b| a.measure.volume.total_cmp(&b.measure.volume));
        for stack in measured.chunk_by_mut(|a, b| a.coincides(b, reach)).filter(|stack| stack.len() > 1) {
            let layers = layers.get_or_insert_with(|| vec![Layer::ALONE; mesh.triangles.len()]);
            stack.sort_by_key(|patch| patch.index);
            let is_opposed = |patch: &Patch| patch.is_reversed != stack[0].is_reversed;
            let copies = [false, true].map(|way| stack.iter().filter(|patch| is_opposed(patch) == way).count() as u32);
            let (first, mut seen) = (patches.members[stack[0].index][0], [0, 0]);
            for (patch, depth) in stack.iter().zip(0..) {
                let opposed = is_opposed(patch);
                let layer = Layer { depth, rank: seen[usize::from(opposed)], first, opposed, copies };
                seen[usize::from(opposed)] += 1;
                patches.members[patch.index].iter().for_each(|&triangle| layers[triangle as usize] = layer);
            }
        }
    }
    layers
}

/// A patch also ends where it folds back onto itself, as at the edge of a two-sided sheet.
fn patches(mesh: &TriangleMesh, edges: &Edges, reach: f64) -> (Components, Vec<Rim>) {
    let (mut sets, mut borders) = (Sets::new(mesh.triangles.len()), Vec::new());
    for sides in edges.iter() {
        match *sides {
            [a, b] if !edges.lie_together(&mesh.points, [a, b], reach) => sets.join(triangle_of(a), triangle_of(b)),
            _ => borders.push(sides),
        }
    }
    let patches = Components::new(sets, 0..mesh.triangles.len());
    let mut rims = vec![Rim::default(); patches.members.len()];
    for (edge, sides) in borders.into_iter().enumerate() {
        // Sums of a linear hash would agree for different rims.
        let mut hasher = DefaultHasher::new();
        edge.hash(&mut hasher);
        for &side in sides {
            let rim = &mut rims[patches.of(triangle_of(side))];
            rim.hash = rim.hash.wrapping_add((hasher.finish() as i64).wrapping_mul(edges.direction(side)));
            if rim.sides == 0 {
                rim.point = edges.ends(sides[0])[0];
            }
            rim.sides += 1;
        }
    }
    (patches, rims)
}

impl Patch {
    fn new(mesh: &TriangleMesh, index: usize, triangles: &[u32], rim: Rim) -> Self {
        let mut measure = Measure::from_apex(mesh, triangles, mesh.points[rim.point as usize]);
        let is_reversed = rim.hash < 0;
        measure.volume *= if is_reversed { -1.0 } else { 1.0 };
        let is_polygon = triangles.len() + 2 == rim.sides && measure.span.length() >= WARPED_POLYGON * measure.area;
        Self { index, is_reversed, measure, is_polygon }
    }

    /// Whether two patches with the same rim have no room between them, or only divide one polygon differently.
    fn coincides(&self, other: &Self, reach: f64) -> bool {
        let room = (self.measure.volume - other.measure.volume).abs();
        room <= reach * self.measure.area.min(other.measure.area) || self.is_polygon && other.is_polygon
    }
}
