//! Sorting the faces near the contact into kept, dropped and lifted.

use diedro_kernel::FaceId;
use diedro_kernel::bvh::Box32;

use super::Rule;
use crate::classify::Windings;
use crate::intersect::Contact;
use crate::lift::Lift;

/// What becomes of one operand's faces in the window. The lists are in order of id.
pub(super) struct Selection<'s> {
    pub(super) rule: Rule,
    pub(super) lift: Lift<'s>,
    pub(super) kept: Vec<FaceId>,
    pub(super) dropped: Vec<FaceId>,
}

impl<'s> Selection<'s> {
    pub(super) fn new(
        contact: &Contact<'s>,
        operand: usize,
        windings: &Windings<'_>,
        rule: Rule,
        is_base: bool,
    ) -> Self {
        let nearby = &contact.operands[operand];
        let mut lift = Lift::new(nearby.solid, if is_base { contact.window } else { Box32::ALL });
        for hit in contact.hits.iter().filter(|hit| hit.suspect) {
            if usize::from(hit.operand) == operand {
                nearby.solid.edge(hit.edge).faces().into_iter().for_each(|face| lift.add(face.id(), true));
            } else {
                lift.add(hit.face, true);
            }
        }
        // Every other hit ends a segment in each of its faces.
        let flatness = contact.operands.iter().map(|nearby| nearby.solid.flatness()).sum();
        for intersection in &contact.intersections {
            let normals = || [0, 1].map(|k| contact.operands[k].solid.face(intersection.faces[k]).normal());
            lift.add(intersection.faces[operand], false);
            if lift.is_suspect(intersection.faces[operand]) && contact.tolerance.blurs_crossing(normals(), flatness) {
                lift.suspect_wholly(intersection.faces[operand]);
            }
        }
        let (mut kept, mut dropped) = (Vec::new(), Vec::new());
        for &id in &nearby.faces {
            if lift.holds(id) {
                continue;
            }
            let face = nearby.solid.face(id);
            match rule.copies(face.outer().half_edges().next().map_or(0, |half| windings.winding(half.origin().id()))) {
                0 => dropped.push(id),
                // Turning a surface over changes which faces belong together where it touches itself.
                1 if !(rule.reversed && face.is_touching()) => kept.push(id),
                _ => lift.add(id, true),
            }
        }
        lift.finish(contact.tolerance);
        Self { rule, lift, kept, dropped }
    }
}
