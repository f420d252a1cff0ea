//! Repeating a solid along a line or around an axis.

use diedro_kernel::Bounds;
use glam::DVec3;

use super::kit::form::Form;
use super::kit::solids::pitch;
use super::kit::whole::{Guide, Recipe};
use super::tool::{Needs, ToolKind};
use crate::look::caption::Caption;
use crate::look::icons::{Icon, arc, ellipse, rectangle};
use crate::look::numbers::argument;

pub(crate) static LINEAR: ToolKind = ToolKind {
    caption: Caption::new("Linear pattern", ROW, "Repeat a solid along a line."),
    commands: &["linear_pattern"],
    needs: Needs::Solid,
    start: |kind, editor| Recipe { form: in_a_row, ..Recipe::PLAIN }.start(kind, editor),
};

pub(crate) static CIRCULAR: ToolKind = ToolKind {
    caption: Caption::new("Circular pattern", RING, "Repeat a solid around an axis."),
    commands: &["circular_pattern"],
    needs: Needs::Solid,
    start: |kind, editor| {
        Recipe { form: in_a_ring, guide: Guide::Axis("about", "axis"), ..Recipe::PLAIN }.start(kind, editor)
    },
};

const ROW: Icon = |pen| {
    pen.tint(&rectangle(2., 6., 7., 13.));
    [2., 9.5, 17.].into_iter().for_each(|x| pen.outline(&rectangle(x, 6., x + 5., 13.)));
    pen.arrow(&[(3., 18.5), (21., 18.5)]);
};
const RING: Icon = |pen| {
    pen.faint().outline(&ellipse((12., 12.), (8., 8.)));
    arc((12., 12.), (8., 8.), -30., 330.).into_iter().step_by(4).take(5).for_each(|at| pen.dot(at, 2.4));
    pen.accented().dot((12., 4.), 2.8);
};

fn in_a_row(bounds: Bounds) -> Form {
    Form::new("linear_pattern", &[("count", "3"), ("by", &argument(pitch(bounds.size().x)))]).labelled("by", "Step")
}

fn in_a_ring(bounds: Bounds) -> Form {
    let (center, size) = (bounds.center(), bounds.size());
    let on_axis = center.truncate().length() < size.truncate().length() / 4.0;
    let about = argument(if on_axis { (center - pitch(size.x) * 1.5).with_z(0.0) } else { DVec3::ZERO });
    Form::new("circular_pattern", &[("count", "6"), ("angle", "360"), ("about", &about), ("axis", "0,0,1")])
}
