//! Mending a mesh until every edge is used equally often in both directions, and every shell faces outwards.
//!
//! What is left then (shared edges and faces, overlaps and self-intersection) is a matter of winding
//! numbers, which the booleans resolve. Each step runs only if the mesh is still in need of it.

mod cracks;
mod edges;
mod holes;
mod orientation;
mod repeats;
mod shells;

use diedro_codecs::{Problem, counted};
use diedro_kernel::{Bounds, Progress, TriangleMesh};

use self::edges::Edges;
use crate::tolerance::CRACKS;
use crate::weld::{drop_collapsed, weld};

/// What was done to a mesh.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Repairs {
    duplicate_vertices: usize,
    zero_area: usize,
    repeated: usize,
    junctions: usize,
    flipped: usize,
    holes: usize,
    inside_out: usize,
    shared_edges: usize,
    pub(crate) overlaps: bool,
    /// The furthest that a repair moved the surface.
    pub(crate) widest_gap: f64,
}

pub(crate) fn repair(
    mesh: &mut TriangleMesh,
    unshared: bool,
    precision: f64,
    fill_holes: bool,
    progress: &Progress,
) -> Result<Repairs, Problem> {
    let mut repairs = Repairs::default();
    progress.expect(3);
    let step = || {
        progress.advance(1);
        if progress.is_cancelled() { Err(Problem::cancelled()) } else { Ok(()) }
    };
    // A closed mesh that lists a point twice means to touch itself there.
    let as_listed = (!unshared).then(|| mesh.triangles.clone());
    let listed_points = mesh.points.len();
    let merged = weld(mesh);
    let sound_as_listed = merged > 0 && as_listed.is_some_and(|listed| Edges::new(&listed, listed_points).are_simple());
    repairs.duplicate_vertices = if unshared || sound_as_listed { 0 } else { merged };
    repairs.zero_area = drop_collapsed(&mut mesh.triangles);
    step()?;

    let mut edges = Edges::of(mesh);
    if !sound_as_listed && !edges.are_simple() {
        edges = close(mesh, edges, precision, fill_holes, &mut repairs)?;
        repairs.shared_edges = edges.iter().filter(|sides| sides.len() > 2).count();
    }
    step()?;
    repairs.inside_out = shells::turn_outwards(mesh, &edges);
    step()?;
    Ok(repairs)
}

/// Balances the edges, by the gentlest means first.
fn close(
    mesh: &mut TriangleMesh,
    mut edges: Edges,
    precision: f64,
    fill: bool,
    repairs: &mut Repairs,
) -> Result<Edges, Problem> {
    let size = Bounds::of(mesh.points.iter().copied()).map_or(0.0, |bounds| bounds.size().length());
    let mut apply = |mesh: &mut TriangleMesh, step: &mut dyn FnMut(&mut TriangleMesh, &Edges) -> usize| {
        let changes = step(mesh, &edges);
        if changes > 0 {
            repairs.zero_area += drop_collapsed(&mut mesh.triangles);
            edges = Edges::of(mesh);
        }
        changes
    };
    repairs.repeated += apply(mesh, &mut repeats::remove);
    for reach in CRACKS.map(|width| (width.roundings * precision).max(width.of_size * size)) {
        let gap = &mut repairs.widest_gap;
        let mended = [
            apply(mesh, &mut |mesh, edges| cracks::merge_near_vertices(mesh, edges, reach, gap)),
            apply(mesh, &mut |mesh, edges| cracks::split_at_junctions(mesh, edges, reach, gap)),
        ];
        repairs.duplicate_vertices += mended[0];
        repairs.junctions += mended[1];
        if mended != [0, 0] {
            repairs.repeated += apply(mesh, &mut repeats::remove);
        }
    }
    repairs.flipped = apply(mesh, &mut orientation::agree);
    let holes = holes::find(mesh, &edges);
    if holes.is_empty() {
        return Ok(edges);
    }
    if !fill {
        return Err(holes::refusal(mesh, &holes));
    }
    holes::fill(mesh, &holes);
    repairs.holes = holes.len();
    Ok(Edges::of(mesh))
}

impl Repairs {
    pub(crate) fn any(&self) -> bool {
        *self != Self::default()
    }

    /// One sentence that names each repair, if there was any.
    pub(crate) fn describe(&self) -> Option<String> {
        let counts = [
            ("merged", self.duplicate_vertices, "duplicate vertex"),
            ("removed", self.zero_area, "zero-area facet"),
            ("removed", self.repeated, "repeated facet"),
            ("closed", self.junctions, "T-junction"),
            ("turned", self.flipped, "flipped facet"),
            ("filled", self.holes, "hole"),
            ("turned", self.inside_out, "inside-out shell"),
            ("resolved", self.shared_edges, "shared edge"),
        ];
        let done = counts
            .iter()
            .filter(|row| row.1 > 0)
            .map(|&(verb, count, noun)| format!("{verb} {}", counted(count, noun)));
        let overlaps = self.overlaps.then(|| "resolved overlapping or self-intersecting surfaces".to_owned());
        let list: Vec<String> = done.chain(overlaps).collect();
        (!list.is_empty()).then(|| format!("repaired the mesh: {}", list.join(", ")))
    }
}
