//! Stage 3: drop what is inside the other operand.
//!
//! Faces away from the contact are kept or dropped whole. The others are lifted
//! into a patch, with only the parts of their boundaries that survive.

mod assemble;
mod rule;
mod select;
mod trim;

use diedro_kernel::bvh::Box32;
use diedro_kernel::parallel::{for_both, join_if};
use diedro_kernel::splice::{Import, Shift, Splice};
use diedro_kernel::{FaceId, Solid};

pub(crate) use rule::Rule;

use crate::classify::Windings;
use crate::intersect::Contact;
use crate::lift::Placement;
use crate::negations::Negations;
use crate::patch::Patch;
use assemble::assemble;
use select::Selection;
use trim::Trimmer;

/// What stays of both operands. It borrows neither, so the base can now be edited in place.
pub(crate) struct Remainder {
    pub(crate) patch: Patch,
    /// The faces that stay whole, and for now also those in `removed`.
    pub(crate) splice: Splice,
    pub(crate) removed: RemovedFaces,
}

/// Faces that must still be taken out of the splice.
pub(crate) struct RemovedFaces {
    whole: Vec<FaceId>,
    /// The lifted faces of the base, whose rings outside the window stay.
    lifted: Vec<FaceId>,
    pub(crate) window: Box32,
}

impl RemovedFaces {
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
    windings: &[Windings<'_>; 2],
    negations: Negations,
    base: Option<usize>,
    mut splice: Splice,
) -> Remainder {
    let is_large = contact.is_large();
    let selections =
        for_both(is_large, |k| Selection::new(contact, k, &windings[k], Rule::new(negations, k), base == Some(k)));
    let trimmer = Trimmer { contact, windings, selections: &selections };
    let mut removed = RemovedFaces { whole: Vec::new(), lifted: Vec::new(), window: Box32::ALL };
    let (placements, trimmed) = join_if(
        is_large,
        || [0, 1].map(|k| place(contact, k, &selections[k], base, &mut splice, &mut removed)),
        || for_both(is_large, |k| trimmer.trim(k)).into_iter().flatten().collect(),
    );
    let patch = assemble(contact, trimmed, &placements, &mut splice);
    Remainder { patch, splice, removed }
}

/// Gets the faces of one operand that stay whole into the splice, by the cheapest way.
fn place<'s>(
    contact: &Contact<'s>,
    operand: usize,
    selection: &Selection<'s>,
    base: Option<usize>,
    splice: &mut Splice,
    removed: &mut RemovedFaces,
) -> Placement<'s> {
    let (solid, lifted) = (contact.operands[operand].solid, &selection.lift.faces);
    let staying = solid.face_count() - lifted.len() - selection.dropped.len();
    if base == Some(operand) {
        removed.whole.extend(&selection.dropped);
        (removed.lifted, removed.window) = (lifted.clone(), selection.lift.window);
        return Placement::Whole(Shift::default());
    }
    if base.is_some() && selection.rule.keeps_distant() && 3 * staying > 2 * solid.face_slots() {
        let shift = splice.append(&[solid]);
        removed.whole.extend(selection.dropped.iter().chain(lifted).map(|&face| shift.face(face)));
        return Placement::Whole(shift);
    }
    let mut import = Import::new(solid, selection.rule.reversed);
    if selection.rule.keeps_distant() {
        let mut dropped = selection.dropped.iter().peekable();
        let stays = |face: &FaceId| dropped.next_if_eq(&face).is_none() && !selection.lift.holds(*face);
        let mut faces = Vec::with_capacity(staying);
        faces.extend(solid.faces().map(|face| face.id()).filter(stays));
        splice.import_faces(&mut import, &faces);
    } else {
        splice.import_faces(&mut import, &selection.kept);
    }
    lifted.iter().for_each(|&face| _ = splice.import_style(&mut import, solid.face(face).style_id()));
    Placement::Copied(import)
}
