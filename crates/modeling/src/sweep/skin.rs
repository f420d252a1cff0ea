//! The surface of a solid while it is collected, polygon by polygon.

use std::ops::Range;

use diedro_booleans::solid_from_triangles;
use diedro_kernel::{Progress, Solid, SolidBuilder, Style, StyleId, TriangleMesh, triangulate_polygon};
use glam::DVec3;

use crate::Result;
use crate::error::all_in_range;

pub(crate) enum Skin {
    /// Polygons known to be the flat, minimal faces of a solid that does not touch itself.
    Faces(SolidBuilder),
    /// Polygons that may cross, touch or share a plane, which the boolean sorts out.
    Triangles { mesh: TriangleMesh, styles: Vec<Style>, style_of: Vec<StyleId> },
}

impl Skin {
    pub(crate) fn new(is_final: bool) -> Self {
        if is_final {
            Self::Faces(SolidBuilder::new())
        } else {
            Self::Triangles { mesh: TriangleMesh::default(), styles: Vec::new(), style_of: Vec::new() }
        }
    }

    #[inline]
    pub(crate) fn point(&mut self, point: DVec3) -> u32 {
        match self {
            Self::Faces(builder) => builder.point(point),
            Self::Triangles { mesh, .. } => {
                mesh.points.push(point);
                mesh.points.len() as u32 - 1
            }
        }
    }

    pub(crate) fn style(&mut self, style: impl Into<Style>) -> StyleId {
        match self {
            Self::Faces(builder) => builder.style(style.into()),
            Self::Triangles { styles, .. } => {
                styles.push(style.into());
                StyleId::from_index(styles.len() - 1)
            }
        }
    }

    /// Adds a convex quad, or a triangle if a corner is repeated. A bent one is folded from its first corner.
    #[inline]
    pub(crate) fn quad(&mut self, [a, b, c, d]: [u32; 4], style: StyleId) {
        match self {
            Self::Faces(builder) if a == b => builder.face([a, c, d], style),
            Self::Faces(builder) if c == d => builder.face([a, b, c], style),
            Self::Faces(builder) => builder.face([a, b, c, d], style),
            Self::Triangles { mesh, style_of, .. } => {
                let halves = [[a, b, c], [a, c, d]].into_iter().filter(|[p, q, r]| p != q && q != r && r != p);
                mesh.triangles.extend(halves);
                style_of.resize(mesh.triangles.len(), style);
            }
        }
    }

    /// Adds a flat face: an outer loop and its rings.
    pub(crate) fn face(&mut self, loops: &[Vec<u32>], style: StyleId) {
        match self {
            Self::Faces(builder) => {
                builder.face(loops[0].iter().copied(), style);
                loops[1..].iter().for_each(|ring| builder.ring(ring.iter().copied()));
            }
            Self::Triangles { mesh, style_of, .. } => {
                let place = |corners: &Vec<u32>| corners.iter().map(|&i| mesh.points[i as usize]).collect();
                let (points, corners): (Vec<Vec<_>>, _) = (loops.iter().map(place).collect(), loops.concat());
                mesh.triangles.extend(triangulate_polygon(&points).iter().map(|t| t.map(|i| corners[i as usize])));
                style_of.resize(mesh.triangles.len(), style);
            }
        }
    }

    pub(crate) fn finish(self, progress: &Progress) -> Result<Solid> {
        match self {
            Self::Faces(builder) => Ok(builder.build()?),
            Self::Triangles { mesh, styles, style_of } => {
                all_in_range("a coordinate", mesh.points.iter().flat_map(DVec3::to_array))?;
                Ok(solid_from_triangles(&mesh, &styles, |triangle| style_of[triangle].index(), 0.0, progress)?.solid)
            }
        }
    }
}

/// Visits the cells of a grid in nested square tiles. A solid groups consecutive
/// faces in its bounding hierarchy, so this order keeps the groups' boxes small.
pub(super) fn for_each_cell(rows: Range<usize>, columns: Range<usize>, visit: &mut impl FnMut(usize, usize)) {
    let middle = |range: &Range<usize>| range.start + range.len().next_power_of_two() / 2;
    if rows.len().max(columns.len()) <= 4 {
        rows.for_each(|row| columns.clone().for_each(|column| visit(row, column)));
    } else if rows.len() > columns.len() {
        for_each_cell(rows.start..middle(&rows), columns.clone(), visit);
        for_each_cell(middle(&rows)..rows.end, columns, visit);
    } else {
        for_each_cell(rows.clone(), columns.start..middle(&columns), visit);
        for_each_cell(rows, middle(&columns)..columns.end, visit);
    }
}
