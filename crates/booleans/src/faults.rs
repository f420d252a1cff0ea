//! Faults of geometry in a solid whose links are sound.

use diedro_kernel::weld::distance_beside;
use diedro_kernel::{DVec3, Face, FaceId, Progress, Shell, ShellId, Solid};

use crate::intersect::Polygon;
use crate::mesh::levels::{Level, shell_level};
use crate::outline::Outline;
use crate::self_contact::{SelfContact, self_contacts};
use crate::tolerance::{PROBE_ALONG, Tolerance};

/// A place where a well-linked surface is not the boundary of a solid.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum GeometricFault {
    /// Two faces pass through each other.
    #[error("faces {} and {} cross near {}", .0, .1, place(.2))]
    Crossing(FaceId, FaceId, DVec3),
    /// The boundary of a face passes through itself.
    #[error("the boundary of face {} crosses itself near {}", .0, place(.1))]
    CrossedBoundary(FaceId, DVec3),
    /// A ring is outside its face's outer loop, or inside another ring.
    #[error("a ring of face {} lies outside the face, near {}", .0, place(.1))]
    RingOutside(FaceId, DVec3),
    /// A shell faces inwards, but there is no material around it.
    #[error("void {} is in no region, near {}", .0, place(.1))]
    VoidOutside(ShellId, DVec3),
    /// A shell faces outwards, but there is material around it already.
    #[error("shell {} is buried in other material, near {}", .0, place(.1))]
    Buried(ShellId, DVec3),
}

/// Single precision says where a fault is without a trail of digits.
fn place(point: &DVec3) -> String {
    let [x, y, z] = (point.as_vec3() + 0.0).to_array();
    format!("({x}, {y}, {z})")
}

/// Finds crossing faces, rings outside their faces, and shells that are wrongly nested.
/// The solid may touch itself, and may cross itself by no more than rounding.
pub fn geometric_faults(solid: &Solid) -> Vec<GeometricFault> {
    let tolerance = Tolerance::of(solid).allowance(solid.flatness());
    let crossing = |SelfContact { faces: [f, g], deep, .. }: SelfContact| {
        let point = deep?;
        Some(if f == g { GeometricFault::CrossedBoundary(f, point) } else { GeometricFault::Crossing(f, g, point) })
    };
    let mut faults: Vec<_> =
        self_contacts(solid, tolerance, &Progress::new()).into_iter().filter_map(crossing).collect();
    faults.extend(solid.faces().filter_map(|face| stray_ring(face, tolerance)));
    if faults.is_empty() {
        // A shell that is thinner than the crossings allowed has no side that can be told.
        let is_thick = |shell: &Shell<'_>| {
            2.0 * shell.signed_volume().abs() > tolerance.weld() * shell.faces().map(fan_area).sum::<f64>()
        };
        faults.extend(solid.shells().filter(is_thick).filter_map(|shell| {
            // A few probes can all fall on a film, whose sides may cross. So a fault must be confirmed by many.
            shell_level(solid, shell, 3, tolerance).filter(|level| level.winding != 0)?;
            match shell_level(solid, shell, 128, tolerance)? {
                Level { winding: 0, .. } => None,
                Level { winding: ..0, point, .. } => Some(GeometricFault::VoidOutside(shell.id(), point)),
                Level { point, .. } => Some(GeometricFault::Buried(shell.id(), point)),
            }
        }));
    }
    faults
}

/// The area of the triangles from one corner to all edges, over which a face's errors add to a volume.
/// For a frame with next to no width, that is far more than its own area.
fn fan_area(face: Face<'_>) -> f64 {
    let pivot = face.outer().points().next().unwrap_or_default();
    face.half_edges()
        .map(|half| (half.origin().point() - pivot).cross(half.target().point() - pivot).length() / 2.0)
        .sum()
}

fn stray_ring(face: Face<'_>, tolerance: Tolerance) -> Option<GeometricFault> {
    face.rings().next()?;
    let polygon = Polygon::new(face, tolerance.weld(), &diedro_kernel::bvh::Box32::ALL);
    let flat =
        |half: diedro_kernel::HalfEdge<'_>| [half.origin(), half.target()].map(|vertex| polygon.flat(vertex.point()));
    let (loops, segments): (Vec<_>, Vec<_>) = face.half_edges().map(|half| (half.face_loop().id(), flat(half))).unzip();
    let outline = Outline::new(segments);
    let is_wide = |ring: &diedro_kernel::Loop<'_>| {
        let (doubled, length) = ring.half_edges().map(flat).fold((0.0, 0.0), |(doubled, length), [a, b]| {
            let pivot = polygon.flat(polygon.corners[0].point);
            (doubled + (a - pivot).perp_dot(b - pivot), length + a.distance(b))
        });
        f64::abs(doubled) > length * polygon.margin
    };
    face.rings().filter(is_wide).find_map(|ring| {
        // A ring may touch other loops, or cross them within the margin. So only a probe that is clear of them tells.
        let is_clear = |&point: &DVec3| {
            let (flat, mut is_clear) = (polygon.flat(point), true);
            polygon.edges_in([flat - polygon.margin, flat + polygon.margin], |edge| {
                let [p, q] = polygon.edge(edge).map(|end| polygon.flat(end).extend(0.0));
                let to_ends = flat.distance(p.truncate()).min(flat.distance(q.truncate()));
                let distance = distance_beside(flat.extend(0.0), p, q).unwrap_or(to_ends);
                is_clear &= loops[edge] == ring.id() || distance > polygon.margin;
            });
            is_clear
        };
        let mut probes = ring.half_edges().map(|half| half.origin().point().lerp(half.target().point(), PROBE_ALONG));
        let (probe, mut winding) = (probes.find(is_clear)?, 0);
        outline.crossings(polygon.flat(probe), |edge, sign| winding += if loops[edge] == ring.id() { 0 } else { sign });
        (winding != 1).then_some(GeometricFault::RingOutside(face.id(), probe))
    })
}
