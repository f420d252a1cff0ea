//! Building a solid in bulk from polygons that share their corners.

use glam::DVec3;

use crate::ids::NONE;
use crate::splice::{NewFace, Splice};
use crate::transform::MAX_COORDINATE;
use crate::{EdgeGroups, HalfEdgeId, Plane, Solid, Style, StyleId};

/// Why polygons do not make a solid.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// A coordinate is too large, or not a number.
    #[error("the point {0} is past the limit of 1e60, or not a number")]
    BadPoint(DVec3),
    /// A loop has under three corners, repeats one, or names a point or a style that was not added.
    #[error("polygon {0} has too few corners, or a corner that is repeated or does not exist")]
    BadPolygon(usize),
    /// A side is not matched by exactly one side that runs the other way.
    #[error("the edge from {0} to {1} does not have exactly one face on each side")]
    Unpaired(DVec3, DVec3),
    /// A face's corners are further from one plane than rounding explains.
    #[error("polygon {0} is not flat")]
    NotFlat(usize),
}

/// Collects points and faces, then links them into a [`Solid`].
///
/// The faces must close up, with one on each side of every edge. They are taken
/// as they are: nothing is merged, and crossing faces are not looked for.
///
/// ```
/// use diedro_kernel::{DVec3, SolidBuilder, Style};
///
/// let mut builder = SolidBuilder::new();
/// let [o, x, y, z] = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z].map(|p| builder.point(p));
/// let style = builder.style(Style::default());
/// for face in [[o, y, x], [o, x, z], [o, z, y], [x, y, z]] {
///     builder.face(face, style);
/// }
/// assert_eq!(builder.build()?.edge_count(), 6);
/// # Ok::<(), diedro_kernel::BuildError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SolidBuilder {
    points: Vec<DVec3>,
    styles: Vec<Style>,
    corners: Vec<u32>,
    /// Where each loop ends in `corners`.
    loop_ends: Vec<usize>,
    /// Each face's first loop, and its style.
    faces: Vec<(usize, StyleId)>,
    precision: f64,
}

impl SolidBuilder {
    /// A builder with nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Declares how far the points may be from what was meant; see [`Solid::precision`].
    pub fn set_precision(&mut self, precision: f64) {
        self.precision = precision;
    }

    /// Adds a point and returns its index. Points that no face uses are left out.
    pub fn point(&mut self, point: DVec3) -> u32 {
        self.points.push(point);
        self.points.len() as u32 - 1
    }

    /// Adds a style for faces to share.
    pub fn style(&mut self, style: Style) -> StyleId {
        self.styles.push(style);
        StyleId::from_index(self.styles.len() - 1)
    }

    /// Adds a face by its corners, anticlockwise seen from outside.
    pub fn face(&mut self, corners: impl IntoIterator<Item = u32>, style: StyleId) {
        self.faces.push((self.loop_ends.len(), style));
        self.ring(corners);
    }

    /// Adds a hole to the face added last, by its corners, clockwise seen from outside.
    pub fn ring(&mut self, corners: impl IntoIterator<Item = u32>) {
        self.corners.extend(corners);
        self.loop_ends.push(self.corners.len());
    }

    /// Links the faces. A point where separate fans of faces meet becomes a vertex for each.
    pub fn build(self) -> Result<Solid, BuildError> {
        self.check_indices()?;
        let mates = self.mates()?;
        let mut splice = Splice::new(Solid::empty());
        for &style in &self.styles {
            splice.add_style(style);
        }
        let mut halves = vec![HalfEdgeId(NONE); mates.len()];
        for (corner, &mate) in mates.iter().enumerate().filter(|&(corner, &mate)| corner < mate as usize) {
            [halves[corner], halves[mate as usize]] = splice.add_edge().half_edges();
        }
        let mut outline = Vec::new();
        for (index, &(first, style)) in self.faces.iter().enumerate() {
            outline.clear();
            outline.extend(self.corners[self.span(first)].iter().map(|&corner| self.points[corner as usize]));
            let plane = Plane::of_polygon(&outline);
            let loops = self.loops_of(index).map(|l| self.span(l).map(|corner| (halves[corner], self.corners[corner])));
            let thickness = splice.add_face(NewFace { plane, style, touching: false }, loops, &self.points);
            if thickness > 0.0 {
                let magnitude = outline.iter().fold(0.0, |most: f64, point| most.max(point.abs().max_element()));
                if thickness > 1e-9 * magnitude + 4.0 * self.precision {
                    return Err(BuildError::NotFlat(index + 1));
                }
            }
        }
        splice.close_vertices(&self.points, |_| None);
        Ok(splice.finish(self.precision))
    }

    fn span(&self, index: usize) -> std::ops::Range<usize> {
        index.checked_sub(1).map_or(0, |before| self.loop_ends[before])..self.loop_ends[index]
    }

    fn loops_of(&self, face: usize) -> std::ops::Range<usize> {
        self.faces[face].0..self.faces.get(face + 1).map_or(self.loop_ends.len(), |next| next.0)
    }

    fn check_indices(&self) -> Result<(), BuildError> {
        if let Some(&point) = self.points.iter().find(|p| !p.abs().cmple(DVec3::splat(MAX_COORDINATE)).all()) {
            return Err(BuildError::BadPoint(point));
        }
        if self.faces.first().map_or(self.loop_ends.len(), |face| face.0) > 0 {
            return Err(BuildError::BadPolygon(1));
        }
        let sound = |corners: &[u32]| {
            corners.len() >= 3
                && corners.iter().all(|&corner| (corner as usize) < self.points.len())
                && corners.windows(2).all(|pair| pair[0] != pair[1])
                && corners.first() != corners.last()
        };
        let bad = (0..self.faces.len()).find(|&face| {
            self.faces[face].1.index() >= self.styles.len()
                || !self.loops_of(face).all(|l| sound(&self.corners[self.span(l)]))
        });
        bad.map_or(Ok(()), |face| Err(BuildError::BadPolygon(face + 1)))
    }

    /// For the side that starts at each corner, the corner at which its mate starts.
    fn mates(&self) -> Result<Vec<u32>, BuildError> {
        let mut sides = Vec::with_capacity(self.corners.len());
        for index in 0..self.loop_ends.len() {
            let corners = &self.corners[self.span(index)];
            sides.extend(corners.windows(2).map(|pair| [pair[0], pair[1]]));
            sides.push([corners[corners.len() - 1], corners[0]]);
        }
        let mut mates = vec![NONE; sides.len()];
        for group in EdgeGroups::new(&sides, self.points.len()).iter() {
            let [from, to] = sides[group[0] as usize];
            match *group {
                [a, b] if sides[b as usize][0] == to => (mates[a as usize], mates[b as usize]) = (b, a),
                _ => return Err(BuildError::Unpaired(self.points[from as usize], self.points[to as usize])),
            }
        }
        Ok(mates)
    }
}
