//! The regions of space that a surface divides, where it branches.
//!
//! Around an edge, each triangle looks at the next across a wedge of space. Joining the fronts and backs that look at
//! each other gives the *cells* of each connected component: one outside it, and those that it encloses. That asks
//! nothing of the way that triangles face, and the boundary of any set of cells is closed.

use diedro_kernel::{Sets, TriangleMesh};

use crate::edges::{Components, Edges, triangle_of};
use crate::measure::{Measure, corners};

pub(super) struct Cells {
    pub(super) components: Components,
    /// For each component, whether facets that face the same way overlap at an edge, so that their order is a guess.
    pub(super) is_doubtful: Vec<bool>,
    /// The cell in front of each triangle, then the one behind it.
    cell_of: Vec<u32>,
    /// The volume is negative for the cell outside a component.
    measures: Vec<Measure>,
}

impl Cells {
    /// The cells of the chosen triangles, no two of which may be copies. Facets within `reach` lie on each other.
    pub(super) fn of(mesh: &TriangleMesh, edges: &Edges, chosen: impl Fn(usize) -> bool, reach: f64) -> Self {
        let components = edges.components(&chosen);
        let mut is_doubtful = vec![false; components.members.len()];
        let (mut sets, mut around) = (Sets::new(2 * mesh.triangles.len()), Vec::new());
        let towards = |side: u32, way: i64| 2 * triangle_of(side) + usize::from(edges.direction(side) != way);
        for sides in edges.iter() {
            around.clear();
            around.extend(sides.iter().filter(|&&side| chosen(triangle_of(side))));
            if around.len() > 2 && !put_in_order(mesh, edges, &mut around, reach) {
                is_doubtful[components.of(triangle_of(around[0]))] = true;
            }
            for (&side, &next) in around.iter().zip(around.iter().cycle().skip(1)) {
                sets.join(towards(side, 1), towards(next, -1));
            }
        }
        let (cell_of, sizes) = sets.number(0..2 * mesh.triangles.len());
        let mut cells = Self { components, is_doubtful, cell_of, measures: vec![Measure::default(); sizes.len()] };
        for triangles in &cells.components.members {
            let apex = corners(mesh, triangles[0])[0];
            for &triangle in triangles {
                let [front, back] = cells.beside(triangle);
                let own = Measure::of_triangle(corners(mesh, triangle), apex);
                cells.measures[front] = cells.measures[front].plus(own.reversed());
                cells.measures[back] = cells.measures[back].plus(own);
            }
        }
        cells
    }

    pub(super) fn count(&self) -> usize {
        self.measures.len()
    }

    /// The cells in front of a triangle and behind it.
    pub(super) fn beside(&self, triangle: u32) -> [usize; 2] {
        [0, 1].map(|face| self.cell_of[2 * triangle as usize + face] as usize)
    }

    /// Whether a triangle has the same cell on both sides, as those of an open surface do.
    pub(super) fn is_loose(&self, triangle: u32) -> bool {
        let [front, back] = self.beside(triangle);
        front == back
    }

    /// Whether the cells of a closed component are truly apart. Shells that cross by more than `reach` join cells
    /// across a facet, or turn one inside out.
    pub(super) fn are_apart(&self, triangles: &[u32], outside: usize, reach: f64) -> bool {
        let is_sound = |cell: usize| cell == outside || self.measures[cell].thickness() >= -reach;
        triangles.iter().all(|&triangle| !self.is_loose(triangle) && self.beside(triangle).into_iter().all(is_sound))
    }

    /// The cell outside the triangles of a component.
    pub(super) fn outside(&self, triangles: &[u32]) -> usize {
        let cells = triangles.iter().flat_map(|&triangle| self.beside(triangle));
        cells.min_by(|&a, &b| self.measures[a].volume.total_cmp(&self.measures[b].volume)).unwrap_or_default()
    }
}

/// Sorts the sides around their edge. Two that lie on each other are put face to face, as those of touching lumps are.
/// Returns whether that settled every tie.
fn put_in_order(mesh: &TriangleMesh, edges: &Edges, sides: &mut [u32], reach: f64) -> bool {
    edges.sort_around(&mesh.points, sides);
    let mut is_settled = true;
    for k in 0..sides.len() {
        let next = (k + 1) % sides.len();
        let pair = [sides[k], sides[next]];
        if edges.lie_together(&mesh.points, pair, reach) {
            match pair.map(|side| edges.direction(side)) {
                [-1, 1] => sides.swap(k, next),
                [1, -1] => {}
                _ => is_settled = false,
            }
        }
    }
    is_settled
}
