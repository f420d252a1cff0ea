//! The prism that a face of a solid sweeps.

use diedro_kernel::{Face, Progress, Solid, Style};

use super::layers::{Cap, Layers, Side};
use super::skin::Skin;
use crate::Result;

/// Sweeps a face along its normal. An extrusion would round the corners on their way to a profile and back;
/// this stands on the face's own points, so that it is flush with the solid.
pub(crate) fn prism(face: Face<'_>, by: f64, precision: f64, progress: &Progress) -> Result<Solid> {
    let sizes: Vec<_> = face.loops().map(|face_loop| face_loop.points().count()).collect();
    let (mut skin, mut sides) = (Skin::new(false), Vec::new());
    let style = skin.style(Style { color: face.style().color, ..Style::default() });
    for &size in &sizes {
        let start = sides.len();
        let side = |k: usize| Side { from: start + k, to: start + (k + 1) % size, style, in_hole: start > 0 };
        sides.extend((0..size).map(side));
    }
    let layer = |height: f64| face.half_edges().map(move |half| half.origin().point() + face.normal() * height);
    let points = layer(by.min(0.0)).chain(layer(by.max(0.0))).collect();
    let cap = Cap { regions: vec![sizes], style: Some(style) };
    Layers { cap, points, backwards: false, pointed: false }.cover(&mut skin, &sides, |_, _, _| true);
    skin.finish_with(precision, progress)
}
