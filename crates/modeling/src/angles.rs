//! Sines, cosines and frames that are exact at the angles people use, so that turned faces stay flush.

use std::f64::consts::FRAC_1_SQRT_2;

use diedro_kernel::tolerance::PARALLEL;
use glam::{DAffine3, DMat3, DVec2, DVec3};

use crate::Result;
use crate::error::{all_in_range, direction, in_range};

/// The sine and cosine of an angle in degrees: exact where they are 0, ½ or 1,
/// and equal in size for angles that mirror each other.
pub fn sin_cos(degrees: f64) -> (f64, f64) {
    let size = degrees.abs() % 360.0;
    let within = size % 90.0;
    let point = on_circle(((size - within) / 90.0) as usize, within, 90.0 - within);
    (point.y * degrees.signum() + 0.0, point.x)
}

/// The unit vector at an angle from +X.
pub(crate) fn heading(degrees: f64) -> DVec2 {
    let (sin, cos) = sin_cos(degrees);
    DVec2::new(cos, sin)
}

/// The unit vector `step / steps` of a turn from +X. Whole numbers keep mirror images exact.
pub(crate) fn turn(step: usize, steps: usize) -> DVec2 {
    let degrees = |part: usize| 90.0 * part as f64 / steps as f64;
    let within = 4 * step % steps;
    on_circle(4 * step / steps, degrees(within), degrees(steps - within))
}

/// The point at `past` degrees into a quadrant, which is `short` of its end.
fn on_circle(quadrant: usize, past: f64, short: f64) -> DVec2 {
    let (sin, cos) = match past.min(short) {
        30.0 => (0.5, 0.75f64.sqrt()),
        45.0 => (FRAC_1_SQRT_2, FRAC_1_SQRT_2),
        degrees => degrees.to_radians().sin_cos(),
    };
    let point = if past <= short { DVec2::new(cos, sin) } else { DVec2::new(sin, cos) };
    [point, point.perp(), -point, -point.perp()][quadrant % 4] + 0.0
}

/// The unit vectors that divide an arc into equal steps, both ends included.
pub(crate) fn arc(start: f64, angle: f64, steps: usize) -> impl Iterator<Item = DVec2> {
    (0..=steps).map(move |step| match step {
        _ if angle.abs() == 360.0 && start % 90.0 == 0.0 => {
            heading(start).rotate(turn(step, steps) * DVec2::new(1.0, angle.signum())) + 0.0
        }
        _ if step == steps => heading(start + angle),
        _ => heading(start + angle * step as f64 / steps as f64),
    })
}

/// The centre of the circle through the origin and two points.
pub(crate) fn circumcenter(b: DVec2, c: DVec2) -> DVec2 {
    (c * b.length_squared() - b * c.length_squared()).perp() / (2.0 * c.perp_dot(b))
}

/// The turn about an axis through the origin, anticlockwise seen from its tip.
pub fn rotation(axis: DVec3, degrees: f64) -> Result<DAffine3> {
    in_range("angle", degrees)?;
    let (axis, (sin, cos)) = (direction("axis", axis)?, sin_cos(degrees));
    Ok(linear_map(|v| {
        let along = axis * axis.dot(v);
        along + (v - along) * cos + axis.cross(v) * sin
    }))
}

/// The mirror in a plane through the origin.
pub fn reflection(normal: DVec3) -> Result<DAffine3> {
    direction("normal", normal)?;
    let normal = normal / normal.abs().max_element();
    Ok(linear_map(|v| v - normal * (2.0 * normal.dot(v) / normal.length_squared())))
}

fn linear_map(map: impl Fn(DVec3) -> DVec3) -> DAffine3 {
    DAffine3::from_mat3(DMat3::from_cols(map(DVec3::X), map(DVec3::Y), map(DVec3::Z)))
}

/// A right-handed frame at `point` whose Z is the normal. Seen from the front,
/// its X is level and its Y points uphill. On a level plane its X is +X.
pub fn plane_frame(point: DVec3, normal: DVec3) -> Result<DAffine3> {
    all_in_range("point", point.to_array())?;
    let z = direction("normal", normal)?;
    let level = if z.truncate().length() > PARALLEL { DVec3::Z.cross(z) } else { DVec3::X.reject_from_normalized(z) };
    let x = level.normalize() + 0.0;
    Ok(DAffine3::from_cols(x, z.cross(x) + 0.0, z, point))
}
