//! The switches that say how a scene is drawn.

use diedro_kernel::{Color, Plane};

/// How faces and edges are drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Mode {
    /// Coloured faces with their visible edges.
    #[default]
    Shaded,
    /// Every edge, and no faces.
    Wireframe,
    /// The visible edges, as in a drawing.
    HiddenLine,
}

impl Mode {
    /// Every mode.
    pub const ALL: [Self; 3] = [Self::Shaded, Self::Wireframe, Self::HiddenLine];

    /// Its title.
    pub fn name(self) -> &'static str {
        match self {
            Self::Shaded => "Shaded",
            Self::Wireframe => "Wireframe",
            Self::HiddenLine => "Hidden line",
        }
    }
}

/// A light or a dark picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Theme {
    /// Dark lines on a pale ground.
    #[default]
    Light,
    /// Pale lines on a dark ground.
    Dark,
}

/// The colours of a theme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Palette {
    /// The background at the top and at the bottom of a view.
    pub background: [Color; 2],
    /// Faces in hidden-line mode.
    pub paper: Color,
    /// The heaviest grid lines.
    pub grid: Color,
    /// The X, Y and Z axes.
    pub axes: [Color; 3],
    /// Edges over shaded faces.
    pub edge: Color,
    /// Edges with no shaded face behind them, and labels.
    pub ink: Color,
    /// A solid with no colour of its own.
    pub solid: Color,
    /// What is selected.
    pub selected: Color,
    /// What is under the pointer.
    pub hovered: Color,
}

impl Theme {
    /// Its colours.
    pub fn palette(self) -> Palette {
        match self {
            Self::Light => Palette {
                background: [[251, 252, 253, 255], [228, 233, 240, 255]],
                paper: [255, 255, 255, 255],
                grid: [70, 88, 116, 78],
                axes: [[216, 68, 68, 255], [56, 158, 78, 255], [56, 112, 224, 255]],
                edge: [24, 31, 43, 255],
                ink: [33, 41, 55, 255],
                solid: [142, 176, 214, 255],
                selected: [250, 128, 16, 255],
                hovered: [255, 190, 50, 255],
            },
            Self::Dark => Palette {
                background: [[46, 51, 61, 255], [26, 29, 35, 255]],
                paper: [44, 49, 58, 255],
                grid: [170, 186, 212, 62],
                axes: [[236, 98, 98, 255], [102, 196, 118, 255], [98, 152, 250, 255]],
                edge: [12, 15, 21, 255],
                ink: [218, 225, 236, 255],
                solid: [136, 170, 210, 255],
                selected: [255, 146, 36, 255],
                hovered: [255, 212, 96, 255],
            },
        }
    }
}

/// How a scene is drawn. Start from [`Settings::default`] and change what differs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// Shaded, wireframe or hidden line.
    pub mode: Mode,
    /// Light or dark.
    pub theme: Theme,
    /// Whether faces are lit, or filled with their plain colour.
    pub lighting: bool,
    /// Whether lines and outlines are smoothed.
    pub antialiasing: bool,
    /// Whether facets are shaded as the curved surface they came from.
    pub smooth_shading: bool,
    /// Whether the edges between the facets of a curved surface are drawn.
    pub facet_edges: bool,
    /// Whether the grid is drawn.
    pub grid: bool,
    /// Whether the three axes are drawn.
    pub axes: bool,
    /// Whether the XY, XZ and YZ planes are drawn about the origin.
    pub reference_planes: bool,
    /// Cuts away what is in front of this plane, and caps the cut.
    pub section: Option<Plane>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            mode: Mode::default(),
            theme: Theme::default(),
            lighting: true,
            antialiasing: true,
            smooth_shading: true,
            facet_edges: false,
            grid: true,
            axes: true,
            reference_planes: false,
            section: None,
        }
    }
}

impl Settings {
    /// The colour of edges.
    pub(crate) fn line_color(&self) -> Color {
        let palette = self.theme.palette();
        if self.mode == Mode::Shaded { palette.edge } else { palette.ink }
    }
}
