//! Stage 3: drop what is inside the other operand.
//!
//! Faces away from the contact are kept or dropped whole. The others are lifted
//! into a patch, with only the parts of their boundaries that survive.

mod assemble;
mod fates;
mod rule;
mod trim;

use diedro_kernel::bvh::Box32;
use diedro_kernel::parallel::{for_both, join_if};
use diedro_kernel::splice::{Import, Shift, Splice};
use diedro_kernel::{FaceId, Solid};

pub(crate) use rule::Rule;

use crate::boolean::Negations;
use crate::classify::Verdicts;
use crate::intersect::Contact;
use crate::lift::Placement;
use crate::patch::Patch;
use assemble::assemble;
use fates::Fates;
use trim::Trimmer;

/// What stays of both operands. It borrows neither, so the base can now be edited in place.
pub(crate) struct Remainder {
    pub(crate) patch: Patch,
    /// The faces that stay whole, and the doomed ones.
    pub(crate) splice: Splice,
    pub(crate) doomed: Doomed,
}

/// Faces that must still be taken out of the splice.
pub(crate) struct Doomed {
    whole: Vec<FaceId>,
    /// The lifted faces of the base, whose rings outside the window stay.
    lifted: Vec<FaceId>,
    window: Box32,
}

impl Doomed {
    pub(crate) fn remove_from(self, splice: &mut Splice) {
        self.whole.into_iter().for_each(|face| splice.remove_face(face, &Box32::ALL));
        self.lifted.into_iter().for_each(|face| splice.remove_face(face, &self.window));
    }
}

/// The operand to edit in place: the larger of those whose distant faces all stay.
pub(crate) fn base_operand(solids: [&Solid; 2], negations: Negations) -> Option<usize> {
    [1, 0].into_iter().filter(|&k| Rule::new(negations, k).keeps_distant()).max_by_key(|&k| solids[k].face_count())
}

/// `splice` starts as the base operand, if there is one.
pub(crate) fn remove_inside(
    contact: &Contact<'_>,
    verdicts: &[Verdicts<'_>; 2],
    negations: Negations,
    base: Option<usize>,
    mut splice: Splice,
) -> Remainder {
    let is_large = contact.is_large();
    let fates = for_both(is_large, |k| Fates::new(contact, k, &verdicts[k], Rule::new(negations, k), base == Some(k)));
    let trimmer = Trimmer { contact, verdicts, fates: &fates };
    let mut doomed = Doomed { whole: Vec::new(), lifted: Vec::new(), window: Box32::ALL };
    let (placements, trimmed) = join_if(
        is_large,
        || [0, 1].map(|k| place(contact, k, &fates[k], base, &mut splice, &mut doomed)),
        || for_both(is_large, |k| trimmer.trim(k)).into_iter().flatten().collect(),
    );
    let patch = assemble(contact, trimmed, &placements, &mut splice);
    Remainder { patch, splice, doomed }
}

/// Gets the faces of one operand that stay whole into the splice, by the cheapest way.
fn place<'s>(
    contact: &Contact<'s>,
    operand: usize,
    fates: &Fates<'s>,
    base: Option<usize>,
    splice: &mut Splice,
    doomed: &mut Doomed,
) -> Placement<'s> {
    let (solid, lifted) = (contact.sides[operand].solid, &fates.lift.faces);
    let staying = solid.face_count() - lifted.len() - fates.dropped.len();
    if base == Some(operand) {
        doomed.whole.extend(&fates.dropped);
        (doomed.lifted, doomed.window) = (lifted.clone(), fates.lift.window);
        return Placement::Whole(Shift::default());
    }
    if base.is_some() && fates.rule.keeps_distant() && 3 * staying > 2 * solid.face_slots() {
        let shift = splice.append(&[solid]);
        doomed.whole.extend(fates.dropped.iter().chain(lifted).map(|&face| shift.face(face)));
        return Placement::Whole(shift);
    }
    let mut import = Import::new(solid, fates.rule.reversed);
    if fates.rule.keeps_distant() {
        let mut dropped = fates.dropped.iter().peekable();
        let stays = |face: &FaceId| dropped.next_if_eq(&face).is_none() && !fates.lift.holds(*face);
        let mut faces = Vec::with_capacity(staying);
        faces.extend(solid.faces().map(|face| face.id()).filter(stays));
        splice.import_faces(&mut import, &faces);
    } else {
        splice.import_faces(&mut import, &fates.kept);
    }
    lifted.iter().for_each(|&face| _ = splice.import_style(&mut import, solid.face(face).style_id()));
    Placement::Copied(import)
}
