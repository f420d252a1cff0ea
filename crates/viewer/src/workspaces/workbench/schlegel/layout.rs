//! Lays a shell of genus 0 out in the plane, so that no edges cross.
//!
//! One face is opened out around the rest, and every other vertex is put at a weighted mean of its neighbours
//! (Tutte's embedding). That is free of crossings for a triangulation, so faces are cut into
//! triangles first: about a new node in the middle, or, where there are rings, as the kernel cuts them.

use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_2, TAU};

use diedro_kernel::{EdgeId, Face, FaceId, Loop, Solid, VertexId};
use glam::DVec2;

use crate::tolerance::SPRINGS_AT_REST;

/// How many times long springs are stiffened, which opens up the crowded middle of the diagram.
const ROUNDS: usize = 8;

/// A shell in the plane. The outer face's loop lies on the unit circle, and y is upwards.
pub(super) struct Layout {
    pub(super) outer: FaceId,
    pub(super) vertices: BTreeMap<VertexId, DVec2>,
    pub(super) edges: Vec<(EdgeId, [DVec2; 2])>,
    /// They cover every face but the outer one, anticlockwise.
    pub(super) triangles: Vec<(FaceId, [DVec2; 3])>,
}

impl Layout {
    /// Lays out the shell of a face, with that face stretched open around the rest.
    pub(super) fn new(solid: &Solid, outer: FaceId) -> Self {
        let (outer, mut net) = (solid.face(outer), Net::default());
        net.pin(outer.outer(), DVec2::ZERO, 1.0);
        let ring_count = outer.rings().count() as f64;
        for (k, ring) in outer.rings().enumerate() {
            let radius = (0.9 / ring_count).min(0.3);
            net.pin(ring, DVec2::new(1.45, (2.0 * k as f64 + 1.0 - ring_count) * 1.1 * radius), radius);
        }
        outer.shell().faces().filter(|&face| face != outer).for_each(|face| net.add_face(face));
        net.relax();

        let vertices: BTreeMap<_, _> = net.nodes.iter().map(|(&vertex, &node)| (vertex, net.places[node])).collect();
        let halves = outer.shell().faces().flat_map(Face::half_edges).filter(|half| half.id() < half.id().mate());
        let edges = halves.map(|half| (half.edge().id(), half.edge().vertices().map(|end| vertices[&end.id()])));
        let triangles = net.triangles.iter().map(|&(face, corners)| (face, corners.map(|node| net.places[node])));
        Self { outer: outer.id(), edges: edges.collect(), triangles: triangles.collect(), vertices }
    }
}

/// The face that gives the clearest diagram: one with no rings and the longest perimeter.
pub(super) fn best_outer_face(member: Face<'_>) -> FaceId {
    let merit = |face: Face<'_>| {
        let perimeter: f64 = face.half_edges().map(|half| half.edge().length()).sum();
        (face.rings().next().is_none(), perimeter.to_bits(), std::cmp::Reverse(face.id()))
    };
    member.shell().faces().max_by_key(|&face| merit(face)).unwrap_or(member).id()
}

/// Nodes joined by springs.
#[derive(Default)]
struct Net {
    nodes: BTreeMap<VertexId, usize>,
    places: Vec<DVec2>,
    /// The pinned nodes come first.
    pinned: usize,
    springs: Vec<([usize; 2], f64)>,
    triangles: Vec<(FaceId, [usize; 3])>,
}

impl Net {
    fn node(&mut self, vertex: VertexId) -> usize {
        *self.nodes.entry(vertex).or_insert_with(|| {
            self.places.push(DVec2::ZERO);
            self.places.len() - 1
        })
    }

    /// Fixes a loop's vertices on a circle, clockwise, since its face is what lies outside.
    fn pin(&mut self, face_loop: Loop<'_>, center: DVec2, radius: f64) {
        face_loop.vertices().for_each(|vertex| _ = self.node(vertex.id()));
        let count = (self.places.len() - self.pinned) as f64;
        for (k, place) in self.places[self.pinned..].iter_mut().enumerate() {
            let direction = DVec2::from_angle(-FRAC_PI_2 - TAU * (k as f64 - 0.5) / count);
            *place = if count > 1.0 { center + direction * radius } else { center };
        }
        self.pinned = self.places.len();
    }

    fn add_face(&mut self, face: Face<'_>) {
        let first_spring = self.springs.len();
        for half in face.half_edges() {
            let ends = [half.origin(), half.target()].map(|vertex| self.node(vertex.id()));
            self.springs.push((ends, 1.0));
        }
        if face.rings().next().is_some() {
            return self.add_ringed_face(face);
        }
        let middle = self.places.len();
        self.places.push(DVec2::ZERO);
        for k in first_spring..self.springs.len() {
            let [from, to] = self.springs[k].0;
            self.springs.push(([from, middle], 0.5));
            self.triangles.push((face.id(), [from, to, middle]));
        }
    }

