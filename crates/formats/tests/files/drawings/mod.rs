//! Text, drawings and height maps in OpenSCAD trees, against closed forms.

mod dxf;
mod surface;
mod svg;
mod text;

use diedro_formats::{ReadError, ReadOptions, read};
use diedro_kernel::{Bounds, DVec2, Progress};

use crate::support::{assert_near, measure, warnings};

/// A node that only versions after 2021 write, and that adds nothing.
const LATER: &str = "text(text = \"\", halign = \"default\", valign = \"default\");";

#[derive(Debug)]
struct Outcome {
    volume: f64,
    bounds: Option<Bounds>,
    said: String,
}

/// Evaluates a tree that has one file beside it.
fn evaluate(tree: &str, name: &str, bytes: impl AsRef<[u8]>) -> Result<Outcome, ReadError> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), bytes).unwrap();
    std::fs::write(folder.path().join("a.csg"), tree).unwrap();
    let model = read(folder.path().join("a.csg"), &ReadOptions::default(), &Progress::new())?;
    let figures = measure(&model.parts[0].solid);
    Ok(Outcome { volume: figures.volume, bounds: figures.bounds, said: warnings(&model) })
}

/// Flat nodes, one unit high, so that the volume is their area.
fn extruded(nodes: &str) -> String {
    format!("linear_extrude(height = 1) {{ {nodes} }}")
}

impl Outcome {
    #[track_caller]
    fn has(self, volume: f64, tolerance: f64) -> Self {
        assert_near(self.volume, volume, tolerance);
        self
    }

    #[track_caller]
    fn spans(self, low: [f64; 2], high: [f64; 2], tolerance: f64) -> Self {
        let Bounds { min, max } = self.bounds.unwrap();
        let is_near = |got: DVec2, wanted: [f64; 2]| got.abs_diff_eq(wanted.into(), tolerance);
        assert!(is_near(min.truncate(), low) && is_near(max.truncate(), high), "{min} to {max}");
        self
    }

    #[track_caller]
    fn says(self, words: &str) -> Self {
        assert!(self.said.contains(words), "{}", self.said);
        self
    }

    #[track_caller]
    fn is_quiet(&self) {
        assert_eq!(self.said, "");
    }
}

#[track_caller]
fn assert_fails(outcome: Result<Outcome, ReadError>, words: &str) {
    let message = outcome.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

/// The area of a regular polygon in a circle of this radius.
fn polygon_area(sides: u32, radius: f64) -> f64 {
    f64::from(sides) / 2.0 * radius * radius * (std::f64::consts::TAU / f64::from(sides)).sin()
}
