//! Which OpenSCAD wrote a tree. It does not say, but some nodes are written differently.

use crate::arguments::Arguments;

/// Versions between which shapes differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Version {
    /// 2021.01 or earlier, and any tree that shows no sign of a later one.
    Release2021,
    Development,
}

impl Version {
    /// The earliest that writes a node like this.
    pub(crate) fn of(name: &str, a: &Arguments) -> Self {
        let has = |argument| a.position(argument).is_some();
        let precedes = |first, second| has(first) && a.position(first) < a.position(second);
        let is_later = match name {
            // The release always writes `convexity`, and after it `scale`. Later versions write each only if it is not
            // the default, and `convexity` last. A node with no `$fa` either was written by hand.
            "linear_extrude" => has("segments") || has("v") || has("$fa") && !precedes("convexity", "scale"),
            "rotate_extrude" => has("start"),
            "import" => has("id") || has("origin") && !has("layer") || precedes("scale", "center"),
            "text" => ["halign", "valign"]
                .into_iter()
                .any(|side| a.named(side).is_some_and(|value| value.text().is_ok_and(|text| text == "default"))),
            "fill" => true,
            _ => false,
        };
        if is_later { Self::Development } else { Self::Release2021 }
    }
}
