//! Stage 2: find how often the other solid winds around each vertex near the contact.
//!
//! Where an edge passes through a face, stage 1 has already said on which side of that face each part lies: the
//! dihedral test of [`wedge`], in general position. Those answers spread along edges. A part that reaches outside
//! the other solid's box is outside there; any other needs one ray.

mod rays;
pub(crate) mod wedge;

use diedro_kernel::parallel::{collect_runs, for_both};
use diedro_kernel::{Bounds, DVec3, EdgeId, FaceId, HalfEdge, HalfEdgeId, Loop, Vertex, VertexId};

use crate::intersect::{Contact, Hit};
use rays::Rays;

/// Where the vertices and edges of one operand stand with the other.
pub(crate) struct Windings<'c> {
    hits: &'c [Hit],
    /// For each edge, one more than the position of its first hit, or zero.
    first_hit: Vec<u32>,
    /// For each vertex, twice its winding number plus one, or zero if it was not reached.
    of_vertex: Vec<i32>,
}

pub(crate) fn classify<'c>(contact: &'c Contact<'_>) -> [Windings<'c>; 2] {
    for_both(contact.is_large(), |operand| Windings::new(contact, operand))
}

impl<'c> Windings<'c> {
    fn new(contact: &'c Contact<'_>, operand: usize) -> Self {
        let nearby = &contact.operands[operand];
        let (edges, vertices) = (nearby.solid.edge_slots(), nearby.solid.vertex_slots());
        let mut windings = Self { hits: &contact.hits, first_hit: vec![0; edges], of_vertex: vec![0; vertices] };
        for position in contact.hits_of(operand).rev() {
            windings.first_hit[contact.hits[position].edge.index()] = position as u32 + 1;
        }
        let mut rays = Rays::new(contact, operand);
        let (window, mut reached) = (contact.window.bounds(), Vec::new());
        let loops =
            |face: FaceId| nearby.solid.face(face).loops().filter(|ring| ring.loose_box().meets(&contact.window));
        let corners = |face: FaceId| loops(face).flat_map(Loop::half_edges).map(HalfEdge::origin);
        // Many faces cross the window with no corner in it, and all threads can rule those out.
        let faces = collect_runs(nearby.faces.len(), 4096, |run, faces| {
            faces.extend(nearby.faces[run].iter().filter(|&&face| corners(face).any(|at| holds(&window, at.point()))));
        });
        for face in faces {
            corners(face).for_each(|vertex| {
                if windings.of_vertex[vertex.id().index()] == 0 && holds(&window, vertex.point()) {
                    windings.spread(vertex, &window, &mut reached, &mut rays);
                }
            });
        }
        windings
    }

    /// Settles all vertices in the window that edges join to `seed`.
    fn spread<'s>(
        &mut self,
        seed: Vertex<'s>,
        window: &Bounds,
        reached: &mut Vec<Vertex<'s>>,
        rays: &mut Rays<'_, '_>,
    ) {
        reached.clear();
        reached.push(seed);
        self.of_vertex[seed.id().index()] = 1;
        let (mut at_seed, mut done) = (None, 0);
        while let Some(&vertex) = reached.get(done) {
            done += 1;
            let here = self.winding(vertex.id());
            for half in vertex.outgoing() {
                let target = half.target();
                if self.of_vertex[target.id().index()] != 0 {
                    continue;
                }
                let there = here + self.rise(half.id());
                if holds(window, target.point()) {
                    self.of_vertex[target.id().index()] = 2 * there + 1;
                    reached.push(target);
                } else {
                    at_seed = Some(-there);
                }
            }
        }
        let shift = at_seed.unwrap_or_else(|| rays.winding(seed.point()));
        if shift != 0 {
            reached.iter().for_each(|vertex| self.of_vertex[vertex.id().index()] += 2 * shift);
        }
    }

    /// The other solid's winding number around a vertex: 1 inside and 0 outside.
    #[inline]
    pub(crate) fn winding(&self, vertex: VertexId) -> i32 {
        self.of_vertex[vertex.index()] >> 1
    }

    /// The positions of an edge's hits, in order along its first half.
    #[inline]
    pub(crate) fn hits_on(&self, edge: EdgeId) -> std::ops::Range<usize> {
        let Some(first) = self.first_hit[edge.index()].checked_sub(1).map(|first| first as usize) else { return 0..0 };
        let operand = self.hits[first].operand;
        first..first + self.hits[first..].iter().take_while(|hit| (hit.edge, hit.operand) == (edge, operand)).count()
    }

    #[inline]
    fn rise(&self, half: HalfEdgeId) -> i32 {
        let rise: i32 = self.hits[self.hits_on(half.edge())].iter().map(|hit| hit.count).sum();
        if half == half.edge().half_edges()[0] { rise } else { -rise }
    }
}

#[inline]
fn holds(bounds: &Bounds, point: DVec3) -> bool {
    point.cmpge(bounds.min).all() && point.cmple(bounds.max).all()
}
