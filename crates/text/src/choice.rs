//! Which face a pattern means, and which others may fill its gaps.

use std::cell::OnceCell;
use std::path::PathBuf;
use std::sync::LazyLock;

use diedro_codecs::quoted;

use crate::library::{BUILT_IN, DEFAULT_FAMILY, Face, INSTALLED, Library};
use crate::pattern::{Pattern, Traits, key};

/// What fontconfig takes for a kind of font, and for a family that it does not have.
const SANS: &[&str] = &["Noto Sans", "DejaVu Sans", DEFAULT_FAMILY];
const SERIF: &[&str] = &["Noto Serif", "DejaVu Serif", "Liberation Serif", "Times New Roman"];
const MONOSPACE: &[&str] = &["Noto Sans Mono", "DejaVu Sans Mono", "Liberation Mono", "Courier New"];

/// The styles that only say that a face is the plain one.
const PLAIN: [&str; 4] = ["regular", "normal", "book", "roman"];

/// All faces. A library is read when those before it did not serve.
pub(crate) struct Faces<'a> {
    folders: &'a [PathBuf],
    in_folders: OnceCell<Library>,
}

impl<'a> Faces<'a> {
    pub(crate) fn new(folders: &'a [PathBuf]) -> Self {
        Self { folders, in_folders: OnceCell::new() }
    }

    fn libraries(&self) -> impl Iterator<Item = &Library> {
        let in_folders = std::iter::once_with(|| self.in_folders.get_or_init(|| Library::in_folders(self.folders)));
        [&BUILT_IN, &INSTALLED].into_iter().map(LazyLock::force).chain(in_folders)
    }

    /// The face that is nearest to the pattern. A warning names what it lacks.
    pub(crate) fn choose(&self, pattern: &Pattern, warnings: &mut Vec<String>) -> &Face {
        let find = |family: &str| self.best_of(family, pattern);
        let of_kind = |family: &String| kind(&key(family))?.iter().find_map(|&family| find(family));
        let wanted = match &pattern.families[..] {
            [] if pattern.styles.is_empty() => find(DEFAULT_FAMILY),
            [] => SANS.iter().find_map(|&family| find(family)),
            families => families.iter().find_map(|family| of_kind(family).or_else(|| find(family))),
        };
        let Some(face) = wanted else {
            let mut others = pattern.families.iter().flat_map(|family| substitutes(&key(family))).chain(SANS);
            let face = others.find_map(|&family| find(family)).unwrap_or(&BUILT_IN.faces[0]);
            let missing = quoted(&pattern.families.join(","));
            warnings.push(format!("the font {missing} is not installed; used {}", quoted(&face.name)));
            return face;
        };
        let is_met = |style: &String| face.styles.contains(&key(style)) || PLAIN.contains(&&*key(style));
        if !pattern.styles.is_empty() && !pattern.styles.iter().any(is_met) {
            let missing = quoted(&pattern.styles.join(","));
            warnings.push(format!("the font has no style {missing}; used {}", quoted(&face.name)));
        }
        face
    }

    fn best_of(&self, family: &str, pattern: &Pattern) -> Option<&Face> {
        let (family, styles) = (key(family), pattern.styles.iter().map(|style| key(style)).collect::<Vec<_>>());
        let rank = |face: &&Face| {
            let style = styles.iter().position(|style| face.styles.contains(style)).unwrap_or(styles.len());
            (style, face.traits.distance(pattern.traits))
        };
        let members = |face: &&Face| face.families.contains(&family);
        self.libraries().find_map(|library| library.faces.iter().filter(members).min_by_key(rank))
    }

    /// Every face, with the most alike first, and among those the plain sans-serif ones.
    pub(crate) fn like(&self, traits: Traits) -> impl Iterator<Item = &Face> {
        self.libraries().flat_map(move |library| {
            let mut faces: Vec<_> = library.faces.iter().collect();
            faces.sort_by_key(|face| (face.traits.distance(traits), !face.name.contains("Sans"), face.name.len()));
            faces
        })
    }
}

fn kind(family: &str) -> Option<&'static [&'static str]> {
    match family {
        "sans" | "sansserif" | "sans-serif" => Some(SANS),
        "serif" => Some(SERIF),
        "mono" | "monospace" => Some(MONOSPACE),
        _ => None,
    }
}

/// The families with the same widths as a well-known one, or else of its kind.
fn substitutes(family: &str) -> &'static [&'static str] {
    match family {
        "arial" | "helvetica" | "arimo" => &[DEFAULT_FAMILY],
        "timesnewroman" | "times" | "tinos" | "liberationserif" => &["Liberation Serif", "Times New Roman", "Tinos"],
        "couriernew" | "courier" | "cousine" | "liberationmono" => &["Liberation Mono", "Courier New", "Cousine"],
        "georgia" | "garamond" | "cambria" | "constantia" | "palatinolinotype" => SERIF,
        "consolas" | "andalemono" | "inconsolata" | "fixedsys" | "terminal" => MONOSPACE,
        _ => &[],
    }
}
