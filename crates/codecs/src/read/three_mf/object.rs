//! The objects of a 3MF package, and the references by which they are placed.

use std::ops::Range;

use diedro_kernel::{Color, DAffine3};
use rustc_hash::FxHashMap;

use crate::error::quoted;
use crate::soup::Soup;

/// An object's model part, in lower case, and its id there.
pub(super) type Key = (String, u32);

/// What an object or a component adds to the build item that it is in.
#[derive(Clone, Default, PartialEq)]
pub(super) enum Role {
    #[default]
    Material,
    /// It is subtracted.
    Negative,
    /// Nothing. The text says what it is, after "left out".
    LeftOut(String),
}

#[derive(Default)]
pub struct Object {
    pub(super) id: u32,
    pub name: Option<String>,
    /// The colour of the whole. If the triangles differ there is none, and the soup has theirs.
    pub color: Option<Color>,
    pub soup: Soup,
    pub(super) role: Role,
    /// The colour of each triangle until [`Self::settle_colors`]; empty while all have the object's.
    pub(super) colors: Vec<Option<Color>>,
    pub(super) components: Vec<Reference>,
    /// The objects, by index, into which a slicer's settings have divided its mesh.
    pub(super) volumes: Vec<usize>,
}

/// A component or a build item.
pub(super) struct Reference {
    pub(super) key: Key,
    pub(super) matrix: DAffine3,
    pub(super) role: Role,
}

impl Object {
    /// How a message names it.
    pub fn title(&self) -> String {
        format!("object {}", self.name.as_deref().map_or_else(|| self.id.to_string(), quoted))
    }

    /// Gives the newest triangle its colour.
    pub(super) fn color_triangle(&mut self, color: Option<Color>) {
        if color != self.color || !self.colors.is_empty() {
            self.colors.resize(self.soup.triangles.len() - 1, self.color);
            self.colors.push(color);
        }
    }

    /// An object of these triangles and the points that they use.
    pub(super) fn volume(&self, range: Range<usize>, role: Role) -> Self {
        let (mut soup, mut renumbered) = (Soup::default(), FxHashMap::default());
        let mut renumber = |corner: u32| {
            *renumbered.entry(corner).or_insert_with(|| {
                soup.points.push(self.soup.points[corner as usize]);
                soup.points.len() as u32 - 1
            })
        };
        soup.triangles = self.soup.triangles[range.clone()].iter().map(|corners| corners.map(&mut renumber)).collect();
        (soup.rounding, soup.scale, soup.positive_fill) =
            (self.soup.rounding, self.soup.scale, self.soup.positive_fill);
        let colors = self.colors.get(range).unwrap_or_default().to_vec();
        Self { id: self.id, name: self.name.clone(), color: self.color, soup, role, colors, ..Self::default() }
    }

    /// Makes the colours of the triangles that of the whole if they agree, and otherwise hands them to the soup.
    pub(super) fn settle_colors(&mut self) {
        let (mut palette, mut places) = (Vec::new(), FxHashMap::default());
        let place = |color| {
            *places.entry(color).or_insert_with(|| {
                palette.push(color);
                palette.len() as u32 - 1
            })
        };
        let colors = std::mem::take(&mut self.colors).into_iter().map(place).collect();
        match palette[..] {
            [] => {}
            [color] => self.color = color,
            _ => (self.color, self.soup.palette, self.soup.colors) = (None, palette, colors),
        }
    }
}
