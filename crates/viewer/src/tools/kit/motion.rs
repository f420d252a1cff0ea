//! A move, a turn or a scaling: as a matrix for the picture and as a command for the document.

use std::fmt;

use diedro_kernel::Bounds;
use glam::{DAffine3, DVec3};

use crate::look::numbers::{argument, exact, short, tidy};

/// A change of place or size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Motion {
    Move(DVec3),
    Rotate { axis: DVec3, degrees: f64, about: DVec3 },
    Scale { by: DVec3, about: DVec3 },
}

impl Motion {
    /// The point that scaling leaves in place: the middle of the underside, so that things stay on the ground.
    pub(crate) fn foot(bounds: Bounds) -> DVec3 {
        bounds.center().with_z(bounds.min.z)
    }

    pub(crate) fn affine(self) -> DAffine3 {
        let around = |about: DVec3, map| DAffine3::from_translation(about) * map * DAffine3::from_translation(-about);
        match self {
            Self::Move(by) => DAffine3::from_translation(by),
            Self::Rotate { axis, degrees, about } => {
                around(about, DAffine3::from_axis_angle(axis, degrees.to_radians()))
            }
            Self::Scale { by, about } => around(about, DAffine3::from_scale(by)),
        }
    }

    /// Whether it leaves everything where it is.
    pub(crate) fn is_nothing(self) -> bool {
        match self {
            Self::Move(by) => by == DVec3::ZERO,
            Self::Rotate { degrees, .. } => degrees == 0.0,
            Self::Scale { by, .. } => by == DVec3::ONE,
        }
    }

    /// The line of script that does it to a solid.
    pub(crate) fn command(self, solid: &str) -> String {
        match self {
            Self::Move(by) => format!("move {solid} by={}", argument(by)),
            Self::Rotate { axis, degrees, about } => {
                format!(
                    "rotate {solid} axis={} angle={} about={}",
                    argument(axis),
                    exact(tidy(degrees)),
                    argument(about)
                )
            }
            Self::Scale { by, about } => format!("scale {solid} by={} about={}", argument(by), argument(about)),
        }
    }
}

impl fmt::Display for Motion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let triple = |vector: DVec3| vector.to_array().map(short).join(", ");
        match *self {
            Self::Move(by) => write!(f, "{} mm", triple(by)),
            Self::Rotate { degrees, .. } => write!(f, "{}°", short(degrees)),
            Self::Scale { by, .. } => write!(f, "× {}", triple(by)),
        }
    }
}
