//! The geometry of each kind of node, with OpenSCAD's rules for facets.

use std::sync::Arc;

use diedro_booleans::{Operation as Boolean, combine};
use diedro_codecs::Problem;
use diedro_codecs::limits::check_facets;
use diedro_codecs::soup::Soup;
use diedro_kernel::{Bounds, DAffine3, DVec2, DVec3, Progress, Solid};
use diedro_meshes::solid_from_soup;
use diedro_modeling::{self as modeling, Extrusion, Profile, sin_cos};

use crate::context::Context;
use crate::failure::Failure;
use crate::operation::{Fineness, Operation};
use crate::shape::Shape;
use crate::tree::Link;

/// Evaluates any node but a hull, given its operands in place.
pub(crate) fn apply(
    operation: &Operation,
    operands: Vec<Shape>,
    flat: bool,
    context: &Context,
    notes: &mut Vec<String>,
) -> Result<Shape, Failure> {
    let progress = context.progress;
    let flat_operands = operation.flatness().map_or(flat, |flat| flat[1]);
    let whole = |operands| boolean(Boolean::Union, operands, flat_operands, progress);
    Ok(match *operation {
        Operation::Nothing | Operation::Hull | Operation::Refused(_) => Shape::Empty,
        Operation::Cube(size) => modeling::cuboid(size)?.into(),
        Operation::Sphere { radius, sides } => modeling::ring_sphere(radius, sides)?.into(),
        Operation::Cylinder { height, radii: [low, high], sides } => modeling::cone(low, high, height, sides)?.into(),
        Operation::Polyhedron(ref soup) => {
            let (solid, repairs) = solid_from_soup(Soup::clone(soup), context.fill_holes, progress)
                .map_err(|p| p.within("`polyhedron`"))?;
            notes.extend(repairs.into_iter().map(|(_, message)| format!("`polyhedron`: {message}")));
            solid.into()
        }
        Operation::Import { ref file, center } => import(file, center, context, notes)?.into(),
        Operation::Square(size) => Profile::rectangle(size)?.into(),
        Operation::Circle { radius, sides } => Profile::circle(radius, sides)?.into(),
        Operation::Polygon(ref loops) => Profile::from_loops(loops)?.into(),
        Operation::Combine(kind) => boolean(kind, operands, flat, progress)?,
        Operation::Minkowski => minkowski(operands, flat, progress)?,
        Operation::Resize { size, auto } => resize(whole(operands)?, size, auto)?,
        Operation::Offset { distance, join } => whole(operands)?.into_profile().offset(distance, join)?.into(),
        Operation::Extrude { height, twist, scale, slices, fineness } => {
            let profile = whole(operands)?.into_profile();
            if profile.is_empty() {
                return Ok(Shape::Empty);
            }
            let slices = slices.unwrap_or_else(|| default_slices(&profile, height, twist, scale, fineness));
            check_facets(slices.saturating_mul(2 * profile.points().count()))?;
            modeling::extrude(&profile, &Extrusion::new(height).scaled(scale).twisted(-twist).slices(slices), progress)?
                .into()
        }
        Operation::Revolve { start, angle, fineness } => {
            revolve(&whole(operands)?.into_profile(), start, angle, fineness, progress)?
        }
        Operation::Projection { cut: true } => {
            Profile::section(&whole(operands)?.into_solid(), &DAffine3::IDENTITY).into()
        }
        Operation::Projection { cut: false } => {
            let shadows = operands.into_iter().map(|shape| Profile::shadow(&shape.into_solid()));
            Profile::combine(Boolean::Union, shadows.collect()).into()
        }
    })
}

fn boolean(kind: Boolean, mut operands: Vec<Shape>, flat: bool, progress: &Progress) -> Result<Shape, Failure> {
    Ok(if operands.len() == 1 {
        operands.swap_remove(0)
    } else if flat {
        Profile::combine(kind, operands.into_iter().map(Shape::into_profile).collect()).into()
    } else {
        combine(kind, operands.into_iter().map(Shape::into_solid).collect(), progress)?.into()
    })
}

pub(crate) fn hull(inputs: &[(Arc<Shape>, &Link)], flat: bool) -> Result<Shape, Failure> {
    let mut points = Vec::with_capacity(inputs.iter().map(|input| input.0.size()).sum());
    for (shape, link) in inputs {
        shape.for_each_point(|point| points.push(link.matrix.transform_point3(point)));
    }
    Ok(if flat {
        Profile::hull(&points.into_iter().map(DVec3::truncate).collect::<Vec<_>>())?.into()
    } else {
        modeling::hull(&points)?.into()
    })
}

/// The vertices of a primitive, without its solid.
pub(crate) fn corners(operation: &Operation) -> Vec<DVec3> {
    let rings = |sides: usize, levels: &mut dyn Iterator<Item = (f64, f64)>| {
        let circle: Vec<_> = (0..sides).map(|side| sin_cos(360.0 * side as f64 / sides as f64)).collect();
        levels
            .flat_map(|(radius, z)| circle.iter().map(move |&(sin, cos)| DVec3::new(radius * cos, radius * sin, z)))
            .collect()
    };
    match *operation {
        Operation::Sphere { radius, sides } => {
            let count = sides.div_ceil(2);
            let tilts = (0..count).map(|ring| sin_cos(180.0 * (ring as f64 + 0.5) / count as f64));
            rings(sides, &mut tilts.map(|(sin, cos)| (radius * sin, radius * cos)))
        }
        Operation::Cylinder { height, radii, sides } => {
            rings(sides, &mut [(radii[0], 0.0), (radii[1], height)].into_iter())
        }
        Operation::Polyhedron(ref soup) => soup.used_points().collect(),
        _ => Vec::new(),
    }
}

