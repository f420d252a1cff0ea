//! Mending a mesh until every edge is used equally often in both directions, and every shell faces the right way.
//!
//! What is left then (shared edges, overlaps and self-intersection) is a matter of winding numbers, which the
//! booleans resolve. Each step runs only if the mesh is still in need of it.

mod cells;
mod contact;
mod cracks;
mod facet;
mod holes;
mod loose;
mod orientation;
mod probe;
mod repeats;
mod report;
mod shares;
mod shells;
mod stacks;
mod two_sided;
mod walls;

use diedro_codecs::Problem;
use diedro_kernel::{Bounds, Progress};

pub(crate) use self::contact::only_touched;
pub(crate) use self::facet::{Facet, Surface};
use self::holes::Rim;
use self::report::Repairs;
use self::walls::Scope;
use crate::edges::Edges;
use crate::tolerance::CRACKS;
use crate::weld::weld;

/// What the file and the user say about how to take a mesh.
#[derive(Clone, Copy)]
pub(crate) struct Rules {
    /// Each facet has its own corners, so merging them is no repair.
    pub(crate) unshared: bool,
    /// Shells that face inwards are meant to.
    pub(crate) positive_fill: bool,
    pub(crate) fill_holes: bool,
    /// The furthest that the file's rounding may have moved a point.
    pub(crate) precision: f64,
}

pub(crate) fn repair(surface: &mut Surface, rules: Rules, progress: &Progress) -> Result<Repairs, Problem> {
    progress.expect(3);
    let step = || {
        progress.advance(1);
        if progress.is_cancelled() { Err(Problem::cancelled()) } else { Ok(()) }
    };
    let mut mender = Mender::welding(surface, rules);
    step()?;
    if !mender.edges.are_simple() {
        mender.close()?;
    }
    step()?;
    let Mender { surface, edges, mut repairs, reach, .. } = mender;
    let shells = shells::turn_outwards(surface, &edges, rules, reach);
    (repairs.inside_out, repairs.negative) = (shells.turned, shells.negative);
    repairs.repeated += shells.repeated;
    repairs.overlaps = shells.any_flat;
    step()?;
    Ok(repairs)
}

/// Runs the steps, counts what they do, and keeps the edges in step with the surface.
struct Mender<'a> {
    surface: &'a mut Surface,
    edges: Edges,
    repairs: Repairs,
    rules: Rules,
    /// Things this close differ only by rounding.
    reach: f64,
    /// The widest crack that is closed.
    crack: f64,
}

impl<'a> Mender<'a> {
    fn welding(surface: &'a mut Surface, rules: Rules) -> Self {
        let as_listed = (!rules.unshared).then(|| surface.mesh.triangles.clone());
        let listed_points = surface.mesh.points.len();
        let merged = weld(&mut surface.mesh);
        let collapsed = surface.drop_collapsed();
        let mut repairs = Repairs::default();
        // A closed mesh that lists a point twice means to touch itself there.
        if !(merged > 0 && as_listed.is_some_and(|listed| Edges::new(&listed, listed_points).are_simple())) {
            (repairs.duplicate_vertices, repairs.zero_area) = (if rules.unshared { 0 } else { merged }, collapsed);
        }
        let size = Bounds::of(surface.mesh.points.iter().copied()).map_or(0.0, |bounds| bounds.size().length());
        let [reach, crack] = CRACKS.map(|width| (width.roundings * rules.precision).max(width.of_size * size));
        Self { edges: Edges::of(&surface.mesh), surface, repairs, rules, reach, crack }
    }

    /// Balances the edges, by the gentlest means first.
    fn close(&mut self) -> Result<(), Problem> {
        self.remove_copies();
        self.close_cracks();
        self.sort_out();
        if self.edges.open().any(|sides| sides.len() > 1)
            && self.fill(holes::find_free(&self.surface.mesh, &self.edges))?
        {
            self.remove_copies();
            self.sort_out();
        }
        if self.fill(holes::find(&self.surface.mesh, &self.edges))? {
            self.remove_walls(self.widest_scope());
        }
        Ok(())
    }

