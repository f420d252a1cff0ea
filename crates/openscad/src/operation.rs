//! What each kind of node means, from its name and arguments.

use std::f64::consts::TAU;

use diedro_booleans::Operation as Boolean;
use diedro_codecs::limits::FACETS;
use diedro_codecs::soup::Soup;
use diedro_codecs::{Problem, quoted};
use diedro_kernel::{Color, DAffine3, DMat3, DVec2, DVec3};
use diedro_modeling::Join;

use crate::arguments::{Arguments, Value};

/// A node's meaning, apart from its children.
pub(crate) enum Operation {
    /// A primitive of no size.
    Nothing,
    Cube(DVec3),
    Sphere {
        radius: f64,
        sides: usize,
    },
    Cylinder {
        height: f64,
        radii: [f64; 2],
        sides: usize,
    },
    Polyhedron(Box<Soup>),
    Import {
        file: String,
        center: bool,
    },
    Square(DVec2),
    Circle {
        radius: f64,
        sides: usize,
    },
    Polygon(Vec<Vec<DVec2>>),
    Combine(Boolean),
    Hull,
    Minkowski,
    Resize {
        size: DVec3,
        auto: [bool; 3],
    },
    Offset {
        distance: f64,
        join: Join,
    },
    Extrude {
        height: f64,
        twist: f64,
        scale: DVec2,
        slices: Option<usize>,
        fineness: Fineness,
    },
    Revolve {
        start: Option<f64>,
        angle: f64,
        fineness: Fineness,
    },
    Projection {
        cut: bool,
    },
    /// An error only if the model comes to need the node.
    Refused(Problem),
}

/// An operation, and the matrix and colour that its result is given.
pub(crate) struct Call {
    pub(crate) operation: Operation,
    pub(crate) matrix: DAffine3,
    pub(crate) color: Option<Color>,
}

/// `$fn`, `$fa` and `$fs`.
#[derive(Clone, Copy)]
pub(crate) struct Fineness {
    pub(crate) count: f64,
    pub(crate) angle: f64,
    pub(crate) length: f64,
}

impl Fineness {
    fn of(arguments: &Arguments) -> Result<Self, Problem> {
        let get = |name, default| number(arguments.named(name), default);
        Ok(Self { count: get("$fn", 0.0)?, angle: get("$fa", 12.0)?.max(0.01), length: get("$fs", 2.0)?.max(0.01) })
    }

    /// The sides of a circle.
    pub(crate) fn sides(self, radius: f64) -> usize {
        if radius < 0.5f64.powi(20) || !self.count.is_finite() {
            3
        } else if self.count > 0.0 {
            (self.count as usize).clamp(3, FACETS)
        } else {
            (360.0 / self.angle).min(radius * TAU / self.length).max(5.0).ceil() as usize
        }
    }
}

impl Operation {
    /// Whether the result and the children are two-dimensional, where that does not follow from the parent.
    pub(crate) fn flatness(&self) -> Option<[bool; 2]> {
        match self {
            Self::Cube(_) | Self::Sphere { .. } | Self::Cylinder { .. } | Self::Polyhedron(_) | Self::Import { .. } => {
                Some([false; 2])
            }
            Self::Square(_) | Self::Circle { .. } | Self::Polygon(_) | Self::Offset { .. } => Some([true; 2]),
            Self::Extrude { .. } | Self::Revolve { .. } => Some([false, true]),
            Self::Projection { .. } => Some([true, false]),
            Self::Nothing
            | Self::Combine(_)
            | Self::Hull
            | Self::Minkowski
            | Self::Resize { .. }
            | Self::Refused(_) => None,
        }
    }

    /// For a node that takes no children, about how many triangles it makes.
    pub(crate) fn facets(&self) -> Option<usize> {
        match self {
            Self::Nothing | Self::Refused(_) => Some(0),
            Self::Cube(_) | Self::Square(_) | Self::Import { .. } => Some(12),
            Self::Sphere { sides, .. } => Some(sides.saturating_mul(*sides)),
            Self::Cylinder { sides, .. } | Self::Circle { sides, .. } => Some(4 * sides),
            Self::Polyhedron(soup) => Some(soup.facets()),
            Self::Polygon(loops) => Some(4 * loops.iter().map(Vec::len).sum::<usize>()),
            _ => None,
        }
    }
}

impl From<Operation> for Call {
    fn from(operation: Operation) -> Self {
        Self { operation, matrix: DAffine3::IDENTITY, color: None }
    }
}

impl Call {
    pub(crate) fn new(name: &str, arguments: &Arguments) -> Self {
        let refused = |problem: Problem| Operation::Refused(problem.within(quoted(name))).into();
        interpret(name, arguments).unwrap_or_else(refused)
    }

