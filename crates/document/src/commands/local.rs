//! Changes to one face, edge or vertex.

use diedro_kernel::{DVec3, Edge, Face, Solid, Vertex};
use diedro_modeling::{Located, chamfer, fillet, move_edge, move_vertex, push};

use super::picks::{FACING, find};
use super::{Call, Definition, Family, Flow, one};
use crate::error::refuse;
use crate::tolerance::SHARP;
use crate::{CommandError, Group, Kind, Operands, Parameter};

const EDGES: Parameter =
    Parameter::optional("at", Kind::Points, "a point on each edge; edges that continue it smoothly go with it");
const EDGES_FACING: Parameter = Parameter { kind: Kind::Points, ..FACING };
const ALL: Parameter = Parameter::or("all", Kind::Flag, "false", "whether every sharp edge is taken, in place of `at`");
const BY: Parameter = Parameter::required("by", Kind::Point, "the displacement");

const LOCAL: Family = Family { group: Group::Local, operands: Operands::Solid, flow: Flow::Merge };

pub(super) const COMMANDS: &[Definition] = &[
    LOCAL.define(
        "push",
        "Moves a face outwards, or inwards if `by` is negative.",
        &[
            Parameter::required("at", Kind::Point, "a point on the face"),
            FACING,
            Parameter::required("by", Kind::Length, "the distance along its normal"),
        ],
        "push a at=5,5,10 by=5",
        |call| {
            let solid = call.solid()?;
            one(push(&solid, named::<Face<'_>>(call, &solid)?, call.values.number("by"), call.progress())?)
        },
    ),
    LOCAL.define(
        "chamfer",
        "Bevels edges, convex or concave.",
        &[
            EDGES,
            EDGES_FACING,
            ALL,
            Parameter::required("size", Kind::Length, "the width along each face").above_zero(),
        ],
        "chamfer a at=5,0,10 size=2",
        |call| {
            let solid = call.solid()?;
            one(chamfer(&solid, &edges(call, &solid)?, call.values.number("size"), call.progress())?)
        },
    ),
    LOCAL.define(
        "fillet",
        "Rounds edges with facets, convex or concave.",
        &[
            EDGES,
            EDGES_FACING,
            ALL,
            Parameter::required("radius", Kind::Length, "the radius of the rounding").above_zero(),
            Parameter::or("segments", Kind::Count, "8", "the facets across it"),
        ],
        "fillet a at=5,0,10;0,5,10 radius=2",
        |call| {
            let (solid, radius) = (call.solid()?, call.values.number("radius"));
            one(fillet(&solid, &edges(call, &solid)?, radius, call.values.count("segments"), call.progress())?)
        },
    ),
    LOCAL.define(
        "move_edge",
        "Moves an edge, splitting faces that stop being planar.",
        &[Parameter::required("at", Kind::Point, "a point on the edge"), FACING, BY],
        "move_edge a at=5,0,10 by=0,0,3",
        |call| {
            let solid = call.solid()?;
            one(move_edge(&solid, named::<Edge<'_>>(call, &solid)?, call.values.point("by"))?)
        },
    ),
    LOCAL.define(
        "move_vertex",
        "Moves a vertex, splitting faces that stop being planar.",
        &[Parameter::required("at", Kind::Point, "where the vertex is"), FACING, BY],
        "move_vertex a at=10,10,10 by=2,2,2",
        |call| {
            let solid = call.solid()?;
            one(move_vertex(&solid, named::<Vertex<'_>>(call, &solid)?, call.values.point("by"))?)
        },
    ),
];

/// A point on the element that the command names, and on no other.
fn named<'s, T: Located<'s>>(call: &Call<'_>, solid: &'s Solid) -> Result<DVec3, CommandError> {
    find(solid, call.values.point("at"), call.values.get_point("facing")).map(T::spot)
}

/// A point on each edge that the command names.
fn edges(call: &Call<'_>, solid: &Solid) -> Result<Vec<DVec3>, CommandError> {
    let (points, facings) = (call.values.points("at"), call.values.points("facing"));
    match (points.is_empty(), call.values.flag("all")) {
        (true, false) => refuse!("name the edges with `at`, or take every sharp one with `all=true`"),
        (false, true) => refuse!("give `at` or `all`, not both"),
        (true, true) => {
            Ok(solid.edges().filter(|edge| (edge.dihedral_angle() - 180.0).abs() > SHARP).map(Edge::spot).collect())
        }
        _ if facings.is_empty() => Ok(points),
        _ if facings.len() != points.len() => refuse!("`facing` must have one direction for each point of `at`"),
        _ => points.iter().zip(facings).map(|(&at, facing)| find(solid, at, Some(facing)).map(Edge::spot)).collect(),
    }
}
