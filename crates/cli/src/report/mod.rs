//! The figures of a file's solids, and the three ways to print them.

pub(crate) mod csv;
pub(crate) mod json;
pub(crate) mod section;
pub(crate) mod text;

use std::path::Path;

use diedro_kernel::{Counts, DMat3, DVec3, Invalid, Solid};
use diedro_properties::{MassProperties, center_of_mass};

/// A solid with fewer faces is validated and measured one after the other.
const PARALLEL_FACES: usize = 4000;

pub(crate) struct Report {
    pub(crate) file: String,
    pub(crate) solids: Vec<Row>,
    total: Figures,
}

pub(crate) struct Row {
    pub(crate) name: String,
    pub(crate) fault: Option<Invalid>,
    density: f64,
    figures: Figures,
}

struct Figures {
    shape: MassProperties,
    /// In grams.
    mass: f64,
    center_of_mass: Option<DVec3>,
    /// About the centre of mass, in g mm².
    mass_inertia: DMat3,
}

impl Row {
    pub(crate) fn measure(name: &str, solid: &Solid, density: f64) -> Self {
        let (validate, measure) = (|| solid.validate().err(), || MassProperties::of(solid));
        let (fault, shape) =
            if solid.face_count() < PARALLEL_FACES { (validate(), measure()) } else { rayon::join(validate, measure) };
        let figures = Figures {
            shape,
            mass: shape.mass(density),
            center_of_mass: shape.centroid,
            mass_inertia: shape.mass_inertia(density),
        };
        Self { name: name.to_owned(), fault, density, figures }
    }
}

impl Report {
    pub(crate) fn new(path: &Path, solids: Vec<Row>) -> Self {
        let figures = || solids.iter().map(|row| &row.figures);
        let center = center_of_mass(solids.iter().map(|row| (row.figures.shape, row.density)));
        // The parallel-axis theorem.
        let moved = |own: &Figures| {
            let arm = own.center_of_mass.zip(center).map_or(DVec3::ZERO, |(own, whole)| own - whole);
            let outer = DMat3::from_cols(arm * arm.x, arm * arm.y, arm * arm.z);
            own.mass_inertia + (DMat3::IDENTITY * arm.length_squared() - outer) * own.mass
        };
        let total = Figures {
            shape: figures().map(|own| own.shape).sum(),
            mass: figures().map(|own| own.mass).sum(),
            center_of_mass: center,
            mass_inertia: figures().map(moved).sum(),
        };
        Self { file: path.display().to_string(), solids, total }
    }
}

fn named_counts(counts: Counts) -> [(&'static str, usize); 7] {
    let Counts { regions, shells, faces, rings, edges, vertices, genus } = counts;
    [
        ("regions", regions),
        ("shells", shells),
        ("faces", faces),
        ("rings", rings),
        ("edges", edges),
        ("vertices", vertices),
        ("genus", genus),
    ]
}
