//! Cameras, in double precision.
//!
//! Screen positions are in points from the view's top left corner, with y downwards.

use std::f64::consts::FRAC_PI_2;

use diedro_kernel::tolerance::{EDGE_ON, MAX_LENGTH, NEGLIGIBLE};
use diedro_kernel::{Bounds, Plane};
use glam::{DMat3, DVec2, DVec3};

use crate::tolerance::{LEAST_VIEW, QUARTER_TURN_ERROR};

/// How far a perspective eye is from its target, in half-heights of the view: a field of view of 28 degrees.
pub(crate) const EYE_DISTANCE: f64 = 4.0;
/// Nothing nearer to a perspective eye than this is seen, in half-heights of the view.
pub(crate) const NEAR_DISTANCE: f64 = 0.08;

const RADIANS_PER_POINT: f64 = 0.008;
/// The share of the view that a fitted model fills.
const FIT_SHARE: f64 = 0.78;
/// Grid lines that can be snapped to are at least this many points apart.
const LEAST_GRID_POINTS: f64 = 8.0;

/// One of the four standard views.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum View {
    /// From +Z, with X to the right.
    Top,
    /// From -Y, with X to the right.
    Front,
    /// From +X, with Y to the right.
    Side,
    /// From above the front right corner.
    Perspective,
}

impl View {
    /// The views in the order of their keys, F1 to F4.
    pub const ALL: [Self; 4] = [Self::Top, Self::Front, Self::Side, Self::Perspective];
    /// The views as they are laid out together, row by row, as in a third-angle drawing.
    pub const LAYOUT: [Self; 4] = [Self::Top, Self::Perspective, Self::Front, Self::Side];

    /// Its title.
    pub fn name(self) -> &'static str {
        match self {
            Self::Top => "Top",
            Self::Front => "Front",
            Self::Side => "Side",
            Self::Perspective => "Perspective",
        }
    }
}

/// A line of sight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ray {
    /// The eye, or for a parallel projection a point level with the camera's target.
    pub origin: DVec3,
    /// A unit vector away from the viewer.
    pub direction: DVec3,
}

impl Ray {
    /// The point at a signed distance along the ray.
    pub fn at(&self, distance: f64) -> DVec3 {
        self.origin + self.direction * distance
    }
}

/// Where a view looks from, and how large it is on the screen. Z is up.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// The point in the middle of the view.
    pub target: DVec3,
    /// The turn about Z in radians: 0 looks from the front, a quarter turn from +X.
    pub yaw: f64,
    /// The height of the eye in radians: 0 is level, a quarter turn looks straight down.
    pub pitch: f64,
    /// The length that spans the view from top to bottom, at the target.
    pub height: f64,
    /// Whether far things look smaller.
    pub perspective: bool,
    /// The view's width and height in points.
    pub size: DVec2,
}

impl Camera {
    /// A standard view of the 100 mm around the origin.
    pub fn new(view: View) -> Self {
        let (yaw, pitch) = match view {
            View::Top => (0.0, FRAC_PI_2),
            View::Front => (0.0, 0.0),
            View::Side => (FRAC_PI_2, 0.0),
            View::Perspective => (32f64.to_radians(), 27f64.to_radians()),
        };
        let perspective = view == View::Perspective;
        Self { target: DVec3::ZERO, yaw, pitch, height: 100.0, perspective, size: DVec2::new(640.0, 480.0) }
    }

    /// The directions to the right, upwards and towards the viewer, as columns.
    pub fn axes(&self) -> DMat3 {
        // The cosine of a quarter turn is not quite zero, and the standard views must be exact.
        let sin_cos =
            |angle: f64| <[f64; 2]>::from(angle.sin_cos()).map(|v| if v.abs() < QUARTER_TURN_ERROR { 0.0 } else { v });
        let ([sin_yaw, cos_yaw], [sin_pitch, cos_pitch]) = (sin_cos(self.yaw), sin_cos(self.pitch));
        let right = DVec3::new(cos_yaw, sin_yaw, 0.0);
        let back = DVec3::new(sin_yaw * cos_pitch, -cos_yaw * cos_pitch, sin_pitch);
        DMat3::from_cols(right, back.cross(right), back)
    }

