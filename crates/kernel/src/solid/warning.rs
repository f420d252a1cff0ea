//! Warnings that travel with a solid, from the operation that gave them to whoever uses its result.

use std::fmt;

use glam::{DAffine3, DVec3};

use super::Solid;

/// How many warnings a solid keeps. The earliest make way, so that a new one is never lost.
const MOST_WARNINGS: usize = 16;

/// A place where an operation left something that it could not mend, so that the shape may be wrong there.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Warning {
    /// What is wrong.
    pub kind: WarningKind,
    /// Where. It moves with the solid.
    pub place: DVec3,
    /// Where it was when it was given.
    origin: DVec3,
}

/// What a [`Warning`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// Two faces pass through each other.
    CrossingFaces,
    /// The loops of one face cross or overlap.
    OverlappingLoops,
    /// A shell is inside out, or buried in other material.
    MisplacedShell,
    /// It could not be told whether some surface bounds material.
    UndecidedSurface,
}

impl Warning {
    /// A warning about this place.
    pub fn new(kind: WarningKind, place: DVec3) -> Self {
        Self { kind, place, origin: place }
    }

    /// Whether the two are one warning, though either solid may have moved since it was given.
    pub fn has_same_origin(&self, other: &Self) -> bool {
        (self.kind, self.origin) == (other.kind, other.origin)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = match self.kind {
            WarningKind::CrossingFaces => "faces pass through each other",
            WarningKind::OverlappingLoops => "the boundary of a face overlaps itself",
            WarningKind::MisplacedShell => "a shell is inside out or buried in material",
            WarningKind::UndecidedSurface => "inside could not be told from outside",
        };
        // Single precision says where without a trail of digits.
        let [x, y, z] = (self.place.as_vec3() + 0.0).to_array();
        write!(f, "the shape may be wrong near ({x}, {y}, {z}): {what}")
    }
}

impl Solid {
    /// What the operations that made this solid could not mend; nearly always nothing.
    ///
    /// Transforms and booleans pass warnings on from their operands. A solid keeps the latest 16.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Adds those of the warnings that it does not have yet.
    #[doc(hidden)]
    pub fn add_warnings(&mut self, warnings: impl IntoIterator<Item = Warning>) {
        for warning in warnings {
            if !self.warnings.iter().any(|known| known.has_same_origin(&warning)) {
                if self.warnings.len() == MOST_WARNINGS {
                    self.warnings.remove(0);
                }
                self.warnings.push(warning);
            }
        }
    }

    pub(crate) fn move_warnings(&mut self, matrix: &DAffine3) {
        self.warnings.iter_mut().for_each(|warning| warning.place = matrix.transform_point3(warning.place));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(x: u8) -> Warning {
        Warning::new(WarningKind::CrossingFaces, DVec3::X * f64::from(x))
    }

    #[test]
    fn a_warning_that_has_moved_is_not_added_again() {
        let mut solid = Solid::empty();
        solid.add_warnings([at(1)]);
        solid.move_warnings(&DAffine3::from_translation(DVec3::Y));
        solid.add_warnings([at(1)]);
        let texts: Vec<String> = solid.warnings().iter().map(Warning::to_string).collect();
        assert_eq!(texts, ["the shape may be wrong near (1, 1, 0): faces pass through each other"]);
    }

    #[test]
    fn the_latest_warnings_stay() {
        let mut solid = Solid::empty();
        solid.add_warnings((0..20).map(at));
        assert_eq!(solid.warnings(), (4..20).map(at).collect::<Vec<_>>());
    }
}
