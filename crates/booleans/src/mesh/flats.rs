//! Growing the flat areas of a mesh, each from its largest triangle.

use std::cmp::Reverse;

use diedro_kernel::bvh::{Box32, spatial_order};
use diedro_kernel::parallel::{collect_runs, sort_keys, tabulate};
use diedro_kernel::splice::NewFace;
use diedro_kernel::{DVec3, Mates, Plane, StyleId, TriangleMesh};

use crate::BooleanError;
use crate::patch::Patch;
use crate::tolerance::Tolerance;

const NONE: u32 = u32::MAX;

/// A patch with one piece for each flat area, neighbours near each other.
pub(super) fn flat_areas(
    mesh: &TriangleMesh,
    style_of: impl Fn(usize) -> StyleId,
    tolerance: Tolerance,
) -> Result<Patch, BooleanError> {
    let boxes =
        tabulate(mesh.triangles.len(), |k| Box32::of(mesh.triangles[k].iter().map(|&at| mesh.points[at as usize])));
    let mut order = spatial_order(&boxes);
    drop(boxes);
    order.retain(|&triangle| matches!(mesh.triangles[triangle], [a, b, c] if a != b && b != c && c != a));
    let sides = tabulate(order.len(), |position| {
        let [a, b, c] = mesh.triangles[order[position]];
        [[a, b], [b, c], [c, a]]
    });
    let sides = sides.into_flattened();
    let mut flats = Flats {
        points: &mesh.points,
        mates: mates(&sides, &mesh.points)?,
        sides,
        area_of: vec![NONE; order.len()],
        members: Vec::new(),
        areas: Vec::new(),
        tolerance,
    };

    let mut seeds = collect_runs(order.len(), 4096, |run, seeds| {
        let may_grow = run.map(|triangle| triangle as u32).filter(|&triangle| flats.has_flat_neighbor(triangle));
        seeds.extend(may_grow.map(|seed| (Reverse(flats.doubled_area(seed).length_squared().to_bits()), seed)));
    });
    sort_keys(&mut seeds, |&seed| seed);
    seeds.into_iter().for_each(|(_, seed)| flats.grow(seed));

    let mut patch = Patch { points: mesh.points.clone(), vertices: vec![None; mesh.points.len()], ..Patch::default() };
    patch.arcs.reserve(flats.sides.len());
    for (triangle, &original) in order.iter().enumerate() {
        let lone = [triangle as u32];
        let (members, plane) = match flats.areas.get(flats.area_of[triangle] as usize) {
            Some((members, plane)) => (&flats.members[members.clone()], *plane),
            None => (&lone[..], Plane::of_polygon(&flats.corners(lone[0]))),
        };
        if members[0] != lone[0] {
            continue;
        }
        let is_sliver = flats.is_sliver(lone[0]);
        for side in members.iter().flat_map(|&member| 3 * member as usize..3 * member as usize + 3) {
            let mate = flats.mates[side];
            if mate == NONE || members.len() == 1 || flats.area_of[mate as usize / 3] != flats.area_of[triangle] {
                let [p, q] = patch.segment(flats.sides[side]);
                patch.add_arc(
                    flats.sides[side],
                    1,
                    is_sliver || mate == NONE || p.distance(q) <= tolerance.weld() || flats.folds_back(mate, &plane),
                );
            }
        }
        let plane = if plane.normal == DVec3::ZERO { along_line(flats.corners(lone[0])) } else { plane };
        patch.close_piece(NewFace { plane, style: style_of(original), touching: false }, is_sliver);
    }
    Ok(patch)
}

/// Some plane through three collinear points.
fn along_line([a, b, c]: [DVec3; 3]) -> Plane {
    let direction = (b - a).try_normalize().or((c - a).try_normalize()).unwrap_or(DVec3::X);
    Plane::through(a, direction.any_orthonormal_vector())
}

/// For each side, the only other side on its edge, or none if there are several.
fn mates(sides: &[[u32; 2]], points: &[DVec3]) -> Result<Vec<u32>, BooleanError> {
    let Mates { of_side: mut mates, unpaired } = Mates::new(sides, points.len());
    for group in unpaired.iter() {
        let first = sides[group[0] as usize];
        if 2 * group.iter().filter(|&&side| sides[side as usize] == first).count() != group.len() {
            return Err(BooleanError::Open(points[first[0] as usize]));
        }
        group.iter().for_each(|&side| mates[side as usize] = NONE);
    }
    Ok(mates)
}

struct Flats<'m> {
    points: &'m [DVec3],
    /// Three for each triangle.
    sides: Vec<[u32; 2]>,
    mates: Vec<u32>,
    area_of: Vec<u32>,
    /// Triangles, area after area, each area's seed first.
    members: Vec<u32>,
    areas: Vec<(std::ops::Range<usize>, Plane)>,
    tolerance: Tolerance,
}

