//! Growing the flat areas of a mesh, each from its largest triangle.
//!
//! Areas compete for triangles, so they grow one after the other. But most areas of a curved surface are one
//! triangle or two. So each seed is first tried on its own, on all threads, and need not grow again
//! if it stayed that small and no earlier area has taken any of it.

use std::cell::Cell;
use std::cmp::Reverse;
use std::ops::Range;

use diedro_kernel::Plane;
use diedro_kernel::parallel::{collect_runs, sort_keys, tabulate};

use super::triangles::{NONE, Triangles};

pub(super) struct Areas {
    /// For each triangle, the seed of its area, or [`NONE`] if it is in none.
    seed_of: Vec<u32>,
    /// For the seed of each area that stayed small, its other triangle, or itself.
    partners: Vec<u32>,
    /// The areas that grew, in order of their seeds.
    grown: Vec<Grown>,
    members: Vec<u32>,
}

struct Grown {
    seed: u32,
    /// Its range of [`Areas::members`].
    members: Range<usize>,
    plane: Plane,
}

#[derive(Clone, Copy)]
struct Seed {
    size: Reverse<u64>,
    triangle: u32,
    /// What it takes in with no rival: another triangle, only itself, or [`NONE`] for more.
    partner: u32,
}

impl Areas {
    pub(super) fn of(triangles: &Triangles<'_>) -> Self {
        Self::from_seeds(triangles, Self::seeds(triangles))
    }

    /// The largest first.
    fn seeds(triangles: &Triangles<'_>) -> Vec<Seed> {
        let mut seeds = collect_runs(triangles.count(), 4096, |run, seeds| {
            let mut growth = Growth::default();
            let may_grow = run.map(|triangle| triangle as u32).filter(|&seed| triangles.has_flat_neighbor(seed));
            seeds.extend(may_grow.map(|triangle| Seed {
                size: Reverse(triangles.doubled_area(triangle).length_squared().to_bits()),
                triangle,
                partner: growth.partner(triangles, triangle),
            }));
        });
        sort_keys(&mut seeds, |seed| (seed.size, seed.triangle));
        seeds
    }

    fn from_seeds(triangles: &Triangles<'_>, seeds: Vec<Seed>) -> Self {
        let none = || tabulate(triangles.count(), |_| NONE);
        let (mut seed_of, mut partners, mut grown, mut members) = (none(), none(), Vec::new(), Vec::new());
        let mut growth = Growth::default();
        for Seed { triangle: seed, partner, .. } in seeds {
            if seed_of[seed as usize] != NONE {
                continue;
            }
            if partner != NONE && seed_of[partner as usize] == NONE {
                (seed_of[seed as usize], seed_of[partner as usize], partners[seed as usize]) = (seed, seed, partner);
                continue;
            }
            let owners = Cell::from_mut(&mut seed_of[..]).as_slice_of_cells();
            let is_taken = |_: &[u32], triangle: u32| owners[triangle as usize].get() != NONE;
            let plane =
                growth.grow(triangles, seed, usize::MAX, is_taken, |triangle| owners[triangle as usize].set(seed));
            grown.push(Grown { seed, members: members.len()..members.len() + growth.members.len(), plane });
            members.extend(&growth.members);
        }
        sort_keys(&mut grown, |area| area.seed);
        Self { seed_of, partners, grown, members }
    }

    /// An order of the triangles in which each area is one stretch.
    pub(super) fn rank(&self, triangle: u32) -> u64 {
        let seed = Some(self.seed_of[triangle as usize]).filter(|&seed| seed != NONE).unwrap_or(triangle);
        u64::from(seed) << 32 | u64::from(triangle)
    }

    /// Whether two triangles are of one area.
    #[inline]
    pub(super) fn join(&self, a: u32, b: u32) -> bool {
        self.seed_of[a as usize] != NONE && self.seed_of[a as usize] == self.seed_of[b as usize]
    }

