//! The switches of the picture and of snapping.

use diedro_render::Settings;

/// The switches that all documents share.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Switches {
    pub(crate) picture: Settings,
    pub(crate) snap_to_grid: bool,
    pub(crate) snap_to_vertices: bool,
    /// The step of snapping in millimetres, or `None` to follow the zoom.
    pub(crate) snap_step: Option<f64>,
    pub(crate) console: bool,
}

impl Default for Switches {
    fn default() -> Self {
        Self {
            picture: Settings::default(),
            snap_to_grid: true,
            snap_to_vertices: true,
            snap_step: None,
            console: true,
        }
    }
}

impl Switches {
    /// The switches of the picture, with their labels.
    pub(crate) fn of_picture(picture: &mut Settings) -> [(&'static str, &mut bool); 7] {
        [
            ("Lighting", &mut picture.lighting),
            ("Antialiasing", &mut picture.antialiasing),
            ("Smooth shading", &mut picture.smooth_shading),
            ("Facet edges", &mut picture.facet_edges),
            ("Grid", &mut picture.grid),
            ("Axes", &mut picture.axes),
            ("Reference planes", &mut picture.reference_planes),
        ]
    }

    /// Every switch that is on or off, with its name in the file of preferences.
    pub(crate) fn all(&mut self) -> impl Iterator<Item = (&'static str, &mut bool)> {
        Self::of_picture(&mut self.picture).into_iter().chain([
            ("Snap to grid", &mut self.snap_to_grid),
            ("Snap to vertices", &mut self.snap_to_vertices),
            ("Console", &mut self.console),
        ])
    }
}
