//! Translational sweeps along Z, which may scale, twist and taper the profile on the way.

use diedro_kernel::tolerance::{NEGLIGIBLE, SIX_DIGITS};
use diedro_kernel::{Progress, Solid, Surface, SurfaceKind};
use glam::{DAffine3, DVec2, DVec3};

use super::layers::{Cap, Layers, Side, styled_sides};
use super::skin::Skin;
use crate::angles::heading;
use crate::error::{at_least, facets, in_range, nonzero, require};
use crate::profile::{Bend, corners, sides};
use crate::{ModelingError, Profile, Result};

/// The twist in each slice, in degrees, unless the slices are given.
const TWIST_STEP: f64 = 5.0;

/// How to extrude a profile. Scale and twist are about the profile's origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extrusion {
    height: f64,
    scale: DVec2,
    twist: f64,
    taper: f64,
    slices: Option<usize>,
}

impl Extrusion {
    /// Straight from z = 0 to this height, which may be negative.
    pub fn new(height: f64) -> Self {
        Self { height, scale: DVec2::ONE, twist: 0.0, taper: 0.0, slices: None }
    }

    /// Scales the far end, after any twist. Zero gives a point or a ridge.
    pub fn scaled(self, scale: DVec2) -> Self {
        Self { scale, ..self }
    }

    /// Turns the far end anticlockwise, seen from +Z.
    pub fn twisted(self, degrees: f64) -> Self {
        Self { twist: degrees, ..self }
    }

    /// Leans every wall towards the material, or away from it if negative. Holes widen as the outside narrows.
    pub fn tapered(self, degrees: f64) -> Self {
        Self { taper: degrees, ..self }
    }

    /// Divides bent walls into this many layers, instead of one for every 5 degrees of twist.
    pub fn slices(self, slices: usize) -> Self {
        Self { slices: Some(slices), ..self }
    }

    pub(crate) fn mirrored(self) -> Self {
        self.twisted(-self.twist)
    }

    fn check(&self) -> Result<()> {
        nonzero("height", self.height)?;
        in_range("twist", self.twist)?;
        require(self.taper.abs() < 90.0, "taper", "between -90 and 90 degrees", self.taper)?;
        for scale in self.scale.to_array() {
            in_range("scale", scale)?;
            require(scale >= 0.0, "scale", "zero or more", scale)?;
        }
        at_least("slices", self.slice_count(), 1)
    }

    fn has_flat_walls(&self) -> bool {
        self.twist == 0.0 && self.scale.x == self.scale.y && (self.taper == 0.0 || self.scale.x == 1.0)
    }

    fn slice_count(&self) -> usize {
        let wanted = self.slices.unwrap_or((self.twist.abs() / TWIST_STEP).ceil().max(1.0) as usize);
        if self.has_flat_walls() { wanted.min(1) } else { wanted }
    }

    /// Where points go in a layer that is a `share` of the way up.
    fn layer(&self, share: f64) -> impl Fn(DVec2) -> DVec3 {
        let scale = if share == 1.0 { self.scale } else { DVec2::ONE + (self.scale - 1.0) * share };
        let turn = heading(self.twist * share);
        move |point| (turn.rotate(point) * scale).extend(self.height * share) + 0.0
    }

    /// Folds a bent quad along its shorter diagonal, and breaks ties, as OpenSCAD does.
    fn folds_forwards(&self, side: &Side, at_ridge: bool, [a, b, c, d]: [DVec3; 4]) -> bool {
        let (forwards, backwards) = ((c - a).truncate().length(), (d - b).truncate().length());
        let tied = (forwards - backwards).abs() <= SIX_DIGITS / 2.0 * (forwards + backwards);
        at_ridge != if tied { side.in_hole != (self.twist < 0.0) } else { forwards < backwards }
    }
}

/// Sweeps a profile along Z. Where the sweep runs into itself, the parts unite.
pub fn extrude(profile: &Profile, extrusion: &Extrusion, progress: &Progress) -> Result<Solid> {
    extrusion.check()?;
    let (slices, count) = (extrusion.slice_count(), profile.corner_count());
    facets(slices, count)?;
    if profile.is_empty() {
        return Ok(Solid::empty());
    }
    let drifts = taper_drifts(profile, extrusion)?;
    let mut points = Vec::with_capacity((slices + 1) * count);
    for share in (0..=slices).map(|slice| slice as f64 / slices as f64) {
        let tapered = profile.points().zip(&drifts).map(|(point, &drift)| point + drift * share);
        points.extend(tapered.map(extrusion.layer(share)));
    }

    let mut skin = Skin::new(extrusion.has_flat_walls() && extrusion.taper == 0.0 && !profile.is_touching());
    let sides = styled_sides(profile, &mut skin, |run, [first, _]| {
        wall_surface(extrusion, run.bend, [points[first], points[slices * count + first]])
    });
    let layers = Layers {
        cap: Cap::of(profile),
        points,
        backwards: extrusion.height < 0.0,
        pointed: extrusion.scale == DVec2::ZERO,
    };
    let ridge = (extrusion.scale.min_element() == 0.0).then_some(slices - 1);
    layers.cover(&mut skin, &sides, |side, layer, quad| extrusion.folds_forwards(side, ridge == Some(layer), quad));
    skin.finish(progress)
}

/// How far the taper moves each corner over the whole height.
fn taper_drifts(profile: &Profile, extrusion: &Extrusion) -> Result<Vec<DVec2>> {
    if extrusion.taper == 0.0 {
        return Ok(vec![DVec2::ZERO; profile.corner_count()]);
    }
    let lean = heading(extrusion.taper);
    let inset = extrusion.height.abs() * (lean.y / lean.x);
    let (mut drifts, mut most_lost) = (Vec::new(), 0f64);
    for points in profile.loops() {
        let start = drifts.len();
        drifts.extend(corners(points).map(|[a, b, c]| {
            let (into, onward) = ((b - a).normalize(), (c - b).normalize());
            (into + onward).perp() * (inset / (1.0 + into.dot(onward)))
        }));
        for ([p, q], [from, to]) in sides(points).zip(sides(&drifts[start..])) {
            most_lost = most_lost.max((from - to).dot(q - p) / p.distance_squared(q));
        }
    }
    if most_lost > 1.0 + NEGLIGIBLE {
        Err(ModelingError::TaperCloses(extrusion.height / most_lost))
    } else {
        Ok(drifts)
    }
}

/// The surface swept by a run of sides, one of whose corners goes from `base` to `top`.
fn wall_surface(extrusion: &Extrusion, bend: Bend, [base, top]: [DVec3; 2]) -> Surface {
    match bend {
        Bend::Straight if extrusion.has_flat_walls() => Surface::default(),
        Bend::Circular(center) if extrusion.has_flat_walls() => {
            let (start, end) = (center.extend(0.0), extrusion.layer(1.0)(center));
            let radius = base.distance(start);
            let slope = (top.distance(end) - radius) / extrusion.height;
            let kind =
                if slope == 0.0 { SurfaceKind::Cylinder { radius } } else { SurfaceKind::Cone { radius, slope } };
            Surface { kind, frame: DAffine3::from_cols(DVec3::X, DVec3::Y, (end - start) / extrusion.height, start) }
        }
        _ => Surface::new(SurfaceKind::Sweep),
    }
}
