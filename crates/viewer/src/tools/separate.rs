//! Separating a solid into its lumps.

use super::kit::whole::Recipe;
use super::tool::{Needs, ToolKind};
use crate::editor::Evaluated;
use crate::look::caption::Caption;
use crate::look::icons::{Icon, rectangle};

pub(crate) static SEPARATE: ToolKind = ToolKind {
    caption: Caption::new("Separate", ICON, "Make a solid of each lump."),
    commands: &["separate"],
    needs: Needs::Solid,
    start: |kind, editor| Recipe { remark: Some(count), ..Recipe::PLAIN }.start(kind, editor),
};

const ICON: Icon = |pen| {
    pen.tint(&rectangle(14.5, 5., 21.5, 19.));
    pen.outline(&rectangle(2.5, 5., 9.5, 19.));
    pen.outline(&rectangle(14.5, 5., 21.5, 19.));
};

fn count(result: &Evaluated) -> String {
    format!("Solids afterwards: {}", result.outcome.changed.len())
}
