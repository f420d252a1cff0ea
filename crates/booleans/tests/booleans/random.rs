//! Seeded random models, posed so that contacts are common, that print as scripts and shrink.

use std::fmt::Write;

use diedro_booleans::{BooleanError, Operation, combine};
use diedro_kernel::{Progress, Solid};

use crate::support::Posed;

/// SplitMix64.
pub(crate) struct Random(pub(crate) u64);

impl Random {
    pub(crate) fn unit(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((z ^ z >> 31) >> 11) as f64 / (1u64 << 53) as f64
    }

    pub(crate) fn below(&mut self, count: usize) -> usize {
        (self.unit() * count as f64) as usize
    }

    pub(crate) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub(crate) fn vector(&mut self, reach: f64) -> [f64; 3] {
        [(); 3].map(|()| (2.0 * self.unit() - 1.0) * reach)
    }

    pub(crate) fn operation(&mut self) -> Operation {
        self.pick(&[Operation::Union, Operation::Union, Operation::Subtract, Operation::Subtract, Operation::Intersect])
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Model {
    Box([f64; 3]),
    Cone { radius: f64, top: f64, height: f64, segments: usize },
    Tube { radius: f64, inner: f64, height: f64, segments: usize },
    Sphere { radius: f64, segments: usize, bands: usize },
    Torus { major: f64, minor: f64, segments: usize, sides: usize },
    Moved(Box<Model>, [f64; 3]),
    Turned(Box<Model>, [f64; 3], f64),
    Combined(Operation, Box<[Model; 2]>),
}

const AXES: [[f64; 3]; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

impl Model {
    /// A primitive whose sizes and place are small multiples of `unit`.
    pub(crate) fn primitive(random: &mut Random, unit: f64) -> Self {
        let [a, b, c] = [(); 3].map(|()| random.pick(&[1.0, 1.0, 2.0, 2.0, 3.0, 4.0]) * unit);
        let (radius, segments) = (random.pick(&[1.0, 2.0]) * unit, random.pick(&[3, 4, 4, 5, 6, 8, 8, 12]));
        let mut model = match random.below(10) {
            0..4 => Self::Box([a, b, c]),
            4 | 5 => Self::Cone { radius, top: radius, height: a, segments },
            6 => Self::Cone { radius, top: random.pick(&[0.0, 0.0, 0.5]) * radius, height: a, segments },
            7 => Self::Tube { radius, inner: radius / 2.0, height: a, segments },
            8 => Self::Sphere { radius, segments, bands: 2 + random.below(4) },
            _ => Self::Torus { major: 2.0 * unit, minor: unit, segments, sides: 3 + random.below(4) },
        };
        model = match random.below(12) {
            0..5 => model,
            5..9 => model.turned(random.pick(&AXES), random.pick(&[90.0, 180.0, 270.0])),
            9 | 10 => model.turned(random.pick(&AXES), random.pick(&[15.0, 30.0, 45.0, 60.0])),
            _ => model.turned(random.vector(1.0), 360.0 * random.unit()),
        };
        model.moved([(); 3].map(|()| random.pick(&[-1.0, -1.0, 0.0, 0.0, 0.0, 0.5, 1.0]) * unit))
    }

    pub(crate) fn tree(random: &mut Random, unit: f64, depth: usize) -> Self {
        if depth == 0 || random.below(3) == 0 {
            return Self::primitive(random, unit);
        }
        Self::Combined(random.operation(), Box::new([(); 2].map(|()| Self::tree(random, unit, depth - 1))))
    }

    pub(crate) fn moved(self, by: [f64; 3]) -> Self {
        Self::Moved(Box::new(self), by)
    }

    pub(crate) fn turned(self, axis: [f64; 3], degrees: f64) -> Self {
        Self::Turned(Box::new(self), axis, degrees)
    }

    pub(crate) fn solid(&self) -> Result<Solid, BooleanError> {
        Ok(match *self {
            Self::Box(size) => diedro_modeling::cuboid(size).unwrap(),
            Self::Cone { radius, top, height, segments } => {
                diedro_modeling::cone(radius, top, height, segments).unwrap()
            }
            Self::Tube { radius, inner, height, segments } => {
                diedro_modeling::tube(radius, inner, height, segments).unwrap()
            }
            Self::Sphere { radius, segments, bands } => diedro_modeling::sphere(radius, segments, bands).unwrap(),
            Self::Torus { major, minor, segments, sides } => {
                diedro_modeling::torus(major, minor, segments, sides).unwrap()
            }
            Self::Moved(ref model, by) => model.solid()?.moved(by),
            Self::Turned(ref model, axis, degrees) => model.solid()?.turned(axis, degrees),
            Self::Combined(operation, ref pair) => {
                combine(operation, vec![pair[0].solid()?, pair[1].solid()?], &Progress::new())?
            }
        })
    }

    /// Script lines that leave the model as the solid `name`.
    pub(crate) fn script(&self, name: &str) -> String {
        let list = |[x, y, z]: [f64; 3]| format!("{x},{y},{z}");
        let mut text = String::new();
        let _ = match self {
            Self::Box(size) => writeln!(text, "{name} = box size={}", list(*size)),
            Self::Cone { radius, top, height, segments } => {
                writeln!(text, "{name} = cone radius={radius} top={top} height={height} segments={segments}")
            }
            Self::Tube { radius, inner, height, segments } => {
                writeln!(text, "{name} = tube radius={radius} inner={inner} height={height} segments={segments}")
            }
            Self::Sphere { radius, segments, bands } => {
                writeln!(text, "{name} = sphere radius={radius} segments={segments} bands={bands}")
            }
            Self::Torus { major, minor, segments, sides } => {
                writeln!(text, "{name} = torus major={major} minor={minor} segments={segments} sides={sides}")
            }
            Self::Moved(model, by) => writeln!(text, "{}move {name} by={}", model.script(name), list(*by)),
            Self::Turned(model, axis, degrees) => {
                writeln!(text, "{}rotate {name} axis={} angle={degrees}", model.script(name), list(*axis))
            }
            Self::Combined(operation, pair) => {
                let (a, b, verb) = (format!("{name}1"), format!("{name}2"), format!("{operation:?}").to_lowercase());
                writeln!(text, "{}{}{name} = {verb} {a} {b}", pair[0].script(&a), pair[1].script(&b))
            }
        };
        text
    }

    /// The models that have one node fewer.
    pub(crate) fn simpler(&self) -> Vec<Self> {
        let with = |model: &Self, rebuild: &dyn Fn(Self) -> Self| {
            [vec![model.clone()], model.simpler().into_iter().map(rebuild).collect()].concat()
        };
        match self {
            Self::Moved(model, by) => with(model, &|simpler| simpler.moved(*by)),
            Self::Turned(model, axis, degrees) => with(model, &|simpler| simpler.turned(*axis, *degrees)),
            Self::Combined(operation, pair) => {
                let first = with(&pair[0], &|simpler| Self::Combined(*operation, Box::new([simpler, pair[1].clone()])));
                [first, with(&pair[1], &|simpler| Self::Combined(*operation, Box::new([pair[0].clone(), simpler])))]
                    .concat()
            }
            _ => Vec::new(),
        }
    }
}
