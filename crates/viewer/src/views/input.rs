//! One view as a tool sees it: the camera, the pointer, and a painter over the picture.

use diedro_render::{Camera, View};
use egui::{Modifiers, Painter, PointerButton, Pos2, Rect, Response, vec2};
use glam::{DVec2, DVec3};

/// A view during one frame. Positions of type [`DVec2`] are the camera's: points from the view's top left corner.
///
/// Clicks and drags are those of the primary button; the others move the camera.
pub(crate) struct ViewInput {
    pub(crate) view: View,
    pub(crate) camera: Camera,
    /// Where the view is in the window.
    pub(crate) rect: Rect,
    pub(crate) response: Response,
    /// Draws over the picture, in the window's coordinates.
    pub(crate) painter: Painter,
    pub(crate) modifiers: Modifiers,
    /// The pointer, if it is over this view or dragging from it, and is not moving the camera.
    pub(crate) pointer: Option<DVec2>,
}

impl ViewInput {
    /// Where the view was clicked.
    pub(crate) fn click(&self) -> Option<DVec2> {
        self.pointer.filter(|_| self.response.clicked_by(PointerButton::Primary))
    }

    /// Where the button went down, in the frame in which that turns out to be a drag.
    pub(crate) fn drag_start(&self) -> Option<DVec2> {
        let origin = self.response.ctx.input(|input| input.pointer.press_origin())?;
        (self.pointer.is_some() && self.response.drag_started_by(PointerButton::Primary)).then(|| self.local(origin))
    }

    /// Whether a drag that began in this view goes on.
    pub(crate) fn dragging(&self) -> bool {
        self.response.dragged_by(PointerButton::Primary)
    }

    /// Whether a drag that began in this view has just ended by the release of the button.
    pub(crate) fn dropped(&self) -> bool {
        self.response.drag_stopped() && self.response.ctx.input(|input| input.pointer.primary_released())
    }

    /// Where a point of the model is in the window, unless it is behind the eye.
    pub(crate) fn project(&self, point: DVec3) -> Option<Pos2> {
        self.camera.project(point).map(|position| self.global(position))
    }

    /// From the window's coordinates to the camera's.
    pub(crate) fn local(&self, position: Pos2) -> DVec2 {
        DVec2::new((position.x - self.rect.left()).into(), (position.y - self.rect.top()).into())
    }

    /// From the camera's coordinates to the window's.
    pub(crate) fn global(&self, position: DVec2) -> Pos2 {
        self.rect.min + vec2(position.x as f32, position.y as f32)
    }
}

/// How far a position is from a line between two others.
pub(crate) fn distance_to_segment(point: DVec2, [a, b]: [DVec2; 2]) -> f64 {
    let share = (point - a).dot(b - a) / a.distance_squared(b).max(f64::MIN_POSITIVE);
    a.lerp(b, share.clamp(0.0, 1.0)).distance(point)
}
