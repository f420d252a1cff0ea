//! How far a file's coordinates may be from what its author meant.
//!
//! Too fine an answer leaves flat areas in pieces, and too coarse a one welds real features. So rounding is
//! assumed only where the numbers show it: `0.5` and `100.25` are exact, and so is a lone `100.001`.

use diedro_codecs::rounding::{Digits, Rounding};
use diedro_kernel::parallel::first_where;
use diedro_kernel::tolerance::SIX_DIGITS;
use diedro_kernel::{DVec3, TriangleMesh};

use crate::tolerance::{FEWEST_ROUNDED_DIGITS, NEGLIGIBLE_ROUNDING, PLANE_MISS, PRINTED_DOUBLE};

/// The furthest that a point of the mesh may have been moved, or zero for double precision.
pub(crate) fn precision(rounding: Rounding, mesh: &TriangleMesh) -> f64 {
    3f64.sqrt() * of_coordinates(rounding, mesh)
}

/// Half a unit in the last printed place of a number.
fn printing_error(digits: &Digits, value: f64) -> f64 {
    0.5 * 10f64.powf(value.abs().log10().floor() + 1.0 - digits.most() as f64)
}

fn of_coordinates(rounding: Rounding, mesh: &TriangleMesh) -> f64 {
    let point = |corner: &u32| mesh.points[*corner as usize];
    let any_coordinate = |test: &(dyn Fn(f64) -> bool + Sync)| {
        let corners = mesh.triangles.as_flattened();
        first_where(corners.len(), |k| point(&corners[k]).to_array().into_iter().any(test)).is_some()
    };
    let magnitude = mesh.magnitude();
    let single = magnitude * f64::from(f32::EPSILON) / 2.0;
    let off_single = |value: f64| (f64::from(value as f32) - value).abs();
    let fills_single = |value: f64| (value as f32).to_bits() & 0xf != 0;
    let error = match rounding {
        Rounding::Single => return single,
        Rounding::Double if !any_coordinate(&|value| off_single(value) != 0.0) && any_coordinate(&fills_single) => {
            single
        }
        Rounding::Printed(digits) if digits.usual() >= FEWEST_ROUNDED_DIGITS => {
            let printed = printing_error(&digits, magnitude);
            let was_single = !any_coordinate(&|value| off_single(value) > printed.max(value.abs() * PRINTED_DOUBLE));
            // The miss of a plane is allowed for where it stays finer than single precision.
            if was_single { printed + single } else { printed.max(single.min(PLANE_MISS * printed)) }
        }
        _ => 0.0,
    };
    // Rounding cannot bend a face that is square to an axis.
    let upright = |corners: &[u32; 3]| {
        let [a, b, c]: [DVec3; 3] = corners.each_ref().map(point);
        (a.cmpeq(b) & b.cmpeq(c)).any()
    };
    if error < NEGLIGIBLE_ROUNDING * magnitude || mesh.triangles.iter().all(upright) {
        0.0
    } else {
        error.min(SIX_DIGITS * magnitude)
    }
}
