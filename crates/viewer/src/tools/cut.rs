//! Cutting solids by a plane.

use diedro_kernel::Bounds;

use super::kit::form::Form;
use super::kit::whole::{Guide, Recipe};
use super::tool::{Needs, ToolKind};
use crate::look::caption::Caption;
use crate::look::icons::{Icon, rectangle};
use crate::look::numbers::argument;

pub(crate) static CUT: ToolKind = ToolKind {
    caption: Caption::new("Cut", ICON, "Cut a solid by a plane, keeping one side or both."),
    commands: &["cut"],
    needs: Needs::Solid,
    start: |kind, editor| Recipe { form, guide: Guide::Plane("point", "normal"), ..Recipe::PLAIN }.start(kind, editor),
};

const ICON: Icon = |pen| {
    let kept = [(4., 16.), (20., 8.), (20., 20.), (4., 20.)];
    pen.tint(&kept);
    pen.faint().outline(&rectangle(4., 4., 20., 20.));
    pen.outline(&kept);
    pen.accented().line(&[(0.5, 17.75), (23.5, 6.25)]);
};

fn form(bounds: Bounds) -> Form {
    Form::new("cut", &[("point", &argument(bounds.center())), ("normal", "0,0,1"), ("keep", "behind")])
}
