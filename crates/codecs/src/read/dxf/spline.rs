//! The two forms of a `SPLINE`: by control points and knots, or only by points that it passes through.

use glam::DVec2;

use super::record::Record;
use crate::curves::{Path, Segment, Spline};
use crate::error::Problem;
use crate::limits::SPLINE_DEGREE;

pub(super) fn read(record: &Record) -> Result<Option<Path>, Problem> {
    let (controls, closed) = (record.points(10)?, record.has_flag(1)?);
    if controls.is_empty() {
        let tangent = |code| record.point_or(code, DVec2::ZERO).map(DVec2::try_normalize);
        return Ok(fitted(record.points(11)?, [tangent(12)?, tangent(13)?], closed));
    }
    let (degree, knots, mut weights) = (record.number_or(71, 3.0)? as usize, record.numbers(40)?, record.numbers(41)?);
    if degree > SPLINE_DEGREE {
        let message = format!("a spline of degree {degree} is past the limit of {SPLINE_DEGREE}");
        return Err(Problem::limit(message).on_line(record.line));
    }
    if degree == 0 || knots.len() != controls.len() + degree + 1 || !knots.is_sorted() {
        return Err(record.problem("has knots that do not fit its degree and its control points"));
    }
    if weights.is_empty() {
        weights.resize(controls.len(), 1.0);
    }
    if weights.len() != controls.len() || weights.iter().any(|&weight| weight <= 0.0) {
        return Err(record.problem("needs a positive weight for each control point"));
    }
    let spline = Spline { degree, knots, controls: controls.into_iter().zip(weights).collect() };
    let start = spline.spans().next().map(|span| spline.point(span, 0.0));
    Ok(start.map(|start| Path { start, segments: vec![Segment::Spline(spline.into())], closed }))
}

/// The cubic spline through the points, with chord lengths for its parameter. An end with no tangent has no curvature.
fn fitted(mut points: Vec<DVec2>, tangents: [Option<DVec2>; 2], closed: bool) -> Option<Path> {
    /// Each sweep at least halves the error, since the equations' diagonal is twice the rest.
    const SWEEPS: u32 = f64::MANTISSA_DIGITS;

    points.extend(points.first().copied().filter(|_| closed));
    points.dedup();
    let last = points.len().checked_sub(1).filter(|&last| last > 0)?;
    let chords: Vec<_> = points.windows(2).map(|pair| (pair[1] - pair[0]).normalize_and_length()).collect();
    let mut slopes = vec![DVec2::ZERO; points.len()];
    for at in (0..SWEEPS).flat_map(|_| 0..=last) {
        // No curvature to one side of a point gives this slope. Equal curvatures give a mean of the two.
        let free = |chord: usize, other: usize| (1.5 * chords[chord].0 - 0.5 * slopes[other], 1.0 / chords[chord].1);
        slopes[at] = if closed || at % last != 0 {
            let (before, after) = ((at + last - 1) % last, at % last);
            let ((into, weight), (onward, other_weight)) = (free(before, before), free(after, after + 1));
            into.lerp(onward, other_weight / (weight + other_weight))
        } else if at == 0 {
            tangents[0].unwrap_or(free(0, 1).0)
        } else {
            tangents[1].unwrap_or(free(last - 1, last - 1).0)
        };
    }
    let piece = |(k, &(_, length)): (usize, &(DVec2, f64))| {
        let (from, to) = (points[k], points[k + 1]);
        Segment::Cubic([from + slopes[k] * length / 3.0, to - slopes[k + 1] * length / 3.0, to])
    };
    Some(Path { start: points[0], segments: chords.iter().enumerate().map(piece).collect(), closed })
}
