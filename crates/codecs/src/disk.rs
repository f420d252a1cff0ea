//! Whole files in and out: reads that respect the size limit, and writes that never leave half a file.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::error::{Problem, ReadError, ReadErrorKind, WriteError};
use crate::limits::{FILE_BYTES, check_bytes};

/// The bytes of a file, which must be within [`FILE_BYTES`].
pub fn read_bytes(path: impl AsRef<Path>) -> Result<Vec<u8>, ReadError> {
    let path = path.as_ref();
    let failed = |error: io::Error| {
        let message = match error.kind() {
            io::ErrorKind::NotFound => "no such file".to_owned(),
            io::ErrorKind::IsADirectory => "this is a folder, not a file".to_owned(),
            _ => format!("cannot read: {error}"),
        };
        Problem::new(ReadErrorKind::Io, message).in_file(path)
    };
    let file = File::open(path).map_err(failed)?;
    let size = file.metadata().map_err(failed)?.len();
    let mut bytes = Vec::new();
    if size <= FILE_BYTES {
        bytes.reserve_exact(size as usize + 1);
        // A pipe has no size, and may never end.
        file.take(FILE_BYTES + 1).read_to_end(&mut bytes).map_err(failed)?;
    }
    check_bytes(size.max(bytes.len() as u64)).map_err(|problem| problem.in_file(path))?;
    Ok(bytes)
}

/// Writes a file so that it is either complete or as it was before.
///
/// The bytes go to a temporary file in the same folder, which then takes the name.
/// A replaced file keeps its permissions, and a symbolic link is written through, even to a file that is new.
pub fn write_atomically(
    path: impl AsRef<Path>,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), WriteError> {
    let path = path.as_ref();
    let outcome = behind_links(path).and_then(|target| replace(&target, fill));
    outcome.map_err(|cause| WriteError::Io { path: path.to_owned(), cause })
}

/// Where a path leads through symbolic links, whether or not there is a file yet.
#[doc(hidden)]
pub fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    loop {
        match fs::metadata(&path) {
            // A link to a pipe, such as /dev/stdout, leads to no path.
            Ok(_) => return Ok(fs::canonicalize(&path).unwrap_or(path)),
            // A circle of links is another error, so this ends.
            Err(error) if error.kind() == io::ErrorKind::NotFound => match fs::read_link(&path) {
                Ok(target) => path = path.parent().unwrap_or(&path).join(target),
                Err(_) => return Ok(path),
            },
            Err(error) => return Err(error),
        }
    }
}

fn replace(target: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let old = fs::metadata(target).ok();
    if let Some(old) = &old {
        if !old.is_file() {
            // A pipe or a device cannot be replaced, only written to; a folder fails here.
            return buffered(&File::options().write(true).open(target)?, fill);
        }
        if old.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
    }
    let (temporary, file) = Temporary::beside(target)?;
    if let Some(old) = old {
        // Some file systems have no permissions to keep.
        file.set_permissions(old.permissions()).ok();
    }
    buffered(&file, fill)?;
    file.sync_all()?;
    drop(file);
    fs::rename(&temporary.0, target)
}

fn buffered(file: &File, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, file);
    fill(&mut out)?;
    out.flush()
}

/// Removes the temporary files of the writes under way and ends the process, for a signal handler.
#[doc(hidden)]
pub fn abandon_writes_and_exit(status: i32) -> ! {
    let unfinished = unfinished();
    for path in unfinished.iter() {
        fs::remove_file(path).ok();
    }
    std::process::exit(status)
}

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A file that is removed when dropped, unless it has been renamed.
struct Temporary(PathBuf);

impl Temporary {
    fn beside(target: &Path) -> io::Result<(Self, File)> {
        static SERIAL: AtomicU64 = AtomicU64::new(0);
        let mut unfinished = unfinished();
        loop {
            let path =
                target.with_file_name(format!(".diedro-{}-{}.tmp", std::process::id(), SERIAL.fetch_add(1, Relaxed)));
            match File::create_new(&path) {
                Ok(file) => {
                    unfinished.push(path.clone());
                    return Ok((Self(path), file));
                }
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                Err(error) if error.kind() == io::ErrorKind::NotFound => {
                    return Err(io::Error::new(error.kind(), "its folder does not exist"));
                }
                Err(error) => return Err(error),
            }
        }
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        fs::remove_file(&self.0).ok();
        unfinished().retain(|path| *path != self.0);
    }
}
