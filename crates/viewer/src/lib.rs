//! Diedro's interactive modeler: four views, a toolbar, the history, properties and a console in one window.
//!
//! ```no_run
//! diedro_viewer::run(&["bracket.dro".into()], &Default::default())?;
//! # Ok::<(), diedro_viewer::ViewerError>(())
//! ```

mod actions;
mod app;
mod chrome;
mod editor;
mod files;
mod inspect;
mod look;
mod panels;
mod sketcher;
#[cfg(test)]
mod tests;
mod tools;
mod views;
mod window;
mod workbench;

pub use window::{ViewerError, run};
