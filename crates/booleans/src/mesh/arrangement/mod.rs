//! Finding, exactly, which parts of a mesh's triangles bound the points that it winds around.
//!
//! A place on a triangle bounds them if the winding number is positive behind it and not in front of it. Each triangle
//! that meets others settles this alone, in rational arithmetic: one ray gives the numbers at a corner, and they
//! change across the traces of the others. The rest take one ray for each connected stretch. There is no tolerance,
//! so the parts always close up. Only then are the new points rounded, as a boolean's are.

mod cells;
mod depth;
mod junctions;
mod lattice;
mod pairs;
mod rational;
mod trace;

use diedro_kernel::parallel::{map_runs, sort_keys, tabulate};
use diedro_kernel::{DVec3, Progress, Sets};
use num_bigint::BigInt;

use super::triangles::{NONE, Triangles};
use crate::error::{BooleanError, unless_cancelled};
use cells::Cells;
use depth::Depth;
use lattice::Lattice;
use rational::{Point, sort_distinct, whole};
use trace::Host;

/// A directed segment with part of a triangle to its left.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub(super) triangle: u32,
    pub(super) ends: [u32; 2],
}

/// What is left of a mesh. As many sides run each way along every edge.
pub(super) struct Boundary {
    /// The mesh's points, and then the new ones.
    pub(super) points: Vec<DVec3>,
    /// For each of the mesh's points, the one to use, which differs where two are at one place.
    pub(super) stand_ins: Vec<u32>,
    /// Whether each triangle is left whole.
    whole: Vec<bool>,
    /// All sides but those that [`has_as_listed`](Self::has_as_listed), in the order of their triangles.
    others: Vec<Side>,
}

impl Boundary {
    /// Of triangles that lie on each other and face one way, that with the least `precedence` is kept.
    pub(super) fn of(
        triangles: &Triangles<'_>,
        precedence: impl Fn(u32) -> u64 + Sync,
        progress: &Progress,
    ) -> Result<Self, BooleanError> {
        let lattice = Lattice::new(triangles);
        let pairs = pairs::meeting_pairs(&lattice, progress);
        let meetings: Vec<&[[u32; 2]]> = pairs.chunk_by(|a, b| a[0] == b[0]).collect();
        unless_cancelled(progress)?;
        let mut whole = undisturbed_boundary(&lattice, &meetings);
        let runs = map_runs(meetings.len(), 32, |run| -> Vec<Remains> {
            let meetings = meetings[run].iter().take_while(|_| !progress.is_cancelled());
            meetings.filter_map(|pairs| Remains::of(&lattice, pairs, &precedence)).collect()
        });
        unless_cancelled(progress)?;
        let (mut sides, mut exact) = (Vec::new(), Vec::new());
        for Remains { triangle, cut } in runs.into_iter().flatten() {
            let Some((outline, mut points)) = cut else {
                whole[triangle as usize] = true;
                continue;
            };
            let first = exact.len() as u32;
            sides.extend(outline.into_iter().map(|ends| Side { triangle, ends: ends.map(|end| first + end) }));
            exact.append(&mut points);
        }
        let stand_ins = (0..triangles.points.len() as u32).collect();
        let mut boundary = Self { points: triangles.points.to_vec(), stand_ins, whole, others: Vec::new() };
        boundary.join(&lattice, sides, exact);
        Ok(boundary)
    }

    /// Whether a side of the mesh is left as it was, with the same mate.
    #[inline]
    pub(super) fn has_as_listed(&self, triangles: &Triangles<'_>, side: usize) -> bool {
        let mate = triangles.mates[side];
        self.whole[side / 3] && mate != NONE && self.whole[mate as usize / 3]
    }

    /// The ends of the sides of a triangle that are not as listed.
    pub(super) fn other_sides(&self, triangle: u32) -> impl Iterator<Item = [u32; 2]> {
        let from = &self.others[self.others.partition_point(|side| side.triangle < triangle)..];
        from.iter().take_while(move |side| side.triangle == triangle).map(|side| side.ends)
    }