    /// A shape that grows from the origin, moved to its middle if `center` says so.
    fn centered(operation: Operation, size: DVec3, center: Option<Value>) -> Result<Self, Problem> {
        let shift = if flag(center)? { size * -0.5 } else { DVec3::ZERO };
        Ok(Self { operation, matrix: DAffine3::from_translation(shift), color: None })
    }
}

const UNION: Operation = Operation::Combine(Boolean::Union);

fn interpret(name: &str, a: &Arguments) -> Result<Call, Problem> {
    Ok(match name {
        "group" | "union" | "render" => UNION.into(),
        "difference" => Operation::Combine(Boolean::Subtract).into(),
        "intersection" => Operation::Combine(Boolean::Intersect).into(),
        "hull" => Operation::Hull.into(),
        "minkowski" => Operation::Minkowski.into(),
        "multmatrix" => Call { matrix: a.placed("m", 0).map_or(Ok(DAffine3::IDENTITY), matrix)?, ..UNION.into() },
        "color" => Call { color: a.placed("c", 0).and_then(color), ..UNION.into() },
        "cube" => {
            let size = a.placed("size", 0).map_or(Ok([1.0; 3]), |size| size.numbers([1.0; 3]))?;
            sized(&size, Call::centered(Operation::Cube(size.into()), size.into(), a.placed("center", 1))?)
        }
        "square" => {
            let size = a.placed("size", 0).map_or(Ok(DVec2::ONE), Value::pair)?;
            sized(size.as_ref(), Call::centered(Operation::Square(size), size.extend(0.0), a.placed("center", 1))?)
        }
        "sphere" | "circle" => {
            let radius = radius(a, a.placed("r", 0), "d", 1.0)?;
            let sides = Fineness::of(a)?.sides(radius);
            let round = if name == "sphere" {
                Operation::Sphere { radius, sides }
            } else {
                Operation::Circle { radius, sides }
            };
            sized(&[radius], round.into())
        }
        "cylinder" => cylinder(a)?,
        "polyhedron" => polyhedron(a)?.into(),
        "polygon" => polygon(a)?.into(),
        "import" => import(a)?.into(),
        "linear_extrude" => linear_extrude(a)?,
        "rotate_extrude" => rotate_extrude(a)?.into(),
        "offset" => offset(a)?.into(),
        "projection" => Operation::Projection { cut: flag(a.placed("cut", 0))? }.into(),
        "resize" => {
            let triple = |value: Option<Value>| value.map_or(Ok([0.0; 3]), |value| value.numbers([0.0; 3]));
            Operation::Resize {
                size: triple(a.placed("newsize", 0))?.into(),
                auto: triple(a.placed("auto", 1))?.map(|on| on != 0.0),
            }
            .into()
        }
        "text" | "surface" | "roof" | "fill" => {
            return Err(Problem::unsupported(
                "this node is not read; export that part from OpenSCAD as a mesh and import it",
            ));
        }
        _ => {
            return Err(Problem::unsupported("unknown node; a tree is what `openscad -o model.csg model.scad` writes"));
        }
    })
}

fn number(value: Option<Value>, default: f64) -> Result<f64, Problem> {
    value.map_or(Ok(default), Value::number)
}

fn flag(value: Option<Value>) -> Result<bool, Problem> {
    Ok(number(value, 0.0)? != 0.0)
}

fn radius(a: &Arguments, radius: Option<Value>, diameter: &'static str, default: f64) -> Result<f64, Problem> {
    Ok(number(a.named(diameter), 2.0 * number(radius, default)?)? / 2.0)
}

/// The call, if every size is positive and finite.
fn sized(sizes: &[f64], call: Call) -> Call {
    if sizes.iter().all(|&size| size > 0.0 && size.is_finite()) { call } else { Operation::Nothing.into() }
}

fn matrix(value: Value) -> Result<DAffine3, Problem> {
    let mut rows = [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]];
    for (row, given) in rows.iter_mut().zip(value.list()?) {
        *row = given.numbers(*row)?;
    }
    let column = |k: usize| DVec3::new(rows[0][k], rows[1][k], rows[2][k]) / rows[3][3];
    Ok(DAffine3::from_mat3_translation(DMat3::from_cols(column(0), column(1), column(2)), column(3)))
}

/// OpenSCAD writes an unknown colour with negative parts.
fn color(value: Value) -> Option<Color> {
    let parts = value.numbers([-1.0, -1.0, -1.0, 1.0]).ok()?;
    parts.iter().all(|&part| part >= 0.0).then(|| parts.map(|part| (part * 255.0).round() as u8))
}