impl Flats<'_> {
    #[inline]
    fn corners(&self, triangle: u32) -> [DVec3; 3] {
        [0, 1, 2].map(|k| self.points[self.sides[3 * triangle as usize + k][0] as usize])
    }

    /// The corner that is not on this side.
    #[inline]
    fn opposite(&self, side: u32) -> DVec3 {
        self.points[self.sides[(side - side % 3 + (side + 2) % 3) as usize][0] as usize]
    }

    #[inline]
    fn doubled_area(&self, triangle: u32) -> DVec3 {
        let [a, b, c] = self.corners(triangle);
        (b - a).cross(c - a)
    }

    fn longest_side(&self, triangle: u32) -> f64 {
        let [a, b, c] = self.corners(triangle);
        a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a)).sqrt()
    }

    fn is_sliver(&self, triangle: u32) -> bool {
        self.doubled_area(triangle).length() <= self.tolerance.weld() * self.longest_side(triangle)
    }

    fn mates_of(&self, triangle: u32) -> impl Iterator<Item = u32> + use<> {
        [0, 1, 2].map(|k| self.mates[3 * triangle as usize + k]).into_iter().filter(|&mate| mate != NONE)
    }

    /// A quick test that spares the triangles of a curved surface the sorting and growing.
    fn has_flat_neighbor(&self, triangle: u32) -> bool {
        let (normal, corner) = (self.doubled_area(triangle), self.corners(triangle)[0]);
        let limit = 16.0 * self.tolerance.weld() * normal.length();
        self.mates_of(triangle).any(|mate| normal.dot(self.opposite(mate) - corner).abs() <= limit)
            && !self.is_sliver(triangle)
    }

    /// Takes in neighbours that are within tolerance of the plane. One triangle of a rounded
    /// mesh tilts too much to judge a wide area by, so the plane is fitted again as the area grows.
    fn grow(&mut self, seed: u32) {
        if self.area_of[seed as usize] != NONE {
            return;
        }
        let (area, start) = (self.areas.len() as u32, self.members.len());
        let mut plane = Plane::of_polygon(&self.corners(seed));
        self.area_of[seed as usize] = area;
        self.members.push(seed);
        let (mut waiting, mut refused): (Vec<u32>, Vec<u32>) = (self.mates_of(seed).collect(), Vec::new());
        let mut fitted = 1;
        loop {
            while let Some(side) = waiting.pop() {
                let triangle = side / 3;
                if self.area_of[triangle as usize] != NONE {
                    continue;
                }
                if self.tolerance.on_plane(&plane, self.opposite(side)) && self.lies_flat(side, &plane) {
                    self.area_of[triangle as usize] = area;
                    self.members.push(triangle);
                    waiting.extend(self.mates_of(triangle));
                } else {
                    refused.push(side);
                }
            }
            let count = self.members.len() - start;
            if 8 * count <= 9 * fitted {
                break;
            }
            fitted = count;
            let Some(better) = self.fit(start) else { break };
            plane = better;
            std::mem::swap(&mut waiting, &mut refused);
        }
        self.areas.push((start..self.members.len(), plane));
    }

    /// Whether the triangle of this side lies in the plane, facing the other way.
    #[inline]
    fn folds_back(&self, side: u32, plane: &Plane) -> bool {
        self.tolerance.on_plane(plane, self.opposite(side)) && self.doubled_area(side / 3).dot(plane.normal) < 0.0
    }

    /// Whether the triangle across this side carries on from it, and does not fold back.
    fn lies_flat(&self, side: u32, plane: &Plane) -> bool {
        let triangle = side / 3;
        if !self.is_sliver(triangle) {
            return self.doubled_area(triangle).normalize_or_zero().dot(plane.normal) > 0.7;
        }
        // Taken in across a short side, a sliver would leave a spike.
        let [p, q] = self.sides[side as usize].map(|end| self.points[end as usize]);
        p.distance(q) >= self.longest_side(triangle)
    }

    /// The plane of the area that starts here among the members, if all of it is within tolerance.
    fn fit(&self, start: usize) -> Option<Plane> {
        let members = &self.members[start..];
        let normal = Plane::through(DVec3::ZERO, members.iter().map(|&member| self.doubled_area(member)).sum()).normal;
        let heights = members.iter().flat_map(|&member| self.corners(member)).map(|corner| normal.dot(corner));
        let (low, high) =
            heights.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), height| (low.min(height), high.max(height)));
        (high - low <= self.tolerance.weld()).then_some(Plane { normal, offset: low + (high - low) / 2.0 })
    }
}
