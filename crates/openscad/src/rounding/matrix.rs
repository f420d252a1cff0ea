//! The linear part of a printed matrix. With six digits a rotation is not quite one, and right angles come out askew.

use diedro_kernel::tolerance::{ARITHMETIC, WHOLE};
use diedro_kernel::{DMat3, DVec2, DVec3};
use diedro_modeling::sin_cos;
use glam::Vec2Swizzles;

use crate::digits::{self, PRINTED, fraction, significant};
use crate::tolerance::{LARGEST_DENOMINATOR, TURN_ERROR, TYPED_PARTS_OF_A_DEGREE};

/// Replaces a matrix by what was probably meant. Returns how far that may still move a point, as a share of its image.
pub(super) fn correct(matrix: &mut DMat3) -> f64 {
    let entries = matrix.to_cols_array();
    if entries.iter().all(|&entry| significant(entry) < PRINTED - 1) {
        return 0.0;
    }
    if let Some(square) = squared_up(*matrix) {
        let error;
        (*matrix, error) = from_simple_angles(square, matrix).unwrap_or((square, TURN_ERROR));
        return error;
    }
    let mut share = 0f64;
    *matrix = DMat3::from_cols_array(&entries.map(|entry| {
        let simple = if significant(entry) < PRINTED - 1 { Some(entry) } else { digits::simple_fraction(entry) };
        simple.unwrap_or_else(|| {
            share = share.max(digits::error(entry) / entry.abs());
            entry
        })
    }));
    share
}

/// The nearest rotation or reflection, if only rounding tells the two apart. Matrices whose rows or columns differ in
/// order or sign get results that do, so their faces stay parallel.
fn squared_up(printed: DMat3) -> Option<DMat3> {
    let is_scaling = printed == DMat3::from_diagonal(printed.diagonal());
    if is_scaling || !(printed.transpose() * printed).abs_diff_eq(DMat3::IDENTITY, 2.0 * TURN_ERROR) {
        return None;
    }
    // Newton's iteration for the polar decomposition doubles the digits each time.
    Some((0..2).fold(printed, |matrix, _| (matrix + matrix.inverse().transpose()) * 0.5))
}

/// The turns about X, Y and Z by simple angles that print as this matrix does, and their error.
fn from_simple_angles(square: DMat3, printed: &DMat3) -> Option<(DMat3, f64)> {
    let mirror = DMat3::from_diagonal(DVec3::new(square.determinant().signum(), 1.0, 1.0));
    let DMat3 { x_axis: x, y_axis: y, z_axis: z } = square * mirror;
    let level = x.truncate().length();
    // Where X is turned upright, the turns about X and Z are one.
    let (about_x, about_z, blur) = if level < TURN_ERROR {
        (DVec2::X, DVec2::new(y.y, -y.x), 1.0)
    } else {
        (DVec2::new(z.z, y.z), x.truncate(), 1.0 / level)
    };
    let (a, first) = simple_heading(about_x, TURN_ERROR * blur)?;
    let (b, second) = simple_heading(DVec2::new(level, -x.z), TURN_ERROR)?;
    let (c, third) = simple_heading(about_z, TURN_ERROR * blur)?;
    let turned = DMat3::from_cols(c.extend(0.0), c.perp().extend(0.0), DVec3::Z)
        * DMat3::from_cols(DVec3::new(b.x, 0.0, -b.y), DVec3::Y, DVec3::new(b.y, 0.0, b.x))
        * DMat3::from_cols(DVec3::X, DVec3::new(0.0, a.x, a.y), DVec3::new(0.0, -a.y, a.x))
        * mirror;
    let prints_as =
        |(entry, printed): (f64, f64)| (entry - printed).abs() <= digits::error(printed) * (1.0 + WHOLE) + ARITHMETIC;
    let is_same = turned.to_cols_array().into_iter().zip(printed.to_cols_array()).all(prints_as);
    is_same.then_some((turned, if first && second && third { 0.0 } else { TURN_ERROR }))
}

/// The cosine and sine of a simple angle within `error` radians of a direction, and whether chance is ruled out.
/// An angle is simple if it is a simple fraction of a turn or of a degree, or if its slope is one.
fn simple_heading(direction: DVec2, error: f64) -> Option<(DVec2, bool)> {
    let degrees = direction.to_angle().to_degrees();
    let heading = |degrees: f64| DVec2::from(sin_cos(degrees)).yx();
    let by_slope = || {
        let [run, rise] = if direction.x.abs() > direction.y.abs() { [0, 1] } else { [1, 0] };
        let mut simple = direction / direction[run].abs();
        simple[rise] = fraction(simple[rise], error * simple.length_squared(), LARGEST_DENOMINATOR)?;
        Some(simple.normalize())
    };
    let typed = || fraction(degrees, error.to_degrees(), TYPED_PARTS_OF_A_DEGREE).map(heading);
    let sure = digits::simple_angle(degrees, error.to_degrees()).map(|degrees| (heading(degrees), true));
    sure.or_else(|| Some((by_slope().or_else(typed)?, false)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printed_and_corrected(matrix: DMat3) -> DMat3 {
        let print = |entry: f64| format!("{entry:.5e}").parse().unwrap();
        let mut printed = DMat3::from_cols_array(&matrix.to_cols_array().map(print));
        correct(&mut printed);
        printed
    }

    #[test]
    fn simple_angles_and_scales_come_back() {
        let [x, y, z] = [DMat3::from_rotation_x, DMat3::from_rotation_y, DMat3::from_rotation_z];
        for meant in [
            z(3f64.to_radians()),
            z(std::f64::consts::TAU * 5.0 / 23.0),
            y(0.5f64.atan()),
            z(-110f64.to_radians()) * y(22.5f64.to_radians()) * x(200f64.to_radians()),
            z(30f64.to_radians()) * y(90f64.to_radians()),
            z(30f64.to_radians()) * DMat3::from_diagonal(DVec3::new(1.0, -1.0, 1.0)),
            DMat3::from_diagonal(DVec3::new(1.0 / 3.0, 0.999999, 8.0 / 7.0)),
        ] {
            assert!(printed_and_corrected(meant).abs_diff_eq(meant, 1e-14), "{meant}");
        }
    }

    #[test]
    fn any_other_rotation_becomes_square() {
        let meant = DMat3::from_axis_angle(DVec3::new(1.0, 2.0, 3.0).normalize(), 1.0);
        let found = printed_and_corrected(meant);
        assert!((found.transpose() * found).abs_diff_eq(DMat3::IDENTITY, 1e-14) && found.abs_diff_eq(meant, 1e-6));
    }
}