    /// Gives `visit` the triangles and the plane of the area that starts at this triangle, if one does.
    /// A triangle that is in no area is its own.
    #[inline]
    pub(super) fn visit(&self, triangles: &Triangles<'_>, seed: u32, visit: impl FnOnce(&[u32], Plane)) {
        let own_plane = || Plane::of_polygon(&triangles.corners(seed));
        match (self.seed_of[seed as usize], self.partners[seed as usize]) {
            (NONE, _) => visit(&[seed], own_plane()),
            (other, _) if other != seed => {}
            (_, NONE) => {
                let area = &self.grown[self.grown.partition_point(|area| area.seed < seed)];
                visit(&self.members[area.members.clone()], area.plane);
            }
            (_, partner) if partner == seed => visit(&[seed], own_plane()),
            (_, partner) => visit(&[seed, partner], triangles.fit(&[seed, partner]).unwrap_or_else(own_plane)),
        }
    }
}

/// One area while it grows.
#[derive(Default)]
struct Growth {
    /// The seed first.
    members: Vec<u32>,
    /// Sides of the triangles around it.
    waiting: Vec<u32>,
    refused: Vec<u32>,
}

impl Growth {
    /// See [`Seed::partner`].
    fn partner(&mut self, triangles: &Triangles<'_>, seed: u32) -> u32 {
        self.grow(triangles, seed, 2, |members, triangle| members.contains(&triangle), |_| {});
        match self.members[..] {
            [last] | [_, last] => last,
            _ => NONE,
        }
    }

    /// Takes in neighbours that are within tolerance of the plane, unless that makes more than `limit`. One triangle
    /// of a rounded mesh tilts too much to judge a wide area by, so the plane is fitted again as the area grows.
    #[inline]
    fn grow(
        &mut self,
        triangles: &Triangles<'_>,
        seed: u32,
        limit: usize,
        is_taken: impl Fn(&[u32], u32) -> bool,
        take: impl Fn(u32),
    ) -> Plane {
        let Self { members, waiting, refused } = self;
        [&mut *members, waiting, refused].into_iter().for_each(Vec::clear);
        let (mut plane, mut fitted) = (Plane::of_polygon(&triangles.corners(seed)), 1);
        take(seed);
        members.push(seed);
        waiting.extend(triangles.mates_of(seed));
        loop {
            while let Some(side) = waiting.pop() {
                let triangle = side / 3;
                if is_taken(members, triangle) {
                    continue;
                }
                if !triangles.continues(seed, side, &plane) {
                    refused.push(side);
                    continue;
                }
                take(triangle);
                members.push(triangle);
                if members.len() > limit {
                    return plane;
                }
                waiting.extend(triangles.mates_of(triangle));
            }
            if 8 * members.len() <= 9 * fitted {
                return plane;
            }
            fitted = members.len();
            let Some(better) = triangles.fit(members) else { return plane };
            plane = better;
            std::mem::swap(waiting, refused);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tolerance::Tolerance;

    #[test]
    fn trying_seeds_apart_changes_no_area() {
        let mesh = diedro_modeling::sphere(1.0, 48, 24).unwrap().to_mesh();
        let order: Vec<usize> = (0..mesh.triangles.len()).collect();
        let mut sizes = std::collections::BTreeSet::new();
        // From exact, where each facet is an area, to so coarse that areas compete.
        for precision in [0.0, 1e-4, 3e-4, 1e-3, 3e-3] {
            let triangles = Triangles::new(&mesh, &order, Tolerance::new(1.0, precision)).unwrap();
            let listed = |seeds: Vec<Seed>| {
                let (areas, mut list) = (Areas::from_seeds(&triangles, seeds), Vec::new());
                for seed in 0..order.len() as u32 {
                    areas.visit(&triangles, seed, |members, plane| list.push((members.to_vec(), plane)));
                }
                list
            };
            let seeds = Areas::seeds(&triangles);
            let in_turn = listed(seeds.iter().map(|&seed| Seed { partner: NONE, ..seed }).collect());
            assert!(listed(seeds) == in_turn, "{precision}");
            assert_eq!(in_turn.iter().map(|area| area.0.len()).sum::<usize>(), order.len());
            sizes.extend(in_turn.iter().map(|area| area.0.len().min(3)));
        }
        assert!(sizes.into_iter().eq(1..=3));
    }
}
