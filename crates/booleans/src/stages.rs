//! A boolean laid out stage by stage, for teaching and debugging.
//!
//! This runs the boolean's own stages and keeps what they give. An ordinary boolean records nothing.

use diedro_kernel::splice::Splice;
use diedro_kernel::{DVec3, Face, FaceId, Progress, Solid};

use crate::boolean::boolean;
use crate::classify::wedge::{HalfPlane, Section, Verdict, Wedges};
use crate::classify::{Windings, classify};
use crate::clean::Cleaned;
use crate::glue::glue;
use crate::intersect::{Contact, Intersection, PolygonCache, intersect};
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
    /// The point of it at which the wedges are taken.
    pub section: DVec3,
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
    /// Where it stands with the other operand's wedge, by the dihedral test.
    pub verdict: Verdict,
    /// What the boolean did with it, by winding numbers and before cleaning.
    pub decision: Decision,
}

/// What stage 3 did with a part of a face. It is read from the glued remainders.
///
/// What is outside is kept, and what is inside is removed. Of two aligned faces exactly one is kept.
/// Two opposed faces are both removed, or both kept as a film that cleaning then cancels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decision {
    /// It is part of [`Stages::glued`].
    Kept,
    /// It is not.
    Removed,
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
///
/// # Errors
///
/// [`BooleanError::Open`] if an operand's surface does not close up.
pub fn stages(operation: Operation, a: &Solid, b: &Solid) -> Result<Stages, BooleanError> {
    let (negations, progress) = (Negations::from(operation), Progress::new());
    let cleaned = boolean(operation, [a.clone(), b.clone()], &progress)?;
    let (negated, result_negated) = (negations.operands, negations.result);
    let contact = intersect([a, b], &progress)?;
    let glued = glue_uncleaned(&contact, &classify(&contact), negations)?;

    let tagged = tagged([a, b]);
    let contact = intersect(tagged.each_ref(), &progress)?;
    let windings = classify(&contact);
    let intersections = intersection_edges(&contact, &glue_uncleaned(&contact, &windings, negations)?, negations);
    let fragments = fragments(&contact, &windings, negations)?;
    Ok(Stages { negated, result_negated, intersections, fragments, glued, cleaned })
}

/// The operands in colours that tell their faces apart once they are in one solid.
fn tagged(operands: [&Solid; 2]) -> [Solid; 2] {
    let mut tagged = operands.map(Solid::clone);
    tagged[0].set_color(None);
    tagged[1].set_color(Some([0; 4]));
    tagged
}

/// Which of the [`tagged`] operands a face came from.
fn operand_of(face: Face<'_>) -> usize {
    usize::from(face.style().color.is_some())
}

fn glue_uncleaned(
    contact: &Contact<'_>,
    windings: &[Windings<'_>; 2],
    negations: Negations,
) -> Result<Solid, BooleanError> {
    let Remainder { patch, mut splice, .. } =
        remove_inside(contact, windings, negations, None, Splice::new(Solid::empty()));
    glue(patch, &mut splice, Cleaned::not_at_all(contact.tolerance))?;
    Ok(splice.finish(contact.operands[0].solid.precision().max(contact.operands[1].solid.precision())))
}

/// The union has the parts of both operands with winding number 0, and the intersection those with 1.
fn fragments(
    contact: &Contact<'_>,
    windings: &[Windings<'_>; 2],
    negations: Negations,
) -> Result<[Vec<Fragment>; 2], BooleanError> {
    let mut fragments = [Vec::new(), Vec::new()];
    for (part, winding) in [(Operation::Union, 0), (Operation::Intersect, 1)] {
        for face in glue_uncleaned(contact, windings, part.into())?.faces() {
            let is_kept = Rule::new(negations, operand_of(face)).copies(winding) == 1;
            fragments[operand_of(face)].push(Fragment {
                verdict: if is_kept { Verdict::Outside } else { Verdict::Inside },
                normal: face.normal(),
                loops: face.loops().map(|face_loop| face_loop.points().collect()).collect(),
            });
        }
    }
    Ok(fragments)
}

/// `kept` is the glued remainders of the tagged operands.
fn intersection_edges(contact: &Contact<'_>, kept: &Solid, negations: Negations) -> Vec<IntersectionEdge> {
    let (tolerance, solids) = (contact.tolerance, contact.operands.each_ref().map(|operand| operand.solid));
    let wedges = [0, 1].map(|k| Wedges::new(solids[k], negations.operands[k], tolerance));
    let kept = Kept { faces: PolygonCache::new(kept, tolerance.reach()), negations, tolerance };
    let edge = |&Intersection { faces, ends }: &Intersection| {
        let ends = ends.map(|hit| contact.hits[hit as usize].point);
        let section = (ends[0].distance(ends[1]) > tolerance.weld()).then(|| Section::new(ends, tolerance))?;
        // The line along which flush faces cross by rounding may run over a hole in either, where nothing meets.
        let own = |k: usize| wedges[k].of_face(solids[k].face(faces[k]), &section);
        let sides = [own(0)?, own(1)?];
        let judge = |k: usize| {
            let others = wedges[1 - k].all(&section);
            sides[k].map(|side| {
                let direction = section.direction(&side);
                // Nearer the edge there may be slivers that only the perturbation made.
                let beside = wedges[k].beside(&side, &section, 2.0 * tolerance.reach() + 4.0 * solids[k].flatness());
                let is_shared = others.iter().any(|other| section.are_flush(&side, other));
                let decision = kept.decision(&side, beside, is_shared.then_some(k));
                WedgeSide { direction, normal: side.normal, verdict: section.verdict(&side, &others), decision }
            })
        };
        Some(IntersectionEdge { ends, faces, section: section.point, wedges: [0, 1].map(judge) })
    };
    contact.intersections.iter().filter_map(edge).collect()
}

/// The glued remainders of the tagged operands.
struct Kept<'s> {
    faces: PolygonCache<'s>,
    negations: Negations,
    tolerance: Tolerance,
}

impl Kept<'_> {
    /// Whether the faces in a half-plane add up to a face at a point, counting those of one operand or of both.
    /// Flush faces can trade area, even outside the boundary of one, so only where both lie are they told apart.
    fn decision(&self, side: &HalfPlane<'_>, point: DVec3, only: Option<usize>) -> Decision {
        let (normal, mut copies) = (if self.negations.result { -side.normal } else { side.normal }, 0);
        self.faces.visit_at(point, |face, polygon| {
            if only.is_none_or(|operand| operand_of(face) == operand) && self.tolerance.are_flush([face, side.face]) {
                let winding = polygon.winding(polygon.flat(point));
                copies += if face.normal().dot(normal) > 0.0 { winding } else { -winding };
            }
        });
        if copies > 0 { Decision::Kept } else { Decision::Removed }
    }
}
