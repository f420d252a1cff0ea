//! What a file holds, and the choices in reading one.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use diedro_kernel::{Color, Solid};

use crate::error::place;

/// The solids of a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Model {
    /// One part for each build item of a 3MF file, and one for a file of any other format.
    pub parts: Vec<Part>,
    /// What was repaired or left out.
    pub warnings: Vec<Warning>,
}

/// A solid with a name.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part {
    /// Any text.
    pub name: String,
    /// The shape, in millimetres.
    pub solid: Solid,
    /// The colour of the faces that have none of their own.
    pub color: Option<Color>,
}

impl Part {
    /// A part with no colour.
    pub fn new(name: impl Into<String>, solid: Solid) -> Self {
        Self { name: name.into(), solid, color: None }
    }

    /// The same part with this colour, or none.
    pub fn with_color(self, color: Option<Color>) -> Self {
        Self { color, ..self }
    }
}

/// Something that was repaired or left out. It prints as `file:line: what was done`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    path: PathBuf,
    line: Option<usize>,
    message: String,
}

impl Warning {
    pub(crate) fn new(path: &Path, line: Option<usize>, message: impl Into<String>) -> Self {
        Self { path: path.to_owned(), line, message: message.into() }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", place(&self.path, self.line), self.message)
    }
}

/// Choices in reading a file. Start from the default and set the fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What the numbers mean in a file that does not say: any but 3MF.
    pub units: Unit,
    /// Whether to close the holes of an open mesh, which is otherwise an error.
    pub fill_holes: bool,
}

/// A unit of length. It parses from its symbol or its name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// `um`
    Micron,
    /// `mm`, the unit of every solid.
    #[default]
    Millimetre,
    /// `cm`
    Centimetre,
    /// `m`
    Metre,
    /// `in`
    Inch,
    /// `ft`
    Foot,
}

impl Unit {
    /// Every unit.
    pub const ALL: &[Self] = &[Self::Micron, Self::Millimetre, Self::Centimetre, Self::Metre, Self::Inch, Self::Foot];

    /// Its length in millimetres.
    pub fn millimetres(self) -> f64 {
        match self {
            Self::Micron => 0.001,
            Self::Millimetre => 1.0,
            Self::Centimetre => 10.0,
            Self::Metre => 1000.0,
            Self::Inch => 25.4,
            Self::Foot => 304.8,
        }
    }

    /// The symbol first.
    fn spellings(self) -> &'static [&'static str] {
        match self {
            Self::Micron => &["um", "µm", "micron", "micrometre", "micrometer"],
            Self::Millimetre => &["mm", "millimetre", "millimeter"],
            Self::Centimetre => &["cm", "centimetre", "centimeter"],
            Self::Metre => &["m", "metre", "meter"],
            Self::Inch => &["in", "inch", "inches"],
            Self::Foot => &["ft", "foot", "feet"],
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.spellings()[0])
    }
}

/// A word that names no [`Unit`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown unit `{0}`; use um, mm, cm, m, in or ft")]
pub struct UnknownUnit(String);

impl FromStr for Unit {
    type Err = UnknownUnit;

    fn from_str(word: &str) -> Result<Self, UnknownUnit> {
        let lower = word.trim().to_lowercase();
        let singular = lower.strip_suffix('s').filter(|name| name.len() > 2).unwrap_or(&lower);
        let named = |unit: &Self| unit.spellings().iter().any(|&known| known == lower || known == singular);
        Self::ALL.iter().copied().find(named).ok_or_else(|| UnknownUnit(word.to_owned()))
    }
}
