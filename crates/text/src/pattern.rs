//! The names of fonts, as fontconfig spells them: `Liberation Serif,serif:style=Bold Italic` or `Roboto:bold`.

use harfrust::Feature;

/// Weights by their name, their number in fontconfig, and their number in a font.
const WEIGHTS: [(&str, f32, f32); 13] = [
    ("thin", 0.0, 100.0),
    ("extralight", 40.0, 200.0),
    ("ultralight", 40.0, 200.0),
    ("light", 50.0, 300.0),
    ("book", 75.0, 380.0),
    ("regular", 80.0, 400.0),
    ("medium", 100.0, 500.0),
    ("demibold", 180.0, 600.0),
    ("semibold", 180.0, 600.0),
    ("bold", 200.0, 700.0),
    ("extrabold", 205.0, 800.0),
    ("black", 210.0, 900.0),
    ("heavy", 210.0, 900.0),
];

/// What tells the faces of a family apart, besides the names of their styles.
#[derive(Clone, Copy)]
pub(crate) struct Traits {
    pub(crate) weight: f32,
    pub(crate) slanted: bool,
    /// As a percentage of the normal width.
    pub(crate) width: f32,
}

pub(crate) struct Pattern {
    /// In order of preference.
    pub(crate) families: Vec<String>,
    pub(crate) styles: Vec<String>,
    pub(crate) traits: Traits,
    pub(crate) features: Vec<Feature>,
    /// The properties that were not understood.
    pub(crate) unread: Vec<String>,
}

/// A name as it is compared: case and blanks do not count.
pub(crate) fn key(name: &str) -> String {
    name.chars().filter(|c| !c.is_whitespace()).flat_map(char::to_lowercase).collect()
}

impl Traits {
    const REGULAR: Self = Self { weight: 400.0, slanted: false, width: 100.0 };

    /// The slant counts most, and the width least.
    pub(crate) fn distance(self, other: Self) -> (bool, u32, u32) {
        let [weight, width] = [self.weight - other.weight, self.width - other.width].map(|gap| gap.abs() as u32);
        (self.slanted != other.slanted, weight, width)
    }
}

impl Pattern {
    pub(crate) fn parse(name: &str) -> Self {
        let parts = split(name, ':');
        // What follows a hyphen is a size in points, which outlines do not depend on.
        let families = names(split(parts[0], '-')[0]);
        let mut pattern =
            Self { families, styles: Vec::new(), traits: Traits::REGULAR, features: Vec::new(), unread: Vec::new() };
        for &property in parts[1..].iter().filter(|property| !property.trim().is_empty()) {
            let (name, value) = property.split_once('=').unwrap_or(("", property));
            if pattern.set(&key(name), value).is_none() {
                pattern.unread.push(property.to_owned());
            }
        }
        pattern
    }

    fn set(&mut self, name: &str, value: &str) -> Option<()> {
        let word = key(value);
        match (name, &*word, word.parse::<f32>()) {
            ("family", ..) => self.families.extend(names(value)),
            ("style", ..) => self.styles.extend(names(value)),
            ("fontfeatures", ..) => {
                self.features
                    .extend(value.split([',', ';']).map(|it| it.parse().ok()).collect::<Option<Vec<Feature>>>()?);
            }
            ("" | "slant", "roman" | "italic" | "oblique", _) => self.traits.slanted = word != "roman",
            ("slant", _, Ok(slant)) => self.traits.slanted = slant > 50.0,
            ("" | "width", "condensed", _) => self.traits.width = 75.0,
            ("" | "width", "expanded", _) => self.traits.width = 125.0,
            ("width", _, Ok(width)) => self.traits.width = width,
            ("" | "weight" | "width", "normal", _) | ("size", ..) => {}
            ("weight", _, Ok(weight)) => {
                self.traits.weight = WEIGHTS.iter().min_by_key(|known| (known.1 - weight).abs() as u32)?.2;
            }
            ("" | "weight", ..) => self.traits.weight = WEIGHTS.iter().find(|known| known.0 == word)?.2,
            _ => return None,
        }
        Some(())
    }
}

/// The parts between the separators that no backslash escapes. There is at least one.
fn split(text: &str, separator: char) -> Vec<&str> {
    let mut escaped = false;
    let separates = |c: char| !std::mem::replace(&mut escaped, c == '\\') && c == separator;
    text.split(separates).collect()
}

fn names(list: &str) -> Vec<String> {
    split(list, ',').iter().map(|name| name.trim().replace('\\', "")).filter(|name| !name.is_empty()).collect()
}
