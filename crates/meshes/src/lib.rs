//! Triangle soup to a solid and back: welding, repair, and rounding to single precision.
//!
//! Its items are shared between Diedro's crates, and may change. Programs use `diedro-formats`.

mod edges;
mod facets;
mod manifold;
mod measure;
mod polygon;
mod repair;
mod rounding;
mod solid;
mod tagged;
mod tolerance;
mod weld;

#[doc(hidden)]
pub use facets::Facets;
#[doc(hidden)]
pub use solid::{boolean_problem, scaled, solid_from_soup};
#[doc(hidden)]
pub use tagged::TaggedMesh;
