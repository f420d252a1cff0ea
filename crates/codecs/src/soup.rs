//! Polygons as a file lists them.

use diedro_kernel::parallel::{concat, first_where, starts, tabulate};
use diedro_kernel::{Color, DVec3};

use crate::error::{Note, Problem};
use crate::limits::{FACETS, check_facets};
use crate::rounding::Rounding;

/// From where the polygons in a part of a file count their corners.
#[derive(Clone, Copy)]
pub(crate) enum Indices {
    OfPart,
    OfFile,
}

/// Polygons that may not make a solid.
#[derive(Clone, Default)]
pub struct Soup {
    pub points: Vec<DVec3>,
    pub rounding: Rounding,
    /// Millimetres in the unit of the points, if that is not one.
    pub scale: Option<f64>,
    pub triangles: Vec<[u32; 3]>,
    /// For each of `triangles`, its place in `palette`. Empty if the file gives them no colours.
    pub colors: Vec<u32>,
    pub palette: Vec<Option<Color>>,
    /// The format defines material as the points of positive winding number, so a shell that faces inwards is meant to.
    pub positive_fill: bool,
    /// The corners of the other polygons, and where each ends.
    corners: Vec<u32>,
    ends: Vec<usize>,
    /// The format gives each facet its own corners, so merging them is no repair.
    pub unshared: bool,
    name: Option<String>,
    several_names: bool,
    pub notes: Vec<Note>,
}

impl Soup {
    /// Triangles of three points each, one after the other.
    pub(crate) fn of_corners(points: Vec<DVec3>) -> Self {
        let triangles = tabulate(points.len() / 3, |k| [0, 1, 2].map(|corner| 3 * k as u32 + corner));
        Self { points, triangles, ..Self::default() }
    }

    /// The polygons and names of the parts of a file.
    pub(crate) fn joined(parts: &[Self], indices: Indices) -> Result<Self, Problem> {
        let firsts = starts(parts.iter().map(|part| part.points.len()));
        let first_corners = starts(parts.iter().map(|part| part.corners.len()));
        check_facets(parts.iter().map(Self::facets).sum::<usize>().max(firsts[parts.len()] / 3))?;
        let moved = |part: usize, corner: u32| match indices {
            Indices::OfPart => corner + firsts[part] as u32,
            Indices::OfFile => corner,
        };
        let mut soup = Self {
            points: concat(parts, |part| &part.points, |_, &point| point),
            triangles: concat(parts, |part| &part.triangles, |part, corners| corners.map(|at| moved(part, at))),
            corners: concat(parts, |part| &part.corners, |part, &corner| moved(part, corner)),
            ends: concat(parts, |part| &part.ends, |part, end| end + first_corners[part]),
            several_names: parts.iter().any(|part| part.several_names),
            ..Self::default()
        };
        parts.iter().filter_map(|part| part.name.as_deref()).for_each(|name| soup.name(name));
        Ok(soup)
    }

    #[inline]
    pub fn point(&mut self, point: DVec3) -> Result<u32, Problem> {
        check_facets(self.points.len() / 3)?;
        self.points.push(point);
        Ok(self.points.len() as u32 - 1)
    }

    /// Adds a polygon, anticlockwise from outside. One with under three corners has no area, and is left out.
    #[inline]
    pub fn face(&mut self, corners: &[u32]) -> Result<(), Problem> {
        match *corners {
            [] | [_] | [_, _] => {}
            [a, b, c] => self.triangles.push([a, b, c]),
            _ => {
                self.corners.extend(corners);
                self.ends.push(self.corners.len());
            }
        }
        check_facets(self.facets())
    }

    /// The triangles that the polygons will make.
    pub fn facets(&self) -> usize {
        self.triangles.len() + self.corners.len() - 2 * self.ends.len()
    }

    /// The polygons that have more than three corners.
    pub fn polygons(&self) -> impl Iterator<Item = &[u32]> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.corners[start..end])
    }

    /// The corners of the polygons, with repeats.
    pub fn used_points(&self) -> impl Iterator<Item = DVec3> {
        self.triangles.as_flattened().iter().chain(&self.corners).map(|&corner| self.points[corner as usize])
    }

    /// Whether every corner of every polygon is one of the points.
    pub(crate) fn has_its_corners(&self) -> bool {
        let is_known =
            |corners: &[u32]| first_where(corners.len(), |k| corners[k] as usize >= self.points.len()).is_none();
        is_known(self.triangles.as_flattened()) && is_known(&self.corners)
    }

    /// A number from the file as an index among so many vertices.
    #[inline]
    pub fn corner(index: f64, vertices: usize) -> Result<u32, Problem> {
        if f64::from(index as u32) == index && (index as usize) < vertices.min(3 * FACETS) {
            return Ok(index as u32);
        }
        Err(Problem::malformed(format!("a face names vertex {index}, but there are {vertices}, counted from 0")))
    }

    pub fn unshared(self) -> Self {
        Self { unshared: true, ..self }
    }

    /// Records a name that the file gives to some of its polygons.
    pub(crate) fn name(&mut self, name: &str) {
        if !name.is_empty() {
            self.several_names |= self.name.get_or_insert_with(|| name.to_owned()) != name;
        }
    }

    /// The file's name for the whole, if it has just one.
    pub fn only_name(&self) -> Option<&str> {
        self.name.as_deref().filter(|_| !self.several_names)
    }

    pub(crate) fn note(&mut self, line: Option<usize>, message: impl Into<String>) {
        self.notes.push((line, message.into()));
    }
}
