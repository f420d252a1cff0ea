//! Polygons as a file lists them, and the way from there to a solid.

mod rounding;
mod weld;

use diedro_booleans::solid_from_triangles;
use diedro_kernel::parallel::{concat, first_where, starts, tabulate};
use diedro_kernel::{DAffine3, DVec3, Progress, Solid, Style, Surface, SurfaceKind, TriangleMesh, triangulate_polygon};

pub(crate) use rounding::{Digits, Rounding};
pub(crate) use weld::{drop_collapsed, weld};

use crate::error::Problem;
use crate::limits::{FACETS, check_facets};
use crate::repair::repair;

/// A warning that does not know its file yet: a line, if one is to blame, and the message.
pub(crate) type Note = (Option<usize>, String);

/// From where the polygons in a part of a file count their corners.
#[derive(Clone, Copy)]
pub(crate) enum Indices {
    OfPart,
    OfFile,
}

/// Polygons that may not make a solid.
#[derive(Clone, Default)]
pub(crate) struct Soup {
    pub(crate) points: Vec<DVec3>,
    pub(crate) rounding: Rounding,
    /// Millimetres in the unit of the points, if that is not one.
    pub(crate) scale: Option<f64>,
    triangles: Vec<[u32; 3]>,
    /// The corners of the other polygons, and where each ends.
    corners: Vec<u32>,
    ends: Vec<usize>,
    /// The format gives each facet its own corners, so merging them is no repair.
    unshared: bool,
    name: Option<String>,
    several_names: bool,
    notes: Vec<Note>,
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
    pub(crate) fn point(&mut self, point: DVec3) -> Result<u32, Problem> {
        check_facets(self.points.len() / 3)?;
        self.points.push(point);
        Ok(self.points.len() as u32 - 1)
    }

    /// Adds a polygon, anticlockwise from outside. One with under three corners has no area, and is left out.
    #[inline]
    pub(crate) fn face(&mut self, corners: &[u32]) -> Result<(), Problem> {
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
    pub(crate) fn facets(&self) -> usize {
        self.triangles.len() + self.corners.len() - 2 * self.ends.len()
    }

    /// The corners of the polygons, with repeats.
    pub(crate) fn used_points(&self) -> impl Iterator<Item = DVec3> {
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
    pub(crate) fn corner(index: f64, vertices: usize) -> Result<u32, Problem> {
        if f64::from(index as u32) == index && (index as usize) < vertices.min(3 * FACETS) {
            return Ok(index as u32);
        }
        Err(Problem::malformed(format!("a face names vertex {index}, but there are {vertices}, counted from 0")))
    }

    pub(crate) fn unshared(self) -> Self {
        Self { unshared: true, ..self }
    }

    /// Records a name that the file gives to some of its polygons.
    pub(crate) fn name(&mut self, name: &str) {
        if !name.is_empty() {
            self.several_names |= self.name.get_or_insert_with(|| name.to_owned()) != name;
        }
    }

    /// The file's name for the whole, if it has just one.
    pub(crate) fn only_name(&self) -> Option<&str> {
        self.name.as_deref().filter(|_| !self.several_names)
    }

    pub(crate) fn note(&mut self, line: Option<usize>, message: impl Into<String>) {
        self.notes.push((line, message.into()));
    }

    /// Repairs the polygons and finds what they enclose.
    pub(crate) fn into_solid(mut self, fill_holes: bool, progress: &Progress) -> Result<(Solid, Vec<Note>), Problem> {
        if self.facets() == 0 && !self.points.is_empty() {
            return Err(Problem::geometry("there are vertices but no faces"));
        }
        let magnitude = |point: usize| self.points[point].abs().max_element();
        if let Some(point) = first_where(self.points.len(), |point| magnitude(point) > 1e60) {
            return Err(Problem::limit(format!("a coordinate of {:e} is past the limit of 1e60", magnitude(point))));
        }
        self.split_polygons();
        let Self { points, triangles, rounding, scale, unshared, mut notes, .. } = self;
        let mut mesh = TriangleMesh { points, triangles };
        let precision = rounding.precision(&mesh);
        let mut repairs = repair(&mut mesh, unshared, precision, fill_holes, progress)?;
        // The renderer smooths the facets of a swept surface and keeps its creases.
        let styles = [Style::from(Surface::new(SurfaceKind::Sweep))];
        let resolved = solid_from_triangles(&mesh, &styles, |_| 0, precision.max(repairs.widest_gap), progress)?;
        if resolved.solid.is_empty() && (repairs.any() || !mesh.triangles.is_empty()) {
            return Err(Problem::geometry("the surface encloses no volume"));
        }
        repairs.overlaps = resolved.overlapped;
        notes.extend(repairs.describe().map(|message| (None, message)));
        Ok((scaled(resolved.solid, scale.unwrap_or(1.0))?, notes))
    }

    fn split_polygons(&mut self) {
        let mut start = 0;
        for &end in &self.ends {
            split_polygon(&self.points, &self.corners[start..end], &mut self.triangles);
            start = end;
        }
    }
}

/// Appends triangles that have the polygon as their boundary. It may be concave, and out of plane.
pub(crate) fn split_polygon(points: &[DVec3], corners: &[u32], triangles: &mut Vec<[u32; 3]>) {
    let outline: Vec<DVec3> = corners.iter().map(|&corner| points[corner as usize]).collect();
    triangles.extend(triangulate_polygon(&[outline]).into_iter().map(|triangle| triangle.map(|k| corners[k as usize])));
}

pub(crate) fn scaled(solid: Solid, factor: f64) -> Result<Solid, Problem> {
    if factor == 1.0 {
        return Ok(solid);
    }
    solid.transformed(&DAffine3::from_scale(DVec3::splat(factor))).map_err(Problem::geometry)
}
