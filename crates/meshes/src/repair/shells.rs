//! Telling a shell that is inside out from the wall of a void.
//!
//! Both enclose a negative volume, but a void lies wholly within material.

use diedro_kernel::bvh::{Box32, Bvh};
use diedro_kernel::parallel::{LIGHT_GRAIN, map_runs};
use diedro_kernel::{DVec3, Sets, TriangleMesh, ray_crossing};

use super::edges::{Edges, triangle_of};
use crate::tolerance::PROBE_DEPTH;

/// A closed piece of the surface.
struct Shell {
    triangles: Vec<u32>,
    /// Six times the volume enclosed, as the file has it.
    volume: f64,
}

/// Turns the shells that are inside out, and returns how many there were.
pub(super) fn turn_outwards(mesh: &mut TriangleMesh, edges: &Edges) -> usize {
    let mut shells = shells(mesh, edges);
    if shells.iter().all(|shell| shell.volume >= 0.0) {
        return 0;
    }
    shells.sort_by(|a, b| b.volume.abs().total_cmp(&a.volume.abs()).then(b.volume.total_cmp(&a.volume)));
    let turned = if shells.len() == 1 { vec![true] } else { inside_out(mesh, &shells) };
    for (shell, _) in shells.iter().zip(&turned).filter(|&(_, &turned)| turned) {
        shell.triangles.iter().for_each(|&triangle| mesh.triangles[triangle as usize].swap(1, 2));
    }
    turned.iter().filter(|&&turned| turned).count()
}

/// Joins triangles across simple edges, and across the others only where a patch is not closed without them.
fn shells(mesh: &TriangleMesh, edges: &Edges) -> Vec<Shell> {
    let mut sets = Sets::new(mesh.triangles.len());
    for sides in edges.iter().filter(|sides| sides.len() == 2) {
        sets.join(triangle_of(sides[0]), triangle_of(sides[1]));
    }
    for sides in edges.iter().filter(|sides| sides.len() > 2) {
        let mut patches: Vec<_> =
            sides.iter().map(|&side| (sets.find(triangle_of(side)), edges.direction(side))).collect();
        patches.sort_unstable();
        let unclosed =
            patches.chunk_by(|a, b| a.0 == b.0).filter(|own| own.iter().map(|side| side.1).sum::<i64>() != 0);
        let unclosed: Vec<usize> = unclosed.map(|own| own[0].0).collect();
        unclosed.windows(2).for_each(|pair| sets.join(pair[0], pair[1]));
    }
    let (shell_of, sizes) = sets.number(0..mesh.triangles.len());
    let mut shells: Vec<Vec<u32>> = sizes.into_iter().map(Vec::with_capacity).collect();
    (0..).zip(shell_of).for_each(|(triangle, shell)| shells[shell as usize].push(triangle));
    shells.into_iter().map(|triangles| Shell { volume: volume(mesh, &triangles), triangles }).collect()
}

/// Six times the volume that these triangles enclose.
fn volume(mesh: &TriangleMesh, triangles: &[u32]) -> f64 {
    let apex = corners(mesh, triangles[0])[0];
    let runs = map_runs(triangles.len(), LIGHT_GRAIN, |run| -> f64 {
        let corners = triangles[run].iter().map(|&triangle| corners(mesh, triangle));
        corners.map(|[a, b, c]| (b - a).cross(c - a).dot(a - apex)).sum()
    });
    runs.into_iter().sum()
}

fn corners(mesh: &TriangleMesh, triangle: u32) -> [DVec3; 3] {
    mesh.triangles[triangle as usize].map(|corner| mesh.points[corner as usize])
}

/// Decides from the largest shell to the smallest, each against those before it.
fn inside_out(mesh: &TriangleMesh, shells: &[Shell]) -> Vec<bool> {
    let owners = shells.iter().enumerate().flat_map(|(rank, shell)| shell.triangles.iter().map(move |&t| (rank, t)));
    let owners: Vec<(usize, u32)> = owners.collect();
    let hierarchy = Bvh::new(&owners.iter().map(|&(_, t)| Box32::of(corners(mesh, t))).collect::<Vec<_>>());
    let mut turned: Vec<bool> = Vec::with_capacity(shells.len());
    for (rank, shell) in shells.iter().enumerate() {
        // The winding number of the mended larger shells, and of those among them that were turned.
        let winding = |point: DVec3| {
            let (mut all, mut of_turned) = (0, 0);
            hierarchy.query(&Box32::around(point, point.with_z(f64::INFINITY)), |item| {
                let (owner, triangle) = owners[item];
                if owner < rank {
                    let sign = crossing_above(corners(mesh, triangle), point);
                    all += if turned[owner] { -sign } else { sign };
                    of_turned -= if turned[owner] { sign } else { 0 };
                }
            });
            (all, of_turned)
        };
        let verdict = if shell.volume < 0.0 {
            !probes(mesh, shell).all(|point| winding(point).0 > 0)
        } else {
            // Where the outside was inside out, so are its voids.
            shell.volume > 0.0 && probes(mesh, shell).all(|point| matches!(winding(point), (1.., 1..)))
        };
        turned.push(verdict);
    }
    turned
}

/// Points just within the shell, near its furthest reach along each axis.
fn probes(mesh: &TriangleMesh, shell: &Shell) -> impl Iterator<Item = DVec3> {
    [DVec3::X, DVec3::NEG_X, DVec3::Y, DVec3::NEG_Y, DVec3::Z, DVec3::NEG_Z].into_iter().filter_map(|direction| {
        let triangles = shell.triangles.iter().map(|&triangle| corners(mesh, triangle));
        let within = triangles.filter_map(|[a, b, c]| {
            let normal = (b - a).cross(c - a);
            let depth = PROBE_DEPTH * normal.length() / (b - a).length().max((c - a).length());
            Some(a * 0.31 + b * 0.33 + c * 0.36 - normal.try_normalize()? * depth.copysign(shell.volume))
        });
        within.max_by(|p, q| p.dot(direction).total_cmp(&q.dot(direction)))
    })
}

/// +1 if a ray up from the point leaves through the triangle, -1 if it enters, and 0 if it misses.
///
/// `Solid::cast_ray` cannot serve: there is no solid until the shells face the right way.
fn crossing_above([a, b, c]: [DVec3; 3], point: DVec3) -> i32 {
    let around = |p: DVec3, q: DVec3| ray_crossing(p.truncate(), q.truncate(), point.truncate());
    let sign = around(a, b) + around(b, c) + around(c, a);
    if (b - a).cross(c - a).dot(a - point) * f64::from(sign) > 0.0 { sign } else { 0 }
}
