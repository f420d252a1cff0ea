//! Open edges that lie along each other: vertices that nearly meet, and vertices in the middle of an edge.
//!
//! Only the vertices of open edges are looked at, so a sound part of the mesh keeps its smallest features.

use diedro_kernel::weld::Welder;
use diedro_kernel::{DVec3, TriangleMesh};
use rustc_hash::FxHashMap;

use super::facet::Surface;
use crate::edges::Edges;
use crate::tolerance::JUNCTIONS_PER_VERTEX;

/// The vertices of open edges, ready to be welded.
struct Rim {
    vertices: Vec<u32>,
    /// One of them. The welder's points are relative to it.
    origin: DVec3,
    welder: Welder,
}

impl Rim {
    fn of(mesh: &TriangleMesh, edges: &Edges, reach: f64) -> Option<Self> {
        let mut vertices: Vec<u32> = edges.open().flat_map(|sides| edges.ends(sides[0])).collect();
        vertices.sort_unstable();
        vertices.dedup();
        let origin = mesh.points[*vertices.first()? as usize];
        let points = vertices.iter().map(|&vertex| mesh.points[vertex as usize] - origin).collect();
        Some(Self { vertices, origin, welder: Welder::new(points, reach) })
    }
}

/// How many cracks were closed, and the width of the widest.
#[derive(Clone, Copy, Default)]
pub(super) struct Closed {
    pub(super) count: usize,
    pub(super) widest: f64,
}

impl Closed {
    fn add(&mut self, gap: f64) {
        *self = Self { count: self.count + 1, widest: self.widest.max(gap) };
    }
}

/// Merges each vertex of an open edge into an earlier one within `reach`, which itself stays.
///
/// `drift` is how far each vertex is from those merged into it so far. None ends further than `reach` from its place.
pub(super) fn merge_near_vertices(surface: &mut Surface, edges: &Edges, reach: f64, drift: &mut [f64]) -> Closed {
    let (mesh, mut closed) = (&mut surface.mesh, Closed::default());
    let Some(rim) = Rim::of(mesh, edges, reach) else { return closed };
    let mut target: Vec<u32> = (0..mesh.points.len() as u32).collect();
    for (index, keeper) in rim.welder.keepers().into_iter().enumerate().filter(|(index, keeper)| index != keeper) {
        let (vertex, keeper) = (rim.vertices[index] as usize, rim.vertices[keeper]);
        let moved = drift[vertex] + mesh.points[vertex].distance(mesh.points[keeper as usize]);
        if moved <= reach {
            (target[vertex], drift[keeper as usize]) = (keeper, drift[keeper as usize].max(moved));
            closed.add(moved);
        }
    }
    for corner in mesh.triangles.as_flattened_mut() {
        *corner = target[*corner as usize];
    }
    closed
}

/// Splits open edges at the vertices that lie on them.
pub(super) fn split_at_junctions(surface: &mut Surface, edges: &Edges, reach: f64) -> Closed {
    let (mut between, mut closed) = (FxHashMap::default(), Closed::default());
    let Some(rim) = Rim::of(&surface.mesh, edges, reach) else { return closed };
    for sides in edges.open() {
        let ends = edges.ends(sides[0]);
        let [p, q] = ends.map(|end| surface.mesh.points[end as usize] - rim.origin);
        let found = rim.welder.along(p, q);
        found.iter().for_each(|&(_, gap)| closed.add(gap));
        if closed.count > JUNCTIONS_PER_VERTEX * rim.vertices.len() {
            return Closed::default();
        }
        for &side in sides.iter().filter(|_| !found.is_empty()) {
            let mut vertices: Vec<u32> = found.iter().map(|&(index, _)| rim.vertices[index]).collect();
            if edges.ends(side) != ends {
                vertices.reverse();
            }
            between.insert(side, vertices);
        }
    }
    surface.split_sides(&between);
    closed
}

#[cfg(test)]
mod tests {
    use super::super::facet::Facet;
    use super::*;

    #[test]
    fn two_passes_move_no_vertex_further_than_one_may() {
        // Three loose triangles, whose first corners are at x = 0, 0.9 and 1.2.
        let corners = |(x, far): (f64, f64)| [DVec3::X * x, DVec3::Y * far, DVec3::Z * far];
        let points = [(0.0, 10.0), (0.9, 20.0), (1.2, 30.0)].map(corners).concat();
        let mesh = TriangleMesh { points, triangles: vec![[0, 1, 2], [3, 4, 5], [6, 7, 8]] };
        let (mut surface, mut drift) = (Surface { mesh, tags: vec![Facet::default(); 3] }, [0.0; 9]);
        for reach in [0.5, 1.0] {
            let edges = Edges::of(&surface.mesh);
            merge_near_vertices(&mut surface, &edges, reach, &mut drift);
        }
        assert_eq!(surface.mesh.triangles, [[0, 1, 2], [3, 4, 5], [3, 7, 8]]);
    }
}
