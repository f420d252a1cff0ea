//! `linear_extrude`.

use diedro_codecs::Problem;
use diedro_codecs::limits::check_facets;
use diedro_kernel::tolerance::SIX_DIGITS;
use diedro_kernel::{DVec2, DVec3, Progress, Solid};
use diedro_modeling::{Extrusion, MAX_FACETS, ModelingError, Profile, extrude, sin_cos};

use super::division::Division;
use crate::arguments::{Arguments, Value, number};
use crate::digits::product;
use crate::failure::Failure;
use crate::fineness::Fineness;
use crate::version::Version;

pub(crate) struct LinearExtrusion {
    /// From the base to the top. The solid is made upright, and its placement shears it.
    pub(crate) reach: DVec3,
    /// Clockwise, in degrees.
    pub(crate) twist: f64,
    pub(crate) scale: DVec2,
    slices: Option<usize>,
    fineness: Fineness,
    /// `None` for OpenSCAD 2021.01 and earlier, which never divide the outline.
    division: Option<Division>,
}

impl LinearExtrusion {
    pub(crate) fn of(a: &Arguments, version: Version) -> Result<Self, Problem> {
        let height = a.placed("height", 0).map(Value::number).transpose()?;
        let reach = match (a.named("v").map(|along| along.numbers([0.0; 3])).transpose()?, height) {
            (Some(along), Some(height)) => reach(along.into(), height),
            (Some(along), None) => along.into(),
            (None, _) => DVec3::Z * height.unwrap_or(100.0),
        };
        let fineness = Fineness::of(a)?;
        let segments = a.named("segments").map(Value::number).transpose()?;
        Ok(Self {
            reach,
            twist: number(a.named("twist"), 0.0)?,
            scale: a.named("scale").map_or(Ok(DVec2::ONE), Value::pair)?.max(DVec2::ZERO),
            slices: Some(number(a.named("slices"), 0.0)? as usize).filter(|&slices| slices > 0),
            fineness,
            division: (version == Version::Development).then(|| Division::new(segments, fineness)),
        })
    }

    pub(crate) fn solid(&self, mut profile: Profile, progress: &Progress) -> Result<Solid, Failure> {
        if profile.is_empty() {
            return Ok(Solid::empty());
        }
        let slices = self.slices.unwrap_or_else(|| self.default_slices(&profile));
        check_facets(slices.saturating_mul(2 * profile.points().count()))?;
        if let Some(division) = self.division.filter(|_| self.twist != 0.0 || !self.is_even()) {
            let (mut parts, mut total) = (Vec::new(), 0);
            for corners in profile.loops() {
                let ends = corners.iter().zip(corners.iter().cycle().skip(1));
                let lengths: Vec<_> = ends.map(|(&p, &q)| self.longest(q - p, slices)).collect();
                total = division.most(&lengths).saturating_add(total);
                if slices.saturating_mul(total) > MAX_FACETS {
                    return Err(ModelingError::TooManyFacets(slices as f64 * total as f64).into());
                }
                parts.extend(division.parts(&lengths));
            }
            profile = profile.with_divided_sides(&parts);
        }
        let extrusion = Extrusion::new(self.reach.z).scaled(self.scale).twisted(-self.twist).slices(slices);
        Ok(extrude(&profile, &extrusion, progress)?)
    }

    fn is_even(&self) -> bool {
        self.scale.x == self.scale.y
    }

    /// The greatest length that a side has in any layer.
    fn longest(&self, side: DVec2, slices: usize) -> f64 {
        if self.is_even() {
            return side.length() * self.scale.x.max(1.0);
        }
        let length = |share: f64| {
            let (sin, cos) = sin_cos(-self.twist * share);
            (DVec2::new(cos, sin).rotate(side) * DVec2::ONE.lerp(self.scale, share)).length()
        };
        (0..=slices).map(|slice| length(slice as f64 / slices as f64)).fold(0.0, f64::max)
    }

    /// About as fine along the edges as a circle would be.
    fn default_slices(&self, profile: &Profile) -> usize {
        let Self { scale, fineness, reach: DVec3 { z: height, .. }, .. } = *self;
        let furthest = |factor: DVec2| profile.points().map(|point| (point * factor).length()).fold(0.0, f64::max);
        let (twist, counted) = (self.twist.abs(), fineness.count > 0.0);
        let for_twist = if counted {
            twist / 360.0 * fineness.count
        } else {
            // OpenSCAD measures a cone that widens as if it narrowed from the profile's size.
            let narrowing = if self.is_even() { scale.x.min(1.0 / scale.x) } else { 1.0 };
            let length = spiral_length(furthest(DVec2::ONE), narrowing, twist).hypot(height);
            (twist / fineness.angle).min(length / fineness.length)
        };
        // Up to 2021.01, a twist alone decides.
        let for_scale = if self.is_even() || twist != 0.0 && self.division.is_none() {
            1.0
        } else if counted {
            fineness.count.floor()
        } else {
            furthest(1.0 - scale).hypot(height) / fineness.length
        };
        for_twist.max(for_scale).max(twist / 120.0).ceil().max(1.0) as usize
    }
}

/// OpenSCAD writes a direction of length one, whose rounding must not be normalised into the height.
fn reach(along: DVec3, height: f64) -> DVec3 {
    let is_unit = (along.length() - 1.0).abs() < SIX_DIGITS;
    if is_unit { along.map(|part| product(part, height)) } else { along.normalize_or_zero() * height }
}

/// The length of a spiral whose radius shrinks evenly to a share of itself over so many degrees.
fn spiral_length(radius: f64, share: f64, degrees: f64) -> f64 {
    const STEPS: u32 = 256;
    let speed = |at: f64| (1.0 - share).hypot((share + (1.0 - share) * at) * degrees.to_radians());
    radius * (0..STEPS).map(|step| speed((f64::from(step) + 0.5) / f64::from(STEPS))).sum::<f64>() / f64::from(STEPS)
}
