//! Inner walls, and lumps that are joined but face opposite ways.
//!
//! Winding numbers cannot judge these: a single wall leaves its edges unbalanced, and a lump that is inside out counts
//! against its neighbour. So the [cells](super::cells) are judged instead. Every enclosed one is material unless the
//! file shows it to be a void. Facets with material on one side only are the surface, and the others are walls.

use super::cells::Cells;
use super::facet::Surface;
use super::stacks::layers;
use crate::edges::{Edges, triangle_of};
use crate::measure::{corners, vector_area};

/// Which components are judged.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    /// Those with an odd number of facets at a branching edge, which no turning of facets can mend.
    Odd,
    /// Those with any edge unbalanced.
    Unbalanced,
    /// Those too that are balanced, but show both fronts and backs to the outside.
    All,
}

#[derive(Default)]
pub(super) struct Changes {
    pub(super) walls: usize,
    pub(super) repeated: usize,
    pub(super) turned: usize,
    /// Whether any facet was removed or turned, counted or not.
    pub(super) any: bool,
}

#[derive(Clone, Copy, Default)]
struct Faults {
    branches: bool,
    is_odd: bool,
    is_unbalanced: bool,
}

/// What the facets around a cell say of it, by area.
#[derive(Clone, Copy, Default)]
struct Evidence {
    /// Facets that have it in front, as the wall of a void does.
    empty: f64,
    /// Facets that have it behind, or that part it from the outside.
    filled: f64,
    two_sided: f64,
}

impl Evidence {
    fn shows_void(&self) -> bool {
        self.filled == 0.0 && self.empty > self.two_sided
    }
}

/// Leaves of each component in scope the boundary of its material, all facing one way, and whatever encloses nothing.
pub(super) fn remove(surface: &mut Surface, edges: &Edges, scope: Scope, reach: f64) -> Changes {
    let is_suspect = |sides: &[u32]| sides.len() > 2 && (scope != Scope::Odd || sides.len() % 2 == 1);
    if !edges.iter().any(is_suspect) {
        return Changes::default();
    }
    let layers = layers(&surface.mesh, edges, reach);
    let is_first = |triangle: usize| layers.as_ref().is_none_or(|layers| layers[triangle].depth == 0);
    let cells = Cells::of(&surface.mesh, edges, is_first, reach);
    let faults = faults(edges, &cells, is_first);
    let (mut changes, mut evidence) = (Changes::default(), vec![Evidence::default(); cells.count()]);
    let (mut dropped, mut is_placed) = (vec![false; surface.tags.len()], vec![false; surface.tags.len()]);
    for (index, triangles) in cells.components.members.iter().enumerate() {
        if !faults[index].branches || faults[index].is_unbalanced && cells.is_doubtful[index] {
            continue;
        }
        let outside = cells.outside(triangles);
        let is_judged = match scope {
            Scope::Odd => faults[index].is_odd,
            Scope::Unbalanced => faults[index].is_unbalanced,
            Scope::All => faults[index].is_unbalanced || faces_both_ways(&cells, triangles, outside, reach),
        };
        if !is_judged {
            continue;
        }
        let front = gather_evidence(surface, &cells, triangles, outside, &mut evidence);
        let is_empty = |cell: usize| cell == outside || evidence[cell].shows_void();
        for &triangle in triangles.iter().filter(|&&triangle| !cells.is_loose(triangle)) {
            let (empty, triangle) = (cells.beside(triangle).map(is_empty), triangle as usize);
            if empty[0] == empty[1] {
                dropped[triangle] = true;
                changes.walls += 1;
            } else if !empty[front] {
                surface.turn(triangle);
                changes.turned += usize::from(!surface.tags[triangle].two_sided);
                changes.any = true;
            }
            is_placed[triangle] = true;
        }
    }
    let is_needless_copy = |triangle: usize| {
        !is_first(triangle) && layers.as_ref().is_some_and(|layers| is_placed[layers[triangle].first as usize])
    };
    let removed = surface.retain(|triangle, _| !dropped[triangle] && !is_needless_copy(triangle));
    Changes { repeated: removed - changes.walls, any: changes.any || removed > 0, ..changes }
}

/// What is wrong with each component, counting every copy of its facets.
fn faults(edges: &Edges, cells: &Cells, is_first: impl Fn(usize) -> bool) -> Vec<Faults> {
    let mut faults = vec![Faults::default(); cells.components.members.len()];
    for sides in edges.iter() {
        if let Some(triangle) = sides.iter().map(|&side| triangle_of(side)).find(|&triangle| is_first(triangle)) {
            let faults = &mut faults[cells.components.of(triangle)];
            faults.branches |= sides.len() > 2;
            faults.is_odd |= sides.len() > 2 && sides.len() % 2 == 1;
            faults.is_unbalanced |= edges.excess(sides) != 0;
        }
    }
    faults
}

/// Whether the outside sees both fronts and backs of a balanced component. Where shells cross it means nothing, and
/// winding numbers settle it.
fn faces_both_ways(cells: &Cells, triangles: &[u32], outside: usize, reach: f64) -> bool {
    let shows = |face: usize| triangles.iter().any(|&triangle| cells.beside(triangle)[face] == outside);
    shows(0) && shows(1) && cells.are_apart(triangles, outside, reach)
}

/// Returns which face of the triangles the outside mostly sees: 0, or 1 if the component is a void or inside out.
fn gather_evidence(
    surface: &Surface,
    cells: &Cells,
    triangles: &[u32],
    outside: usize,
    evidence: &mut [Evidence],
) -> usize {
    let facets = triangles.iter().filter(|&&triangle| !cells.is_loose(triangle)).map(|&triangle| {
        let area = vector_area(corners(&surface.mesh, triangle)).length();
        (cells.beside(triangle), area, surface.tags[triangle as usize].two_sided)
    });
    let shown = |face: usize| -> f64 {
        facets.clone().filter(|&(beside, _, two_sided)| beside[face] == outside && !two_sided).map(|row| row.1).sum()
    };
    let front = usize::from(shown(1) > shown(0));
    for (beside, area, two_sided) in facets.clone() {
        for (face, cell) in beside.into_iter().enumerate() {
            *if two_sided {
                &mut evidence[cell].two_sided
            } else if face == front && beside[1 - face] != outside {
                &mut evidence[cell].empty
            } else {
                &mut evidence[cell].filled
            } += area;
        }
    }
    front
}
