//! Small meshes to damage, and ways to read them.

use diedro_formats::{Model, ReadError, ReadOptions, read};
use diedro_kernel::{DVec3, Progress, Solid};
use diedro_properties::MassProperties;

pub(crate) type Facet = [DVec3; 3];

/// The sides of a box whose corner `k` has bits x, y, z from the lowest.
pub(crate) const SIDES: [[usize; 4]; 6] =
    [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];

pub(crate) fn corners(at: [f64; 3], size: [f64; 3]) -> [DVec3; 8] {
    std::array::from_fn(|k| {
        DVec3::from(at) + DVec3::from(size) * DVec3::from([1, 2, 4].map(|bit| f64::from(k & bit != 0)))
    })
}

pub(crate) fn block(at: [f64; 3], size: [f64; 3]) -> Vec<Facet> {
    let points = corners(at, size);
    SIDES.iter().flat_map(|&[a, b, c, d]| [[a, b, c], [a, c, d]]).map(|facet| facet.map(|k| points[k])).collect()
}

pub(crate) fn cube(at: f64, size: f64) -> Vec<Facet> {
    block([at; 3], [size; 3])
}

pub(crate) fn filling() -> ReadOptions {
    let mut options = ReadOptions::default();
    options.fill_holes = true;
    options
}

/// The box of volume 60 that most tests use.
pub(crate) const BRICK: ([f64; 3], [f64; 3]) = ([0.25; 3], [3.0, 4.0, 5.0]);

pub(crate) fn brick() -> Vec<Facet> {
    block(BRICK.0, BRICK.1)
}

pub(crate) fn reversed(facets: &[Facet]) -> Vec<Facet> {
    facets.iter().map(|&[a, b, c]| [a, c, b]).collect()
}

pub(crate) fn text_stl_with(facets: &[Facet], number: impl Fn(f64) -> String) -> String {
    let vertex = |point: DVec3| format!("vertex {}\n", point.to_array().map(&number).join(" "));
    let facet =
        |facet: &Facet| format!("facet normal 0 0 0\nouter loop\n{}endloop\nendfacet\n", facet.map(vertex).concat());
    format!("solid brick\n{}endsolid brick\n", facets.iter().map(facet).collect::<String>())
}

pub(crate) fn text_stl(facets: &[Facet]) -> String {
    text_stl_with(facets, |number| number.to_string())
}

pub(crate) fn binary_stl(facets: &[Facet], header: &str, count: u32) -> Vec<u8> {
    let mut bytes = [format!("{header:80}").as_bytes(), &count.to_le_bytes()].concat();
    for facet in facets {
        bytes.extend([f32::NAN; 3].map(f32::to_le_bytes).as_flattened());
        bytes.extend(facet.iter().flat_map(|point| point.as_vec3().to_array()).flat_map(f32::to_le_bytes));
        bytes.extend([0, 0]);
    }
    bytes
}

pub(crate) fn read_with(name: &str, bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Model, ReadError> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), bytes).unwrap();
    read(folder.path().join(name), options, &Progress::new())
}

#[track_caller]
pub(crate) fn open(name: &str, bytes: impl AsRef<[u8]>) -> Model {
    read_with(name, bytes, &ReadOptions::default()).unwrap()
}

/// The solid of an OpenSCAD tree.
pub(crate) fn solid(tree: &str) -> Solid {
    open("a.csg", tree).parts.remove(0).solid
}

pub(crate) fn warnings(model: &Model) -> String {
    model.warnings.iter().map(|warning| format!("{warning}\n")).collect()
}

#[track_caller]
pub(crate) fn assert_refused(name: &str, bytes: impl AsRef<[u8]>, said: &str) {
    let message = read_with(name, bytes, &ReadOptions::default()).unwrap_err().to_string();
    assert!(message.contains(name) && message.contains(said), "{message}");
}

#[track_caller]
pub(crate) fn measure(solid: &Solid) -> MassProperties {
    solid.validate().unwrap();
    MassProperties::of(solid)
}

#[track_caller]
pub(crate) fn assert_near(got: f64, wanted: f64, tolerance: f64) {
    assert!((got - wanted).abs() <= tolerance * wanted.abs(), "{got}, expected {wanted}");
}

/// The model is one valid solid with this volume and so many faces.
#[track_caller]
pub(crate) fn assert_solid(model: &Model, volume: f64, faces: usize) {
    let [part] = &model.parts[..] else { panic!("{} parts", model.parts.len()) };
    assert_near(measure(&part.solid).volume, volume, 1e-9);
    assert_eq!(part.solid.face_count(), faces);
}