fn cylinder(a: &Arguments) -> Result<Call, Problem> {
    let height = number(a.placed("h", 0), 1.0)?;
    let both = radius(a, a.named("r"), "d", 1.0)?;
    let radii = [radius(a, a.placed("r1", 1), "d1", both)?, radius(a, a.placed("r2", 2), "d2", both)?];
    let widest = if radii.iter().all(|&radius| radius >= 0.0) { radii[0].max(radii[1]) } else { 0.0 };
    let operation = Operation::Cylinder { height, radii, sides: Fineness::of(a)?.sides(widest) };
    Ok(sized(&[height, widest], Call::centered(operation, DVec3::Z * height, a.placed("center", 3))?))
}

fn indices(list: Value, points: usize) -> Result<Vec<u32>, Problem> {
    list.list()?.map(|index| Soup::corner(index.number()?, points)).collect()
}

fn polyhedron(a: &Arguments) -> Result<Operation, Problem> {
    let (Some(points), Some(faces)) = (a.placed("points", 0), a.placed("faces", 1).or(a.named("triangles"))) else {
        return Ok(Operation::Nothing);
    };
    let mut soup = Soup::default().unshared();
    soup.points = points.points()?;
    for face in faces.list()? {
        let mut corners = indices(face, soup.points.len())?;
        corners.reverse();
        soup.face(&corners)?;
    }
    Ok(if soup.facets() == 0 { Operation::Nothing } else { Operation::Polyhedron(soup.into()) })
}

fn polygon(a: &Arguments) -> Result<Operation, Problem> {
    let Some(points) = a.placed("points", 0) else { return Ok(Operation::Nothing) };
    let points: Vec<DVec2> = points.points()?.into_iter().map(DVec3::truncate).collect();
    let mut loops = Vec::new();
    for path in a.placed("paths", 1).map(Value::list).transpose()?.into_iter().flatten() {
        loops.push(indices(path, points.len())?.into_iter().map(|index| points[index as usize]).collect());
    }
    if loops.is_empty() {
        loops.push(points);
    }
    loops.retain(|corners| corners.len() >= 3);
    Ok(if loops.is_empty() { Operation::Nothing } else { Operation::Polygon(loops) })
}

fn import(a: &Arguments) -> Result<Operation, Problem> {
    use diedro_codecs::Format::{Obj, Off, Ply, Stl, ThreeMf};
    let file = a.placed("file", 0).ok_or_else(|| Problem::malformed("`file` is missing"))?.text()?;
    if !matches!(diedro_codecs::Format::of(&file), Some(Stl | Obj | Off | Ply | ThreeMf)) {
        return Err(Problem::unsupported(format!(
            "{} is not read; only STL, OBJ, OFF, PLY and 3MF can be imported",
            quoted(&file)
        )));
    }
    Ok(Operation::Import { file, center: flag(a.named("center"))? })
}

fn linear_extrude(a: &Arguments) -> Result<Call, Problem> {
    if a.named("v")
        .map(|along| along.numbers([0.0; 3]))
        .transpose()?
        .is_some_and(|[x, y, z]| x != 0.0 || y != 0.0 || z <= 0.0)
    {
        return Err(Problem::unsupported("a direction `v` other than +Z is not read"));
    }
    let height = number(a.placed("height", 0), 100.0)?;
    let scale = a.named("scale").map_or(Ok(DVec2::ONE), Value::pair)?.max(DVec2::ZERO);
    let slices = Some(number(a.named("slices"), 0.0)? as usize).filter(|&slices| slices > 0);
    let operation =
        Operation::Extrude { height, twist: number(a.named("twist"), 0.0)?, scale, slices, fineness: Fineness::of(a)? };
    Ok(sized(&[height], Call::centered(operation, DVec3::Z * height, a.named("center"))?))
}

fn rotate_extrude(a: &Arguments) -> Result<Operation, Problem> {
    let angle = Some(number(a.named("angle"), 360.0)?).filter(|angle| angle.abs() < 360.0).unwrap_or(360.0);
    let start = a.named("start").map(Value::number).transpose()?;
    Ok(if angle == 0.0 { Operation::Nothing } else { Operation::Revolve { start, angle, fineness: Fineness::of(a)? } })
}

fn offset(a: &Arguments) -> Result<Operation, Problem> {
    Ok(match (a.placed("r", 0), a.named("delta")) {
        (None, Some(delta)) => Operation::Offset {
            distance: delta.number()?,
            join: if flag(a.named("chamfer"))? { Join::Chamfer } else { Join::Miter },
        },
        (radius, _) => {
            let distance = number(radius, 1.0)?;
            Operation::Offset { distance, join: Join::Round { segments: Fineness::of(a)?.sides(distance.abs()) } }
        }
    })
}