    /// Turns about the target, as dragged by this many points.
    pub fn orbit(&mut self, drag: DVec2) {
        self.yaw -= drag.x * RADIANS_PER_POINT;
        self.pitch = (self.pitch + drag.y * RADIANS_PER_POINT).clamp(-FRAC_PI_2, FRAC_PI_2);
    }

    /// Turns about a point, which keeps its place on the screen.
    pub fn orbit_about(&mut self, pivot: DVec3, drag: DVec2) {
        let offset = self.axes().transpose() * (self.target - pivot);
        self.orbit(drag);
        self.target = pivot + self.axes() * offset;
    }

    /// Slides the picture by this many points.
    pub fn pan(&mut self, drag: DVec2) {
        self.target = self.unproject(self.size / 2.0 - drag);
    }

    /// Magnifies by `factor`, keeping what is under the cursor there.
    pub fn zoom(&mut self, cursor: DVec2, factor: f64) {
        self.zoom_towards(self.unproject(cursor), factor);
    }

    /// Magnifies by `factor` about a point, which keeps its place on the screen and is never passed.
    pub fn zoom_towards(&mut self, point: DVec3, factor: f64) {
        if !(factor > 0.0 && point.is_finite()) {
            return;
        }
        let height = usable_height(self.height / factor, point);
        self.target = point + (self.target - point) * (height / self.height);
        self.height = height;
    }

    /// Shows the whole box, from the same direction.
    pub fn fit(&mut self, bounds: Bounds) {
        self.fit_points(bounds.center(), || corners(bounds).into_iter());
    }

    /// Shows all the points, which lie around `center`, in the middle of the view.
    pub(crate) fn fit_points<I: Iterator<Item = DVec3>>(&mut self, center: DVec3, points: impl Fn() -> I) {
        let (axes, to_view) = (self.axes(), self.axes().transpose());
        let room = DVec2::new(self.aspect(), 1.0) * FIT_SHARE;
        // Nearness makes a point need more room. `low` and `high` bound the points with that added to both sides.
        let (mut low, mut high, mut nearest) = (DVec2::MAX, DVec2::MIN, 0.0f64);
        for offset in points().map(|point| to_view * (point - center)) {
            let nearness = if self.perspective { offset.z / EYE_DISTANCE } else { 0.0 };
            low = low.min(offset.truncate() - room * nearness);
            high = high.max(offset.truncate() + room * nearness);
            nearest = nearest.max(nearness);
        }
        self.target = center + axes * low.midpoint(high).extend(0.0);
        let needed = ((high - low) / room).max_element().max(2.4 * nearest);
        if needed > 0.0 {
            self.height = usable_height(needed, self.target);
        }
    }

    /// Shows the whole box in every camera, with one scale for all the parallel projections.
    pub fn fit_together(cameras: &mut [Self], bounds: Bounds) {
        cameras.iter_mut().for_each(|camera| camera.fit(bounds));
        Self::share_scale(cameras);
    }

    /// Gives all the parallel projections the smallest scale of any.
    pub(crate) fn share_scale(cameras: &mut [Self]) {
        let parallel = cameras.iter().filter(|camera| !camera.perspective);
        let length = parallel.map(|camera| camera.length_per_point(camera.target)).fold(0.0, f64::max);
        for camera in cameras.iter_mut().filter(|camera| !camera.perspective) {
            camera.height = length * camera.size.y.max(1.0);
        }
    }

    /// Where a point is on the screen, or `None` if it is behind the eye.
    pub fn project(&self, point: DVec3) -> Option<DVec2> {
        let view = self.to_view(point);
        let shrink = self.shrink(view.z);
        (shrink > 0.0).then(|| self.size / 2.0 + DVec2::new(view.x, -view.y) / shrink * (self.size.y / 2.0))
    }

