//! Wrapping solids in their convex hull.

use super::kit::whole::{Recipe, Takes};
use super::tool::{Needs, ToolKind};
use crate::look::caption::Caption;
use crate::look::icons::{Icon, arc, ellipse};

pub(crate) static HULL: ToolKind = ToolKind {
    caption: Caption::new("Convex hull", ICON, "Wrap solids in the smallest convex one."),
    commands: &["hull", "minkowski"],
    needs: Needs::Solid,
    start: |kind, editor| Recipe { takes: Takes::Several, ..Recipe::PLAIN }.start(kind, editor),
};

const ICON: Icon = |pen| {
    let shape = [arc((8., 15.5), (5.5, 5.5), 58., 212.), arc((17.5, 6.5), (3.5, 3.5), 222., 408.)].concat();
    pen.tint(&shape);
    pen.faint().outline(&ellipse((8., 15.5), (5.5, 5.5)));
    pen.faint().outline(&ellipse((17.5, 6.5), (3.5, 3.5)));
    pen.outline(&shape);
};
