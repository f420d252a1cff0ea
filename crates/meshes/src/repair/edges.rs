//! Which triangles meet at each edge, and the patches that they make.
//!
//! Side `3t + k` runs from corner `k` of triangle `t` to the next corner.

use diedro_kernel::parallel::{first_where, tabulate};
use diedro_kernel::{EdgeGroups, TriangleMesh};

/// The sides of a mesh, grouped by edge.
pub(super) struct Edges {
    ends: Vec<[u32; 2]>,
    groups: EdgeGroups,
}

impl Edges {
    pub(super) fn new(triangles: &[[u32; 3]], points: usize) -> Self {
        let sides = |[a, b, c]: [u32; 3]| [[a, b], [b, c], [c, a]];
        let ends = tabulate(triangles.len(), |triangle| sides(triangles[triangle])).into_flattened();
        Self { groups: EdgeGroups::new(&ends, points), ends }
    }

    pub(super) fn of(mesh: &TriangleMesh) -> Self {
        Self::new(&mesh.triangles, mesh.points.len())
    }

    /// The sides of each edge.
    pub(super) fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.groups.iter()
    }

    /// The edges with an odd number of sides, which no turning of facets can balance.
    pub(super) fn open(&self) -> impl Iterator<Item = &[u32]> {
        self.iter().filter(|sides| sides.len() % 2 == 1)
    }

    pub(super) fn ends(&self, side: u32) -> [u32; 2] {
        self.ends[side as usize]
    }

    /// +1 for a side that runs from the lower point to the higher, and -1 for the other way.
    pub(super) fn direction(&self, side: u32) -> i64 {
        let [from, to] = self.ends(side);
        if from < to { 1 } else { -1 }
    }

    /// The sum of the directions: zero on a balanced edge.
    pub(super) fn excess(&self, sides: &[u32]) -> i64 {
        sides.iter().map(|&side| self.direction(side)).sum()
    }

    /// Whether every edge has exactly one side in each direction.
    pub(super) fn are_simple(&self) -> bool {
        let is_simple = |sides: &[u32]| sides.len() == 2 && self.excess(sides) == 0;
        first_where(self.groups.count(), |edge| !is_simple(self.groups.get(edge))).is_none()
    }
}

pub(super) fn triangle_of(side: u32) -> usize {
    side as usize / 3
}

/// What one patch of triangles adds to one edge.
pub(super) struct Share {
    pub(super) patch: usize,
    pub(super) edge: usize,
    pub(super) sides: i64,
    pub(super) excess: i64,
}

/// Sums the shares of single sides by patch and edge, and sorts them in that order.
pub(super) fn sum_shares(mut shares: Vec<Share>) -> Vec<Share> {
    shares.sort_unstable_by_key(|share| (share.patch, share.edge));
    shares.dedup_by(|next, kept| {
        let same = (next.patch, next.edge) == (kept.patch, kept.edge);
        if same {
            kept.sides += next.sides;
            kept.excess += next.excess;
        }
        same
    });
    shares
}
