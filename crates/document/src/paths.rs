//! The paths in commands: finding the file that one names, and naming that file from another folder.

use std::path::{Component, Path, PathBuf};

/// The file that a command names, in a document whose paths are relative to `folder`.
///
/// A script written on Windows may part its folders with backslashes. And `..` leads out of where the folder really
/// is, even if it has been removed since the document was opened, as that of a recovered copy has.
pub(crate) fn locate_file(folder: &Path, file: &str) -> PathBuf {
    let existing = |path: PathBuf| path.exists().then_some(path);
    existing(folder.join(file))
        .or_else(|| existing(folder.join(file.replace('\\', "/"))))
        .or_else(|| {
            let path = folder.join(file);
            existing(real_path(path.parent()?)?.join(path.file_name()?))
        })
        .unwrap_or_else(|| folder.join(file))
}

/// An empty path is the working folder.
pub(crate) fn absolute(path: &Path) -> Option<PathBuf> {
    std::path::absolute(Path::new(".").join(path)).ok()
}

/// The absolute path of a folder with no links or `..` in it. The part that does not exist is taken as written.
pub(crate) fn real_path(folder: &Path) -> Option<PathBuf> {
    Some(absolute(folder)?.components().fold(PathBuf::new(), enter))
}

/// One step from a real folder to the next.
fn enter(mut folder: PathBuf, part: Component<'_>) -> PathBuf {
    if part == Component::ParentDir {
        folder.pop();
    } else {
        folder.push(part);
    }
    if folder.has_root() { folder.canonicalize().unwrap_or(folder) } else { folder }
}

/// The way from a folder to a file, with `/` between its parts. `None` if there is none, as between two drives.
///
/// The system takes `..` from where a folder really is, so the way is worked out between real folders. Links on the
/// way down to the file stay in it, unless resolving one saves climbing: a project that links to its parts can move.
pub(crate) fn relative_path(folder: &Path, file: &Path) -> Option<String> {
    let (start, file) = (real_path(folder)?, absolute(file)?);
    let parts: Vec<_> = file.components().collect();
    let names = parts.iter().rposition(|part| !matches!(part, Component::Normal(_)))? + 1;
    let mut stop = parts[..names].iter().copied().fold(PathBuf::new(), enter);
    let ways = (names..parts.len()).filter_map(|rest| {
        let shared = start.components().zip(stop.components()).take_while(|(a, b)| a == b).count();
        let climb = start.components().count() - shared;
        let descent = stop.components().skip(shared).chain(parts[rest..].iter().copied());
        let way = std::iter::repeat_n(Component::ParentDir, climb).chain(descent);
        let way = way.map(|part| part.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/");
        stop = enter(stop.clone(), parts[rest]);
        (shared > 0).then_some((climb, way))
    });
    ways.min_by_key(|(climb, _)| *climb).map(|(_, way)| way)
}
