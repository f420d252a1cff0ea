//! The triangles of a mesh with whole-number corners, on which signs are exact and nothing overflows.

use diedro_kernel::bvh::{Box32, Bvh};
use diedro_kernel::parallel::tabulate;
use diedro_kernel::{DVec3, orient2d};

use super::rational::whole;
use crate::mesh::triangles::Triangles;

/// The bits of the largest coordinate. Only coordinates under 2^-27 of it can lose any, and then 1e-24 of it.
/// The points that are made have 11 times as many, which a double's exponent still covers.
const BITS: i32 = 80;
/// The least exponent of a lattice's largest coordinate, so that its spacing is a normal double.
const LEAST_EXPONENT: i32 = -900;

/// A way to swap and mirror the axes, without changing their hand.
#[derive(Clone, Copy)]
pub(super) struct View {
    /// The axes that become X, Y and Z.
    pub(super) axes: [u8; 3],
    /// Whether Z then runs backwards.
    pub(super) from_below: bool,
}

impl View {
    /// The one in which a triangle is largest and anticlockwise from +Z. `None` if it has no area.
    fn of(corners: [DVec3; 3]) -> Option<Self> {
        let seen = |axes: [u8; 3]| {
            let [a, b, c] = corners.map(|corner| Self { axes, from_below: false }.show(corner).truncate());
            (orient2d(a, b, c), axes)
        };
        let views = [[0, 1, 2], [1, 2, 0], [2, 0, 1]].into_iter().map(seen);
        let (area, [x, y, z]) = views.max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))?;
        (area != 0.0).then_some(Self { axes: if area > 0.0 { [x, y, z] } else { [y, x, z] }, from_below: area < 0.0 })
    }

    #[inline]
    pub(super) fn show(self, point: DVec3) -> DVec3 {
        let [x, y, z] = self.axes.map(|axis| point[usize::from(axis)]);
        DVec3::new(x, y, if self.from_below { -z } else { z })
    }
}

pub(super) struct Lattice<'t> {
    pub(super) triangles: &'t Triangles<'t>,
    /// The mesh's length of one step.
    pub(super) spacing: f64,
    pub(super) points: Vec<DVec3>,
    /// Of each triangle. One with no area has none: it adds to no winding number, and is left out of everything.
    pub(super) views: Vec<Option<View>>,
    pub(super) tree: Bvh,
}

impl<'t> Lattice<'t> {
    pub(super) fn new(triangles: &'t Triangles<'t>) -> Self {
        let used = || triangles.sides.iter().map(|side| triangles.points[side[0] as usize]);
        let magnitude = used().fold(0.0, |most, point| point.abs().max_element().max(most));
        let finest = 2f64.powi((magnitude.log2().ceil() as i32).max(LEAST_EXPONENT) - BITS);
        // Single precision needs far fewer bits, which makes the arithmetic quicker.
        let bits = used().flat_map(|point| whole((point / finest).round())).fold(1 << BITS, |bits, step| bits | step);
        let spacing = finest * 2f64.powi(bits.trailing_zeros() as i32);
        let points = tabulate(triangles.points.len(), |point| (triangles.points[point] / spacing).round());
        let mut lattice = Self { triangles, spacing, points, views: Vec::new(), tree: Bvh::default() };
        lattice.views = tabulate(triangles.count(), |triangle| View::of(lattice.corners(triangle as u32)));
        lattice.tree = Bvh::in_parallel(&tabulate(triangles.count(), |triangle| lattice.bounds(triangle as u32)));
        lattice
    }

    #[inline]
    pub(super) fn corners(&self, triangle: u32) -> [DVec3; 3] {
        self.triangles.vertices(triangle).map(|vertex| self.points[vertex as usize])
    }

    #[inline]
    pub(super) fn bounds(&self, triangle: u32) -> Box32 {
        self.views[triangle as usize].map_or(Box32::EMPTY, |_| Box32::of(self.corners(triangle)))
    }
}