fn import(file: &str, center: bool, context: &Context, notes: &mut Vec<String>) -> Result<Solid, Failure> {
    let imported = context.locate(file).and_then(|path| Ok((context.read_mesh)(&path)?));
    let imported = imported.map_err(|problem| problem.within("`import`"))?;
    notes.extend(imported.warnings);
    let parts = imported.solids.into_iter().map(Shape::from).collect();
    let solid = boolean(Boolean::Union, parts, false, context.progress)?.into_solid();
    let middle = solid.bounds().filter(|_| center).map_or(DVec3::ZERO, Bounds::center);
    Ok(solid.transformed(&DAffine3::from_translation(-middle)).map_err(Problem::geometry)?)
}

/// Empty operands are passed over.
fn minkowski(operands: Vec<Shape>, flat: bool, progress: &Progress) -> Result<Shape, Failure> {
    let mut operands = operands.into_iter().filter(|shape| shape.size() > 0);
    let first = operands.next().unwrap_or_default();
    operands.try_fold(first, |sum, next| {
        Ok(if flat {
            sum.into_profile().minkowski(&next.into_profile())?.into()
        } else {
            modeling::minkowski(&sum.into_solid(), &next.into_solid(), progress)?.into()
        })
    })
}

/// Scales about the origin. An axis with no size stays, or with `auto` follows the axis with the largest size.
fn resize(shape: Shape, size: DVec3, auto: [bool; 3]) -> Result<Shape, Failure> {
    let mut points = Vec::new();
    shape.for_each_point(|point| points.push(point));
    let Some(old) = Bounds::of(points).map(Bounds::size) else { return Ok(shape) };
    let given = |axis: usize| (size[axis] > 0.0 && old[axis] > 0.0).then(|| size[axis] / old[axis]);
    let leading =
        (0..3).rev().filter(|&axis| old[axis] > 0.0).max_by(|&a, &b| size[a].total_cmp(&size[b])).and_then(given);
    let scale = [0, 1, 2].map(|axis| given(axis).or(leading.filter(|_| auto[axis])).unwrap_or(1.0));
    shape.placed(&Link { matrix: DAffine3::from_scale(scale.into()), ..Link::to(0) })
}

/// The slices that OpenSCAD 2021 gives an extrusion: about as fine along its edges as a circle would be.
fn default_slices(profile: &Profile, height: f64, twist: f64, scale: DVec2, fineness: Fineness) -> usize {
    let furthest = |factor: DVec2| profile.points().fold(0.0, |most: f64, point| most.max((point * factor).length()));
    let (twist, counted, even) = (twist.abs(), fineness.count > 0.0, scale.x == scale.y);
    let slices = if twist == 0.0 && even {
        1.0
    } else if twist == 0.0 {
        if counted { fineness.count.floor() } else { furthest(1.0 - scale).hypot(height) / fineness.length }
    } else if counted {
        twist / 360.0 * fineness.count
    } else {
        // It measures a cone that widens as if it narrowed from the profile's size.
        let narrowing = if even { scale.x.min(1.0 / scale.x) } else { 1.0 };
        (twist / fineness.angle)
            .min(spiral_length(furthest(DVec2::ONE), narrowing, twist).hypot(height) / fineness.length)
    };
    slices.max(twist / 120.0).ceil().max(1.0) as usize
}

/// The length of a spiral whose radius shrinks evenly to a share of itself over so many degrees.
fn spiral_length(radius: f64, share: f64, degrees: f64) -> f64 {
    const STEPS: u32 = 256;
    let speed = |at: f64| (1.0 - share).hypot((share + (1.0 - share) * at) * degrees.to_radians());
    radius * (0..STEPS).map(|step| speed((f64::from(step) + 0.5) / f64::from(STEPS))).sum::<f64>() / f64::from(STEPS)
}

/// A tree that gives `start` is from after OpenSCAD 2021, which rounds the steps of a part turn up and not down.
fn revolve(
    profile: &Profile,
    start: Option<f64>,
    angle: f64,
    fineness: Fineness,
    progress: &Progress,
) -> Result<Shape, Failure> {
    let Some([min, max]) = profile.bounds() else { return Ok(Shape::Empty) };
    let sides = fineness.sides(max.x.max(-min.x));
    let steps = sides as f64 * angle.abs() / 360.0;
    let steps = if start.is_some() { steps.ceil() } else { steps }.max(1.0) as usize;
    let start = start.unwrap_or(if angle == 360.0 { 180.0 } else { 0.0 });
    check_facets(steps.saturating_mul(2 * profile.points().count()))?;
    Ok(modeling::revolve(profile, start, angle, steps, progress)
        .map_err(|e| Failure::from(e).0.within("`rotate_extrude`"))?
        .into())
}
