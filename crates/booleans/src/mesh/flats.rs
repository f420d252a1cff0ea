//! Making a patch of the flat areas of a mesh.

use diedro_kernel::bvh::{Box32, spatial_order};
use diedro_kernel::parallel::{LIGHT_GRAIN, collect_runs, map_runs, tabulate};
use diedro_kernel::splice::NewFace;
use diedro_kernel::{DVec3, Plane, Progress, StyleId, TriangleMesh};

use super::areas::Areas;
use super::arrangement::Boundary;
use super::triangles::{NONE, Triangles};
use crate::BooleanError;
use crate::patch::Patch;
use crate::tolerance::Tolerance;

/// The triangles of a mesh, neighbours near each other, gathered into flat areas.
pub(super) struct Flats<'m> {
    triangles: Triangles<'m>,
    areas: Areas,
    /// Of each triangle.
    styles: Vec<StyleId>,
}

impl<'m> Flats<'m> {
    pub(super) fn new(
        mesh: &'m TriangleMesh,
        style_of: impl Fn(usize) -> StyleId + Sync,
        tolerance: Tolerance,
    ) -> Result<Self, BooleanError> {
        let order = triangle_order(mesh);
        let styles = tabulate(order.len(), |triangle| style_of(order[triangle]));
        let triangles = Triangles::new(mesh, &order, tolerance)?;
        drop(order);
        Ok(Self { areas: Areas::of(&triangles), triangles, styles })
    }

    /// Gathers the same triangles within another tolerance.
    pub(super) fn regrow(&mut self, tolerance: Tolerance) {
        self.triangles.tolerance = tolerance;
        self.areas = Areas::of(&self.triangles);
    }

    /// The parts of the triangles that bound the points which the mesh winds around.
    pub(super) fn boundary(&self, progress: &Progress) -> Result<Boundary, BooleanError> {
        // Where areas lie on each other, one is kept whole, and no edge within it makes a corner.
        Boundary::of(&self.triangles, |triangle| self.areas.rank(triangle), progress)
    }

    /// A patch with a piece for each area, as the mesh has it.
    pub(super) fn into_patch(self) -> Patch {
        let runs = self.pieces(None);
        let (points, styles) = (self.triangles.points, self.styles);
        drop((self.triangles, self.areas));
        joined(&runs, tabulate(points.len(), |point| points[point]), styles)
    }

    /// A patch with a piece for what is left of each area.
    pub(super) fn patch_of(&self, boundary: &Boundary) -> Patch {
        let mut runs = self.pieces(Some(boundary));
        for segment in runs.iter_mut().flat_map(|run| &mut run.segments) {
            segment.ends = segment.ends.map(|end| boundary.stand_ins.get(end as usize).copied().unwrap_or(end));
        }
        joined(&runs, boundary.points.clone(), self.styles.clone())
    }

    fn pieces(&self, boundary: Option<&Boundary>) -> Vec<Patch> {
        map_runs(self.triangles.count(), LIGHT_GRAIN / 2, |run| {
            let mut patch = Patch { segments: Vec::with_capacity(3 * run.len()), ..Patch::default() };
            for seed in run {
                self.areas.visit(&self.triangles, seed as u32, |members, plane| {
                    self.add_piece(&mut patch, members, plane, boundary);
                });
            }
            patch
        })
    }

    /// Adds the outline of an area. Its style is that of its seed.
    fn add_piece(&self, patch: &mut Patch, members: &[u32], mut plane: Plane, boundary: Option<&Boundary>) {
        let (triangles, seed) = (&self.triangles, members[0]);
        let is_sliver = triangles.is_sliver(seed);
        for side in members.iter().flat_map(|&member| 3 * member as usize..3 * member as usize + 3) {
            let (ends, mate) = (triangles.sides[side], triangles.mates[side]);
            let is_outline = mate == NONE || !self.areas.join(seed, mate / 3);
            if is_outline && boundary.is_none_or(|boundary| boundary.has_as_listed(triangles, side)) {
                let length = triangles.points[ends[0] as usize].distance(triangles.points[ends[1] as usize]);
                let is_odd = is_sliver || mate == NONE || length <= triangles.tolerance.weld();
                patch.add_segment(ends, seed, is_odd || triangles.folds_back(mate, &plane), false);
            }
        }
        if let Some(boundary) = boundary {
            let sides = members.iter().flat_map(|&member| boundary.other_sides(member));
            visit_net_sides(sides.collect(), |ends| patch.add_segment(ends, seed, true, false));
        }
        if plane.normal == DVec3::ZERO {
            plane = along_line(triangles.corners(seed));
        }
        patch.close_piece(NewFace { plane, style: self.styles[seed as usize], touching: false }, is_sliver);
    }
}

fn joined(runs: &[Patch], points: Vec<DVec3>, styles: Vec<StyleId>) -> Patch {
    let pieces = Patch::of_spans(&runs.iter().map(|run| run.span(0..run.pieces.len())).collect::<Vec<_>>());
    Patch { vertices: vec![None; points.len()], points, styles, ..pieces }
}

/// Visits the sides that are left when opposite ones have cancelled.
fn visit_net_sides(mut sides: Vec<[u32; 2]>, mut visit: impl FnMut([u32; 2])) {
    let edge = |&[a, b]: &[u32; 2]| [a.min(b), a.max(b)];
    sides.sort_unstable_by_key(|side| (edge(side), side[0]));
    for same in sides.chunk_by(|a, b| edge(a) == edge(b)) {
        let (rising, falling) = same.split_at(same.partition_point(|side| side[0] < side[1]));
        let cancelled = rising.len().min(falling.len());
        rising[cancelled..].iter().chain(&falling[cancelled..]).for_each(|&side| visit(side));
    }
}

/// The triangles that have three different corners, neighbours together.
fn triangle_order(mesh: &TriangleMesh) -> Vec<usize> {
    let corners = |triangle: usize| mesh.triangles[triangle].iter().map(|&corner| mesh.points[corner as usize]);
    let order = spatial_order(&tabulate(mesh.triangles.len(), |triangle| Box32::of(corners(triangle))));
    let is_proper = |&&triangle: &&usize| matches!(mesh.triangles[triangle], [a, b, c] if a != b && b != c && c != a);
    collect_runs(order.len(), LIGHT_GRAIN, |run, proper| proper.extend(order[run].iter().filter(is_proper)))
}

/// Some plane through three collinear points.
fn along_line([a, b, c]: [DVec3; 3]) -> Plane {
    let direction = (b - a).try_normalize().or((c - a).try_normalize()).unwrap_or(DVec3::X);
    Plane::through(a, direction.any_orthonormal_vector())
}
