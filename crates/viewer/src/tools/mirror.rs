//! Reflecting solids in a plane.

use diedro_kernel::Bounds;

use super::kit::form::Form;
use super::kit::whole::{Guide, Recipe, Takes};
use super::tool::{Needs, ToolKind};
use crate::look::caption::Caption;
use crate::look::icons::Icon;
use crate::look::numbers::argument;

pub(crate) static MIRROR: ToolKind = ToolKind {
    caption: Caption::new("Mirror", ICON, "Reflect solids in a plane."),
    commands: &["mirror"],
    needs: Needs::Solid,
    start: |kind, editor| {
        Recipe { form, guide: Guide::Plane("about", "normal"), takes: Takes::All, remark: None }.start(kind, editor)
    },
};

const ICON: Icon = |pen| {
    pen.tint(&[(15., 5.), (22., 19.), (15., 19.)]);
    pen.outline(&[(15., 5.), (22., 19.), (15., 19.)]);
    pen.outline(&[(9., 5.), (9., 19.), (2., 19.)]);
    pen.faint().line(&[(12., 2.), (12., 22.)]);
};

fn form(bounds: Bounds) -> Form {
    let about = argument(bounds.center().with_x(bounds.max.x));
    let form = Form::new("mirror", &[("about", &about), ("normal", "1,0,0"), ("keep", "false")]);
    form.labelled("about", "Point").labelled("keep", "Keep both")
}
