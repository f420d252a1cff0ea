//! A boolean laid out stage by stage, for teaching and debugging.
//!
//! This runs the boolean's own stages and keeps what they give. An ordinary boolean records nothing.

use diedro_kernel::splice::Splice;
use diedro_kernel::weld::distance_beside;
use diedro_kernel::{DVec3, Face, FaceId, Progress, Solid};

use crate::boolean::boolean;
use crate::classify::{Windings, classify};
use crate::clean::Cleaned;
use crate::glue::glue;
use crate::intersect::{Contact, Intersection, intersect};
use crate::negations::Negations;
use crate::remove::{Remainder, Rule, remove_inside};
use crate::tolerance::Tolerance;
use crate::{BooleanError, Operation};

/// What one boolean of two solids goes through. Arrays hold the first operand, then the second.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stages {
    /// Whether each operand is turned inside out before the union.
    pub negated: [bool; 2],
    /// Whether the union is turned inside out to give the result.
    pub result_negated: bool,
    /// Where the two boundaries cross.
    pub intersections: Vec<IntersectionEdge>,
    /// Each operand's faces, split along the intersection edges.
    pub fragments: [Vec<Fragment>; 2],
    /// The kept fragments, linked but not cleaned. It may have films and needless edges.
    pub glued: Solid,
    /// The result.
    pub cleaned: Solid,
}

/// A segment in which a face of each operand meet.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct IntersectionEdge {
    /// Its two ends.
    pub ends: [DVec3; 2],
    /// The face of each operand.
    pub faces: [FaceId; 2],
    /// The two half-planes of each operand that meet at it: a flat wedge in the
    /// middle of a face, and the solid's own dihedral wedge along one of its edges.
    pub wedges: [[WedgeSide; 2]; 2],
}

/// One half-plane at an intersection edge.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct WedgeSide {
    /// The unit vector in the face that is square to the edge.
    pub direction: DVec3,
    /// The face's normal, after any negation.
    pub normal: DVec3,
    /// Where it stands with the other operand's wedge.
    pub verdict: Verdict,
}

/// Where a face stands with the other operand, after any negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// In empty space, so the union keeps it.
    Outside,
    /// In material, so the union drops it.
    Inside,
    /// On a face that looks the same way; one of the two stays.
    Aligned,
    /// On a face that looks the other way; both go.
    Opposed,
}

/// A part of an operand's face that has one verdict.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fragment {
    /// Inside or outside. The exact stages part coincident faces, and cleaning then cancels or merges them.
    pub verdict: Verdict,
    /// The normal that the face has in its operand.
    pub normal: DVec3,
    /// The outer loop, then the rings.
    pub loops: Vec<Vec<DVec3>>,
}

/// Runs one boolean, and keeps what each stage gives.
pub fn stages(operation: Operation, a: &Solid, b: &Solid) -> Result<Stages, BooleanError> {
    let (negations, progress) = (Negations::from(operation), Progress::new());
    let cleaned = boolean(operation, [a.clone(), b.clone()], &progress)?;
    let (negated, result_negated) = (negations.operands, negations.result);
    let mut fragments = [Vec::new(), Vec::new()];

    let contact = intersect([a, b], &progress)?;
    let glued = glue_uncleaned(&contact, &classify(&contact), negations)?;
    let edge = |intersection| intersection_edge(&contact, intersection, negated);
    let intersections = contact.intersections.iter().filter_map(edge).collect();

    // Colour tells the operands' faces apart once they are in one solid.
    let mut tagged = [a.clone(), b.clone()];
    tagged[0].set_color(None);
    tagged[1].set_color(Some([0; 4]));
    let contact = intersect([&tagged[0], &tagged[1]], &progress)?;
    let windings = classify(&contact);
    for (part, winding) in [(Operation::Union, 0), (Operation::Intersect, 1)] {
        for face in glue_uncleaned(&contact, &windings, part.into())?.faces() {
            let operand = usize::from(face.style().color.is_some());
            let is_kept = Rule::new(negations, operand).copies(winding) == 1;
            let loops = face.loops().map(|face_loop| face_loop.points().collect()).collect();
            fragments[operand].push(Fragment {
                verdict: if is_kept { Verdict::Outside } else { Verdict::Inside },
                normal: face.normal(),
                loops,
            });
        }
    }
    Ok(Stages { negated, result_negated, intersections, fragments, glued, cleaned })
}

fn glue_uncleaned(
    contact: &Contact<'_>,
    windings: &[Windings<'_>; 2],
    negations: Negations,
) -> Result<Solid, BooleanError> {
    let Remainder { patch, mut splice, .. } =
        remove_inside(contact, windings, negations, None, Splice::new(Solid::empty()));
    glue(patch, &mut splice, Cleaned { tolerance: contact.tolerance, had_near_misses: false })?;
    Ok(splice.finish(contact.operands[0].solid.precision().max(contact.operands[1].solid.precision())))
}

/// `None` for a segment of no length.
fn intersection_edge(
    contact: &Contact<'_>,
    intersection: &Intersection,
    negated: [bool; 2],
) -> Option<IntersectionEdge> {
    let ends = intersection.ends.map(|hit| contact.hits[hit as usize].point);
    if ends[0].distance(ends[1]) <= contact.tolerance.weld() {
        return None;
    }
    let wedges = [0, 1].map(|operand| {
        let sides =
            half_planes(contact.operands[operand].solid.face(intersection.faces[operand]), ends, contact.tolerance);
        sides.map(|(direction, normal)| (direction, if negated[operand] { -normal } else { normal }))
    });
    let judge = |operand: usize| {
        wedges[operand].map(|(direction, normal)| WedgeSide {
            direction,
            normal,
            verdict: dihedral_verdict(direction, normal, wedges[1 - operand]),
        })
    };
    Some(IntersectionEdge { ends, faces: intersection.faces, wedges: [judge(0), judge(1)] })
}

/// The direction and normal of the two half-planes of a solid at a segment of one of its faces.
fn half_planes(face: Face<'_>, [p, q]: [DVec3; 2], tolerance: Tolerance) -> [(DVec3, DVec3); 2] {
    let holds = |[a, b]: [DVec3; 2]| {
        [0.25, 0.75].iter().all(|&t| distance_beside(p.lerp(q, t), a, b).is_some_and(|miss| miss <= tolerance.reach()))
    };
    match face.half_edges().find(|half| holds(half.edge().points())) {
        Some(half) => [half, half.mate()].map(|half| {
            let normal = half.face().normal();
            (normal.cross(half.target().point() - half.origin().point()).normalize_or_zero(), normal)
        }),
        None => [1.0, -1.0].map(|way| (face.normal().cross(q - p).normalize_or_zero() * way, face.normal())),
    }
}

fn dihedral_verdict(direction: DVec3, normal: DVec3, wedge: [(DVec3, DVec3); 2]) -> Verdict {
    if let Some((_, other)) = wedge.iter().find(|(side, _)| side.abs_diff_eq(direction, 1e-9)) {
        return if other.dot(normal) > 0.0 { Verdict::Aligned } else { Verdict::Opposed };
    }
    let [first, second] = wedge.map(|(_, normal)| normal.dot(direction) < 0.0);
    let is_convex = wedge[0].1.dot(wedge[1].0) <= 0.0;
    if if is_convex { first && second } else { first || second } { Verdict::Inside } else { Verdict::Outside }
}
