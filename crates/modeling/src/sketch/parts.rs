//! A sketch as plain lists, for saving.

use diedro_kernel::VertexId;
use diedro_kernel::tolerance::NEGLIGIBLE;
use glam::{DAffine3, DVec2};

use super::Sketch;
use super::subdivision::{INFINITY, ends, place};
use crate::Result;
use crate::error::{all_in_range, facets, require};
use crate::profile::magnitude;

/// All that a sketch holds. The faces follow from the edges.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SketchParts {
    pub frame: DAffine3,
    /// The ends of each edge, and a number that the edges of one curve share.
    pub edges: Vec<([DVec2; 2], u32)>,
    /// The vertices with no edge.
    pub points: Vec<DVec2>,
    /// The vertices where curves only cross.
    pub crossings: Vec<DVec2>,
    /// A point in each deleted face that is still enclosed.
    pub emptied: Vec<DVec2>,
}

impl Sketch {
    #[doc(hidden)]
    pub fn parts(&self) -> SketchParts {
        let topology = self.plane.topology();
        let vertices = || topology.vertices().filter(|vertex| vertex.id() != INFINITY);
        SketchParts {
            frame: self.frame,
            edges: topology.edges().map(|edge| (ends(edge.half_edges()[0]), self.plane.curve_of(edge.id()))).collect(),
            points: vertices().filter(|vertex| vertex.lone_loop().is_some()).map(place).collect(),
            crossings: vertices().filter(|vertex| self.plane.crossings.contains(&vertex.id())).map(place).collect(),
            emptied: self.emptied.clone(),
        }
    }

    /// Draws the parts again, so that even damaged ones give a sound subdivision.
    #[doc(hidden)]
    pub fn from_parts(parts: &SketchParts) -> Result<Self> {
        let drawn = || parts.edges.iter().flat_map(|edge| &edge.0).chain(&parts.points);
        all_in_range("a coordinate", drawn().chain(&parts.crossings).chain(&parts.emptied).flat_map(DVec2::to_array))?;
        all_in_range("the frame", parts.frame.to_cols_array())?;
        let size = parts.frame.matrix3.determinant();
        require(size.abs() > NEGLIGIBLE, "the volume of the frame", "other than zero", size)?;
        let curves = parts.edges.iter().map(|edge| edge.1).max().unwrap_or(0);
        facets(curves as usize, 1)?;

        let mut sketch = Self { curves, magnitude: magnitude(drawn()), ..Self::new(parts.frame) };
        parts.edges.iter().try_for_each(|(edge, curve)| sketch.trace(edge, Some(*curve)))?;
        parts.points.iter().try_for_each(|&point| sketch.trace(&[point], None))?;
        let crossings: Vec<VertexId> =
            parts.crossings.iter().filter_map(|&at| sketch.plane.nearest_vertex(at, 0.0)).collect();
        sketch.plane.crossings.extend(crossings);
        sketch.emptied.clone_from(&parts.emptied);
        Ok(sketch)
    }
}
