//! The units of length that files use.

use std::fmt;
use std::str::FromStr;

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
