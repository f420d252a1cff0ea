//! The primitives. A box is a swept rectangle, and the rest are outlines turned about +Z.

use glam::{DVec2, DVec3};

use diedro_kernel::{Progress, Solid, SurfaceKind};

use crate::angles::turn;
use crate::error::{at_least, facets, positive, require};
use crate::sweep::turned_outline;
use crate::{Extrusion, Profile, Result, extrude};

/// A box with its lowest corner at the origin.
pub fn cuboid(size: impl Into<DVec3>) -> Result<Solid> {
    let size = size.into();
    positive("size", size.z)?;
    extrude(&Profile::rectangle(size.truncate())?, &Extrusion::new(size.z), &Progress::new())
}

/// A cylinder standing on the origin, with vertices on the circle and the first on +X.
pub fn cylinder(radius: f64, height: f64, segments: usize) -> Result<Solid> {
    positive("radius", radius)?;
    cone(radius, radius, height, segments)
}

/// A cone standing on the origin, from `radius` at its base to `top`. One of them may be zero.
pub fn cone(radius: f64, top: f64, height: f64, segments: usize) -> Result<Solid> {
    if radius != 0.0 || top == 0.0 {
        positive("radius", radius)?;
    }
    if top != 0.0 {
        positive("top", top)?;
    }
    positive("height", height)?;
    let mut outline = [[0.0, 0.0], [radius, 0.0], [top, height], [0.0, height]].map(DVec2::from).to_vec();
    outline.dedup();
    turned_outline(&outline, segments, None)
}

/// A cylinder with a bore of radius `inner`.
pub fn tube(radius: f64, inner: f64, height: f64, segments: usize) -> Result<Solid> {
    positive("radius", radius)?;
    positive("inner", inner)?;
    positive("height", height)?;
    require(inner < radius, "inner", "less than the radius", inner)?;
    turned_outline(&[[inner, 0.0], [radius, 0.0], [radius, height], [inner, height]].map(DVec2::from), segments, None)
}

/// A sphere about the origin, with a vertex at each pole and bands of equal angle.
pub fn sphere(radius: f64, segments: usize, bands: usize) -> Result<Solid> {
    positive("radius", radius)?;
    at_least("bands", bands, 2)?;
    facets(segments, bands)?;
    let outline: Vec<_> = (0..=bands).map(|band| -turn(band, 2 * bands).perp() * radius).collect();
    turned_outline(&outline, segments, Some(SurfaceKind::Sphere { radius }))
}

/// A sphere as OpenSCAD facets it: rings half a band away from the poles, which are flat.
pub fn ring_sphere(radius: f64, segments: usize) -> Result<Solid> {
    positive("radius", radius)?;
    at_least("segments", segments, 3)?;
    let rings = segments.div_ceil(2);
    facets(segments, rings)?;
    let mut outline: Vec<_> = (0..rings).map(|ring| -turn(2 * ring + 1, 4 * rings).perp() * radius).collect();
    outline.extend([outline[rings - 1].with_x(0.0), outline[0].with_x(0.0)]);
    turned_outline(&outline, segments, Some(SurfaceKind::Sphere { radius }))
}

/// A torus about the origin and +Z, with its first vertex on the outer equator, on +X.
pub fn torus(major: f64, minor: f64, segments: usize, sides: usize) -> Result<Solid> {
    positive("major", major)?;
    positive("minor", minor)?;
    require(minor < major, "minor", "less than the major radius", minor)?;
    at_least("sides", sides, 3)?;
    facets(segments, sides)?;
    let outline: Vec<_> = (0..sides).map(|side| DVec2::X * major + turn(side, sides) * minor).collect();
    turned_outline(&outline, segments, Some(SurfaceKind::Torus { major, minor }))
}
