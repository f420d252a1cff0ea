//! `polyhedron`, whose faces need not be flat.

mod fold;

use diedro_codecs::ReadErrorKind;
use diedro_codecs::soup::Soup;
use diedro_kernel::splice::Splice;
use diedro_kernel::tolerance::ARITHMETIC;
use diedro_kernel::{DVec3, Solid};
use diedro_meshes::solid_from_soup;
use diedro_modeling::hull;
use rustc_hash::FxHashSet;

use crate::context::Context;
use crate::failure::Failure;

pub(crate) struct Polyhedron {
    pub(crate) soup: Soup,
}

impl Polyhedron {
    /// OpenSCAD passes over one that is open or flat, so those failures are skipped.
    pub(crate) fn solid(&self, context: &Context, notes: &mut Vec<String>) -> Result<Solid, Failure> {
        let mut soup = Soup::default().unshared();
        (soup.points, soup.triangles) = (self.soup.points.clone(), self.soup.triangles.clone());
        soup.rounding = self.soup.rounding;
        self.soup.polygons().for_each(|corners| fold::split(&soup.points, corners, &mut soup.triangles));
        let (solid, repairs) = solid_from_soup(soup, context.fill_holes, context.progress).map_err(|problem| {
            let is_flat = || hull(&self.soup.used_points().collect::<Vec<_>>()).is_ok_and(|hull| hull.is_empty());
            let is_skipped =
                problem.kind == ReadErrorKind::Open || problem.kind == ReadErrorKind::Geometry && is_flat();
            Failure { problem: problem.within("`polyhedron`"), is_skipped }
        })?;
        let is_repaired = !repairs.is_empty();
        notes.extend(repairs.into_iter().map(|(_, message)| format!("`polyhedron`: {message}")));
        Ok(if is_repaired { solid } else { self.without_idle_allowance(solid) })
    }

    /// The allowance for rounding blurs every boolean that the solid enters. So it goes if the solid made no use of it.
    fn without_idle_allowance(&self, solid: Solid) -> Solid {
        let magnitude = solid.bounds().map_or(0.0, |bounds| bounds.magnitude());
        if solid.precision() == 0.0 || solid.flatness() > ARITHMETIC * magnitude {
            return solid;
        }
        let key = |point: DVec3| (point + 0.0).to_array().map(f64::to_bits);
        let given: FxHashSet<_> = self.soup.points.iter().copied().map(key).collect();
        let is_unmoved = solid.vertices().all(|vertex| given.contains(&key(vertex.point())));
        if is_unmoved { Splice::new(solid).finish(0.0) } else { solid }
    }
}
