//! Minkowski sums of solids.
//!
//! The sum of two convex shapes is the hull of the sums of their corners. Any other solid
//! is taken as the convex pieces of its surface, and a moved copy of it fills the inside.

use diedro_booleans::{BooleanError, Operation, combine};
use diedro_kernel::{Face, Progress, Solid};
use glam::{DAffine3, DVec3};
use rayon::prelude::*;

use crate::error::facets;
use crate::tolerance::CONVEX_SLACK;
use crate::{Result, hull};

/// Most sums of corners fall inside a hull, so this many count as one facet against the limit.
const SUMS_PER_FACET: usize = 4;

/// Every sum of a point of one solid and a point of the other.
pub fn minkowski(a: &Solid, b: &Solid, progress: &Progress) -> Result<Solid> {
    let [pieces_a, pieces_b] = [a, b].map(convex_pieces);
    let corners = |pieces: &[Vec<DVec3>]| pieces.iter().map(Vec::len).sum::<usize>();
    facets(corners(&pieces_a).div_ceil(SUMS_PER_FACET), corners(&pieces_b))?;
    let pairs: Vec<_> = pieces_a.iter().flat_map(|p| pieces_b.iter().map(move |q| (p, q))).collect();
    progress.expect(pairs.len() as u64);
    let sum = |(p, q): (&Vec<DVec3>, &Vec<DVec3>)| {
        if progress.is_cancelled() {
            return Err(BooleanError::Cancelled.into());
        }
        progress.advance(1);
        hull(&p.iter().flat_map(|&p| q.iter().map(move |&q| p + q)).collect::<Vec<_>>())
    };
    let mut parts: Vec<_> = pairs.into_par_iter().map(sum).collect::<Result<_>>()?;
    for (hollow, pieces, other) in [(a, &pieces_a, b), (b, &pieces_b, a)] {
        if pieces.len() > 1 {
            for anchor in anchors(other) {
                parts.push(hollow.clone().transformed(&DAffine3::from_translation(anchor))?);
            }
        }
    }
    Ok(if parts.len() <= 1 { parts.pop().unwrap_or_default() } else { combine(Operation::Union, parts, progress)? })
}

fn is_convex(solid: &Solid) -> bool {
    solid.shells().len() == 1 && solid.edges().all(|edge| edge.dihedral_angle() <= 180.0 + CONVEX_SLACK)
}

/// A point of each lump. The middle of a convex one keeps the moved copy clear of the result's surface.
fn anchors(solid: &Solid) -> Vec<DVec3> {
    if is_convex(solid) {
        return vec![solid.vertices().map(|vertex| vertex.point()).sum::<DVec3>() / solid.vertex_count() as f64];
    }
    solid.regions().filter_map(|region| region.outer().faces().find_map(|face| face.outer().points().next())).collect()
}

/// The corners of the solid if it is convex, and otherwise of each convex face or triangle.
fn convex_pieces(solid: &Solid) -> Vec<Vec<DVec3>> {
    if is_convex(solid) {
        return vec![solid.vertices().map(|vertex| vertex.point()).collect()];
    }
    let (mut pieces, mut triangles) = (Vec::new(), Vec::new());
    for face in solid.faces() {
        if is_convex_face(face) {
            pieces.push(face.outer().points().collect());
        } else {
            face.triangulate(&mut triangles);
            pieces.extend(triangles.drain(..).map(|t| t.map(|half| solid.half_edge(half).origin().point()).to_vec()));
        }
    }
    pieces
}

fn is_convex_face(face: Face<'_>) -> bool {
    face.rings().next().is_none()
        && face.half_edges().all(|half| {
            let [a, b, c] = [half.prev(), half, half.next()].map(|half| half.origin().point());
            (b - a).cross(c - b).dot(face.normal()) > 0.0
        })
}
