//! The axes and reference planes, whose size on the screen stays the same.

use glam::DVec3;

use crate::tolerance::END_ON;
use crate::{Camera, Overlay, Pen, Settings};

/// Half the side of a reference plane, as a share of the view's height.
const PLANE_SHARE: f64 = 0.2;
/// How many heights of the view an axis reaches from the point nearest the target.
const AXIS_REACH: f64 = 12.0;

/// The three axes, strong on their positive sides. They are part of the backdrop, as the grid is.
pub(crate) fn axes(camera: &Camera, settings: &Settings) -> Overlay {
    let mut overlay = Overlay::new();
    let reach = AXIS_REACH * camera.height * camera.aspect().max(1.0);
    for (k, axis) in DVec3::AXES.into_iter().enumerate().filter(|_| settings.axes) {
        let middle = camera.target[k];
        if !camera.perspective && camera.axes().z_axis[k].abs() > END_ON {
            continue;
        }
        let pen = Pen::new(settings.theme.palette().axes[k], 1.1).on_top();
        let (low, high) = (middle - reach, middle + reach);
        if high > 0.0 {
            overlay.line(axis * low.max(0.0), axis * high, pen.with_alpha(170));
        }
        if low < 0.0 && !(camera.perspective && k == 2) {
            overlay.line(axis * high.min(0.0), axis * low, pen.with_alpha(70));
        }
    }
    overlay
}

/// The XY, XZ and YZ planes, each in the colour of the axis that is square to it.
pub(crate) fn reference_planes(camera: &Camera, settings: &Settings) -> Overlay {
    let mut overlay = Overlay::new();
    let half = PLANE_SHARE * camera.size.y * camera.length_per_point(DVec3::ZERO);
    for k in (0..3).filter(|_| settings.reference_planes) {
        let (u, v) = (DVec3::AXES[(k + 1) % 3] * half, DVec3::AXES[(k + 2) % 3] * half);
        let (corners, pen) = ([u + v, v - u, -u - v, u - v], Pen::new(settings.theme.palette().axes[k], 1.0));
        overlay.quad(corners, pen.with_alpha(22));
        overlay.outline(&corners, pen.with_alpha(170).dashed());
    }
    overlay
}
