//! The booleans, tried on situations whose answers are known without them.

mod chains;
mod contacts;
mod curved;
mod faults;
mod large;
mod laws;
mod mending;
mod meshes;
mod random;
mod rare;
mod scale;
mod stages;
mod support;
mod tangles;
mod wedges;
