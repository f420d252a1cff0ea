//! Rotational sweeps about Z. A profile's x is the distance from the axis, and its y the height.

use diedro_kernel::tolerance::{ROUNDING, SIX_DIGITS};
use diedro_kernel::{Progress, Solid, Surface, SurfaceKind};
use glam::{DAffine2, DAffine3, DVec2, DVec3};

use super::layers::{Cap, Side, styled_sides};
use super::skin::{Skin, for_each_cell};
use crate::angles::{arc, turn};
use crate::error::{at_least, facets, in_range, nonzero, require};
use crate::profile::{Bend, magnitude, sides};
use crate::{ModelingError, Profile, Result};

/// Turns a profile about +Z by `angle` in equal steps, starting at `start` degrees from +X.
///
/// The profile may touch the axis. If its x is negative, it starts on the opposite side.
pub fn revolve(profile: &Profile, start: f64, angle: f64, steps: usize, progress: &Progress) -> Result<Solid> {
    in_range("start", start)?;
    nonzero("angle", angle)?;
    require(angle.abs() <= 360.0, "angle", "between -360 and 360 degrees", angle)?;
    require(angle.abs() < 180.0 * steps as f64, "segments", "enough to turn under 180 degrees in each", steps as f64)?;
    facets(steps, profile.corner_count().max(1))?;
    let (profile, side_angle) = on_positive_side(profile)?;
    let tolerance = ROUNDING * magnitude(profile.loops().iter().flatten());
    let points: Vec<_> = profile.points().map(|p| if p.x <= tolerance { p.with_x(0.0) } else { p }).collect();

    let whole = angle.abs() == 360.0;
    let mut headings: Vec<_> = arc(start + side_angle, angle, steps).take(steps + usize::from(!whole)).collect();
    if angle < 0.0 {
        headings.reverse();
    }
    let caps_meet = angle.abs() == 180.0 && points.iter().any(|point| point.x == 0.0);
    let mut skin = Skin::new(!profile.is_touching() && !caps_meet);
    let sides = styled_sides(&profile, &mut skin, |run, ends| turned_surface(run.bend, ends.map(|end| points[end])));
    let lathe = Lathe::new(&mut skin, &points, &headings, steps);
    lathe.add_walls(&mut skin, &sides);
    if !whole {
        let cap = Cap::of(&profile);
        cap.add(&mut skin, false, |corner| lathe.index(corner, 0));
        cap.add(&mut skin, true, |corner| lathe.index(corner, steps));
    }
    skin.finish(progress)
}

/// The profile with positive x, and the angle about the axis at which it then stands.
pub(super) fn on_positive_side(profile: &Profile) -> Result<(Profile, f64)> {
    let [min, max] = profile.bounds().unwrap_or_default();
    let tolerance = ROUNDING * magnitude(&[min, max]);
    if min.x >= -tolerance {
        Ok((profile.clone(), 0.0))
    } else if max.x <= tolerance {
        Ok((profile.clone().transformed(&DAffine2::from_scale(DVec2::new(-1.0, 1.0)))?, 180.0))
    } else {
        Err(ModelingError::CrossesAxis)
    }
}

/// A whole turn of one simple, anticlockwise loop. Its curved faces are facets of `kind`, if that is given.
pub(crate) fn turned_outline(outline: &[DVec2], segments: usize, kind: Option<SurfaceKind>) -> Result<Solid> {
    at_least("segments", segments, 3)?;
    let mut skin = Skin::new(true);
    let shared = kind.map(|kind| skin.style(Surface::new(kind)));
    let side = |(from, ends)| {
        let style = shared.unwrap_or_else(|| skin.style(turned_surface(Bend::Straight, ends)));
        Side { from, to: (from + 1) % outline.len(), style, in_hole: false }
    };
    let sides: Vec<_> = sides(outline).enumerate().map(side).collect();
    let headings: Vec<_> = (0..segments).map(|step| turn(step, segments)).collect();
    Lathe::new(&mut skin, outline, &headings, segments).add_walls(&mut skin, &sides);
    skin.finish(&Progress::new())
}