    fn add_ringed_face(&mut self, face: Face<'_>) {
        let origins: BTreeMap<_, _> =
            face.half_edges().map(|half| (half.id(), self.node(half.origin().id()))).collect();
        let mut triangles = Vec::new();
        face.triangulate(&mut triangles);
        for [a, b, c] in triangles.into_iter().map(|corners| corners.map(|corner| origins[&corner])) {
            self.springs.extend([[a, b], [b, c], [c, a]].map(|ends| (ends, 0.5)));
            self.triangles.push((face.id(), [a, b, c]));
        }
        // No triangle need reach a ring that has no area, so it is tied to the outer loop as well.
        let outer: Vec<_> = face.outer().vertices().map(|vertex| self.node(vertex.id())).collect();
        for (k, ring) in
            face.rings().enumerate().filter(|(_, ring)| ring.half_edges().all(|half| half.mate().face() == face))
        {
            for (j, vertex) in ring.vertices().enumerate() {
                let node = self.node(vertex.id());
                self.springs.extend([0, 1, 2].map(|step| ([node, outer[(k + j + step) % outer.len()]], 0.5)));
            }
        }
    }

    fn relax(&mut self) {
        self.balance();
        for _ in 0..ROUNDS {
            let length = |[a, b]: [usize; 2]| self.places[a].distance(self.places[b]);
            let mean = self.springs.iter().map(|spring| length(spring.0)).sum::<f64>() / self.springs.len() as f64;
            for (ends, stiffness) in &mut self.springs {
                *stiffness *= (length(*ends) / mean).max(0.05).powf(0.3);
            }
            self.balance();
        }
    }

    /// The pull of the springs on each free node, were the nodes at these places.
    fn forces(&self, places: &[DVec2]) -> Vec<DVec2> {
        let mut forces = vec![DVec2::ZERO; places.len()];
        for &([a, b], stiffness) in &self.springs {
            let pull = (places[b] - places[a]) * stiffness;
            forces[a] += pull;
            forces[b] -= pull;
        }
        forces[..self.pinned].fill(DVec2::ZERO);
        forces
    }

    /// Moves the free nodes to where no force is left, by conjugate gradients scaled by each node's stiffness.
    fn balance(&mut self) {
        let mut stiffness = vec![f64::MIN_POSITIVE; self.places.len()];
        self.springs.iter().for_each(|&(ends, k)| ends.into_iter().for_each(|node| stiffness[node] += k));
        let scaled = |forces: &[DVec2]| forces.iter().zip(&stiffness).map(|(&force, &k)| force / k).collect::<Vec<_>>();
        let dot = |a: &[DVec2], b: &[DVec2]| a.iter().zip(b).map(|(a, b)| a.dot(*b)).sum::<f64>();
        let mut residual = self.forces(&self.places);
        let mut direction = scaled(&residual);
        let mut size = dot(&residual, &direction);
        for _ in 0..(2 * self.places.len()).min(600) {
            let response = self.forces(&direction);
            let step = size / -dot(&direction, &response);
            if size < SPRINGS_AT_REST || !step.is_finite() {
                break;
            }
            self.places.iter_mut().zip(&direction).for_each(|(place, &towards)| *place += towards * step);
            residual.iter_mut().zip(&response).for_each(|(force, &change)| *force += change * step);
            let next = scaled(&residual);
            let before = std::mem::replace(&mut size, dot(&residual, &next));
            direction.iter_mut().zip(next).for_each(|(towards, next)| *towards = next + *towards * (size / before));
        }
    }
}

#[cfg(test)]
mod tests {
    use diedro_kernel::{DAffine3, DVec3};

    use super::*;

    /// Triangles that all turn one way and whose areas add up to that of the outer polygon cannot overlap.
    fn assert_tiles_its_polygon(solid: &Solid) {
        let layout = Layout::new(solid, best_outer_face(solid.faces().next().unwrap()));
        let areas: Vec<f64> = layout.triangles.iter().map(|(_, [a, b, c])| (b - a).perp_dot(c - a) / 2.0).collect();
        let sides = solid.face(layout.outer).half_edges().count() as f64;
        assert!(areas.iter().all(|&area| area > 0.0));
        assert!((areas.iter().sum::<f64>() - sides / 2.0 * (TAU / sides).sin()).abs() < 1e-9);
        assert_eq!((layout.vertices.len(), layout.edges.len()), (solid.vertex_count(), solid.edge_count()));
    }

    #[test]
    fn no_edges_cross_on_a_cube_a_sphere_or_a_block_with_a_boss() {
        let cube = diedro_modeling::cuboid(DVec3::splat(10.0)).unwrap();
        let boss = diedro_modeling::cylinder(2.0, 15.0, 6).unwrap();
        let boss = boss.transformed(&DAffine3::from_translation(DVec3::splat(5.0))).unwrap();
        assert_tiles_its_polygon(&cube);
        assert_tiles_its_polygon(&diedro_modeling::sphere(1.0, 16, 8).unwrap());
        assert_tiles_its_polygon(&diedro_booleans::union(cube, boss).unwrap());
    }
}
