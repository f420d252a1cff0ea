//! The desktop's own file dialog, and telling whether there is one.
//!
//! `rfd` gives the same answer for a cancelled dialog as for one that it could not show. Windows and macOS always have
//! one. Elsewhere it tries the desktop portal and then `zenity`, so those two are looked for first.

use std::env;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::{Duration, Instant};

use super::kinds::{Answer, Wanted};

/// A dialog that ends sooner than this with no file has hardly been on the screen.
const GLIMPSE: Duration = Duration::from_millis(250);

/// A file dialog that is no part of the window.
pub(crate) trait SystemDialog: Send + Sync {
    /// Answers at once.
    fn is_available(&self) -> bool;

    /// Waits for the user, who is also asked before a file is replaced. `None` if no dialog could be shown after all.
    fn ask(&self, wanted: &Wanted) -> Option<Answer>;
}

/// The dialog that `rfd` shows.
pub(crate) struct Rfd {
    /// A dialog with nothing set but the window that it belongs to.
    blank: rfd::AsyncFileDialog,
    is_found: AtomicBool,
    was_glimpsed: AtomicBool,
}

impl Rfd {
    /// Looks for the dialog in the background, since a portal may have to be started.
    pub(crate) fn find(window: &eframe::CreationContext<'_>) -> Arc<dyn SystemDialog> {
        let blank = rfd::AsyncFileDialog::new().set_parent(window);
        let dialog = Arc::new(Self { blank, is_found: false.into(), was_glimpsed: false.into() });
        let shared = dialog.clone();
        // With no thread to spare it stays unfound.
        std::thread::Builder::new().spawn(move || shared.is_found.store(desktop_has_dialog(), SeqCst)).ok();
        dialog
    }
}

impl SystemDialog for Rfd {
    fn is_available(&self) -> bool {
        self.is_found.load(SeqCst)
    }

    fn ask(&self, wanted: &Wanted) -> Option<Answer> {
        let mut dialog = self.blank.clone().set_title(wanted.verb).set_directory(&wanted.folder);
        // `rfd` does not say which filter was chosen, so a file to write is offered only the kind chosen before.
        let kinds = if wanted.writes() { &wanted.kinds[wanted.kind..=wanted.kind] } else { wanted.kinds };
        for &(name, extensions) in kinds {
            // A portal's filters mind the letter case, and many programs write `.STL`.
            let cases = extensions.iter().flat_map(|extension| [extension.to_string(), extension.to_uppercase()]);
            dialog = dialog.add_filter(name, &cases.collect::<Vec<_>>());
        }
        let started = Instant::now();
        let file = match wanted.writes() {
            true => pollster::block_on(dialog.set_file_name(wanted.name()).save_file()),
            false => pollster::block_on(dialog.pick_file()),
        };
        // A key that is still held can cancel a dialog at once. Twice running, it is a dialog that fails to open.
        let is_glimpse = file.is_none() && started.elapsed() < GLIMPSE;
        let is_broken = self.was_glimpsed.swap(is_glimpse, SeqCst) && is_glimpse;
        match file {
            Some(file) => Some(Answer::Chosen(file.path().into())),
            None => (!is_broken && desktop_has_dialog()).then_some(Answer::Cancelled),
        }
    }
}

fn desktop_has_dialog() -> bool {
    cfg!(any(windows, target_os = "macos")) || portal_has_dialog() || succeeds("zenity", &["--version"])
}

/// `dbus-send` uses the library that `rfd` loads, so its success shows that both that and the portal are there.
fn portal_has_dialog() -> bool {
    // Where there is no session bus, asking would launch one.
    let has_bus = env::var_os("DBUS_SESSION_BUS_ADDRESS").is_some()
        || env::var_os("XDG_RUNTIME_DIR").is_some_and(|folder| Path::new(&folder).join("bus").exists());
    let question = [
        "--session",
        "--print-reply",
        "--dest=org.freedesktop.portal.Desktop",
        "/org/freedesktop/portal/desktop",
        "org.freedesktop.DBus.Properties.Get",
        "string:org.freedesktop.portal.FileChooser",
        "string:version",
    ];
    has_bus && succeeds("dbus-send", &question)
}

fn succeeds(program: &str, arguments: &[&str]) -> bool {
    Command::new(program).args(arguments).stdin(Stdio::null()).output().is_ok_and(|output| output.status.success())
}
