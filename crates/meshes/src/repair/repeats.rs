//! Facets that are listed more than once, facing the same way.
//!
//! Two closed shells may rightly share a facet, so copies go only where the surface is no worse without them.

use diedro_kernel::Sets;
use rustc_hash::FxHashMap;

use super::facet::Surface;
use super::shares::{Share, sum_shares};
use super::stacks::{Layer, layers};
use crate::edges::{Edges, triangle_of};

/// Removes patches of needless copies, and returns the number of facets removed.
pub(super) fn remove(surface: &mut Surface, edges: &Edges, reach: f64) -> usize {
    let Some(copies) = layers(&surface.mesh, edges, reach) else { return 0 };
    let mut patches = patches(edges, &copies);
    let (mut shares, mut tallies) = (Vec::new(), Vec::new());
    for (edge, sides) in edges.iter().enumerate() {
        tallies.push((sides.len() as i64, edges.excess(sides)));
        for &side in sides.iter().filter(|&&side| copies[triangle_of(side)].depth > 0) {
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
        let patch = shares[0].patch;
        // One that would only leave holes is half of a shared face, flipped.
        let rim = || shares.iter().filter(|share| share.sides % 2 == 1);
        let opens = rim().next().is_some() && rim().all(|share| tallies[share.edge].0 % 2 == 0);
        if gain >= 0 && (!opens || copies[patch].copies[0] > 2) {
            dropped[patch] = true;
            shares.iter().for_each(|share| tallies[share.edge] = without(share, tallies[share.edge]));
        }
    }
    surface.retain(|triangle, _| !dropped[patches.find(triangle)])
}

/// How far an edge is from sound: a pair that only needs turning counts less than a third side.
fn disorder((sides, excess): (i64, i64)) -> i64 {
    if excess == 0 { 0 } else { (sides - 1).max(1) }
}

/// Joins neighbouring copies of the same layer.
fn patches(edges: &Edges, copies: &[Layer]) -> Sets {
    let mut patches = Sets::new(copies.len());
    for sides in edges.iter() {
        let mut first = FxHashMap::default();
        for triangle in sides.iter().map(|&side| triangle_of(side)).filter(|&triangle| copies[triangle].depth > 0) {
            patches.join(triangle, *first.entry(copies[triangle].depth).or_insert(triangle));
        }
    }
    patches
}
