//! The parts that tools are built from.

pub(crate) mod form;
pub(crate) mod gizmo;
pub(crate) mod motion;
pub(crate) mod proposal;
pub(crate) mod solids;
pub(crate) mod step_form;
pub(crate) mod whole;
