//! From a hull's triangles to whole faces.

use diedro_booleans::solid_from_triangles;
use diedro_kernel::bvh::{Box32, spatial_order};
use diedro_kernel::splice::{FaceBatch, NewFace, Splice};
use diedro_kernel::tolerance::SMOOTH;
use diedro_kernel::{HalfEdgeId, Plane, Progress, Solid, Style, Surface, SurfaceKind, TriangleMesh};
use glam::DVec3;

use super::NONE;
use super::facet::{Facet, facet_of, next_side, slot_of};
use crate::Result;

/// Makes a solid of the living facets.
pub(super) fn merge(points: &[DVec3], facets: &[Facet]) -> Result<Solid> {
    if let Some(solid) = Patches::new(points, facets).link() {
        return Ok(solid);
    }
    // Bends right at the tolerance can leave a patch that is no simple polygon.
    let triangles = facets.iter().filter(|facet| facet.alive).map(|facet| facet.corners).collect();
    let mesh = TriangleMesh { points: points.to_vec(), triangles };
    Ok(solid_from_triangles(&mesh, &[Surface::new(SurfaceKind::Sweep).into()], |_| 0, 0.0, &Progress::new())?.solid)
}

/// Facets that share a plane.
struct Patch {
    plane: Plane,
    /// One side on its border, and how many there are.
    border: u32,
    border_length: usize,
}

struct Patches<'h> {
    points: &'h [DVec3],
    facets: &'h [Facet],
    patches: Vec<Patch>,
    patch_of: Vec<u32>,
    /// How many patches meet at each point. Fewer than three make no vertex.
    degrees: Vec<u32>,
}

impl<'h> Patches<'h> {
    /// The largest facets claim their neighbours first, because they know their planes best.
    fn new(points: &'h [DVec3], facets: &'h [Facet]) -> Self {
        let living = (0..).zip(facets).filter(|(_, facet)| facet.alive);
        let mut by_size: Vec<u64> = living.map(|(id, facet)| facet.margin.to_bits() >> 32 << 32 | id).collect();
        by_size.sort_unstable();
        let (patch_of, degrees) = (vec![NONE; facets.len()], vec![0; points.len()]);
        let mut patches = Self { points, facets, patches: Vec::with_capacity(by_size.len()), patch_of, degrees };
        let mut stack = Vec::new();
        for seed in by_size.into_iter().rev().map(|key| key as u32) {
            if patches.patch_of[seed as usize] == NONE {
                patches.grow(seed, &mut stack);
            }
        }
        patches
    }

    /// Every facet is measured against the seed and not its neighbour, so a fine curve does not flatten out.
    fn grow(&mut self, seed: u32, stack: &mut Vec<u32>) {
        let (id, base) = (self.patches.len() as u32, &self.facets[seed as usize]);
        let mut patch = Patch { plane: Plane::through(base.origin, base.normal), border: NONE, border_length: 0 };
        self.patch_of[seed as usize] = id;
        stack.push(seed);
        while let Some(facet) = stack.pop() {
            for side in 4 * facet..4 * facet + 3 {
                let mate = self.mate(side);
                let far = self.start(next_side(next_side(mate)));
                let owner = &mut self.patch_of[facet_of(mate)];
                if *owner == NONE && base.height(self.points[far]).abs() <= base.margin {
                    *owner = id;
                    stack.push(facet_of(mate) as u32);
                } else if *owner != id {
                    (patch.border, patch.border_length) = (side, patch.border_length + 1);
                    let start = self.start(side);
                    self.degrees[start] += 1;
                }
            }
        }
        self.patches.push(patch);
    }

    fn mate(&self, side: u32) -> u32 {
        self.facets[facet_of(side)].mates[slot_of(side)]
    }

    fn start(&self, side: u32) -> usize {
        self.facets[facet_of(side)].corners[slot_of(side)] as usize
    }

    fn next_on_border(&self, side: u32) -> u32 {
        let mut next = next_side(side);
        while self.patch_of[facet_of(self.mate(next))] == self.patch_of[facet_of(side)] {
            next = next_side(self.mate(next));
        }
        next
    }

    /// Collects, for each vertex of a patch, the border sides that lead into it and out of it.
    fn trace(&self, patch: &Patch, corners: &mut Vec<[u32; 2]>) -> Option<()> {
        corners.clear();
        let mut side = patch.border;
        for step in 1..=patch.border_length {
            let next = self.next_on_border(side);
            if self.degrees[self.start(next)] >= 3 {
                corners.push([side, next]);
            }
            side = next;
            ((side == patch.border) == (step == patch.border_length)).then_some(())?;
        }
        (corners.len() >= 3).then_some(())
    }

    /// `None` if a patch is not a simple polygon.
    fn link(&self) -> Option<Solid> {
        let place = |patch: &Patch| {
            let point = self.facets.get(facet_of(patch.border))?.origin;
            Some(Box32::around(point, point))
        };
        let places: Vec<_> = self.patches.iter().map(place).collect::<Option<_>>()?;
        let mut splice = Splice::new(Solid::empty());
        let [flat, curved] = [Style::default(), Surface::new(SurfaceKind::Sweep).into()].map(|s| splice.add_style(s));
        let mut half_of: Vec<Option<HalfEdgeId>> = vec![None; 4 * self.facets.len()];
        let (mut corners, mut outline, mut batch) = (Vec::new(), Vec::new(), FaceBatch::default());
        for patch in spatial_order(&places).into_iter().map(|index| &self.patches[index]) {
            self.trace(patch, &mut corners)?;
            let mut style = flat;
            for (index, &[_, out]) in corners.iter().enumerate() {
                let back = self.mate(corners.get(index + 1).unwrap_or(&corners[0])[0]);
                let half = half_of[out as usize].unwrap_or_else(|| splice.add_edge().half_edges()[0]);
                half_of[back as usize] = Some(half.mate());
                outline.push((half, self.start(out) as u32));
                if self.patches[self.patch_of[facet_of(back)] as usize].plane.normal.dot(patch.plane.normal) > SMOOTH {
                    style = curved;
                }
            }
            batch.add_face(NewFace { plane: patch.plane, style, touching: false }, [outline.drain(..)]);
        }
        splice.write(&[batch], self.points, |_| None);
        Some(splice.finish(0.0))
    }
}
