//! Noticing that a file has changed on disk, without waking the window while it has not.
//!
//! The system reports on the file's folder, since many editors save by renaming another file over it. Only while it
//! cannot, because the folder is gone or the system has no watches left, is the file looked at by the clock.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, SystemTime};
use std::{fs, thread};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use crate::editor::Workers;

/// An editor may save in several moves, so a change counts once the file has been at rest for this long.
const REST: Duration = Duration::from_millis(150);

enum Signal {
    Touched,
    Stop,
}

/// When a file was last written, and its length.
type Stamp = (SystemTime, u64);

/// Watches one file for as long as it lives.
pub(crate) struct Watch {
    changed: Arc<AtomicBool>,
    signals: Sender<Signal>,
}

impl Watch {
    pub(crate) fn new(path: PathBuf, workers: Workers) -> Self {
        let (changed, (signals, inbox), first) = (Arc::new(AtomicBool::new(false)), channel(), stamp(&path));
        let (flag, sender) = (changed.clone(), signals.clone());
        let report = move || {
            flag.store(true, SeqCst);
            workers.wake();
        };
        thread::spawn(move || follow(&path, first, &sender, &inbox, report));
        Self { changed, signals }
    }

    /// Whether the file has changed since this was last asked.
    pub(crate) fn take_change(&self) -> bool {
        self.changed.swap(false, SeqCst)
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.signals.send(Signal::Stop).ok();
    }
}

fn follow(
    path: &Path,
    mut reported: Option<Stamp>,
    sender: &Sender<Signal>,
    inbox: &Receiver<Signal>,
    report: impl Fn(),
) {
    loop {
        // Afresh each time, as the folder may have been replaced, and before looking, so that no change is missed.
        let watcher = subscribe(path, sender.clone());
        let seen = stamp(path);
        let is_new = seen.is_some() && seen != reported;
        if watcher.is_some() && !is_new {
            let Ok(Signal::Touched) = inbox.recv() else { return };
        }
        drop(watcher);
        thread::sleep(REST);
        if inbox.try_iter().any(|signal| matches!(signal, Signal::Stop)) {
            return;
        }
        if is_new && stamp(path) == seen {
            reported = seen;
            report();
        }
    }
}

/// Signals whatever may have happened to the file, for as long as the watcher lives.
fn subscribe(path: &Path, sender: Sender<Signal>) -> Option<RecommendedWatcher> {
    let folder = path.parent().filter(|folder| folder.is_dir())?;
    // Systems spell a path in their own ways, so only its last name is compared.
    let names = [path, folder].map(|path| path.file_name().map(ToOwned::to_owned));
    let handle = move |event: notify::Result<Event>| {
        let is_ours = |path: &PathBuf| names.iter().any(|name| name.as_deref() == path.file_name());
        let matters = |event: Event| event.need_rescan() || !event.kind.is_access() && event.paths.iter().any(is_ours);
        if event.map_or(true, matters) {
            sender.send(Signal::Touched).ok();
        }
    };
    let mut watcher = notify::recommended_watcher(handle).ok()?;
    watcher.watch(folder, RecursiveMode::NonRecursive).ok()?;
    Some(watcher)
}

fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
