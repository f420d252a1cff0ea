//! Lines, points, arrows and translucent triangles drawn with a scene.

use diedro_kernel::{Bounds, Color};
use glam::DVec3;

/// How a mark of an [`Overlay`] is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pen {
    /// The colour, which may be translucent.
    pub color: Color,
    /// The width of a line or the diameter of a point, in points of the screen.
    pub width: f32,
    /// Whether lines are dashed.
    pub dashed: bool,
    /// Whether the mark shows through solids.
    pub on_top: bool,
}

impl Pen {
    /// A solid pen whose marks are hidden by what is in front of them.
    pub const fn new(color: Color, width: f32) -> Self {
        Self { color, width, dashed: false, on_top: false }
    }

    /// A pen for triangles, which have no width.
    pub const fn fill(color: Color) -> Self {
        Self::new(color, 0.0)
    }

    /// The same pen, showing through solids.
    pub const fn on_top(self) -> Self {
        Self { on_top: true, ..self }
    }

    /// The same pen, dashed.
    pub const fn dashed(self) -> Self {
        Self { dashed: true, ..self }
    }

    /// The same pen with another opacity, from 0 to 255.
    pub const fn with_alpha(self, alpha: u8) -> Self {
        let [r, g, b, _] = self.color;
        Self { color: [r, g, b, alpha], ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stroke {
    pub(crate) ends: [DVec3; 2],
    pub(crate) pen: Pen,
    pub(crate) arrow: bool,
}

/// Marks in the model's space, for gizmos, previews and sketches.
///
/// It may be built afresh for every frame: it goes to the GPU only when it differs from the last one.
/// Triangles are drawn first, then the other marks in the order they were added. Marks that are not finite are left out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Overlay {
    pub(crate) strokes: Vec<Stroke>,
    pub(crate) triangles: Vec<([DVec3; 3], Pen)>,
}

impl Overlay {
    /// An overlay with no marks.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a straight line.
    pub fn line(&mut self, from: DVec3, to: DVec3, pen: Pen) {
        self.stroke(Stroke { ends: [from, to], pen, arrow: false });
    }

    /// Adds a line with a head at `to`. The head's size on the screen follows the pen's width.
    pub fn arrow(&mut self, from: DVec3, to: DVec3, pen: Pen) {
        self.stroke(Stroke { ends: [from, to], pen, arrow: true });
    }

    /// Adds a round dot.
    pub fn point(&mut self, at: DVec3, pen: Pen) {
        self.line(at, at, pen);
    }

    /// Adds lines through the points in order.
    pub fn polyline(&mut self, points: &[DVec3], pen: Pen) {
        points.windows(2).for_each(|pair| self.line(pair[0], pair[1], pen));
    }

    /// Adds lines through the points and back to the first.
    pub fn outline(&mut self, points: &[DVec3], pen: Pen) {
        self.polyline(points, pen);
        if let [first, _, .., last] = *points {
            self.line(last, first, pen);
        }
    }

    /// Adds a filled triangle, seen from both sides.
    pub fn triangle(&mut self, corners: [DVec3; 3], pen: Pen) {
        if corners.iter().all(|corner| corner.is_finite()) {
            self.triangles.push((corners, pen));
        }
    }

    /// Adds a filled convex quadrilateral.
    pub fn quad(&mut self, [a, b, c, d]: [DVec3; 4], pen: Pen) {
        self.triangle([a, b, c], pen);
        self.triangle([a, c, d], pen);
    }

    /// Adds all the marks of another overlay.
    pub fn append(&mut self, other: &Self) {
        self.strokes.extend_from_slice(&other.strokes);
        self.triangles.extend_from_slice(&other.triangles);
    }

    /// The box around the marks, if there are any.
    pub fn bounds(&self) -> Option<Bounds> {
        let ends = self.strokes.iter().flat_map(|stroke| stroke.ends);
        Bounds::of(ends.chain(self.triangles.iter().flat_map(|triangle| triangle.0)))
    }

    fn stroke(&mut self, stroke: Stroke) {
        if stroke.ends.iter().all(|end| end.is_finite()) {
            self.strokes.push(stroke);
        }
    }
}
