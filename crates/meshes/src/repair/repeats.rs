//! Facets that are listed more than once.
//!
//! Two closed shells may rightly share a facet, so copies go only where the surface is no worse without them.

use diedro_kernel::{Sets, TriangleMesh};
use rustc_hash::FxHashMap;

use super::edges::{Edges, Share, sum_shares, triangle_of};

/// Removes patches of needless copies, and returns the number of facets removed.
pub(super) fn remove(mesh: &mut TriangleMesh, edges: &Edges) -> usize {
    let copies = copies(mesh, edges);
    let count = copies.iter().filter(|copy| copy.layer > 0).count();
    if count == 0 {
        return 0;
    }
    let double_sided = 2 * count >= mesh.triangles.len();
    let mut patches = patches(edges, &copies);
    let (mut shares, mut tallies) = (Vec::new(), Vec::new());
    for (edge, sides) in edges.iter().enumerate() {
        tallies.push((sides.len() as i64, edges.excess(sides)));
        for &side in sides.iter().filter(|&&side| copies[triangle_of(side)].layer > 0) {
            shares.push(Share {
                patch: patches.find(triangle_of(side)),
                edge,
                sides: 1,
                excess: edges.direction(side),
            });
        }
    }
    let mut dropped = vec![false; copies.len()];
    for shares in sum_shares(shares).chunk_by(|a, b| a.patch == b.patch) {
        let without = |share: &Share, (sides, excess): (i64, i64)| (sides - share.sides, excess - share.excess);
        let gain: i64 = shares.iter().map(|s| disorder(tallies[s.edge]) - disorder(without(s, tallies[s.edge]))).sum();
        // A closed copy that faces the other way is a part that fills a void exactly, unless all is doubled.
        let patch = shares[0].patch;
        let needless = gain > 0 || gain == 0 && (double_sided || !copies[patch].opposed);
        // One that would only leave holes is half of a shared face, flipped.
        let rim = || shares.iter().filter(|share| share.sides % 2 == 1);
        let opens = rim().next().is_some() && rim().all(|share| tallies[share.edge].0 % 2 == 0);
        if needless && (!opens || copies[patch].stacked) {
            dropped[patch] = true;
            shares.iter().for_each(|share| tallies[share.edge] = without(share, tallies[share.edge]));
        }
    }
    let mut index = 0..;
    mesh.triangles.retain(|_| index.next().is_some_and(|triangle| !dropped[patches.find(triangle)]));
    copies.len() - mesh.triangles.len()
}

/// How far an edge is from sound: a pair that only needs turning counts less than a third side.
fn disorder((sides, excess): (i64, i64)) -> i64 {
    if excess == 0 { 0 } else { (sides - 1).max(1) }
}

#[derive(Clone, Copy, Default)]
struct Repeat {
    /// How many facets with the same corners come before it.
    layer: u32,
    /// Whether it faces the other way from the first of them.
    opposed: bool,
    /// Whether there are more than two of them.
    stacked: bool,
}

/// Facets with the same corners share an edge and the corner opposite it.
fn copies(mesh: &TriangleMesh, edges: &Edges) -> Vec<Repeat> {
    let mut copies = vec![Repeat::default(); mesh.triangles.len()];
    let apex = |side: u32| mesh.triangles[triangle_of(side)][(side as usize + 2) % 3];
    let mut sorted = Vec::new();
    for sides in edges.iter().filter(|sides| sides.len() > 1) {
        sides.clone_into(&mut sorted);
        sorted.sort_unstable_by_key(|&side| (apex(side), side));
        for same in sorted.chunk_by(|&a, &b| apex(a) == apex(b)).filter(|same| same.len() > 1) {
            for (&side, layer) in same.iter().zip(0..) {
                copies[triangle_of(side)] = Repeat {
                    layer,
                    opposed: edges.direction(side) != edges.direction(same[0]),
                    stacked: same.len() > 2,
                };
            }
        }
    }
    copies
}

/// Joins neighbouring copies of the same layer.
fn patches(edges: &Edges, copies: &[Repeat]) -> Sets {
    let mut patches = Sets::new(copies.len());
    for sides in edges.iter() {
        let mut first = FxHashMap::default();
        for triangle in sides.iter().map(|&side| triangle_of(side)).filter(|&triangle| copies[triangle].layer > 0) {
            let Repeat { layer, opposed, .. } = copies[triangle];
            patches.join(triangle, *first.entry((layer, opposed)).or_insert(triangle));
        }
    }
    patches
}
