//! Diedro's interactive modeler: four views, a toolbar, the history, properties and a console in one window.
//!
//! ```no_run
//! diedro_viewer::run(&["bracket.dro".into()], &Default::default())?;
//! # Ok::<(), diedro_viewer::ViewerError>(())
//! ```

// The layers, from the bottom: `tolerance`, `look`, `editor`, `views`, `tools`, `panels`, `workspaces`, `app`.
// Each uses only those before it.
mod app;
mod editor;
mod look;
mod panels;
#[cfg(test)]
mod tests;
mod tolerance;
mod tools;
mod views;
mod workspaces;

pub use app::window::{ViewerError, run};
