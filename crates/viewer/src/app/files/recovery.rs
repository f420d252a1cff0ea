//! Copies of unsaved work, kept so that it outlives a crash or a kill.
//!
//! Each running program has a folder of its own and holds a lock on a file in it. The system
//! drops the lock when the process ends, so a folder that can be locked has been abandoned.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::SystemTime;

use diedro_document::Document;

const LOCK: &str = "lock";

/// A document with unsaved changes.
pub(crate) struct Unsaved {
    pub(crate) document: Document,
    pub(crate) title: String,
    /// The file it came from.
    pub(crate) origin: Option<PathBuf>,
}

/// Work that an ended process left behind.
pub(crate) struct Abandoned {
    /// The copy of the document.
    pub(crate) copy: PathBuf,
    pub(crate) title: String,
    pub(crate) origin: Option<PathBuf>,
}

impl Abandoned {
    pub(crate) fn discard(&self) {
        remove(&self.copy);
    }
}

/// What a tab's copy should hold, and the abandoned work that it replaces.
type Order = (Option<Unsaved>, Option<Abandoned>);

/// Keeps this process's copies, writing them on a thread of its own.
pub(crate) struct Recovery {
    orders: Option<Sender<(u64, Order)>>,
    writer: Option<JoinHandle<()>>,
    problems: Receiver<String>,
    /// Keeps other processes from offering the abandoned work that this one has found.
    claims: Vec<File>,
}

impl Recovery {
    /// Starts keeping copies under `root`, and finds what others left there.
    pub(crate) fn start(root: &Path) -> (Self, Vec<Abandoned>) {
        let (claims, found): (Vec<File>, Vec<Vec<Abandoned>>) =
            sorted_entries(root).iter().filter_map(|folder| claim(folder)).unzip();
        let started = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        let folder = root.join(format!("{started}-{}", std::process::id()));
        let ((orders, inbox), (report, problems)) = (channel(), channel());
        let writer = thread::spawn(move || keep_copies(&folder, &inbox, &report));
        (Self { orders: Some(orders), writer: Some(writer), problems, claims }, found.into_iter().flatten().collect())
    }

    /// Replaces the copy of a tab's document, or removes it.
    pub(crate) fn keep(&self, tab: u64, work: Option<Unsaved>) {
        self.send(tab, (work, None));
    }

    /// Keeps a copy of recovered work, and only then removes the one it came from.
    pub(crate) fn adopt(&self, tab: u64, work: Option<Unsaved>, source: Abandoned) {
        self.send(tab, (work, Some(source)));
    }

    fn send(&self, tab: u64, order: Order) {
        if let Some(orders) = &self.orders {
            orders.send((tab, order)).ok();
        }
    }

    /// Why a copy could not be written, if one could not.
    pub(crate) fn problem(&self) -> Option<String> {
        self.problems.try_recv().ok()
    }
}

impl Drop for Recovery {
    /// Finishes the writing. Copies that are still wanted stay, to be found by the next start.
    fn drop(&mut self) {
        self.orders = None;
        self.writer.take().map(JoinHandle::join);
        self.claims.clear();
    }
}

fn keep_copies(folder: &Path, inbox: &Receiver<(u64, Order)>, report: &Sender<String>) {
    let (mut lock, mut reported) = (None, false);
    while let Ok(first) = inbox.recv() {
        let mut latest: BTreeMap<u64, Order> = BTreeMap::new();
        for (tab, (work, source)) in [first].into_iter().chain(inbox.try_iter()) {
            let earlier = latest.remove(&tab).and_then(|(_, source)| source);
            latest.insert(tab, (work, source.or(earlier)));
        }
        for (tab, (work, source)) in latest {
            let copy = folder.join(format!("{tab}.diedro"));
            let written = work.as_ref().map_or(Ok(()), |work| write(&copy, work, &mut lock));
            if work.is_none() {
                remove(&copy);
            }
            match written {
                Ok(()) => source.iter().for_each(Abandoned::discard),
                Err(error) if !std::mem::replace(&mut reported, true) => {
                    report.send(format!("No copy of unsaved work can be kept against a crash: {error}")).ok();
                }
                Err(_) => {}
            }
        }
    }
    drop(lock);
    claim(folder);
}

fn write(copy: &Path, work: &Unsaved, lock: &mut Option<File>) -> Result<(), Box<dyn std::error::Error>> {
    if lock.is_none() {
        fs::create_dir_all(copy.with_file_name(""))?;
        // Locked before it has its name, so that no other process takes the folder for abandoned.
        let file = File::create(copy.with_file_name("new"))?;
        file.lock()?;
        fs::rename(copy.with_file_name("new"), copy.with_file_name(LOCK))?;
        *lock = Some(file);
    }
    let origin = work.origin.as_deref().and_then(Path::to_str).unwrap_or_default();
    fs::write(copy.with_extension("txt"), format!("{}\n{origin}", work.title.replace('\n', " ")))?;
    Ok(work.document.save(copy)?)
}

fn remove(copy: &Path) {
    fs::remove_file(copy).ok();
    fs::remove_file(copy.with_extension("txt")).ok();
}

/// Locks a folder that no process holds and lists its work, or removes it if there is none.
fn claim(folder: &Path) -> Option<(File, Vec<Abandoned>)> {
    let lock = File::open(folder.join(LOCK)).ok().filter(|file| file.try_lock().is_ok())?;
    let copies = sorted_entries(folder).into_iter().filter(|path| path.extension().is_some_and(|e| e == "diedro"));
    let work: Vec<Abandoned> = copies
        .map(|copy| {
            let label = fs::read_to_string(copy.with_extension("txt")).unwrap_or_default();
            let (title, origin) = label.split_once('\n').unwrap_or(("Untitled", ""));
            Abandoned { copy, title: title.into(), origin: (!origin.is_empty()).then(|| origin.into()) }
        })
        .collect();
    if work.is_empty() {
        drop(lock);
        fs::remove_dir_all(folder).ok();
        return None;
    }
    Some((lock, work))
}

fn sorted_entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> = fs::read_dir(folder).into_iter().flatten().flatten().map(|e| e.path()).collect();
    paths.sort();
    paths
}
