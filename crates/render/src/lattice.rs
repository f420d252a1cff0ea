//! Positions as the GPU stores them: 32-bit integers that span one object's bounds.
//!
//! They take the room of three floats but resolve a billionth of the object, wherever it is and whatever its size.

use diedro_kernel::Bounds;
use glam::{DVec3, IVec3};

/// Coordinates stay within this, so that the difference of two cannot overflow.
const REACH: f64 = (1 << 29) as f64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lattice {
    origin: DVec3,
    /// The length of one step along each axis.
    pub(crate) step: DVec3,
}

impl Lattice {
    pub(crate) fn spanning(bounds: Option<Bounds>) -> Self {
        let (origin, size) = bounds.map_or((DVec3::ZERO, DVec3::ONE), |bounds| (bounds.center(), bounds.size()));
        Self { origin, step: size.max(DVec3::splat(f64::MIN_POSITIVE.sqrt())) / (2.0 * REACH) }
    }

    /// The nearest node.
    pub(crate) fn node(&self, point: DVec3) -> IVec3 {
        ((point - self.origin) / self.step).round().clamp(DVec3::splat(-REACH), DVec3::splat(REACH)).as_ivec3()
    }

    pub(crate) fn point(&self, node: IVec3) -> DVec3 {
        self.origin + node.as_dvec3() * self.step
    }
}
