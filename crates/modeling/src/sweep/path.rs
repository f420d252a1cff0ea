//! Sweeps along a polyline and along a helix.

use diedro_kernel::tolerance::{PARALLEL, ROUNDING, SAME_DIRECTION, SMOOTH, WHOLE};
use diedro_kernel::{Progress, Solid, Surface, SurfaceKind};
use glam::DVec3;

use super::layers::{Cap, Layers, styled_sides};
use super::revolve::on_positive_side;
use super::skin::Skin;
use crate::angles::arc;
use crate::error::{all_in_range, at_least, facets, nonzero};
use crate::profile::Bend;
use crate::{ModelingError, Profile, Result};

/// Carries a profile from its place in the XY plane along a path, with mitred corners.
///
/// A path that starts above or below the plane is moved onto it. The far end is square to
/// the path, unless the path returns to its start. Where the sweep runs into itself, the parts unite.
pub fn sweep(profile: &Profile, path: &[DVec3], progress: &Progress) -> Result<Solid> {
    all_in_range("a coordinate of the path", path.iter().flat_map(DVec3::to_array))?;
    facets(path.len(), profile.corner_count())?;
    let lift = DVec3::Z * path.first().map_or(0.0, |start| start.z);
    let mut path: Vec<_> = path.iter().map(|&point| point - lift).collect();
    let tolerance = ROUNDING * path.iter().fold(0.0, |most, point| point.abs().max_element().max(most));
    path.dedup_by(|later, earlier| later.distance(*earlier) <= tolerance);
    let legs: Vec<_> = path.windows(2).map(|leg| (leg[1] - leg[0]).normalize_or_zero()).collect();
    let (Some(&first), Some(&last)) = (legs.first().filter(|leg| leg.z.abs() > PARALLEL), legs.last()) else {
        return Err(ModelingError::BadPath);
    };
    if profile.is_empty() {
        return Ok(Solid::empty());
    }

    let closed = path[0].distance(path[legs.len()]) <= tolerance;
    let mut layer: Vec<_> = profile.points().map(|point| point.extend(0.0)).collect();
    if closed {
        advance(&mut layer, first, path[0], first + last);
    }
    let mut points = layer.clone();
    for (index, &leg) in legs.iter().enumerate() {
        let next = legs.get(index + 1).copied().unwrap_or(if closed { first } else { last });
        if leg.dot(next) < -SAME_DIRECTION || advance(&mut layer, leg, path[index + 1], leg + next) < -tolerance {
            return Err(ModelingError::TightBend(path[(index + 1).min(legs.len() - 1)] + lift));
        }
        points.extend(&layer);
    }

    let mut skin = Skin::new(false);
    let is_curved =
        legs.windows(3).any(|legs| legs.windows(2).all(|pair| (SMOOTH..1.0).contains(&pair[0].dot(pair[1]))));
    let sides = styled_sides(profile, &mut skin, |run, _| match run.bend {
        Bend::Straight if !is_curved => Surface::default(),
        _ => Surface::new(SurfaceKind::Sweep),
    });
    Layers { cap: Cap::of(profile), points, backwards: first.z < 0.0, pointed: false }.cover(
        &mut skin,
        &sides,
        |_, _, _| true,
    );
    skin.finish(progress)
}

/// Slides points along a direction onto a plane. Returns the least distance that one went.
fn advance(points: &mut [DVec3], direction: DVec3, on_plane: DVec3, normal: DVec3) -> f64 {
    let mut least = f64::INFINITY;
    for point in points {
        let distance = (on_plane - *point).dot(normal) / direction.dot(normal);
        *point += direction * distance;
        least = least.min(distance);
    }
    least
}

/// Turns a profile about +Z as [`revolve`](crate::revolve) does, rising by `pitch` in each turn.
///
/// Negative `turns` go clockwise, which makes a left-hand helix. `segments` is the steps in
/// one turn. Coils that overlap unite.
pub fn helix(profile: &Profile, pitch: f64, turns: f64, segments: usize, progress: &Progress) -> Result<Solid> {
    nonzero("pitch", pitch)?;
    nonzero("turns", turns)?;
    at_least("segments", segments, 3)?;
    let steps = (turns.abs() * segments as f64 - WHOLE).ceil().max(1.0) as usize;
    facets(steps, profile.corner_count())?;
    if profile.is_empty() {
        return Ok(Solid::empty());
    }
    let (profile, start) = on_positive_side(profile)?;
    let mut points = Vec::with_capacity((steps + 1) * profile.corner_count());
    for (step, heading) in arc(start, 360.0 * turns, steps).enumerate() {
        let rise = pitch * turns.abs() * step as f64 / steps as f64;
        points.extend(profile.points().map(|point| (heading * point.x).extend(point.y + rise)));
    }
    let mut skin = Skin::new(false);
    let sides = styled_sides(&profile, &mut skin, |_, _| Surface::new(SurfaceKind::Sweep));
    // Folding by the side's direction makes a top and the bottom of the next coil fold alike, so that they can be flush.
    let corners: Vec<_> = profile.points().collect();
    let layers = Layers { cap: Cap::of(&profile), points, backwards: turns > 0.0, pointed: false };
    layers.cover(&mut skin, &sides, |side, _, _| corners[side.from].x < corners[side.to].x);
    skin.finish(progress)
}
