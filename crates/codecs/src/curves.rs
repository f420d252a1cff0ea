//! Plane curves as drawings and fonts give them. How finely to divide them is for the caller to say.

use glam::DVec2;

/// Curves joined end to end.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path {
    pub start: DVec2,
    pub segments: Vec<Segment>,
    /// Whether a line leads from the end back to the start, if they differ.
    pub closed: bool,
}

/// A curve that starts where the one before it ends.
#[derive(Clone, Debug, PartialEq)]
pub enum Segment {
    Line(DVec2),
    /// A Bézier curve, by its control points after the first.
    Quadratic([DVec2; 2]),
    Cubic([DVec2; 3]),
    Arc(Box<Arc>),
    Spline(Box<Spline>),
}

/// Part of a circle or an ellipse: the points `center + axes[0] cos t + axes[1] sin t`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arc {
    pub center: DVec2,
    pub axes: [DVec2; 2],
    /// The first `t`, in degrees.
    pub start: f64,
    /// The last `t` less the first.
    pub sweep: f64,
    /// The last point, free of rounding where the file gives it.
    pub end: DVec2,
}

/// A rational B-spline. It has `degree + 1` more knots than control points, in order, and positive weights.
#[derive(Clone, Debug, PartialEq)]
pub struct Spline {
    pub degree: usize,
    pub knots: Vec<f64>,
    /// Each control point, and its weight.
    pub controls: Vec<(DVec2, f64)>,
}

impl Path {
    pub fn starting_at(start: DVec2) -> Self {
        Self { start, ..Self::default() }
    }

    /// Lines through the points, if there are any.
    pub fn through(points: impl IntoIterator<Item = DVec2>, closed: bool) -> Option<Self> {
        let mut points = points.into_iter();
        Some(Self { start: points.next()?, segments: points.map(Segment::Line).collect(), closed })
    }

    pub fn of_arc(arc: Arc) -> Self {
        Self { start: arc.point(arc.start), segments: vec![Segment::Arc(arc.into())], closed: arc.sweep == 360.0 }
    }

    pub fn end(&self) -> DVec2 {
        self.segments.last().map_or(self.start, Segment::end)
    }

    /// What it counts for against [`CURVES`](crate::limits::CURVES).
    pub(crate) fn size(&self) -> usize {
        let size = |segment: &Segment| if let Segment::Spline(spline) = segment { spline.controls.len() } else { 1 };
        self.segments.iter().map(size).sum::<usize>().max(1)
    }
}

impl Segment {
    pub fn end(&self) -> DVec2 {
        match self {
            Self::Line(end) | Self::Quadratic([_, end]) | Self::Cubic([_, _, end]) => *end,
            Self::Arc(arc) => arc.end,
            Self::Spline(spline) => spline.spans().last().map_or(DVec2::ZERO, |span| spline.point(span, 1.0)),
        }
    }
}

impl Arc {
    pub fn new(center: DVec2, axes: [DVec2; 2], start: f64, sweep: f64) -> Self {
        let arc = Self { center, axes, start, sweep, end: center };
        Self { end: arc.point(start + sweep % 360.0), ..arc }
    }

    /// The axes of an ellipse that is not turned.
    pub fn upright(radii: DVec2) -> [DVec2; 2] {
        [radii.with_y(0.0), radii.with_x(0.0)]
    }

    /// The larger radius.
    pub fn radius(&self) -> f64 {
        self.axes[0].length().max(self.axes[1].length())
    }

    fn point(&self, degrees: f64) -> DVec2 {
        let (sin, cos) = degrees.to_radians().sin_cos();
        self.center + self.axes[0] * cos + self.axes[1] * sin
    }
}

impl Spline {
    /// The pieces of the curve, each by the index of the knot where it starts.
    pub fn spans(&self) -> impl Iterator<Item = usize> {
        (self.degree..self.controls.len()).filter(|&span| self.knots[span] < self.knots[span + 1])
    }

    /// The point at a share of a span, by de Boor's algorithm.
    pub fn point(&self, span: usize, share: f64) -> DVec2 {
        let (first, at) = (span - self.degree, self.knots[span] * (1.0 - share) + self.knots[span + 1] * share);
        let mut points: Vec<_> =
            self.controls[first..=span].iter().map(|&(point, weight)| point.extend(1.0) * weight).collect();
        for level in 1..=self.degree {
            for k in (level..=self.degree).rev() {
                let (low, high) = (self.knots[first + k], self.knots[span + 1 + k - level]);
                points[k] = points[k - 1].lerp(points[k], (at - low) / (high - low));
            }
        }
        points[self.degree].truncate() / points[self.degree].z
    }
}
