//! Undoing the rounding of a tree, whose numbers OpenSCAD prints with six digits.
//!
//! A pocket flush with a top at 20/3 is printed as 3.33333 + 3.33333 under 6.66667, which leaves a lid. A tolerance
//! wide enough to weld that lid everywhere would also weld real films. So the *numbers* are corrected instead, each
//! within about its own error, and the geometry is then computed as if they were exact:
//!
//! 1. Simple fractions and rotations are recognised (`numbers`, `matrix`). Other rotations are turned onto
//!    directions that they all but have (`parallels`).
//! 2. Flat faces and corners (`landmarks`) are placed in the world (`frames`). Two that are closer than the errors
//!    of the numbers between them were meant to touch (`contacts`).
//! 3. Each contact is a linear equation in those numbers, and `equations` moves the most doubtful one to satisfy it.
//!
//! Equal printed numbers are one unknown. So their errors cancel, a gap of any size between faces that share them
//! stays, and equal subtrees stay equal.

mod contacts;
mod equations;
mod frames;
mod landmarks;
mod matrix;
mod numbers;
mod parallels;

use diedro_codecs::rounding::{Digits, Rounding};
use diedro_kernel::DVec3;

use self::frames::Frames;
use self::numbers::Numbers;
use crate::digits::{self, PRINTED, significant, simple_fraction};
use crate::listing::Listing;
use crate::operation::{Call, Operation};

/// Points and normals are sorted along this unit vector, to which models have nothing square.
const SWEEP: DVec3 = DVec3::new(0.424_264_068_711_928_5, 0.591_607_978_309_961_6, 0.685_565_460_040_104_4);

/// Each landmark is compared with so many before it in the order. More within one error is a crowd, not a contact.
const NEIGHBOURS: usize = 6;

/// Corrects the numbers of the calls. A tree with a longer number than OpenSCAD prints is exact, and stays as it is.
pub(crate) fn undo(listing: &mut Listing) {
    let longest = listing.calls.iter_mut().map(most_digits).max().unwrap_or(0);
    if !(PRINTED - 1..=PRINTED).contains(&longest) {
        return;
    }
    let turn_errors: Vec<f64> =
        listing.calls.iter_mut().map(|call| matrix::correct(&mut call.matrix.matrix3)).collect();
    let mut numbers = Numbers::default();
    for call in &mut listing.calls {
        call.for_each_length(|length| numbers.note(*length));
        match &mut call.operation {
            Operation::Polyhedron(polyhedron) => polyhedron.soup.rounding = mesh_rounding(&polyhedron.soup.points),
            Operation::Revolve(turn) => [turn.start, turn.angle] = [turn.start, turn.angle].map(simple_angle),
            Operation::Extrude(extrusion) => {
                (extrusion.twist, extrusion.scale) =
                    (simple_angle(extrusion.twist), extrusion.scale.map(simple_factor));
            }
            _ => {}
        }
    }
    if numbers.is_empty() && turn_errors.iter().all(|&error| error == 0.0) {
        return;
    }
    let landmarks: Vec<_> = listing.calls.iter().map(|call| landmarks::of(call, &numbers)).collect();
    let mut frames = Frames::of(listing, &turn_errors, &numbers);
    if parallels::align(&mut listing.calls, &frames, &landmarks) {
        frames = Frames::of(listing, &turn_errors, &numbers);
    }
    equations::solve(contacts::find(&frames, &landmarks, &numbers), &mut numbers);
    listing.calls.iter_mut().for_each(|call| call.for_each_length(|length| *length = numbers.meant(*length)));
}

impl Call {
    /// Where a shape that grows from the origin starts and ends, as shares of its size.
    fn ends(&self) -> [f64; 2] {
        if self.center { [-0.5, 0.5] } else { [0.0, 1.0] }
    }
}

fn most_digits(call: &mut Call) -> u8 {
    let mut most = call.matrix.matrix3.to_cols_array().map(significant).into_iter().max().unwrap_or(0);
    call.for_each_length(|length| most = most.max(significant(*length)));
    most
}

fn simple_angle(degrees: f64) -> f64 {
    let is_rounded = significant(degrees) == PRINTED;
    is_rounded.then(|| digits::simple_angle(degrees, digits::error(degrees))).flatten().unwrap_or(degrees)
}

fn simple_factor(factor: f64) -> f64 {
    simple_fraction(factor).unwrap_or(factor)
}

/// Rounding bends the flat areas of a polyhedron as it does those of any printed mesh.
fn mesh_rounding(points: &[DVec3]) -> Rounding {
    let mut digits = Digits::default();
    for coordinate in points.iter().flat_map(DVec3::to_array) {
        if digits.usual() < significant(coordinate).into() {
            digits.note(&format!("{coordinate:e}"), coordinate);
        }
    }
    Rounding::Printed(digits)
}
