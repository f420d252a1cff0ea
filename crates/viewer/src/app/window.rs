//! Opening the window, and saying why when that cannot be done.

use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use diedro_formats::ReadOptions;
use eframe::NativeOptions;
use egui::ViewportBuilder;

use super::files::state_folder;
use super::files::system::Rfd;
use super::{Host, Modeler};
use crate::views::Gpu;

/// Why the modeler could not run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ViewerError {
    /// A file to open is not there.
    #[error("{}: no such file", .0.display())]
    MissingFile(PathBuf),
    /// There is no desktop to put a window on.
    #[error("there is no display to open a window on ({0}); `diedro render` and `diedro props` work without one")]
    NoDisplay(String),
    /// No graphics adapter can draw the window.
    #[error(
        "no usable GPU adapter was found ({0}); install a Vulkan or OpenGL driver, \
         such as Debian's mesa-vulkan-drivers, which also draws without a GPU"
    )]
    NoAdapter(String),
    /// The window system refused the window.
    #[error("the window could not be opened: {0}")]
    Window(String),
}

/// Opens each file in a tab, or the demos if there is none, and returns when the window is closed.
///
/// `options` apply to these files. It must be called on the main thread.
pub fn run(files: &[PathBuf], options: &ReadOptions) -> Result<(), ViewerError> {
    if let Some(missing) = files.iter().find(|file| !file.exists()) {
        return Err(ViewerError::MissingFile(missing.clone()));
    }
    let viewport = ViewportBuilder::default().with_app_id("diedro").with_drag_and_drop(true);
    let viewport = viewport.with_inner_size([1440.0, 900.0]).with_min_inner_size([860.0, 520.0]);
    let window = NativeOptions { viewport, ..NativeOptions::default() };
    while_starting(|started| {
        let create = |context: &eframe::CreationContext<'_>| {
            started.store(true, SeqCst);
            let gpu = context.wgpu_render_state.clone().map(Gpu::new);
            let host = Host { gpu, file_dialog: Some(Rfd::find(context)) };
            Ok(Box::new(Modeler::new(&context.egui_ctx, host, &state_folder(), files, *options))
                as Box<dyn eframe::App>)
        };
        eframe::run_native("Diedro", window, Box::new(create)).map_err(explain)
    })
}

/// The window libraries panic when a system library is missing. Until `started` is set, a panic becomes an error.
fn while_starting(open: impl FnOnce(&AtomicBool) -> Result<(), ViewerError>) -> Result<(), ViewerError> {
    let started = Arc::new(AtomicBool::new(false));
    let (usual, running) = (panic::take_hook(), started.clone());
    panic::set_hook(Box::new(move |panic| {
        if running.load(SeqCst) {
            usual(panic);
        }
    }));
    let result = panic::catch_unwind(AssertUnwindSafe(|| open(&started)));
    match (result, started.swap(true, SeqCst)) {
        (Ok(result), _) => result,
        (Err(panic), true) => panic::resume_unwind(panic),
        (Err(panic), false) => {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(ViewerError::Window(text.unwrap_or("the window system failed").into()))
        }
    }
}

fn explain(error: eframe::Error) -> ViewerError {
    // The window library starts its messages with a place in its own source.
    let cause = |text: String| {
        text.rsplit_once(".rs:")
            .and_then(|(_, rest)| rest.split_once(": "))
            .map_or(text.clone(), |(_, cause)| cause.into())
    };
    match error {
        eframe::Error::WinitEventLoop(error) => {
            ViewerError::NoDisplay(cause(error.to_string()).trim_end_matches('.').into())
        }
        eframe::Error::Wgpu(error) => ViewerError::NoAdapter(error.to_string()),
        other => ViewerError::Window(cause(other.to_string())),
    }
}
