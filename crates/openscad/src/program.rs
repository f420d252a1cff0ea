//! OpenSCAD programs, which an installed `openscad` turns into trees.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;

use diedro_codecs::{Note, Problem, ReadErrorKind, decode_text, read_bytes};
use diedro_kernel::Progress;

/// The usual places, for the systems whose installers leave the program off the search path.
const INSTALLED: [&str; 2] =
    ["/Applications/OpenSCAD.app/Contents/MacOS/OpenSCAD", r"C:\Program Files\OpenSCAD\openscad.exe"];

/// The bytes of the program's tree, and OpenSCAD's warnings.
pub(crate) fn compile(path: &Path, progress: &Progress) -> Result<(Vec<u8>, Vec<Note>), Problem> {
    let failed = |error: io::Error| Problem::new(ReadErrorKind::Io, format!("cannot run `openscad`: {error}"));
    let scratch = tempfile::tempdir().map_err(failed)?;
    let (tree, log) = (scratch.path().join("tree.csg"), scratch.path().join("log"));
    let status = match run(path, &tree, &log, progress) {
        Ok(Some(status)) => status,
        Ok(None) => return Err(Problem::cancelled()),
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            let message = "reading a .scad file needs OpenSCAD: install it (`sudo apt install openscad`, or from \
                           openscad.org), or set OPENSCAD to where the program is";
            return Err(Problem::new(ReadErrorKind::Io, message));
        }
        Err(error) => return Err(failed(error)),
    };
    let log = fs::read(log).map_err(failed)?;
    let log = decode_text(&log);
    let said = |prefix| log.lines().filter_map(move |line: &str| line.strip_prefix(prefix));
    // Some versions call a bad point an error, and go on.
    let (passed, errors): (Vec<_>, Vec<_>) = said("ERROR: ").partition(|error| error.starts_with("Unable to convert"));
    if let Some(error) = errors.first() {
        return Err(Problem::malformed(format!("OpenSCAD says: {error}")));
    }
    if !status.success() {
        return Err(Problem::malformed(format!(
            "OpenSCAD failed ({status}): {}",
            log.lines().last().unwrap_or_default()
        )));
    }
    Ok((
        read_bytes(tree)?,
        said("WARNING: ").chain(passed).map(|warning| (None, format!("OpenSCAD says: {warning}"))).collect(),
    ))
}

/// `None` if it was cancelled.
fn run(source: &Path, tree: &Path, log: &Path, progress: &Progress) -> io::Result<Option<ExitStatus>> {
    let installed = || INSTALLED.into_iter().find(|path| Path::new(path).is_file()).unwrap_or("openscad").into();
    let mut command = Command::new(std::env::var_os("OPENSCAD").unwrap_or_else(installed));
    // An absolute path cannot be taken for an option.
    command.arg("-o").arg(tree).arg(std::path::absolute(source)?);
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(File::create(log)?).spawn()?;
    while !progress.is_cancelled() {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        std::thread::sleep(Duration::from_millis(5));
    }
    child.kill()?;
    child.wait().map(|_| None)
}
