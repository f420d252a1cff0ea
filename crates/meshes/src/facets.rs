//! From a solid to the triangles that a file holds.

use diedro_codecs::rounding::Rounding;
use diedro_kernel::tolerance::ARITHMETIC;
use diedro_kernel::{Bounds, DVec3, FaceId, Solid};

use crate::edges::Edges;
use crate::manifold::make_manifold;
use crate::measure::{Measure, whole};
use crate::rounding::precision;
use crate::tagged::TaggedMesh;
use crate::tolerance::DISTORTION;
use crate::weld::{drop_unused_points, has_twins, weld};

const ADVICE: &str = "single precision cannot hold it: it is too thin, too large or too far from the origin; \
                      move it, or write 3MF, OBJ, OFF, PLY or STEP";

/// A mesh of a solid with two triangles on every edge, and the face that each triangle is part of.
#[doc(hidden)]
pub type Facets = TaggedMesh<FaceId>;

impl Facets {
    /// The triangles of a valid solid, at full precision.
    pub fn of(solid: &Solid) -> Self {
        let (mesh, tags) = solid.to_mesh_with_faces();
        let mut facets = Self { mesh, tags };
        if has_twins(&facets.mesh.points) || !Edges::of(&facets.mesh).are_simple() {
            weld(&mut facets.mesh);
            make_manifold(&mut facets, |point| point);
            facets.drop_films(blur(solid), 0.0);
        }
        facets
    }

    /// The triangles of a valid solid times `scale`, with every coordinate a single.
    ///
    /// # Errors
    ///
    /// Advice, if rounding would make it another shape.
    pub fn in_single_precision(solid: &Solid, scale: f64) -> Result<Self, &'static str> {
        let (mesh, tags) = solid.to_mesh_with_faces();
        let wanted = whole(&mesh).volume * scale.powi(3);
        let mut facets = Self { mesh, tags };
        let round = |point: DVec3| point.as_vec3().as_dvec3();
        facets.mesh.points.iter_mut().for_each(|point| *point = round(*point * scale));
        let is_changed = weld(&mut facets.mesh) > 0 || !Edges::of(&facets.mesh).are_simple();
        if is_changed {
            make_manifold(&mut facets, round);
        }
        if is_changed || solid.shells().len() > 1 {
            facets.drop_films(blur(solid) * scale, precision(Rounding::Single, &facets.mesh));
        }
        if (whole(&facets.mesh).volume - wanted).abs() <= DISTORTION * wanted { Ok(facets) } else { Err(ADVICE) }
    }

    /// Without the triangles that have two corners in one place, which a format with no indices cannot tell apart.
    pub fn by_position(mut self) -> Self {
        let points = std::mem::take(&mut self.mesh.points);
        self.retain(|_, corners| {
            let [a, b, c] = corners.map(|corner| points[corner as usize]);
            a != b && b != c && c != a
        });
        self.mesh.points = points;
        self
    }

    /// Drops the shells that are no thicker than `blur`, and those that face inwards and are no thicker than `rounding`
    /// besides. The first lie between two faces that took the same diagonals, and the second were turned by rounding.
    fn drop_films(&mut self, blur: f64, rounding: f64) {
        let shells = Edges::of(&self.mesh).components(|_| true);
        let is_film = |triangles: &Vec<u32>| {
            let thickness = Measure::of(&self.mesh, triangles).thickness();
            (-blur - rounding..=blur).contains(&thickness)
        };
        let films: Vec<bool> = shells.members.iter().map(is_film).collect();
        if films.contains(&true) && films.contains(&false) {
            self.retain(|triangle, _| !films[shells.of(triangle)]);
            drop_unused_points(&mut self.mesh);
        }
    }
}

/// How far the triangles of a face may be from its plane.
fn blur(solid: &Solid) -> f64 {
    solid.flatness() + ARITHMETIC * solid.bounds().map_or(0.0, Bounds::magnitude)
}
