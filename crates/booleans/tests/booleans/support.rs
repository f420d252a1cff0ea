//! Short ways to make solids and to judge them.

use std::f64::consts::TAU;

use diedro_booleans::{Operation, combine, geometric_faults};
use diedro_kernel::{DAffine3, DVec3, Progress, Solid};
use diedro_properties::MassProperties;

pub(crate) trait Posed {
    fn moved(self, by: [f64; 3]) -> Solid;
    fn turned(self, axis: [f64; 3], degrees: f64) -> Solid;
    fn scaled(self, by: f64) -> Solid;
}

impl Posed for Solid {
    fn moved(self, by: [f64; 3]) -> Solid {
        self.transformed(&DAffine3::from_translation(by.into())).unwrap()
    }

    fn turned(self, axis: [f64; 3], degrees: f64) -> Solid {
        self.transformed(&diedro_modeling::rotation(axis.into(), degrees).unwrap()).unwrap()
    }

    fn scaled(self, by: f64) -> Solid {
        self.transformed(&DAffine3::from_scale(DVec3::splat(by))).unwrap()
    }
}

pub(crate) fn block(size: [f64; 3], at: [f64; 3]) -> Solid {
    diedro_modeling::cuboid(size).unwrap().moved(at)
}

pub(crate) fn cube(side: f64, at: [f64; 3]) -> Solid {
    block([side; 3], at)
}

pub(crate) fn cylinder(radius: f64, height: f64, sides: usize, at: [f64; 3]) -> Solid {
    diedro_modeling::cylinder(radius, height, sides).unwrap().moved(at)
}

pub(crate) fn disc(radius: f64, sides: usize) -> f64 {
    sides as f64 * radius * radius * (TAU / sides as f64).sin() / 2.0
}

pub(crate) fn volume(solid: &Solid) -> f64 {
    MassProperties::of(solid).volume
}

/// What is wrong with a solid, if anything.
pub(crate) fn flaw(solid: &Solid) -> Option<String> {
    let invalid = solid.validate().err().map(|invalid| invalid.to_string());
    let fault = || geometric_faults(solid).first().map(ToString::to_string);
    invalid.or_else(fault).or_else(|| solid.warnings().first().map(ToString::to_string))
}

pub(crate) fn all(operation: Operation, operands: impl IntoIterator<Item = Solid>) -> Solid {
    let solid = combine(operation, operands.into_iter().collect(), &Progress::new()).unwrap();
    assert_eq!(flaw(&solid), None);
    solid
}

#[track_caller]
pub(crate) fn assert_close(got: f64, expected: f64) {
    assert!((got - expected).abs() <= 1e-8 * expected.abs(), "{got}, expected {expected}");
}

/// Regions, shells, faces, rings, edges and vertices.
pub(crate) fn counts(solid: &Solid) -> [usize; 6] {
    let counts = solid.counts();
    [counts.regions, counts.shells, counts.faces, counts.rings, counts.edges, counts.vertices]
}

/// Checks a model as drawn, in decimal steps, turned, mirrored and far from the origin.
/// `model` must pass each primitive through the placing function that it is given.
#[track_caller]
pub(crate) fn assert_anywhere(
    model: impl Fn(&dyn Fn(Solid) -> Solid) -> Solid,
    expected: [usize; 6],
    expected_volume: f64,
) {
    let mirror = diedro_modeling::reflection(DVec3::new(1.0, 2.0, 0.5)).unwrap();
    let places: [(f64, &dyn Fn(Solid) -> Solid); 6] = [
        (1.0, &|solid| solid),
        (0.1, &|solid| solid.scaled(0.1).moved([0.3, -0.7, 0.1])),
        (1.0, &|solid| solid.turned([0.0, 0.0, 1.0], 30.0)),
        (1.0, &|solid| solid.turned([1.0, 2.0, 3.0], 37.0)),
        (1.0, &|solid| solid.transformed(&mirror).unwrap()),
        (1.0, &|solid| solid.turned([-3.0, 1.0, 2.0], 113.0).moved([9876.54, -4321.1, 7777.7])),
    ];
    for (index, (scale, place)) in places.into_iter().enumerate() {
        let solid = model(place);
        assert_eq!(counts(&solid), expected, "in place {index}");
        assert_close(volume(&solid), expected_volume * scale.powi(3));
    }
}
