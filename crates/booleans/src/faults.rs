//! Faults of geometry in a solid whose links are sound.

use diedro_kernel::bvh::Box32;
use diedro_kernel::weld::distance_beside;
use diedro_kernel::{DVec3, Face, FaceId, HalfEdge, Loop, Progress, Shell, ShellId, Solid, Warning, WarningKind};

use crate::intersect::{Nearby, Polygon};
use crate::levels::{Level, shell_level};
use crate::outline::Outline;
use crate::self_contact::{SelfContact, contacts_among};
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

impl GeometricFault {
    /// The fault as a solid carries it, with no ids, which later edits would outdate.
    pub(crate) fn warning(&self) -> Warning {
        match *self {
            Self::Crossing(_, _, point) => Warning::new(WarningKind::CrossingFaces, point),
            Self::CrossedBoundary(_, point) | Self::RingOutside(_, point) => {
                Warning::new(WarningKind::OverlappingLoops, point)
            }
            Self::VoidOutside(_, point) | Self::Buried(_, point) => Warning::new(WarningKind::MisplacedShell, point),
        }
    }
}

/// Single precision says where a fault is without a trail of digits.
fn place(point: &DVec3) -> String {
    let [x, y, z] = (point.as_vec3() + 0.0).to_array();
    format!("({x}, {y}, {z})")
}

/// Finds crossing faces, rings outside their faces, and shells that are wrongly nested.
/// The solid may touch itself, and may cross itself by no more than rounding.
pub fn geometric_faults(solid: &Solid) -> Vec<GeometricFault> {
    let tolerance = Tolerance::for_faults(solid, solid.precision());
    let mut faults = faults_among(&Nearby::new(solid, &Box32::ALL), tolerance);
    if faults.is_empty() {
        faults.extend(solid.shells().filter_map(|shell| misplaced_shell(solid, shell, tolerance)));
    }
    faults
}

/// The faults that some faces have by themselves or with each other.
pub(crate) fn faults_among(faces: &Nearby<'_>, tolerance: Tolerance) -> Vec<GeometricFault> {
    let crossing = |SelfContact { faces: [f, g], deep, .. }: SelfContact| {
        let point = deep?;
        Some(if f == g { GeometricFault::CrossedBoundary(f, point) } else { GeometricFault::Crossing(f, g, point) })
    };
    let crossings = contacts_among(faces, tolerance, &Progress::new()).into_iter().filter_map(crossing);
    let stray = |&face: &FaceId| stray_ring(faces.solid.face(face), &faces.window, tolerance);
    crossings.chain(faces.faces.iter().filter_map(stray)).collect()
}

pub(crate) fn has_stray_ring(solid: &Solid) -> bool {
    let tolerance = Tolerance::for_faults(solid, solid.precision());
    solid.faces().any(|face| stray_ring(face, &Box32::ALL, tolerance).is_some())
}

/// The solid's faces must not cross.
pub(crate) fn misplaced_shell(solid: &Solid, shell: Shell<'_>, tolerance: Tolerance) -> Option<GeometricFault> {
    // A shell that is thinner than the crossings allowed has no side that can be told.
    // Nor has one whose volume may come from the unevenness of its faces.
    let unevenness = 4.0 * solid.flatness();
    let doubtful = |face: Face<'_>| tolerance.weld() * face.area().abs() + unevenness * fan_area(face);
    if 2.0 * shell.signed_volume().abs() <= shell.faces().map(doubtful).sum() {
        return None;
    }
    // A few probes can all fall on a film, whose sides may cross. So a fault must be confirmed by many.
    shell_level(solid, shell, 3, tolerance).filter(|level| level.winding != 0)?;
    match shell_level(solid, shell, 128, tolerance)? {
        Level { winding: 0, .. } => None,
        Level { winding: ..0, point, .. } => Some(GeometricFault::VoidOutside(shell.id(), point)),
        Level { point, .. } => Some(GeometricFault::Buried(shell.id(), point)),
    }
}

/// The area of the triangles from one corner to all edges, over which a face's errors add to a volume.
/// For a frame with next to no width, that is far more than its own area.
fn fan_area(face: Face<'_>) -> f64 {
    let pivot = face.outer().points().next().unwrap_or_default();
    face.half_edges()
        .map(|half| (half.origin().point() - pivot).cross(half.target().point() - pivot).length() / 2.0)
        .sum()
}

/// Only rings that meet the window are tried.
fn stray_ring(face: Face<'_>, window: &Box32, tolerance: Tolerance) -> Option<GeometricFault> {
    let is_near = |face_loop: &Loop<'_>| face_loop.loose_box().meets(window);
    face.rings().find(is_near)?;
    let polygon = Polygon::new(face, tolerance.weld(), window);
    let flat = |half: HalfEdge<'_>| [half.origin(), half.target()].map(|vertex| polygon.flat(vertex.point()));
    let halves = face.loops().filter(is_near).flat_map(Loop::half_edges);
    let (loops, segments): (Vec<_>, Vec<_>) = halves.map(|half| (half.face_loop().id(), flat(half))).unzip();
    let outline = Outline::new(segments);
    let is_wide = |ring: &Loop<'_>| {
        let (doubled, length) = ring.half_edges().map(flat).fold((0.0, 0.0), |(doubled, length), [a, b]| {
            let pivot = polygon.flat(polygon.corners[0].point);
            (doubled + (a - pivot).perp_dot(b - pivot), length + a.distance(b))
        });
        f64::abs(doubled) > length * polygon.margin
    };
    face.rings().filter(is_near).filter(is_wide).find_map(|ring| {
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
