//! Lengths, and how a `viewBox` is fitted into a width and a height.

use glam::{DAffine2, DVec2};
use svgtypes::{Align, AspectRatio, Length, LengthUnit, ViewBox};

use super::Element;

/// The frame of an `svg` or a `symbol`. What is missing or cannot be read is `None`.
#[derive(Clone, Copy)]
pub struct Viewport {
    pub size: [Option<Length>; 2],
    /// The corner and the size of the `viewBox`.
    pub view_box: Option<[DVec2; 2]>,
    aspect: AspectRatio,
}

/// A length in user units, of which an inch has 96. A percentage is of `whole`, and the font is the usual 16 units.
pub(super) fn user_units(length: Length, whole: f64) -> f64 {
    length.number
        * match length.unit {
            LengthUnit::None | LengthUnit::Px => 1.0,
            LengthUnit::In => 96.0,
            LengthUnit::Cm => 96.0 / 2.54,
            LengthUnit::Mm => 96.0 / 25.4,
            LengthUnit::Pt => 96.0 / 72.0,
            LengthUnit::Pc | LengthUnit::Em => 16.0,
            LengthUnit::Ex => 8.0,
            LengthUnit::Percent => whole / 100.0,
        }
}

impl Viewport {
    pub(super) fn of(element: &Element) -> Self {
        let view_box = element.attribute("viewBox").and_then(|text| text.parse::<ViewBox>().ok());
        let length = |name| element.attribute(name)?.replace(' ', "").parse().ok();
        Self {
            size: ["width", "height"].map(length),
            view_box: view_box.map(|ViewBox { x, y, w, h }| [DVec2::new(x, y), DVec2::new(w, h)]),
            aspect: element.attribute("preserveAspectRatio").and_then(|text| text.parse().ok()).unwrap_or_default(),
        }
    }

    /// The width and height in user units, in a parent of this size.
    pub fn size_within(&self, parent: DVec2) -> DVec2 {
        [0, 1].map(|axis| self.size[axis].map_or(parent[axis], |length| user_units(length, parent[axis]))).into()
    }

    /// What the percentages inside it are shares of.
    pub(super) fn user_size(&self) -> DVec2 {
        self.view_box.map_or_else(|| self.size_within(DVec2::ZERO), |[_, size]| size)
    }

    /// From the coordinates inside it to those of a rectangle of this size at the origin.
    pub fn fitted_to(&self, size: DVec2) -> DAffine2 {
        use Align::*;
        let Some([corner, inner]) = self.view_box else { return DAffine2::IDENTITY };
        let stretch = size / inner;
        let even = DVec2::splat(if self.aspect.slice { stretch.max_element() } else { stretch.min_element() });
        let (scale, shares) = match self.aspect.align {
            None => (stretch, [0.0, 0.0]),
            XMinYMin => (even, [0.0, 0.0]),
            XMidYMin => (even, [0.5, 0.0]),
            XMaxYMin => (even, [1.0, 0.0]),
            XMinYMid => (even, [0.0, 0.5]),
            XMidYMid => (even, [0.5, 0.5]),
            XMaxYMid => (even, [1.0, 0.5]),
            XMinYMax => (even, [0.0, 1.0]),
            XMidYMax => (even, [0.5, 1.0]),
            XMaxYMax => (even, [1.0, 1.0]),
        };
        let shift = (size - inner * scale) * DVec2::from(shares) - corner * scale;
        DAffine2::from_scale_angle_translation(scale, 0.0, shift)
    }
}
