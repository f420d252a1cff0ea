//! What a face remembers of where it came from.

use glam::{DAffine3, DVec3};

use crate::tolerance::PARALLEL;

/// Red, green, blue and opacity in sRGB, each from 0 to 255.
pub type Color = [u8; 4];

/// The source surface and colour that faces keep through transforms and booleans.
#[derive(Clone, Copy, Debug, PartialEq, Default)]
pub struct Style {
    /// The surface that the face is a facet of.
    pub surface: Surface,
    /// The face's own colour, if it has one.
    pub color: Option<Color>,
}

impl From<Surface> for Style {
    fn from(surface: Surface) -> Self {
        Self { surface, color: None }
    }
}

/// An ideal surface, placed in space.
#[derive(Clone, Copy, Debug, PartialEq, Default)]
pub struct Surface {
    /// The shape, in its own coordinates.
    pub kind: SurfaceKind,
    /// From the shape's coordinates to the solid's. It may scale, shear or mirror.
    pub frame: DAffine3,
}

/// The shape of a source surface, about its own Z axis and origin.
#[derive(Clone, Copy, Debug, PartialEq, Default)]
#[non_exhaustive]
pub enum SurfaceKind {
    /// Flat: the face's own plane.
    #[default]
    Plane,
    /// A circular cylinder.
    Cylinder {
        /// The distance from the axis.
        radius: f64,
    },
    /// A circular cone.
    Cone {
        /// The radius at z = 0.
        radius: f64,
        /// How much the radius grows for each unit of z.
        slope: f64,
    },
    /// A sphere.
    Sphere {
        /// The distance from the origin.
        radius: f64,
    },
    /// A torus.
    Torus {
        /// The radius of the centre circle.
        major: f64,
        /// The radius of the tube.
        minor: f64,
    },
    /// A curved surface known only by its facets: a sweep, a hull or an imported mesh.
    Sweep,
}

impl Surface {
    /// A surface in its own coordinates.
    pub fn new(kind: SurfaceKind) -> Self {
        Self { kind, frame: DAffine3::IDENTITY }
    }

    /// The ideal surface's unit normal near a point, of either sign.
    /// `None` for a plane, a sweep, and a point on the axis of a cone.
    pub fn normal_at(&self, point: DVec3) -> Option<DVec3> {
        let inverse = self.frame.inverse();
        let local = inverse.transform_point3(point);
        let radial = || local.with_z(0.0).try_normalize();
        let normal = match self.kind {
            SurfaceKind::Plane | SurfaceKind::Sweep => return None,
            SurfaceKind::Cylinder { .. } => radial()?,
            SurfaceKind::Cone { radius, slope } => {
                let off_axis = local.truncate().length() > PARALLEL * (radius.abs() + local.z.abs());
                radial().filter(|_| off_axis)?.with_z(-slope)
            }
            SurfaceKind::Sphere { .. } => local,
            SurfaceKind::Torus { major, .. } => local - radial()? * major,
        };
        (inverse.matrix3.transpose() * normal).try_normalize()
    }
}
