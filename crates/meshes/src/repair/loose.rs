//! Open pieces that are no part of the surface, so that their rims are no holes.
//!
//! These are walls that stand free in the material, and two-sided sheets of no thickness. An open piece that curls
//! around some space may instead be a shell with a hole, and stays unless something shows otherwise.

use diedro_kernel::Sets;

use super::cells::Cells;
use super::facet::Surface;
use super::probe::Enclosure;
use crate::edges::{Components, Edges, triangle_of};
use crate::measure::Measure;
use crate::tolerance::OPEN_SHEET;

/// How many facets were removed.
#[derive(Default)]
pub(super) struct Removed {
    pub(super) walls: usize,
    pub(super) sheets: usize,
}

/// Neighbouring facets must agree already. `reach` is as for [`Cells`], and a rim within `crack` of a facet is on it.
pub(super) fn remove(surface: &mut Surface, edges: &Edges, reach: f64, crack: f64) -> Removed {
    let mut removed = Removed::default();
    if edges.open().next().is_none() {
        return removed;
    }
    let is_loose = loose_facets(surface, edges, reach);
    let closed = (0..is_loose.len() as u32).filter(|&triangle| !is_loose[triangle as usize]);
    let material = Enclosure::new(&surface.mesh, closed.collect());
    let pieces = edges.components(|triangle| is_loose[triangle]);
    let mut dropped = vec![false; is_loose.len()];
    for (triangles, piece) in pieces.members.iter().zip(describe(surface, edges, &pieces, &is_loose)) {
        let is_on_surface = |&corner: &u32| material.touches(surface.mesh.points[corner as usize], crack);
        let may_be_wall = !piece.curls || piece.branches || piece.rim.iter().all(is_on_surface);
        let is_two_sided = triangles.iter().all(|&triangle| surface.tags[triangle as usize].two_sided);
        if may_be_wall && material.holds(triangles, crack) {
            removed.walls += triangles.len();
        } else if is_two_sided && (!piece.curls || piece.meets_one_sided) {
            removed.sheets += triangles.len();
        } else {
            continue;
        }
        triangles.iter().for_each(|&triangle| dropped[triangle as usize] = true);
    }
    surface.retain(|triangle, _| !dropped[triangle]);
    removed
}

/// The facets of unbalanced components that enclose nothing, or whose cells are in doubt.
fn loose_facets(surface: &Surface, edges: &Edges, reach: f64) -> Vec<bool> {
    let cells = Cells::of(&surface.mesh, edges, |_| true, reach);
    let mut is_open = vec![false; cells.components.members.len()];
    for sides in edges.iter().filter(|sides| edges.excess(sides) != 0) {
        is_open[cells.components.of(triangle_of(sides[0]))] = true;
    }
    let is_loose = |triangle: usize| {
        let component = cells.components.of(triangle);
        is_open[component] && (cells.is_doubtful[component] || cells.is_loose(triangle as u32))
    };
    (0..surface.tags.len()).map(is_loose).collect()
}

#[derive(Clone, Default)]
struct Piece {
    /// The ends of the edges where it stops.
    rim: Vec<u32>,
    /// Whether a part of it has much more area than its rim spans.
    curls: bool,
    /// Whether it has a branching edge, as walls do where they meet each other or the surface.
    branches: bool,
    /// Whether it shares an edge with a closed surface that the file lists once.
    meets_one_sided: bool,
}

fn describe(surface: &Surface, edges: &Edges, pieces: &Components, is_loose: &[bool]) -> Vec<Piece> {
    let mut described = vec![Piece::default(); pieces.members.len()];
    let mut patches = Sets::new(is_loose.len());
    for sides in edges.iter() {
        let triangles = || sides.iter().map(|&side| triangle_of(side));
        let mut loose = triangles().filter(|&triangle| is_loose[triangle]);
        let Some(first) = loose.next() else { continue };
        let piece = &mut described[pieces.of(first)];
        piece.branches |= sides.len() > 2;
        piece.meets_one_sided |= triangles().any(|other| !is_loose[other] && !surface.tags[other].two_sided);
        match loose.next() {
            None => piece.rim.extend(edges.ends(sides[0])),
            Some(second) if sides.len() == 2 => patches.join(first, second),
            Some(_) => {}
        }
    }
    for patch in Components::new(patches, (0..is_loose.len()).filter(|&triangle| is_loose[triangle])).members {
        let Measure { area, span, .. } = Measure::of(&surface.mesh, &patch);
        described[pieces.of(patch[0] as usize)].curls |= span.length() < OPEN_SHEET * area;
    }
    described
}
