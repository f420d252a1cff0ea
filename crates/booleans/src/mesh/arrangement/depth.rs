//! How deep in the mesh a place on one of its triangles is.

use std::ops::{Add, Neg, Sub};

use diedro_kernel::bvh::Box32;

use super::lattice::{Lattice, View};
use super::pairs::{side_of, turn};

/// What decides whether a place on a triangle bounds the solid; or how that changes across a line on it.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Depth {
    /// The winding number just in front of it.
    pub(super) front: i32,
    /// How much greater that is just behind it: the triangles there that face its way, less those that do not.
    layers: i32,
    /// How many of those that face its way take precedence over it.
    rivals: i32,
}

impl Depth {
    /// A step into the material behind a triangle that crosses.
    pub(super) const INWARDS: Self = Self { front: 1, layers: 0, rivals: 0 };

    /// What a triangle in the same plane adds. `facing` is 1 if it faces the same way, and -1 if not.
    pub(super) fn of_layer(facing: i32, takes_precedence: bool) -> Self {
        Self { front: 0, layers: facing, rivals: i32::from(facing > 0 && takes_precedence) }
    }

    pub(super) fn is_boundary(self) -> bool {
        self.front <= 0 && self.front + self.layers > 0 && self.rivals == 0
    }

    /// The depth just inside the first corner of a triangle, beside its first edge, by a ray out of its front.
    ///
    /// The place is `a + ε (b - a) + ε² (c - a)`, so a linear function has there the sign that it has at
    /// the first of `a`, `b` and `c` where it is not zero.
    pub(super) fn at_corner(
        lattice: &Lattice<'_>,
        triangle: u32,
        view: View,
        takes_precedence: impl Fn(u32) -> bool,
    ) -> Self {
        let corners = lattice.corners(triangle);
        let mut far = corners[0];
        far[usize::from(view.axes[2])] = if view.from_below { f64::NEG_INFINITY } else { f64::INFINITY };
        let (ray, corners) = (Box32::of([corners[0], far]), corners.map(|corner| view.show(corner)));
        let sign_there = |sign: &dyn Fn(usize) -> i32| (0..3).map(sign).find(|&sign| sign != 0);
        let mut depth = Self::default();
        lattice.tree.query(&ray, |other| {
            let theirs = lattice.corners(other as u32).map(|corner| view.show(corner));
            let flat = theirs.map(|corner| corner.truncate());
            let facing = turn(flat);
            let is_within = |edge: usize| {
                sign_there(&|k| turn([flat[edge], flat[(edge + 1) % 3], corners[k].truncate()])) == Some(facing)
            };
            if facing != 0 && (0..3).all(is_within) {
                match sign_there(&|k| side_of(theirs, corners[k])) {
                    None => depth = depth + Self::of_layer(facing, takes_precedence(other as u32)),
                    Some(side) if side != facing => depth.front += facing,
                    Some(_) => {}
                }
            }
        });
        depth
    }
}

impl Add for Depth {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { front: self.front + other.front, layers: self.layers + other.layers, rivals: self.rivals + other.rivals }
    }
}

impl Neg for Depth {
    type Output = Self;

    fn neg(self) -> Self {
        Self { front: -self.front, layers: -self.layers, rivals: -self.rivals }
    }
}

impl Sub for Depth {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}
