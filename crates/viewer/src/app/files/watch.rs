//! Noticing that a file has changed on disk, without waking the window while it has not.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::{Duration, SystemTime};
use std::{fs, thread};

use crate::editor::Workers;

const PERIOD: Duration = Duration::from_millis(150);

/// Watches one file for as long as it lives.
pub(crate) struct Watch(Arc<AtomicBool>);

impl Watch {
    pub(crate) fn new(path: PathBuf, workers: Workers) -> Self {
        let changed = Arc::new(AtomicBool::new(false));
        let (flag, first) = (Arc::downgrade(&changed), stamp(&path));
        thread::spawn(move || {
            let (mut reported, mut seen) = (first, first);
            while let Some(flag) = flag.upgrade() {
                // An editor may save in several moves, so a change counts once the file is there and at rest.
                let now = stamp(&path);
                if std::mem::replace(&mut seen, now) == now && now.is_some() && now != reported {
                    reported = now;
                    flag.store(true, SeqCst);
                    workers.wake();
                }
                drop(flag);
                thread::sleep(PERIOD);
            }
        });
        Self(changed)
    }

    /// Whether the file has changed since this was last asked.
    pub(crate) fn take_change(&self) -> bool {
        self.0.swap(false, SeqCst)
    }
}

fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
