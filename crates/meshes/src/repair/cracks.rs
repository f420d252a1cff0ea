//! Open edges that lie along each other: vertices that nearly meet, and vertices in the middle of an edge.
//!
//! Only the vertices of open edges are looked at, so a sound part of the mesh keeps its smallest features.

use diedro_kernel::weld::Welder;
use diedro_kernel::{DVec3, TriangleMesh};
use rustc_hash::FxHashMap;

use super::edges::{Edges, triangle_of};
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

/// Merges each vertex of an open edge into an earlier one within `reach`. Returns how many were merged.
pub(super) fn merge_near_vertices(mesh: &mut TriangleMesh, edges: &Edges, reach: f64, widest: &mut f64) -> usize {
    let Some(rim) = Rim::of(mesh, edges, reach) else { return 0 };
    let mut target: Vec<u32> = (0..mesh.points.len() as u32).collect();
    let mut merged = 0;
    for (index, keeper) in rim.welder.keepers().into_iter().enumerate().filter(|(index, keeper)| index != keeper) {
        let (vertex, keeper) = (rim.vertices[index] as usize, rim.vertices[keeper]);
        target[vertex] = keeper;
        *widest = widest.max(mesh.points[vertex].distance(mesh.points[keeper as usize]));
        merged += 1;
    }
    for corner in mesh.triangles.as_flattened_mut() {
        *corner = target[*corner as usize];
    }
    merged
}

/// Splits open edges at the vertices that lie on them. Returns the number of such places.
pub(super) fn split_at_junctions(mesh: &mut TriangleMesh, edges: &Edges, reach: f64, widest: &mut f64) -> usize {
    let Some(rim) = Rim::of(mesh, edges, reach) else { return 0 };
    // For each side to split, the vertices along it with both ends.
    let mut chains = FxHashMap::<u32, Vec<u32>>::default();
    let mut junctions = 0;
    for sides in edges.open() {
        let [from, to] = edges.ends(sides[0]);
        let [p, q] = [from, to].map(|end| mesh.points[end as usize] - rim.origin);
        let found = rim.welder.along(p, q);
        *widest = found.iter().fold(*widest, |widest, &(_, gap)| widest.max(gap));
        let between: Vec<u32> = found.iter().map(|&(index, _)| rim.vertices[index]).collect();
        junctions += between.len();
        if junctions > JUNCTIONS_PER_VERTEX * rim.vertices.len() {
            return 0;
        }
        for &side in sides.iter().filter(|_| !between.is_empty()) {
            let mut chain = [&[from], &between[..], &[to]].concat();
            if edges.ends(side)[0] != from {
                chain.reverse();
            }
            chains.insert(side, chain);
        }
    }
    let mut split: Vec<usize> = chains.keys().map(|&side| triangle_of(side)).collect();
    split.sort_unstable();
    split.dedup();
    for triangle in split {
        let mut pieces = vec![mesh.triangles[triangle]];
        (0..3).filter_map(|k| chains.get(&(3 * triangle as u32 + k))).for_each(|chain| fan(&mut pieces, chain));
        mesh.triangles[triangle] = pieces[0];
        mesh.triangles.extend(&pieces[1..]);
    }
    junctions
}

/// Replaces the piece that has the chain's ends as a side by a fan from its third corner.
fn fan(pieces: &mut Vec<[u32; 3]>, chain: &[u32]) {
    let side = [chain[0], chain[chain.len() - 1]];
    let apex = |piece: &[u32; 3]| (0..3).find(|&k| [piece[k], piece[(k + 1) % 3]] == side).map(|k| piece[(k + 2) % 3]);
    if let Some((index, apex)) = pieces.iter().enumerate().find_map(|(index, piece)| Some((index, apex(piece)?))) {
        pieces.swap_remove(index);
        pieces.extend(chain.windows(2).map(|pair| [pair[0], pair[1], apex]));
    }
}
