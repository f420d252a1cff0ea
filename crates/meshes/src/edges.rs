//! Which triangles meet at each edge, and in what order around it.
//!
//! Side `3t + k` runs from corner `k` of triangle `t` to the next corner. An edge is *free* if it has one side,
//! *branching* if it has more than two, and *balanced* if as many run one way as the other.

use diedro_kernel::parallel::{first_where, tabulate};
use diedro_kernel::{DVec3, EdgeGroups, Sets, TriangleMesh};

/// The sides of a mesh, grouped by edge.
pub(crate) struct Edges {
    ends: Vec<[u32; 2]>,
    groups: EdgeGroups,
}

impl Edges {
    pub(crate) fn new(triangles: &[[u32; 3]], points: usize) -> Self {
        let sides = |[a, b, c]: [u32; 3]| [[a, b], [b, c], [c, a]];
        let ends = tabulate(triangles.len(), |triangle| sides(triangles[triangle])).into_flattened();
        Self { groups: EdgeGroups::new(&ends, points), ends }
    }

    pub(crate) fn of(mesh: &TriangleMesh) -> Self {
        Self::new(&mesh.triangles, mesh.points.len())
    }

    /// The sides of each edge.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.groups.iter()
    }

    /// The edges with an odd number of sides, which no turning of facets can balance.
    pub(crate) fn open(&self) -> impl Iterator<Item = &[u32]> {
        self.iter().filter(|sides| sides.len() % 2 == 1)
    }

    pub(crate) fn ends(&self, side: u32) -> [u32; 2] {
        self.ends[side as usize]
    }

    /// The corner of the side's triangle that is not on it.
    pub(crate) fn apex(&self, side: u32) -> u32 {
        self.ends(next_side(side))[1]
    }

    /// +1 for a side that runs from the lower point to the higher, and -1 for the other way.
    pub(crate) fn direction(&self, side: u32) -> i64 {
        let [from, to] = self.ends(side);
        if from < to { 1 } else { -1 }
    }

    /// The sum of the directions: zero on a balanced edge.
    pub(crate) fn excess(&self, sides: &[u32]) -> i64 {
        sides.iter().map(|&side| self.direction(side)).sum()
    }

    /// Whether every edge has exactly one side in each direction.
    pub(crate) fn are_simple(&self) -> bool {
        let is_simple = |sides: &[u32]| sides.len() == 2 && self.excess(sides) == 0;
        first_where(self.groups.count(), |edge| !is_simple(self.groups.get(edge))).is_none()
    }

    /// The chosen triangles, in the groups that their edges connect.
    pub(crate) fn components(&self, chosen: impl Fn(usize) -> bool) -> Components {
        let count = self.ends.len() / 3;
        let mut sets = Sets::new(count);
        for sides in self.iter() {
            let mut triangles = sides.iter().map(|&side| triangle_of(side)).filter(|&triangle| chosen(triangle));
            if let Some(first) = triangles.next() {
                triangles.for_each(|other| sets.join(first, other));
            }
        }
        Components::new(sets, (0..count).filter(|&triangle| chosen(triangle)))
    }

    /// The way from a side's edge to its apex, square to the edge.
    pub(crate) fn inwards(&self, points: &[DVec3], side: u32) -> DVec3 {
        let ([from, to], apex) = (self.ends(side).map(|end| points[end as usize]), points[self.apex(side) as usize]);
        (apex - from).reject_from_normalized((to - from).normalize_or_zero())
    }

    /// Whether the triangles of two sides of an edge lie on each other there, to within `reach`.
    pub(crate) fn lie_together(&self, points: &[DVec3], [a, b]: [u32; 2], reach: f64) -> bool {
        let (u, v) = (self.inwards(points, a), self.inwards(points, b));
        self.apex(a) == self.apex(b) || u.dot(v) > 0.0 && u.cross(v).length() <= reach * u.length().max(v.length())
    }

    /// Sorts the sides of an edge anticlockwise about the direction from its lower point to its higher.
    /// A triangle whose side runs in that direction then faces the next, and any other faces the one before.
    pub(crate) fn sort_around(&self, points: &[DVec3], sides: &mut [u32]) {
        let [from, to] = self.ends(sides[0]).map(|end| points[end as usize]);
        let axis = ((to - from) * self.direction(sides[0]) as f64).normalize_or(DVec3::Z);
        let across = axis.any_orthonormal_vector();
        let angle = |side: u32| {
            let inwards = self.inwards(points, side);
            inwards.dot(axis.cross(across)).atan2(inwards.dot(across))
        };
        sides.sort_by(|&a, &b| angle(a).total_cmp(&angle(b)));
    }
}

pub(crate) fn triangle_of(side: u32) -> usize {
    side as usize / 3
}

/// The side that follows in the same triangle.
pub(crate) fn next_side(side: u32) -> u32 {
    side - side % 3 + (side + 1) % 3
}

/// Triangles in groups, numbered in order of their first triangles.
pub(crate) struct Components {
    /// The group of each triangle that has one.
    index_of: Vec<u32>,
    pub(crate) members: Vec<Vec<u32>>,
}

impl Components {
    /// The triangles must ascend, and be whole sets.
    pub(crate) fn new(sets: Sets, triangles: impl Iterator<Item = usize> + Clone) -> Self {
        let (index_of, sizes) = sets.number(triangles.clone());
        let mut members: Vec<Vec<u32>> = sizes.into_iter().map(Vec::with_capacity).collect();
        triangles.for_each(|triangle| members[index_of[triangle] as usize].push(triangle as u32));
        Self { index_of, members }
    }

    pub(crate) fn of(&self, triangle: usize) -> usize {
        self.index_of[triangle] as usize
    }
}
