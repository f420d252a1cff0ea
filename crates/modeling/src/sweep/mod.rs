//! Solids swept from profiles.

mod extrude;
mod layers;
mod path;
mod prism;
mod revolve;
mod skin;

pub use self::extrude::{Extrusion, extrude};
pub use self::path::{helix, sweep};
pub(crate) use self::prism::prism;
pub use self::revolve::revolve;
pub(crate) use self::revolve::turned_outline;
pub(crate) use self::skin::Soup;
