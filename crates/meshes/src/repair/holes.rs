//! The holes of an open surface: finding them, saying where they are, and filling them.

use diedro_codecs::{Problem, ReadErrorKind, counted};
use diedro_kernel::{Bounds, TriangleMesh};
use rustc_hash::FxHashMap;

use super::edges::Edges;
use crate::polygon::split_polygon;

/// The rim of each hole, in the direction of the polygon that would fill it. No rim repeats a vertex.
pub(super) fn find(mesh: &TriangleMesh, edges: &Edges) -> Vec<Vec<u32>> {
    let mut missing = FxHashMap::<u32, Vec<u32>>::default();
    for sides in edges.iter() {
        let ([a, b], excess) = (edges.ends(sides[0]), edges.excess(sides));
        let (from, to) = if excess > 0 { (a.max(b), a.min(b)) } else { (a.min(b), a.max(b)) };
        (0..excess.abs()).for_each(|_| missing.entry(from).or_default().push(to));
    }
    // As many missing sides leave each vertex as reach it, so a walk along them always comes round.
    let (mut holes, mut path, mut place) = (Vec::new(), Vec::new(), FxHashMap::default());
    for start in 0..mesh.points.len() as u32 {
        let mut vertex = start;
        while let Some(next) = missing.get_mut(&vertex).and_then(Vec::pop) {
            place.insert(vertex, path.len());
            path.push(vertex);
            vertex = next;
            if let Some(&first) = place.get(&vertex) {
                let rim = path.split_off(first);
                rim.iter().for_each(|corner| _ = place.remove(corner));
                holes.push(rim);
            }
        }
    }
    holes
}

/// The error for a mesh whose holes are not to be filled. It places the largest three.
pub(super) fn refusal(mesh: &TriangleMesh, holes: &[Vec<u32>]) -> Problem {
    let around = |rim: &Vec<u32>| Bounds::of(rim.iter().map(|&corner| mesh.points[corner as usize]));
    let mut boxes: Vec<Bounds> = holes.iter().filter_map(around).collect();
    boxes.sort_by(|a, b| b.size().length().total_cmp(&a.size().length()));
    let place = |bounds: &Bounds| {
        let [x, y, z] = bounds.center().to_array().map(|coordinate| coordinate as f32);
        format!("({x}, {y}, {z})")
    };
    let places = boxes.iter().take(3).map(place).collect::<Vec<_>>().join(", ");
    let message = format!(
        "the surface is open: {} boundary edges form {}{} near {places}; --fill-holes closes {}",
        holes.iter().map(Vec::len).sum::<usize>(),
        counted(holes.len(), "hole"),
        if holes.len() > 3 { ", the largest" } else { "" },
        if holes.len() == 1 { "it" } else { "them" },
    );
    Problem::new(ReadErrorKind::Open, message)
}

/// Spans each rim. Where a missing face had a hole of its own, the two lids are opposed and cancel there.
pub(super) fn fill(mesh: &mut TriangleMesh, holes: &[Vec<u32>]) {
    for rim in holes {
        split_polygon(&mesh.points, rim, &mut mesh.triangles);
    }
}