    /// Fits the sides of cut triangles, whose ends are places in `exact`, to each other and to the whole triangles.
    fn join(&mut self, lattice: &Lattice<'_>, mut sides: Vec<Side>, mut exact: Vec<Point<3>>) {
        let (triangles, first_vertex, mut vertices) = (lattice.triangles, exact.len(), Vec::new());
        for side in
            (0..triangles.sides.len()).filter(|&side| self.whole[side / 3] && !self.has_as_listed(triangles, side))
        {
            let first = (first_vertex + vertices.len()) as u32;
            sides.push(Side { triangle: side as u32 / 3, ends: [first, first + 1] });
            vertices.extend(triangles.sides[side]);
        }
        exact.extend(
            vertices.iter().map(|&vertex| Point::whole(whole(lattice.points[vertex as usize]).map(BigInt::from))),
        );
        let ranks = sort_distinct(&mut exact);
        sides.iter_mut().for_each(|side| side.ends = side.ends.map(|end| ranks[end as usize]));
        junctions::split_at_junctions(&mut sides, &exact);

        let mut numbers = vec![NONE; exact.len()];
        for (&vertex, &rank) in vertices.iter().zip(&ranks[first_vertex..]) {
            let number = &mut numbers[rank as usize];
            *number = if *number == NONE { vertex } else { *number };
            self.stand_ins[vertex as usize] = *number;
        }
        for (number, point) in numbers.iter_mut().zip(&exact).filter(|(number, _)| **number == NONE) {
            *number = self.points.len() as u32;
            self.points.push(point.rounded() * lattice.spacing);
        }
        sides.iter_mut().for_each(|side| side.ends = side.ends.map(|end| numbers[end as usize]));
        sort_keys(&mut sides, |side| (side.triangle, side.ends));
        self.others = sides;
    }
}

/// For each triangle, whether it meets no other and bounds the solid.
fn undisturbed_boundary(lattice: &Lattice<'_>, meetings: &[&[[u32; 2]]]) -> Vec<bool> {
    let mut views = lattice.views.clone();
    meetings.iter().for_each(|pairs| views[pairs[0][0] as usize] = None);
    let mut stretches = Sets::new(views.len());
    for triangle in (0..views.len()).filter(|&triangle| views[triangle].is_some()) {
        let neighbors = lattice.triangles.mates_of(triangle as u32).map(|mate| mate as usize / 3);
        neighbors.filter(|&other| views[other].is_some()).for_each(|other| stretches.join(triangle, other));
    }
    let firsts: Vec<usize> = (0..views.len()).map(|triangle| stretches.find(triangle)).collect();
    let bounds = tabulate(views.len(), |triangle| {
        let view = views[triangle].filter(|_| firsts[triangle] == triangle);
        view.is_some_and(|view| Depth::at_corner(lattice, triangle as u32, view, |_| false).is_boundary())
    });
    firsts.into_iter().map(|first| bounds[first]).collect()
}

/// What is left of a triangle that meets others.
struct Remains {
    triangle: u32,
    /// Unless it is whole, its outline and the points of that.
    cut: Option<(Vec<[u32; 2]>, Vec<Point<3>>)>,
}

impl Remains {
    /// `pairs` have the triangle first. `None` if nothing is left.
    fn of(lattice: &Lattice<'_>, pairs: &[[u32; 2]], precedence: impl Fn(u32) -> u64) -> Option<Self> {
        let triangle = pairs[0][0];
        let view = lattice.views[triangle as usize]?;
        let takes_precedence = |other: u32| precedence(other) < precedence(triangle);
        let depth = Depth::at_corner(lattice, triangle, view, takes_precedence);
        let mut host = Host::new(lattice.corners(triangle), view);
        pairs.iter().for_each(|&[_, other]| host.meet(lattice.corners(other), takes_precedence(other)));
        if host.traces.len() == 3 {
            return depth.is_boundary().then_some(Self { triangle, cut: None });
        }
        let cells = Cells::new(std::mem::take(&mut host.traces));
        let (mut outline, mut numbers, mut points) = (cells.outline(depth), vec![NONE; cells.points.len()], Vec::new());
        for end in outline.as_flattened_mut() {
            if numbers[*end as usize] == NONE {
                numbers[*end as usize] = points.len() as u32;
                points.push(host.in_space(&cells.points[*end as usize]));
            }
            *end = numbers[*end as usize];
        }
        (!outline.is_empty()).then_some(Self { triangle, cut: Some((outline, points)) })
    }
}
