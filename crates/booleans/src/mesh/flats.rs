//! Making a patch of the flat areas of a mesh.

use diedro_kernel::bvh::{Box32, spatial_order};
use diedro_kernel::parallel::{LIGHT_GRAIN, collect_runs, map_runs, tabulate};
use diedro_kernel::splice::NewFace;
use diedro_kernel::{DVec3, Plane, StyleId, TriangleMesh};

use super::areas::Areas;
use super::triangles::{NONE, Triangles};
use crate::BooleanError;
use crate::patch::Patch;
use crate::tolerance::Tolerance;

/// A patch with one piece for each flat area, neighbours near each other.
pub(super) fn flat_areas(
    mesh: &TriangleMesh,
    style_of: impl Fn(usize) -> StyleId + Sync,
    tolerance: Tolerance,
) -> Result<Patch, BooleanError> {
    let order = triangle_order(mesh);
    let styles = tabulate(order.len(), |triangle| style_of(order[triangle]));
    let triangles = Triangles::new(mesh, &order, tolerance)?;
    drop(order);
    let areas = Areas::of(&triangles);
    let runs = map_runs(triangles.count(), LIGHT_GRAIN / 2, |run| {
        let mut patch = Patch { segments: Vec::with_capacity(3 * run.len()), ..Patch::default() };
        for seed in run {
            areas.visit(&triangles, seed as u32, |members, plane| {
                add_piece(
                    &mut patch,
                    &triangles,
                    &areas,
                    members,
                    NewFace { plane, style: styles[seed], touching: false },
                );
            });
        }
        patch
    });
    drop((triangles, areas));
    let pieces = Patch::of_spans(&runs.iter().map(|run| run.span(0..run.pieces.len())).collect::<Vec<_>>());
    let points = tabulate(mesh.points.len(), |point| mesh.points[point]);
    Ok(Patch { points, vertices: vec![None; mesh.points.len()], styles, ..pieces })
}

/// The triangles that have three different corners, neighbours together.
fn triangle_order(mesh: &TriangleMesh) -> Vec<usize> {
    let corners = |triangle: usize| mesh.triangles[triangle].iter().map(|&corner| mesh.points[corner as usize]);
    let order = spatial_order(&tabulate(mesh.triangles.len(), |triangle| Box32::of(corners(triangle))));
    let is_proper = |&&triangle: &&usize| matches!(mesh.triangles[triangle], [a, b, c] if a != b && b != c && c != a);
    collect_runs(order.len(), LIGHT_GRAIN, |run, proper| proper.extend(order[run].iter().filter(is_proper)))
}

/// Adds the boundary of an area. Its style is that of its seed.
fn add_piece(patch: &mut Patch, triangles: &Triangles<'_>, areas: &Areas, members: &[u32], mut face: NewFace) {
    let (seed, is_sliver) = (members[0], triangles.is_sliver(members[0]));
    for side in members.iter().flat_map(|&member| 3 * member as usize..3 * member as usize + 3) {
        let (ends, mate) = (triangles.sides[side], triangles.mates[side]);
        if mate == NONE || !areas.join(seed, mate / 3) {
            let length = triangles.points[ends[0] as usize].distance(triangles.points[ends[1] as usize]);
            let is_odd = is_sliver || mate == NONE || length <= triangles.tolerance.weld();
            patch.add_segment(ends, seed, is_odd || triangles.folds_back(mate, &face.plane), false);
        }
    }
    if face.plane.normal == DVec3::ZERO {
        face.plane = along_line(triangles.corners(seed));
    }
    patch.close_piece(face, is_sliver);
}

/// Some plane through three collinear points.
fn along_line([a, b, c]: [DVec3; 3]) -> Plane {
    let direction = (b - a).try_normalize().or((c - a).try_normalize()).unwrap_or(DVec3::X);
    Plane::through(a, direction.any_orthonormal_vector())
}
