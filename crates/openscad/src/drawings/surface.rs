//! `surface`: a block whose top follows a grid of heights, one unit apart.

use diedro_booleans::solid_from_triangles;
use diedro_codecs::limits::check_facets;
use diedro_codecs::read::heights::{self, Picture, Table};
use diedro_codecs::{Problem, counted};
use diedro_kernel::tolerance::MAX_LENGTH;
use diedro_kernel::{DVec2, Solid, Style, Surface, SurfaceKind, TriangleMesh};

use super::{string, with_file};
use crate::arguments::{Arguments, flag};
use crate::context::Context;
use crate::failure::Failure;
use crate::version::Version;

pub(crate) struct HeightMap {
    file: String,
    center: bool,
    invert: bool,
}

/// Heights row by row, from the lowest Y, and the height of the bottom.
struct Grid {
    columns: usize,
    heights: Vec<f64>,
    bottom: f64,
}

impl HeightMap {
    pub(crate) fn of(a: &Arguments) -> Result<Self, Problem> {
        let file = string(a.placed("file", 0))?;
        Ok(Self { file, center: flag(a.placed("center", 1))?, invert: flag(a.named("invert"))? })
    }

    pub(crate) fn solid(&self, context: &Context, version: Version, notes: &mut Vec<String>) -> Result<Solid, Problem> {
        if self.file.is_empty() {
            notes.push("`surface`: left out, as it names no file".to_owned());
            return Ok(Solid::empty());
        }
        with_file("surface", &self.file, context, notes, |bytes, notes| {
            let grid = if heights::is_png(bytes) {
                Grid::of_picture(&heights::picture(bytes)?, self.invert, version)
            } else {
                notes.extend(self.invert.then(|| "as OpenSCAD does, ignored `invert`, which is for PNG".to_owned()));
                Grid::of_table(heights::table(bytes)?, notes)?
            };
            if grid.columns < 2 || grid.heights.len() < 2 * grid.columns {
                notes.push("left out, as a surface needs two rows and two columns".to_owned());
                return Ok(Solid::empty());
            }
            let styles = [Style::from(Surface::new(SurfaceKind::Sweep))];
            Ok::<_, Failure>(
                solid_from_triangles(&grid.mesh(self.center)?, &styles, |_| 0, 0.0, context.progress)?.solid,
            )
        })
    }
}

fn lowest<'a>(heights: impl IntoIterator<Item = &'a f64>) -> f64 {
    heights.into_iter().copied().fold(f64::INFINITY, f64::min)
}

impl Grid {
    /// The bottom is one below the lowest height, but not above zero.
    fn of_table(mut rows: Table, notes: &mut Vec<String>) -> Result<Self, Problem> {
        if let Some(height) = rows.iter().flatten().find(|height| height.abs() > MAX_LENGTH) {
            return Err(Problem::limit(format!("a height of {height:e} is past the limit of {MAX_LENGTH:e}")));
        }
        let (columns, bottom) = (rows.iter().map(Vec::len).max().unwrap_or(0), lowest(rows.iter().flatten()) - 1.0);
        let short = rows.iter().filter(|row| row.len() < columns).count();
        if short > 0 {
            notes.push(format!("as OpenSCAD does, filled {} up to {columns} with zeros", counted(short, "short row")));
        }
        rows.iter_mut().for_each(|row| row.resize(columns, 0.0));
        Ok(Self { columns, heights: rows.concat(), bottom: bottom.min(0.0) })
    }

    /// White is 100 high. Inverted it is about 100 deep, since OpenSCAD takes the level from 1 and not from 255.
    /// After 2021, the bottom of a picture may be above zero.
    fn of_picture(picture: &Picture, invert: bool, version: Version) -> Self {
        let height = |pixel: &[u8; 3]| {
            let [red, green, blue] = pixel.map(f64::from);
            let luminance = 0.2126 * red + 0.7152 * green + 0.0722 * blue;
            100.0 / 255.0 * if invert { 1.0 - luminance } else { luminance }
        };
        let heights: Vec<_> = picture.pixels.rchunks(picture.width).flatten().map(height).collect();
        let bottom = lowest(&heights) - 1.0;
        let bottom = if version == Version::Release2021 { bottom.min(0.0) } else { bottom };
        Self { columns: picture.width, heights, bottom }
    }

    /// Each cell is four triangles that meet at the mean of its corners, or two if that lies in their plane.
    fn mesh(&self, center: bool) -> Result<TriangleMesh, Problem> {
        let (columns, rows) = (self.columns, self.heights.len() / self.columns);
        check_facets(4 * self.heights.len())?;
        let half = DVec2::new(columns as f64 - 1.0, rows as f64 - 1.0) / 2.0;
        let corner = if center { -half } else { DVec2::ZERO };
        let place = |index: usize| corner + DVec2::new((index % columns) as f64, (index / columns) as f64);
        let mut points: Vec<_> = self.heights.iter().enumerate().map(|(index, &z)| place(index).extend(z)).collect();
        let mut triangles = Vec::new();
        for first in (0..rows - 1).flat_map(|row| row * columns..(row + 1) * columns - 1) {
            let [a, b, c, d] = [first, first + 1, first + columns + 1, first + columns];
            let (one, other) = (points[a] + points[c], points[b] + points[d]);
            if one == other {
                triangles.extend([[a, b, c], [a, c, d]].map(narrow));
            } else {
                triangles.extend([[a, b], [b, c], [c, d], [d, a]].map(|[p, q]| narrow([p, q, points.len()])));
                points.push((one + other) / 4.0);
            }
        }

        let last = self.heights.len() - 1;
        let rim: Vec<_> = (0..columns - 1)
            .chain((columns - 1..last).step_by(columns))
            .chain((last + 2 - columns..=last).rev())
            .chain((1..rows).rev().map(|row| row * columns))
            .collect();
        let (foot, hub) = (points.len(), points.len() + rim.len());
        points.extend(rim.iter().map(|&top| place(top)).chain([corner + half]).map(|point| point.extend(self.bottom)));
        for (k, next) in (0..rim.len()).zip((1..rim.len()).chain([0])) {
            let (from, to) = (foot + k, foot + next);
            triangles.extend([[from, to, rim[next]], [from, rim[next], rim[k]], [to, from, hub]].map(narrow));
        }
        Ok(TriangleMesh { points, triangles })
    }
}

fn narrow(corners: [usize; 3]) -> [u32; 3] {
    corners.map(|corner| corner as u32)
}
