//! The winding number around a vertex that no edge joins to one whose number is known.

use diedro_kernel::bvh::Box32;
use diedro_kernel::{Bounds, DVec3, FaceId};
use rustc_hash::FxHashMap;

use crate::intersect::{Contact, Polygon};
use crate::predicates::Perturbation;
use crate::tolerance::{RAY_LIMIT, RAY_OVERSHOOT};

/// A face that more rays than this pass is worth copying whole.
const FEW_RAYS: u32 = 4;

/// Casts rays from the vertices of one operand through the other, with the predicates of stage 1.
///
/// [`Solid::contains`](diedro_kernel::Solid::contains) cannot serve. It may answer either way on the boundary, where
/// flush operands have their vertices, and the answer here must fit the hits of stage 1 under the same perturbation.
pub(super) struct Rays<'c, 's> {
    contact: &'c Contact<'s>,
    operand: usize,
    /// The faces that rays have passed, and how many.
    passed: FxHashMap<FaceId, (u32, Option<Box<Polygon>>)>,
}

impl<'c, 's> Rays<'c, 's> {
    pub(super) fn new(contact: &'c Contact<'s>, operand: usize) -> Self {
        Self { contact, operand, passed: FxHashMap::default() }
    }

    pub(super) fn winding(&mut self, point: DVec3) -> i32 {
        let (other, reach) = (&self.contact.operands[1 - self.operand], self.contact.tolerance.reach());
        let slack = reach + 4.0 * other.solid.flatness();
        let outside = way_out(point, other.solid.loose_box().grown(2.0 * slack).bounds());
        let span = Box32::of_segment(point, outside, slack);
        let mut winding = 0;
        let enter = |bounds: &Box32| bounds.meets(&span) && bounds.near_line(point, outside - point, slack);
        other.solid.visit_faces(enter, |face| {
            let count = |polygon: &Polygon| {
                polygon.passage(point, outside, Perturbation::of_operand(self.operand)).map_or(0, |found| found.count)
            };
            // A face that many rays pass is copied out once and whole; for a few, its nearest rings will do.
            winding -= match self.passed.entry(face.id()).or_default() {
                (_, Some(whole)) => count(whole),
                (rays @ ..FEW_RAYS, None) => {
                    *rays += 1;
                    count(&Polygon::new(face, reach, &span))
                }
                (_, whole) => count(whole.insert(Box::new(Polygon::new(face, reach, &Box32::ALL)))),
            };
        });
        winding
    }
}

/// A point outside the box, a short way off and in a direction that models do not favour.
fn way_out(point: DVec3, bounds: Bounds) -> DVec3 {
    let (down, up) =
        (point - bounds.min.max(DVec3::splat(-RAY_LIMIT)), bounds.max.min(DVec3::splat(RAY_LIMIT)) - point);
    let axis = down.min(up).min_position();
    let length = 1.5 * down[axis].min(up[axis]).max(0.0)
        + RAY_OVERSHOOT * (down + up).min_element().min(point.abs().max_element());
    let mut direction = DVec3::new(0.013_170_3, 0.021_739_1, 0.017_093_7);
    direction[axis] = if down[axis] < up[axis] { -1.0 } else { 1.0 };
    point + direction * length
}
