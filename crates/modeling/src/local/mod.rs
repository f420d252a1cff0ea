//! Operations on a finished solid. Each returns a new one, so a refusal changes nothing.

mod blend;
mod locate;
mod push;
mod reshape;
mod track;
mod whole;

pub use self::blend::{chamfer, fillet};
pub use self::locate::{edge_at, face_at, point_on_face, vertex_at};
pub use self::push::push;
pub use self::reshape::{move_edge, move_vertex};
pub use self::track::{Located, element_facing, is_in_doubt, track};
pub use self::whole::{circular_pattern, cut, linear_pattern, separate, split};
