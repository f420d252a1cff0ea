//! The triangles of a closed mesh, with their neighbours, and how they lie to a plane.
//!
//! Side `3t + k` runs from corner `k` of triangle `t` to the next corner.

use diedro_kernel::parallel::tabulate;
use diedro_kernel::tolerance::SMOOTH;
use diedro_kernel::{DVec3, Mates, Plane, TriangleMesh};

use crate::BooleanError;
use crate::tolerance::{FILLET_GROWTH, FLAT_NEIGHBOR_MARGIN, MINOR_FACET, Tolerance, UNFOLDED_COSINE};

pub(super) const NONE: u32 = u32::MAX;

pub(super) struct Triangles<'m> {
    pub(super) points: &'m [DVec3],
    pub(super) sides: Vec<[u32; 2]>,
    /// For each side, the only other side on its edge, or [`NONE`] if there are several.
    pub(super) mates: Vec<u32>,
    pub(super) tolerance: Tolerance,
}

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

impl<'m> Triangles<'m> {
    /// The triangles of the mesh that `order` lists, numbered by their places in it.
    pub(super) fn new(mesh: &'m TriangleMesh, order: &[usize], tolerance: Tolerance) -> Result<Self, BooleanError> {
        let sides = tabulate(order.len(), |position| {
            let [a, b, c] = mesh.triangles[order[position]];
            [[a, b], [b, c], [c, a]]
        });
        let sides = sides.into_flattened();
        Ok(Self { points: &mesh.points, mates: mates(&sides, &mesh.points)?, sides, tolerance })
    }

    pub(super) fn count(&self) -> usize {
        self.sides.len() / 3
    }

    #[inline]
    pub(super) fn vertices(&self, triangle: u32) -> [u32; 3] {
        [0, 1, 2].map(|k| self.sides[3 * triangle as usize + k][0])
    }

    #[inline]
    pub(super) fn corners(&self, triangle: u32) -> [DVec3; 3] {
        let corner = |k: usize| self.points[self.sides[3 * triangle as usize + k][0] as usize];
        [corner(0), corner(1), corner(2)]
    }

    /// The corner that is not on this side.
    #[inline]
    fn opposite(&self, side: u32) -> DVec3 {
        self.points[self.sides[(side - side % 3 + (side + 2) % 3) as usize][0] as usize]
    }

    #[inline]
    pub(super) fn doubled_area(&self, triangle: u32) -> DVec3 {
        let [a, b, c] = self.corners(triangle);
        (b - a).cross(c - a)
    }

    fn longest_side(&self, triangle: u32) -> f64 {
        let [a, b, c] = self.corners(triangle);
        a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a)).sqrt()
    }

    pub(super) fn is_sliver(&self, triangle: u32) -> bool {
        self.doubled_area(triangle).length() <= self.tolerance.weld() * self.longest_side(triangle)
    }

    pub(super) fn mates_of(&self, triangle: u32) -> impl Iterator<Item = u32> + use<> {
        [0, 1, 2].map(|k| self.mates[3 * triangle as usize + k]).into_iter().filter(|&mate| mate != NONE)
    }

    /// A quick test that spares the triangles of a curved surface the sorting and growing.
    pub(super) fn has_flat_neighbor(&self, triangle: u32) -> bool {
        let (normal, corner) = (self.doubled_area(triangle), self.corners(triangle)[0]);
        let limit = FLAT_NEIGHBOR_MARGIN * self.tolerance.weld() * normal.length();
        self.mates_of(triangle).any(|mate| normal.dot(self.opposite(mate) - corner).abs() <= limit)
            && !self.is_sliver(triangle)
    }

    /// Whether the area of a seed, which is in this plane and has the mate of a side, may take in its triangle.
    #[inline]
    pub(super) fn continues(&self, seed: u32, side: u32, plane: &Plane) -> bool {
        self.tolerance.on_plane(plane, self.opposite(side))
            && self.lies_flat(side, plane)
            && !self.starts_fillet(seed, side, plane)
    }

    /// Whether the triangle of this side is the first facet of a curve that leaves the plane. That may be within
    /// tolerance of a wall, but would take the whole wall with it.
    #[inline]
    fn starts_fillet(&self, seed: u32, side: u32, plane: &Plane) -> bool {
        let height = plane.distance(self.opposite(side));
        let onwards = |side: u32| self.mates_of(side / 3).filter(move |&next| next != self.mates[side as usize]);
        let curves_away = |next: u32| {
            plane.distance(self.opposite(next)) / height > FILLET_GROWTH
                && self.doubled_area(next / 3).normalize_or_zero().dot(plane.normal) > SMOOTH
        };
        height.abs() > self.tolerance.rounding_along(plane.normal)
            && self.doubled_area(side / 3).length() < MINOR_FACET * self.doubled_area(seed).length()
            && onwards(side).any(|next| curves_away(next) || onwards(next).any(curves_away))
    }

    /// Whether the triangle of this side lies in the plane, facing the other way.
    #[inline]
    pub(super) fn folds_back(&self, side: u32, plane: &Plane) -> bool {
        self.tolerance.on_plane(plane, self.opposite(side)) && self.doubled_area(side / 3).dot(plane.normal) < 0.0
    }

    /// Whether the triangle across this side carries on from it, and does not fold back.
    fn lies_flat(&self, side: u32, plane: &Plane) -> bool {
        let triangle = side / 3;
        if !self.is_sliver(triangle) {
            return self.doubled_area(triangle).normalize_or_zero().dot(plane.normal) > UNFOLDED_COSINE;
        }
        // Taken in across a short side, a sliver would leave a spike.
        let [p, q] = self.sides[side as usize].map(|end| self.points[end as usize]);
        p.distance(q) >= self.longest_side(triangle)
    }

    /// The plane of these triangles, if all of them are within tolerance of it.
    pub(super) fn fit(&self, members: &[u32]) -> Option<Plane> {
        let normal = Plane::through(DVec3::ZERO, members.iter().map(|&member| self.doubled_area(member)).sum()).normal;
        let heights = members.iter().flat_map(|&member| self.corners(member)).map(|corner| normal.dot(corner));
        let (low, high) =
            heights.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), height| (low.min(height), high.max(height)));
        (high - low <= self.tolerance.weld()).then_some(Plane { normal, offset: low + (high - low) / 2.0 })
    }
}
