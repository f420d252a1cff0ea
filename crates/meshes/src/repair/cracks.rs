//! Open edges that lie along each other: vertices that nearly meet, and vertices in the middle of an edge.
//!
//! Only the vertices of open edges are looked at, so a sound part of the mesh keeps its smallest features.

use diedro_kernel::bvh::{Box32, Bvh};
use diedro_kernel::{DVec3, TriangleMesh};
use rustc_hash::FxHashMap;

use super::edges::{Edges, triangle_of};
use crate::tolerance::JUNCTIONS_PER_VERTEX;

/// The vertices of open edges, and a hierarchy over them.
struct Rim {
    vertices: Vec<u32>,
    /// Relative to one of them, since the hierarchy works in single precision.
    points: Vec<DVec3>,
    origin: DVec3,
    hierarchy: Bvh,
}

impl Rim {
    fn of(mesh: &TriangleMesh, edges: &Edges) -> Option<Self> {
        let mut vertices: Vec<u32> = edges.open().flat_map(|sides| edges.ends(sides[0])).collect();
        vertices.sort_unstable();
        vertices.dedup();
        let origin = mesh.points[*vertices.first()? as usize];
        let points: Vec<_> = vertices.iter().map(|&vertex| mesh.points[vertex as usize] - origin).collect();
        let boxes: Vec<_> = points.iter().map(|&point| Box32::around(point, point)).collect();
        Some(Self { vertices, points, origin, hierarchy: Bvh::new(&boxes) })
    }
}

/// Merges each vertex of an open edge into an earlier one within `reach`. Returns how many were merged.
pub(super) fn merge_near_vertices(mesh: &mut TriangleMesh, edges: &Edges, reach: f64, widest: &mut f64) -> usize {
    let Some(rim) = Rim::of(mesh, edges) else { return 0 };
    let mut target: Vec<u32> = (0..mesh.points.len() as u32).collect();
    let mut merged = 0;
    for (&vertex, &point) in rim.vertices.iter().zip(&rim.points) {
        if target[vertex as usize] != vertex {
            continue;
        }
        rim.hierarchy.query(&Box32::of_segment(point, point, reach), |index| {
            let (other, gap) = (rim.vertices[index], rim.points[index].distance(point));
            if other > vertex && target[other as usize] == other && gap <= reach {
                target[other as usize] = vertex;
                *widest = widest.max(gap);
                merged += 1;
            }
        });
    }
    for corner in mesh.triangles.as_flattened_mut() {
        *corner = target[*corner as usize];
    }
    merged
}

/// Splits open edges at the vertices that lie on them. Returns the number of such places.
pub(super) fn split_at_junctions(mesh: &mut TriangleMesh, edges: &Edges, reach: f64, widest: &mut f64) -> usize {
    let Some(rim) = Rim::of(mesh, edges) else { return 0 };
    // For each side to split, the vertices along it with both ends.
    let mut chains = FxHashMap::<u32, Vec<u32>>::default();
    let mut junctions = 0;
    for sides in edges.open() {
        let [from, to] = edges.ends(sides[0]);
        let between = vertices_along(&rim, [from, to].map(|end| mesh.points[end as usize] - rim.origin), reach, widest);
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

fn vertices_along(rim: &Rim, [p, q]: [DVec3; 2], reach: f64, widest: &mut f64) -> Vec<u32> {
    let mut found = Vec::new();
    rim.hierarchy.along(p, q, reach, |index| {
        let point = rim.points[index];
        let part = (point - p).dot(q - p) / (q - p).length_squared();
        let gap = point.distance(p + (q - p) * part);
        if 0.0 < part && part < 1.0 && point != q && gap <= reach {
            *widest = widest.max(gap);
            found.push((part, rim.vertices[index]));
        }
    });
    found.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    found.into_iter().map(|(_, vertex)| vertex).collect()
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
