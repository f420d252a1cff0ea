//! Copies of a profile's corners, layer after layer, joined by walls and closed by caps.

use diedro_kernel::{Style, StyleId, Surface};
use glam::DVec3;

use super::skin::{Skin, for_each_cell};
use crate::Profile;
use crate::profile::{Run, runs};

/// One side of a profile, between two of its corners.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) style: StyleId,
    pub(super) in_hole: bool,
}

/// Every side of a profile. `surface_of` is asked once for each straight side or
/// curve, and told the places of the first side's ends among the profile's points.
pub(super) fn styled_sides(
    profile: &Profile,
    skin: &mut Skin,
    surface_of: impl Fn(&Run, [usize; 2]) -> Surface,
) -> Vec<Side> {
    let (mut sides, plain) = (Vec::with_capacity(profile.corner_count()), skin.style(Style::default()));
    for (index, points) in profile.regions().flat_map(|region| region.iter().enumerate()) {
        let start = sides.len();
        let ends = |side: usize| [side, side + 1].map(|corner| start + corner % points.len());
        for run in runs(points) {
            let surface = surface_of(&run, ends(run.first));
            let style = if surface == Surface::default() { plain } else { skin.style(surface) };
            let run = (run.first..run.first + run.sides).map(ends);
            sides.extend(run.map(|[from, to]| Side { from, to, style, in_hole: index > 0 }));
        }
    }
    sides
}

/// The flat end of a sweep.
pub(super) struct Cap {
    /// The number of corners in each loop of each region.
    pub(super) regions: Vec<Vec<usize>>,
    /// With none, each cap gets a plain style of its own.
    pub(super) style: Option<StyleId>,
}

impl Cap {
    pub(super) fn of(profile: &Profile) -> Self {
        let regions = profile.regions().map(|region| region.iter().map(Vec::len).collect());
        Self { regions: regions.collect(), style: None }
    }

    /// Closes a sweep at one layer, facing along the profile's own normal or against it.
    pub(super) fn add(&self, skin: &mut Skin, reversed: bool, point_of: impl Fn(usize) -> u32) {
        let (mut start, style) = (0, self.style.unwrap_or_else(|| skin.style(Style::default())));
        for region in &self.regions {
            let loops = region.iter().map(|corners| {
                let mut points: Vec<_> = (start..start + corners).map(&point_of).collect();
                start += corners;
                if reversed {
                    points.reverse();
                }
                points
            });
            skin.face(&loops.collect::<Vec<_>>(), style);
        }
    }
}

/// Placed copies of a profile's corners.
pub(super) struct Layers {
    pub(super) cap: Cap,
    /// Every corner of the first layer, then of the second, and so on.
    pub(super) points: Vec<DVec3>,
    /// Whether the layers advance against the profile's normal.
    pub(super) backwards: bool,
    /// Whether the last layer has shrunk to one point.
    pub(super) pointed: bool,
}

impl Layers {
    /// Adds walls and caps to a skin with no points yet. `folds_forwards` says whether a quad is
    /// folded from its first corner: the start of the side, in the earlier layer.
    pub(super) fn cover(
        &self,
        skin: &mut Skin,
        sides: &[Side],
        folds_forwards: impl Fn(&Side, usize, [DVec3; 4]) -> bool,
    ) {
        let count = sides.len();
        let last = self.points.len() / count - 1;
        for &point in &self.points {
            skin.point(point);
        }
        let index =
            |layer: usize, corner| (layer * count + if self.pointed && layer == last { 0 } else { corner }) as u32;
        for_each_cell(0..last, 0..count, &mut |layer, side| {
            let (side @ &Side { from, to, .. }, next) = (&sides[side], layer + 1);
            let mut quad = [index(layer, from), index(layer, to), index(next, to), index(next, from)];
            let forwards = folds_forwards(side, layer, quad.map(|corner| self.points[corner as usize]));
            if self.backwards {
                quad.reverse();
            }
            if matches!(skin, Skin::Soup(_)) && forwards == self.backwards {
                quad.rotate_left(1);
            }
            skin.quad(quad, side.style);
        });
        self.cap.add(skin, !self.backwards, |corner| index(0, corner));
        if !self.pointed {
            self.cap.add(skin, self.backwards, |corner| index(last, corner));
        }
    }
}