    fn remove_copies(&mut self) {
        if self.reduce_two_sided() {
            // Copies that are divided differently show as copies only when the facets of each agree.
            let turned = orientation::agree_two_sided(self.surface, &self.edges);
            self.refresh(turned);
            self.reduce_two_sided();
        }
        let repeated = repeats::remove(self.surface, &self.edges, self.reach);
        self.repairs.repeated += repeated;
        self.refresh(repeated > 0);
    }

    /// Returns whether a facet lost its twin.
    fn reduce_two_sided(&mut self) -> bool {
        let removed = two_sided::reduce(self.surface, &self.edges, self.reach);
        self.repairs.repeated += removed.repeated;
        self.repairs.back_to_back += removed.back_to_back;
        self.refresh(removed.repeated + removed.back_to_back > 0);
        removed.repeated > 0
    }

    /// Narrow cracks first, so that a vertex joins its own twin and not a near neighbour.
    fn close_cracks(&mut self) {
        let mut drift = vec![0.0; self.surface.mesh.points.len()];
        for width in [self.reach, self.crack] {
            // With no free edge there is no crack, and the odd edges are those of walls.
            if !self.edges.open().any(|sides| sides.len() == 1) {
                return;
            }
            let merged = cracks::merge_near_vertices(self.surface, &self.edges, width, &mut drift);
            self.after_cracks(merged);
            let split = cracks::split_at_junctions(self.surface, &self.edges, width);
            self.after_cracks(split);
            self.repairs.duplicate_vertices += merged.count;
            self.repairs.junctions += split.count;
            if merged.count + split.count > 0 {
                self.remove_copies();
            }
        }
    }

    fn after_cracks(&mut self, closed: cracks::Closed) {
        if closed.count > 0 {
            self.repairs.widest_gap = self.repairs.widest_gap.max(closed.widest);
            self.repairs.zero_area += self.surface.drop_collapsed();
            self.refresh(true);
        }
    }

    /// Tells the surface from what is inside it, and makes its facets agree.
    /// Walls go before facets are turned, since the way that the file has them face tells voids from material.
    fn sort_out(&mut self) {
        self.remove_walls(Scope::Odd);
        let turned = orientation::agree(&mut self.surface.mesh, &self.edges);
        self.repairs.flipped += turned.iter().filter(|&&triangle| !self.surface.tags[triangle].two_sided).count();
        self.refresh(!turned.is_empty());
        self.remove_walls(self.widest_scope());
        let removed = loose::remove(self.surface, &self.edges, self.reach, self.crack);
        self.repairs.walls += removed.walls;
        self.repairs.back_to_back += removed.sheets;
        self.refresh(removed.walls + removed.sheets > 0);
    }

    fn widest_scope(&self) -> Scope {
        if self.rules.positive_fill { Scope::Unbalanced } else { Scope::All }
    }

    fn remove_walls(&mut self, scope: Scope) {
        let changes = walls::remove(self.surface, &self.edges, scope, self.reach);
        self.repairs.walls += changes.walls;
        self.repairs.repeated += changes.repeated;
        self.repairs.flipped += changes.turned;
        self.refresh(changes.any);
    }

    /// Returns whether there were any holes.
    fn fill(&mut self, holes: Vec<Rim>) -> Result<bool, Problem> {
        if holes.is_empty() {
            return Ok(false);
        }
        if !self.rules.fill_holes {
            return Err(holes::refusal(&self.surface.mesh, &holes));
        }
        holes::fill(self.surface, &self.edges, &holes);
        self.repairs.holes += holes.len();
        self.refresh(true);
        Ok(true)
    }

    fn refresh(&mut self, changed: bool) {
        if changed {
            self.edges = Edges::of(&self.surface.mesh);
        }
    }
}
