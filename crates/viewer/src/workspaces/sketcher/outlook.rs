//! Turning the views to face a sketch, and back.

use diedro_modeling::Sketch;
use diedro_render::{Camera, View};

use crate::editor::{Cameras, Editor, look_from};
use crate::tolerance::FACING;

/// The layout and the free camera as they were.
pub(super) struct Outlook {
    single: Option<View>,
    free: Camera,
}

impl Outlook {
    /// Fills the window with the standard view that shows the sketch upright, or else turns the free one to it.
    pub(super) fn face(editor: &mut Editor, sketch: &Sketch) -> Self {
        let (cameras, frame) = (&mut editor.cameras, sketch.frame());
        let before = Self { single: cameras.single, free: *cameras.get(View::Perspective) };
        let is_upright = |&view: &View| {
            let axes = cameras.get(view).axes();
            view != View::Perspective && axes.x_axis.dot(frame.x_axis).min(axes.y_axis.dot(frame.y_axis)) > FACING
        };
        let standard = View::ALL.into_iter().find(is_upright);
        if standard.is_none() {
            let camera = cameras.get_mut(View::Perspective);
            look_from(camera, frame.x_axis.cross(frame.y_axis));
            camera.perspective = false;
        }
        cameras.single = standard.or(Some(View::Perspective));
        editor.workers.wake();
        before
    }

    pub(super) fn restore(self, cameras: &mut Cameras) {
        cameras.single = self.single;
        let camera = cameras.get_mut(View::Perspective);
        (camera.yaw, camera.pitch, camera.perspective) = (self.free.yaw, self.free.pitch, self.free.perspective);
    }
}