    /// The point under a screen position that is as far away as the target.
    pub fn unproject(&self, position: DVec2) -> DVec3 {
        self.target + self.offset_of(position)
    }

    /// The line of sight through a screen position.
    pub fn ray(&self, position: DVec2) -> Ray {
        let back = self.axes().z_axis;
        if !self.perspective {
            return Ray { origin: self.unproject(position), direction: -back };
        }
        let direction = (self.offset_of(position) / (self.height / 2.0) - back * EYE_DISTANCE).normalize();
        Ray { origin: self.target + back * (EYE_DISTANCE * self.height / 2.0), direction }
    }

    /// The point of a plane under a screen position, unless the plane is seen edge on or is behind the eye there.
    pub fn unproject_onto(&self, position: DVec2, plane: Plane) -> Option<DVec3> {
        let ray = self.ray(position);
        let approach = plane.normal.dot(ray.direction);
        let distance = -plane.distance(ray.origin) / approach;
        (approach.abs() > EDGE_ON && (distance > 0.0 || !self.perspective)).then(|| {
            let point = ray.at(distance);
            point - plane.normal * plane.distance(point)
        })
    }

    /// The length that one point of the screen covers, at a place in the model.
    pub fn length_per_point(&self, at: DVec3) -> f64 {
        self.height / self.size.y.max(1.0) * self.shrink(self.to_view(at).z).max(NEAR_DISTANCE / EYE_DISTANCE)
    }

    /// The plane of this view's grid: the ground, unless a parallel projection sees that edge on.
    pub fn grid_plane(&self) -> Plane {
        Plane { normal: DVec3::AXES[self.grid_axis()], offset: 0.0 }
    }

    /// The distance between the finest grid lines, a power of ten.
    pub fn grid_step(&self) -> f64 {
        10f64.powi((self.length_per_point(self.target) * LEAST_GRID_POINTS).log10().ceil() as i32)
    }

    /// The direction in which a point is seen.
    pub(crate) fn ray_to(&self, point: DVec3) -> DVec3 {
        let sight = if self.perspective { self.to_view(point) - DVec3::Z * EYE_DISTANCE } else { DVec3::NEG_Z };
        self.axes() * sight.normalize_or_zero()
    }

    /// The axis that is square to the grid.
    pub(crate) fn grid_axis(&self) -> usize {
        let back = self.axes().z_axis.abs();
        if self.perspective || back.z > 0.05 { 2 } else { usize::from(back.y > back.x) }
    }

    pub(crate) fn aspect(&self) -> f64 {
        self.size.x.max(1.0) / self.size.y.max(1.0)
    }

    /// View space has the target at its origin, the camera's axes, and half the view's height as its unit.
    pub(crate) fn to_view(self, point: DVec3) -> DVec3 {
        self.axes().transpose() * (point - self.target) / (self.height / 2.0)
    }

    /// How much smaller than at the target things look, at a z of view space.
    fn shrink(&self, z: f64) -> f64 {
        if self.perspective { 1.0 - z / EYE_DISTANCE } else { 1.0 }
    }

    fn offset_of(&self, position: DVec2) -> DVec3 {
        let offset = (position - self.size / 2.0) * (self.height / self.size.y.max(1.0));
        self.axes() * DVec3::new(offset.x, -offset.y, 0.0)
    }
}

/// Stops a zoom before double precision can no longer tell pixels apart.
fn usable_height(height: f64, near: DVec3) -> f64 {
    height.max(near.abs().max_element() * NEGLIGIBLE).clamp(LEAST_VIEW, MAX_LENGTH)
}

pub(crate) fn corners(bounds: Bounds) -> [DVec3; 8] {
    std::array::from_fn(|k| DVec3::select([k & 1 != 0, k & 2 != 0, k & 4 != 0].into(), bounds.max, bounds.min))
}
