//! What each kind of entity draws.

use std::f64::consts::TAU;

use glam::{DAffine2, DVec2, DVec3};

use super::record::{Record, Records};
use super::{Content, Entity, Insert, spline};
use crate::curves::{Arc, Path, Segment};
use crate::error::Problem;
use crate::limits::check_curves;
use crate::tolerance::{DXF_NEAR_Z, STRAIGHT_BULGE};

/// Flags of a polyline.
const CLOSED: u32 = 1;
const SPATIAL: u32 = 8;
const MESH: u32 = 16 | 64;
/// The flag of a vertex that only steers a smoothed polyline.
const CONTROL_POINT: u32 = 16;

/// The entity that starts with this record. The vertices of a `POLYLINE` are the records that follow.
pub(super) fn read(record: &Record, records: &mut Records) -> Result<Entity, Problem> {
    let mut vertices = Vec::new();
    while record.kind == "POLYLINE"
        && let Some(vertex) = records.next_if("VERTEX")?
    {
        vertices.push(vertex);
        check_curves(vertices.len())?;
    }
    let read = || Ok((plane(record)?, content(record, &vertices)?));
    let (plane, content) = read().unwrap_or_else(|problem| (DAffine2::IDENTITY, Content::Damaged(problem)));
    Ok(Entity { kind: record.kind.to_string(), layer: record.text(8).to_owned(), line: record.line, plane, content })
}

fn content(record: &Record, vertices: &[Record]) -> Result<Content, Problem> {
    let path = match &*record.kind {
        "LINE" => Path::through([record.point(10)?, record.point(11)?], false),
        "CIRCLE" => Some(circular(record, 0.0, 360.0)?),
        "ARC" => Some(circular(record, record.number_or(50, 0.0)?, record.number_or(51, 0.0)?)?),
        "ELLIPSE" => Some(ellipse(record)?),
        "LWPOLYLINE" => polyline(&light_corners(record)?, record.has_flag(CLOSED)?),
        "POLYLINE" if !record.has_flag(MESH)? => polyline(&corners(vertices)?, record.has_flag(CLOSED)?),
        "SPLINE" => spline::read(record)?,
        "INSERT" => return Ok(Content::Insert(insert(record)?.into())),
        _ => None,
    };
    Ok(path.map_or(Content::Other, Content::Path))
}

fn normal(record: &Record) -> Result<DVec3, Problem> {
    Ok(record.point_or(210, DVec2::ZERO)?.extend(record.number_or(230, 1.0)?).normalize_or(DVec3::Z))
}

/// Flat entities have coordinates in their own plane, whose axes follow from its normal by the "arbitrary axis
/// algorithm". It is how a mirrored arc is stored.
fn plane(record: &Record) -> Result<DAffine2, Problem> {
    let elevation = match &*record.kind {
        "CIRCLE" | "ARC" | "INSERT" => 30,
        "POLYLINE" if !record.has_flag(SPATIAL)? => 30,
        "LWPOLYLINE" => 38,
        _ => return Ok(DAffine2::IDENTITY),
    };
    let z = normal(record)?;
    let x = if z.truncate().abs().max_element() < DXF_NEAR_Z { DVec3::Y } else { DVec3::Z }.cross(z).normalize();
    let [x, y, origin] = [x, z.cross(x), z * record.number_or(elevation, 0.0)?].map(DVec3::truncate);
    Ok(DAffine2::from_cols(x, y, origin))
}

/// Arcs run anticlockwise.
fn sweep(start: f64, end: f64) -> f64 {
    end + 360.0 * ((start - end) / 360.0).ceil().max(0.0) - start
}

fn circular(record: &Record, start: f64, end: f64) -> Result<Path, Problem> {
    let axes = Arc::upright(DVec2::splat(record.number(40)?));
    Ok(Path::of_arc(Arc::new(record.point(10)?, axes, start, sweep(start, end))))
}

fn ellipse(record: &Record) -> Result<Path, Problem> {
    let major = record.point(11)?.extend(record.number_or(31, 0.0)?);
    let axes = [major, normal(record)?.cross(major) * record.number(40)?].map(DVec3::truncate);
    let [start, end] = [record.number_or(41, 0.0)?, record.number_or(42, TAU)?].map(|radians| radians / TAU * 360.0);
    Ok(Path::of_arc(Arc::new(record.point(10)?, axes, start, sweep(start, end))))
}

/// A point of a polyline, and the bulge of the side that starts there: the tangent of a quarter of its turn.
type Corner = (DVec2, f64);

fn light_corners(record: &Record) -> Result<Vec<Corner>, Problem> {
    let mut corners: Vec<_> = record.points(10)?.into_iter().map(|point| (point, 0.0)).collect();
    let mut begun = 0;
    for group in &record.groups {
        match group.code {
            10 => begun += 1,
            42 if begun > 0 => corners[begun - 1].1 = group.number()?,
            _ => {}
        }
    }
    Ok(corners)
}

fn corners(vertices: &[Record]) -> Result<Vec<Corner>, Problem> {
    let mut corners = Vec::with_capacity(vertices.len());
    for vertex in vertices {
        if !vertex.has_flag(CONTROL_POINT)? {
            corners.push((vertex.point(10)?, vertex.number_or(42, 0.0)?));
        }
    }
    Ok(corners)
}

fn polyline(corners: &[Corner], closed: bool) -> Option<Path> {
    let first = corners.first()?;
    let ends = corners[1..].iter().chain(closed.then_some(first));
    let segments = corners.iter().zip(ends).map(|(&(from, bulge), &(to, _))| side(from, to, bulge)).collect();
    Some(Path { start: first.0, segments, closed })
}

fn side(from: DVec2, end: DVec2, bulge: f64) -> Segment {
    if bulge.abs() < STRAIGHT_BULGE || from == end {
        return Segment::Line(end);
    }
    let center = from.midpoint(end) + (end - from).perp() * ((1.0 / bulge - bulge) / 4.0);
    let (start, sweep) = ((from - center).to_angle().to_degrees(), 4.0 * bulge.atan().to_degrees());
    Segment::Arc(Arc { center, axes: Arc::upright(DVec2::splat(center.distance(from))), start, sweep, end }.into())
}

fn insert(record: &Record) -> Result<Insert, Problem> {
    let pair = |x, default| {
        record.number_or(x, default).and_then(|first| Ok(DVec2::new(first, record.number_or(x + 1, default)?)))
    };
    Ok(Insert {
        block: record.text(2).to_uppercase(),
        position: record.point_or(10, DVec2::ZERO)?,
        scale: pair(41, 1.0)?,
        rotation: record.number_or(50, 0.0)?,
        counts: pair(70, 1.0)?.to_array().map(|count| (count as usize).max(1)),
        spacing: pair(44, 0.0)?,
    })
}
