//! Facets that are listed facing both ways.
//!
//! Such a pair adds nothing to a winding number. That is right for the face between two lumps, and wrong for a model
//! that lists its surface twice so that it shows from both sides. So a pair goes only if it bounds no material of its
//! own. Otherwise one of the two stays, and later steps find which way it should face.

use std::cell::LazyCell;

use super::facet::Surface;
use super::probe::Enclosure;
use super::stacks::{Layer, layers};
use crate::edges::{Edges, triangle_of};
use crate::measure::is_flat;

/// How many facets were removed.
#[derive(Default)]
pub(super) struct Removed {
    /// Those whose twin stays.
    pub(super) repeated: usize,
    /// Those that went with their twin.
    pub(super) back_to_back: usize,
}

/// Leaves no stack with copies that face opposite ways.
pub(super) fn reduce(surface: &mut Surface, edges: &Edges, reach: f64) -> Removed {
    let Some(layers) = layers(&surface.mesh, edges, reach) else { return Removed::default() };
    let mut kept: Vec<bool> = layers.iter().map(outlasts_cancelling).collect();
    let is_front = |triangle: usize| layers[triangle].depth == 0 && is_even(&layers[triangle]);
    let sheets = edges.components(is_front);
    // Whether the rest of the surface is open along each sheet, and so needs it.
    let mut is_needed = vec![false; sheets.members.len()];
    for sides in edges.iter() {
        let triangles = sides.iter().map(|&side| triangle_of(side));
        if triangles.clone().filter(|&triangle| kept[triangle]).count() % 2 == 1 {
            triangles.filter(|&triangle| is_front(triangle)).for_each(|front| is_needed[sheets.of(front)] = true);
        }
    }
    let material = LazyCell::new(|| Enclosure::new(&surface.mesh, closed_part(edges, &kept)));
    let (stay, go): (Vec<_>, Vec<_>) = sheets.members.iter().zip(is_needed).partition(|&(sheet, is_needed)| {
        is_needed || !is_flat(&surface.mesh, sheet, reach) && !material.holds(sheet, reach)
    });
    drop(material);
    for &triangle in stay.into_iter().flat_map(|(sheet, _)| sheet) {
        (kept[triangle as usize], surface.tags[triangle as usize].two_sided) = (true, true);
    }
    let removed = surface.retain(|triangle, _| kept[triangle]);
    let back_to_back = removed.min(go.iter().map(|(sheet, _)| 2 * sheet.len()).sum());
    Removed { repeated: removed - back_to_back, back_to_back }
}

/// Whether as many copies face one way as the other.
fn is_even(layer: &Layer) -> bool {
    layer.copies[0] == layer.copies[1]
}

/// Whether a copy is among those left when opposed ones have cancelled in pairs.
fn outlasts_cancelling(layer: &Layer) -> bool {
    layer.rank >= layer.copies[usize::from(!layer.opposed)]
}

/// The kept triangles whose components are balanced, and so have winding numbers.
fn closed_part(edges: &Edges, kept: &[bool]) -> Vec<u32> {
    let mut components = edges.components(|triangle| kept[triangle]);
    for sides in edges.iter() {
        let mut sides = sides.iter().copied().filter(|&side| kept[triangle_of(side)]);
        if sides.clone().map(|side| edges.direction(side)).sum::<i64>() != 0
            && let Some(open) = sides.next().map(|side| components.of(triangle_of(side)))
        {
            components.members[open].clear();
        }
    }
    components.members.concat()
}