fn is_level([p, q]: [DVec2; 2]) -> bool {
    (q.y - p.y).abs() <= ROUNDING * p.y.abs().min(p.x.max(q.x))
}

/// The surface swept by a run of sides, the first of which goes from `p` to `q`.
fn turned_surface(bend: Bend, [p, q]: [DVec2; 2]) -> Surface {
    let (kind, height) = match bend {
        Bend::Straight if is_level([p, q]) => return Surface::default(),
        Bend::Straight if (q.x - p.x).abs() <= ROUNDING * p.x => (SurfaceKind::Cylinder { radius: p.x }, 0.0),
        Bend::Straight => (SurfaceKind::Cone { radius: p.x, slope: (q.x - p.x) / (q.y - p.y) }, p.y),
        Bend::Circular(center) => match center.distance(p) {
            radius if center.x.abs() < SIX_DIGITS * radius => (SurfaceKind::Sphere { radius }, center.y),
            minor => (SurfaceKind::Torus { major: center.x, minor }, center.y),
        },
        Bend::Free => (SurfaceKind::Sweep, 0.0),
    };
    Surface { kind, frame: DAffine3::from_translation(DVec3::Z * height) }
}

/// The circles of points that a profile's corners sweep. A corner on the axis stays one point.
struct Lathe<'p> {
    corners: &'p [DVec2],
    /// The index of each corner's first point.
    firsts: Vec<u32>,
    steps: usize,
    /// The points in a circle: one more than the steps, unless the turn is whole.
    stops: usize,
}

impl<'p> Lathe<'p> {
    fn new(skin: &mut Skin, corners: &'p [DVec2], headings: &[DVec2], steps: usize) -> Self {
        skin.reserve_grid(corners.len() * headings.len());
        let circle = |corner: &DVec2| {
            let headings = if corner.x == 0.0 { &headings[..1] } else { headings };
            let points = headings.iter().map(|&heading| skin.point((heading * corner.x).extend(corner.y) + 0.0));
            points.fold(u32::MAX, u32::min)
        };
        Self { corners, firsts: corners.iter().map(circle).collect(), steps, stops: headings.len() }
    }

    #[inline]
    fn index(&self, corner: usize, stop: usize) -> u32 {
        self.firsts[corner] + if self.corners[corner].x == 0.0 || stop == self.stops { 0 } else { stop as u32 }
    }

    fn add_walls(&self, skin: &mut Skin, sides: &[Side]) {
        let ends = |side: &Side| [self.corners[side.from], self.corners[side.to]];
        let off_axis = sides.iter().filter(|side| ends(side).iter().any(|end| end.x != 0.0));
        let (level, sloping): (Vec<Side>, Vec<Side>) = off_axis.partition(|side| is_level(ends(side)));
        for_each_cell(0..sloping.len(), 0..self.steps, &mut |side, step| {
            let Side { from, to, style, .. } = sloping[side];
            let at = |corner: usize, stop: usize| self.index(corner, stop);
            skin.quad([at(from, step), at(from, step + 1), at(to, step + 1), at(to, step)], style);
        });
        // The level top of a torus or a sphere is one of its facets, and is drawn as such.
        for side in level {
            skin.face(&self.level_face(side), side.style);
        }
    }

    /// The one face that a level side sweeps: a disc, an annulus or a sector.
    fn level_face(&self, Side { from, to, .. }: Side) -> Vec<Vec<u32>> {
        let circle = |corner: usize| {
            let stops = if self.corners[corner].x == 0.0 { 1 } else { self.stops };
            (0..stops).map(move |stop| self.index(corner, stop))
        };
        let mut loops = vec![circle(from).collect::<Vec<_>>(), circle(to).rev().collect()];
        if self.stops > self.steps {
            return vec![loops.concat()];
        }
        if self.corners[to].x > self.corners[from].x {
            loops.swap(0, 1);
        }
        loops.retain(|points| points.len() > 1);
        loops
    }
}
