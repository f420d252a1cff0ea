//! `linear_extrude` and `rotate_extrude`, with the facets of the version of OpenSCAD that wrote the node.

mod division;
mod linear;
mod revolution;

pub(crate) use self::linear::LinearExtrusion;
pub(crate) use self::revolution::Revolution;
