//! Turning flipped facets to agree with their neighbours.

use diedro_kernel::TriangleMesh;

use super::facet::Surface;
use super::shares::{Share, sum_shares};
use crate::edges::{Edges, triangle_of};

const NONE: u32 = u32::MAX;

/// Turns the smaller part of each patch, then whole patches where that balances the edges between them.
/// Returns the facets turned.
pub(super) fn agree(mesh: &mut TriangleMesh, edges: &Edges) -> Vec<usize> {
    if edges.iter().all(|sides| edges.excess(sides) == 0) {
        return Vec::new();
    }
    let (patch_of, mut turned) = orient_patches(mesh, edges, |_| true);
    let whole = patches_to_turn(edges, &patch_of, &turned);
    for ((triangle, turned), patch) in mesh.triangles.iter_mut().zip(&mut turned).zip(patch_of) {
        *turned ^= whole[patch as usize];
        if *turned {
            triangle.swap(1, 2);
        }
    }
    (0..turned.len()).filter(|&triangle| turned[triangle]).collect()
}

/// Turns two-sided facets to agree with their like in each patch. Returns whether any was turned.
pub(super) fn agree_two_sided(surface: &mut Surface, edges: &Edges) -> bool {
    let (_, turned) = orient_patches(&surface.mesh, edges, |triangle| surface.tags[triangle].two_sided);
    (0..turned.len()).filter(|&triangle| turned[triangle]).for_each(|triangle| surface.turn(triangle));
    turned.contains(&true)
}

/// Floods the chosen facets across the edges with two sides. Gives each facet's patch, and whether it must turn.
fn orient_patches(mesh: &TriangleMesh, edges: &Edges, chosen: impl Fn(usize) -> bool) -> (Vec<u32>, Vec<bool>) {
    let count = mesh.triangles.len();
    let mut mates = vec![NONE; 3 * count];
    for sides in edges.iter() {
        if let [a, b] = *sides
            && chosen(triangle_of(a))
            && chosen(triangle_of(b))
        {
            (mates[a as usize], mates[b as usize]) = (b, a);
        }
    }
    let (mut patch_of, mut turned, mut members) = (vec![NONE; count], vec![false; count], Vec::new());
    for seed in 0..count {
        if patch_of[seed] != NONE {
            continue;
        }
        patch_of[seed] = seed as u32;
        members.clear();
        members.push(seed);
        let (mut done, mut kept_area) = (0, 0.0);
        while let Some(&triangle) = members.get(done) {
            done += 1;
            let [a, b, c] = mesh.triangles[triangle].map(|corner| mesh.points[corner as usize]);
            kept_area += (b - a).cross(c - a).length() * if turned[triangle] { -1.0 } else { 1.0 };
            for (side, &mate) in (3 * triangle as u32..).zip(&mates[3 * triangle..][..3]) {
                if mate != NONE && patch_of[triangle_of(mate)] == NONE {
                    patch_of[triangle_of(mate)] = seed as u32;
                    turned[triangle_of(mate)] = turned[triangle] ^ (edges.direction(side) == edges.direction(mate));
                    members.push(triangle_of(mate));
                }
            }
        }
        members.iter().for_each(|&triangle| turned[triangle] ^= kept_area < 0.0);
    }
    (patch_of, turned)
}

/// Patches meet at edges with more than two sides.
/// Turns each one that lessens the excess there, the most helpful first.
fn patches_to_turn(edges: &Edges, patch_of: &[u32], turned: &[bool]) -> Vec<bool> {
    let (mut shares, mut excess) = (Vec::new(), Vec::new());
    for (edge, sides) in edges.iter().filter(|sides| sides.len() > 2).enumerate() {
        let direction =
            |side: u32| if turned[triangle_of(side)] { -edges.direction(side) } else { edges.direction(side) };
        excess.push(sides.iter().map(|&side| direction(side)).sum::<i64>());
        let patch = |side: u32| patch_of[triangle_of(side)] as usize;
        shares.extend(sides.iter().map(|&side| Share { patch: patch(side), edge, sides: 1, excess: direction(side) }));
    }
    let gain = |shares: &[Share], excess: &[i64]| -> i64 {
        shares.iter().map(|share| excess[share.edge].abs() - (excess[share.edge] - 2 * share.excess).abs()).sum()
    };
    let shares = sum_shares(shares);
    let mut patches: Vec<&[Share]> = shares.chunk_by(|a, b| a.patch == b.patch).collect();
    patches.sort_by_cached_key(|shares| -gain(shares, &excess));
    let mut whole = vec![false; patch_of.len()];
    for shares in patches {
        if gain(shares, &excess) > 0 {
            whole[shares[0].patch] = true;
            shares.iter().for_each(|share| excess[share.edge] -= 2 * share.excess);
        }
    }
    whole
}
