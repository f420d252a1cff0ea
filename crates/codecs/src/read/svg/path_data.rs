//! The `d` of a `path`, made absolute, with its arcs given by their centres.

use glam::DVec2;
use svgtypes::{PathParser, PathSegment as Command};

use crate::curves::{Arc, Path, Segment};
use crate::error::Problem;
use crate::limits::check_curves;
use crate::tolerance::HALF_ELLIPSE;

/// The subpaths up to the first error, and whether there was none.
pub(super) fn parse(data: &str) -> Result<(Vec<Path>, bool), Problem> {
    let (mut paths, mut path) = (Vec::new(), Path::default());
    let (mut whole, mut count) = (true, 0);
    for command in PathParser::from(if data == "none" { "" } else { data }) {
        let Ok(command) = command.inspect_err(|_| whole = false) else { break };
        count += 1;
        check_curves(count)?;
        let (at, start) = (path.end(), path.start);
        let origin = if command.is_abs() { DVec2::ZERO } else { at };
        let point = |x, y| origin + DVec2::new(x, y);
        let segment = match command {
            Command::MoveTo { x, y, .. } => {
                paths.push(std::mem::replace(&mut path, Path::starting_at(point(x, y))));
                continue;
            }
            Command::ClosePath { .. } => {
                paths.push(Path { closed: true, ..std::mem::replace(&mut path, Path::starting_at(start)) });
                continue;
            }
            Command::LineTo { x, y, .. } => Segment::Line(point(x, y)),
            Command::HorizontalLineTo { x, .. } => Segment::Line(at.with_x(origin.x + x)),
            Command::VerticalLineTo { y, .. } => Segment::Line(at.with_y(origin.y + y)),
            Command::CurveTo { x1, y1, x2, y2, x, y, .. } => {
                Segment::Cubic([point(x1, y1), point(x2, y2), point(x, y)])
            }
            Command::SmoothCurveTo { x2, y2, x, y, .. } => {
                let last = if let Some(&Segment::Cubic([_, last, _])) = path.segments.last() { last } else { at };
                Segment::Cubic([at + (at - last), point(x2, y2), point(x, y)])
            }
            Command::Quadratic { x1, y1, x, y, .. } => Segment::Quadratic([point(x1, y1), point(x, y)]),
            Command::SmoothQuadratic { x, y, .. } => {
                let last = if let Some(&Segment::Quadratic([last, _])) = path.segments.last() { last } else { at };
                Segment::Quadratic([at + (at - last), point(x, y)])
            }
            Command::EllipticalArc { rx, ry, x_axis_rotation, large_arc, sweep, x, y, .. } => {
                let end = point(x, y);
                arc([at, end], DVec2::new(rx, ry).abs(), x_axis_rotation, large_arc, sweep)
                    .map_or(Segment::Line(end), |arc| Segment::Arc(arc.into()))
            }
        };
        path.segments.push(segment);
    }
    paths.push(path);
    paths.retain(|path| !path.segments.is_empty());
    Ok((paths, whole))
}

/// The arc between two points, unless it is a line. It is worked out where the ellipse is the unit circle.
/// Radii that are too small grow until they span the points.
fn arc([from, end]: [DVec2; 2], radii: DVec2, rotation: f64, large: bool, rising: bool) -> Option<Arc> {
    let heading = DVec2::from_angle(rotation.to_radians());
    let half_chord = (end - from) / 2.0;
    let (along, reach) =
        (DVec2::new(half_chord.dot(heading), heading.perp_dot(half_chord)) / radii).normalize_and_length();
    if reach == 0.0 {
        return None;
    }
    let (radii, reach) = if reach > HALF_ELLIPSE { (radii * reach, 1.0) } else { (radii, reach) };
    let axes = [heading * radii.x, heading.perp() * radii.y];
    let aside = along.perp() * (1.0 - reach * reach).sqrt() * if large == rising { -1.0 } else { 1.0 };
    let center = from.midpoint(end) + axes[0] * aside.x + axes[1] * aside.y;
    let small = 2.0 * reach.asin().to_degrees();
    let sweep = if large { 360.0 - small } else { small } * if rising { 1.0 } else { -1.0 };
    Some(Arc { center, axes, start: (-along * reach - aside).to_angle().to_degrees(), sweep, end })
}
