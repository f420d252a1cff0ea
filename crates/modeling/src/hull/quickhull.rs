//! Quickhull: again and again, the highest point above a facet replaces all the facets it sees.
//!
//! What a point sees is decided exactly, so the surface is always convex and each
//! horizon is one simple loop. The tolerance only decides which points are worth adding.

use std::collections::VecDeque;

use glam::DVec3;

use super::facet::{Facet, facet_of, slot_of};
use super::{Cloud, NONE};

/// The hull's triangles, among dead ones, or `None` if the points are flat. They spread most along `axis`.
pub(super) fn triangles(cloud: &Cloud<'_>, axis: usize) -> Option<Vec<Facet>> {
    let mut hull = Hull::new(cloud, first_tetrahedron(cloud, axis)?);
    hull.share_out(0..cloud.points.len() as u32);
    while let Some(facet) = hull.queue.pop_front() {
        let Facet { waiting: eye, alive, .. } = hull.facets[facet as usize];
        if alive && eye != NONE {
            hull.remove_visible(facet, eye);
            hull.add_cone(eye);
            let mut orphans = std::mem::take(&mut hull.orphans);
            hull.share_out(orphans.drain(..));
            hull.orphans = orphans;
        }
    }
    Some(hull.facets)
}

/// Four points far apart, the last below the first three.
fn first_tetrahedron(cloud: &Cloud<'_>, axis: usize) -> Option<[u32; 4]> {
    fn best(points: &[DVec3], score: impl Fn(DVec3) -> f64) -> (u32, DVec3) {
        let better = |best: (u32, f64), next: (u32, f64)| if next.1 > best.1 { next } else { best };
        let (index, _) = (0..).zip(points.iter().map(|&point| score(point))).fold((0, f64::NEG_INFINITY), better);
        (index, points[index as usize])
    }
    let (a, start) = best(cloud.points, |point| -point[axis]);
    let (b, end) = best(cloud.points, |point| point.distance_squared(start));
    let along = (end - start).try_normalize()?;
    let (c, third) = best(cloud.points, |point| (point - start).cross(along).length_squared());
    let base = Facet::new(cloud, [a, b, c], [NONE; 3]);
    let (d, apex) = best(cloud.points, |point| base.height(point).abs());
    let is_solid = (third - start).cross(along).length() > cloud.tolerance && base.height(apex).abs() > base.margin;
    is_solid.then(|| if base.sees(cloud, apex) { [a, c, b, d] } else { [a, b, c, d] })
}

struct Hull<'c> {
    cloud: &'c Cloud<'c>,
    facets: Vec<Facet>,
    /// Dead facets, whose places can be used again.
    free: Vec<u32>,
    /// Facets that may have points waiting.
    queue: VecDeque<u32>,
    /// The point after each in its facet's list.
    next_waiting: Vec<u32>,
    /// The sides of living facets that border the removed ones.
    horizon: Vec<u32>,
    /// The points that waited above the removed facets.
    orphans: Vec<u32>,
    /// The newest facets.
    cone: Vec<u32>,
    /// The new facet whose base starts at each point of the horizon.
    cone_at: Vec<u32>,
}

impl<'c> Hull<'c> {
    fn new(cloud: &'c Cloud<'c>, [a, b, c, d]: [u32; 4]) -> Self {
        let start =
            [([a, b, c], [4, 8, 12]), ([b, a, d], [0, 14, 9]), ([c, b, d], [1, 6, 13]), ([a, c, d], [2, 10, 5])];
        let mut facets = Vec::with_capacity((2 * cloud.points.len()).min(1 << 16));
        facets.extend(start.map(|(corners, mates)| Facet::new(cloud, corners, mates)));
        Self {
            cloud,
            facets,
            free: Vec::new(),
            queue: VecDeque::new(),
            next_waiting: vec![0; cloud.points.len()],
            horizon: Vec::new(),
            orphans: Vec::new(),
            cone: vec![0, 1, 2, 3],
            cone_at: vec![0; cloud.points.len()],
        }
    }

    /// Gives each point to a new facet that it is above. One that is above none is inside for good.
    fn share_out(&mut self, points: impl Iterator<Item = u32>) {
        for index in points {
            let point = self.cloud.points[index as usize];
            for place in 0..self.cone.len() {
                let id = self.cone[place];
                let facet = &mut self.facets[id as usize];
                let Some(height) = facet.clearance(self.cloud, point) else { continue };
                if facet.waiting == NONE {
                    self.queue.push_back(id);
                }
                let link = if height > facet.highest {
                    facet.highest = height;
                    &mut facet.waiting
                } else {
                    &mut self.next_waiting[facet.waiting as usize]
                };
                self.next_waiting[index as usize] = std::mem::replace(link, index);
                // The next point is likely to be a neighbour, so this facet is tried first.
                self.cone.swap(0, place);
                break;
            }
        }
    }

    fn remove_visible(&mut self, first: u32, eye: u32) {
        let point = self.cloud.points[eye as usize];
        let mut done = self.free.len();
        self.facets[first as usize].alive = false;
        self.free.push(first);
        while let Some(&facet) = self.free.get(done) {
            done += 1;
            let Facet { mates, mut waiting, .. } = self.facets[facet as usize];
            while waiting != NONE {
                self.orphans.extend((waiting != eye).then_some(waiting));
                waiting = self.next_waiting[waiting as usize];
            }
            for mate in mates {
                let neighbor = &mut self.facets[facet_of(mate)];
                if neighbor.alive && neighbor.sees(self.cloud, point) {
                    neighbor.alive = false;
                    self.free.push(facet_of(mate) as u32);
                } else if neighbor.alive {
                    self.horizon.push(mate);
                }
            }
        }
    }

    fn add_cone(&mut self, eye: u32) {
        self.cone.clear();
        for outer in self.horizon.drain(..) {
            let id = self.free.pop().unwrap_or(self.facets.len() as u32);
            let (neighbor, slot) = (&mut self.facets[facet_of(outer)], slot_of(outer));
            neighbor.mates[slot] = 4 * id;
            let corners = [neighbor.corners[(slot + 1) % 3], neighbor.corners[slot], eye];
            let facet = Facet::new(self.cloud, corners, [outer, NONE, NONE]);
            match self.facets.get_mut(id as usize) {
                Some(place) => *place = facet,
                None => self.facets.push(facet),
            }
            self.cone_at[corners[0] as usize] = id;
            self.cone.push(id);
        }
        for &id in &self.cone {
            let next = self.cone_at[self.facets[id as usize].corners[1] as usize];
            self.facets[id as usize].mates[1] = 4 * next + 2;
            self.facets[next as usize].mates[2] = 4 * id + 1;
        }
    }
}
