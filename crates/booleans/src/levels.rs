//! The winding number just outside a shell, when shells do not cross.

use diedro_kernel::tolerance::ARITHMETIC;
use diedro_kernel::{DVec3, Face, Shell, Solid};

use crate::tolerance::{MISJUDGED_AREA, PROBE_ACROSS, PROBE_ALONG, Tolerance};

/// What the probes of a shell found.
pub(crate) struct Level {
    /// The winding number in front of most of it, which is zero for the boundary of a solid.
    pub(crate) winding: i32,
    /// Where that was found.
    pub(crate) point: DVec3,
    /// A place where it is something else, if that is so of more than a trace of the shell.
    pub(crate) dissent: Option<DVec3>,
}

/// Probes up to `probes` large faces from all over the shell. `None` if none is wide enough.
pub(crate) fn shell_level(solid: &Solid, shell: Shell<'_>, probes: usize, tolerance: Tolerance) -> Option<Level> {
    let stride = shell.faces().len().div_ceil(4 * probes + 64);
    let mut faces: Vec<(f64, Face<'_>)> = shell.faces().step_by(stride).map(|face| (face.area(), face)).collect();
    faces.sort_by(|a, b| b.0.total_cmp(&a.0));
    let probe = |&(area, face): &(f64, Face<'_>)| {
        inner_point(face, tolerance).map(|point| (level_at(solid, face, point, tolerance), area, point))
    };
    let mut votes: Vec<(i32, f64, DVec3)> = faces.iter().take(4 * probes).filter_map(probe).take(probes).collect();
    votes.sort_by_key(|vote| vote.0);
    let weight = |votes: &[(i32, f64, DVec3)]| votes.iter().map(|vote| vote.1).sum::<f64>();
    let most = votes.chunk_by(|a, b| a.0 == b.0).max_by(|a, b| weight(a).total_cmp(&weight(b)))?;
    let (winding, _, point) = most[0];
    let other = votes.iter().find(|vote| vote.0 != winding).map(|vote| vote.2);
    Some(Level { winding, point, dissent: other.filter(|_| weight(most) < (1.0 - MISJUDGED_AREA) * weight(&votes)) })
}

/// Of copies of a face that lie on each other, the earliest is taken as the outermost.
fn level_at(solid: &Solid, face: Face<'_>, point: DVec3, tolerance: Tolerance) -> i32 {
    let normal = face.normal();
    // The tolerance leaves out the coordinates of a box used as a half-space, yet the probe must get off its faces.
    let band = (tolerance.weld() + solid.flatness()).max(ARITHMETIC * point.abs().dot(normal.abs()));
    let above = point + normal * (2.0 * band);
    let mut level = 0;
    solid.cast_ray(above, |_, sign| level += sign);
    // Come back down to the face, through whatever lies on it.
    let around = diedro_kernel::bvh::Box32::of_segment(point, above, band);
    solid.visit_faces(
        |bounds| bounds.meets(&around),
        |other| {
            let (top, bottom) = (other.plane().distance(above), other.plane().distance(point));
            let is_copy = other.plane() == face.plane();
            let is_between = if is_copy { other.id() < face.id() } else { (top > 0.0) != (bottom > 0.0) };
            let foot = if is_copy { point } else { point.lerp(above, bottom / (bottom - top)) };
            if is_between && other.covers(foot) {
                level += if top > 0.0 { 1 } else { -1 };
            }
        },
    );
    level
}

/// A point well inside the face: the middle of the widest stretch of a line across it. The centroid of a triangle
/// of the face would not serve: a probe must take linear time, lie at no simple fraction, and shun slivers.
pub(crate) fn inner_point(face: Face<'_>, tolerance: Tolerance) -> Option<DVec3> {
    let ends = |half: diedro_kernel::HalfEdge<'_>| [half.origin().point(), half.target().point()];
    let [p, q] = face
        .outer()
        .half_edges()
        .map(ends)
        .max_by(|a, b| a[0].distance_squared(a[1]).total_cmp(&b[0].distance_squared(b[1])))?;
    let (start, along) = (p.lerp(q, PROBE_ALONG), (q - p).try_normalize()?);
    let inwards = face.normal().cross(along);
    let mut crossings: Vec<(f64, i32)> = Vec::new();
    for [a, b] in face.half_edges().map(ends) {
        let (s, t) = (along.dot(a - start), along.dot(b - start));
        if (s > 0.0) != (t > 0.0) {
            crossings.push((inwards.dot(a.lerp(b, s / (s - t)) - start), if t > 0.0 { 1 } else { -1 }));
        }
    }
    crossings.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let stretches = crossings
        .windows(2)
        .filter(|pair| pair[0].1 > 0 && pair[1].1 < 0)
        .map(|pair| (pair[0].0, pair[1].0 - pair[0].0));
    let (from, width) = stretches.max_by(|a, b| a.1.total_cmp(&b.1))?;
    let point = start + inwards * (from + PROBE_ACROSS * width);
    (width > 4.0 * tolerance.weld()).then(|| point - face.normal() * face.plane().distance(point))
}
