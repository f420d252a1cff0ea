//! The holes of an open surface: finding them, saying where they are, and filling them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use diedro_codecs::{Problem, ReadErrorKind, counted};
use diedro_kernel::{Bounds, TriangleMesh};
use rustc_hash::FxHashMap;

use super::facet::Surface;
use crate::edges::{Edges, triangle_of};
use crate::polygon::split_polygon;
use crate::tolerance::SEARCH_PER_EDGE;

/// The vertices around a hole, in the direction of the polygon that would fill it.
pub(super) type Rim = Vec<u32>;

/// The holes whose lids balance every edge. No rim repeats a vertex.
pub(super) fn find(mesh: &TriangleMesh, edges: &Edges) -> Vec<Rim> {
    // As many missing sides leave each vertex as reach it, so every walk comes round.
    walk(mesh, edges, edges.iter()).0
}

/// The holes that free edges show. With inner walls these are the true ones, since the edges of a wall are unbalanced
/// too. Where a hole borders a wall its edges are not free, and the rim takes the shortest way along the surface.
pub(super) fn find_free(mesh: &TriangleMesh, edges: &Edges) -> Vec<Rim> {
    let free = || edges.iter().filter(|sides| sides.len() == 1);
    let (mut rims, chains) = walk(mesh, edges, free());
    let mut neighbors = vec![Vec::new(); mesh.points.len()];
    let mut is_at_rim = vec![false; mesh.triangles.len()];
    free().for_each(|sides| is_at_rim[triangle_of(sides[0])] = true);
    // A way round a facet that is at the rim would give a lid that lies on that facet.
    let ways = edges.iter().filter(|sides| sides.iter().all(|&side| !is_at_rim[triangle_of(side)]));
    for [a, b] in ways.map(|sides| edges.ends(sides[0])) {
        neighbors[a as usize].push(b);
        neighbors[b as usize].push(a);
    }
    rims.extend(chains.into_iter().filter_map(|chain| close_chain(mesh, &neighbors, chain)));
    rims
}

/// Follows the sides that these edges lack. Gives the loops that they make, and the chains that end.
fn walk<'a>(mesh: &TriangleMesh, edges: &Edges, chosen: impl Iterator<Item = &'a [u32]>) -> (Vec<Rim>, Vec<Vec<u32>>) {
    let (mut missing, mut surplus) = (FxHashMap::<u32, Vec<u32>>::default(), vec![0; mesh.points.len()]);
    for sides in chosen {
        let ([a, b], excess) = (edges.ends(sides[0]), edges.excess(sides));
        let (from, to) = if excess > 0 { (a.max(b), a.min(b)) } else { (a.min(b), a.max(b)) };
        (0..excess.abs()).for_each(|_| missing.entry(from).or_default().push(to));
        surplus[from as usize] += excess.abs();
        surplus[to as usize] -= excess.abs();
    }
    let chain_starts = (0..).zip(surplus).flat_map(|(vertex, surplus)| (0..surplus).map(move |_| vertex));
    let (mut loops, mut chains, mut path, mut place) = (Vec::new(), Vec::new(), Vec::new(), FxHashMap::default());
    for mut vertex in chain_starts.chain(0..mesh.points.len() as u32) {
        while let Some(next) = missing.get_mut(&vertex).and_then(Vec::pop) {
            place.insert(vertex, path.len());
            path.push(vertex);
            vertex = next;
            if let Some(&first) = place.get(&vertex) {
                let rim = path.split_off(first);
                rim.iter().for_each(|corner| _ = place.remove(corner));
                loops.push(rim);
            }
        }
        if !path.is_empty() {
            path.iter().for_each(|corner| _ = place.remove(corner));
            chains.push(path.drain(..).chain([vertex]).collect());
        }
    }
    (loops, chains)
}

/// Adds the shortest way from a chain's end back to its start, by Dijkstra's search. `None` if there is none nearby.
fn close_chain(mesh: &TriangleMesh, neighbors: &[Vec<u32>], mut chain: Vec<u32>) -> Option<Rim> {
    let (start, end) = (chain[0], chain[chain.len() - 1]);
    // The way may not pass through the chain.
    let mut towards_start: FxHashMap<u32, u32> = chain[1..chain.len() - 1].iter().map(|&at| (at, at)).collect();
    // Distances are not negative, so their bits sort as they do.
    let mut queue = BinaryHeap::from([Reverse((0u64, start, start))]);
    while !towards_start.contains_key(&end) {
        let Reverse((distance, vertex, from)) =
            queue.pop().filter(|_| towards_start.len() + queue.len() < SEARCH_PER_EDGE * chain.len())?;
        if let Entry::Vacant(unvisited) = towards_start.entry(vertex) {
            unvisited.insert(from);
            let step = |next: u32| mesh.points[vertex as usize].distance(mesh.points[next as usize]);
            let onwards = |&next: &u32| Reverse(((f64::from_bits(distance) + step(next)).to_bits(), next, vertex));
            queue.extend(neighbors[vertex as usize].iter().map(onwards));
        }
    }
    let way_back = std::iter::successors(Some(towards_start[&end]), |vertex| Some(towards_start[vertex]));
    chain.extend(way_back.take_while(|&vertex| vertex != start));
    Some(chain)
}

/// The error for a mesh whose holes are not to be filled. It places the largest three.
pub(super) fn refusal(mesh: &TriangleMesh, holes: &[Rim]) -> Problem {
    let around = |rim: &Rim| Bounds::of(rim.iter().map(|&corner| mesh.points[corner as usize]));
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
/// A lid is tagged as a facet at its rim is.
pub(super) fn fill(surface: &mut Surface, edges: &Edges, holes: &[Rim]) {
    let mut beside = vec![0; surface.mesh.points.len()];
    for sides in edges.iter().filter(|sides| edges.excess(sides) != 0) {
        edges.ends(sides[0]).into_iter().for_each(|end| beside[end as usize] = triangle_of(sides[0]));
    }
    for rim in holes {
        split_polygon(&surface.mesh.points, rim, &mut surface.mesh.triangles);
        surface.tags.resize(surface.mesh.triangles.len(), surface.tags[beside[rim[0] as usize]]);
    }
}
