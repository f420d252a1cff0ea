//! From a file to its solids.

mod obj;
mod off;
mod parts;
mod ply;
mod scad;
mod stl;
mod three_mf;
mod words;

use std::path::Path;

use diedro_kernel::Progress;

use crate::error::Problem;
use crate::mesh::{Note, Soup, scaled};
use crate::{Format, Model, Part, ReadError, ReadOptions, Warning, csg, decode_text, read_bytes};

/// Reads the solids of a file, in the format that its extension names.
///
/// An imperfect mesh is repaired, and [`Model::warnings`] says how.
///
/// ```
/// use diedro_formats::{ReadErrorKind, ReadOptions, read};
/// use diedro_kernel::Progress;
///
/// let error = read("missing.stl", &ReadOptions::default(), &Progress::new()).unwrap_err();
/// assert_eq!(error.kind(), ReadErrorKind::Io);
/// assert_eq!(error.to_string(), "missing.stl: no such file");
/// ```
pub fn read(path: impl AsRef<Path>, options: &ReadOptions, progress: &Progress) -> Result<Model, ReadError> {
    let path = path.as_ref();
    let Some(format) = Format::of(path).filter(|format| format.can_read()) else {
        let message = format!("the name must end in a format to read: {}", Format::list(Format::can_read));
        return Err(Problem::unsupported(message).in_file(path));
    };
    let (parts, notes) =
        parts(read_bytes(path)?, format, path, options, progress).map_err(|problem| problem.in_file(path))?;
    Ok(Model { parts, warnings: notes.into_iter().map(|(line, message)| Warning::new(path, line, message)).collect() })
}

fn parts(
    bytes: Vec<u8>,
    format: Format,
    path: &Path,
    options: &ReadOptions,
    progress: &Progress,
) -> Result<(Vec<Part>, Vec<Note>), Problem> {
    if bytes.trim_ascii().is_empty() && (bytes.is_empty() || format != Format::Csg) {
        return Err(Problem::malformed("the file is empty"));
    }
    let mut name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let tree =
        |bytes: &[u8]| csg::evaluate(&decode_text(bytes), path.parent().unwrap_or(path), options.fill_holes, progress);
    let (solid, notes) = match format {
        Format::ThreeMf => return three_mf::Package::parse(&bytes)?.build(&name, options.fill_holes, progress),
        Format::Csg => tree(&bytes)?,
        Format::Scad => {
            // Lines of the tree are not lines of the program.
            let (bytes, mut notes) = scad::compile(path, progress)?;
            let (solid, more) = tree(&bytes).map_err(|problem| Problem { line: None, ..problem })?;
            notes.extend(more.into_iter().map(|(_, message)| (None, message)));
            (solid, notes)
        }
        _ => {
            let soup = polygons(&bytes, format)?;
            drop(bytes);
            soup.only_name().inspect(|&own| own.clone_into(&mut name));
            soup.into_solid(options.fill_holes, progress)?
        }
    };
    Ok((vec![Part::new(name, scaled(solid, options.units.millimetres())?)], notes))
}

fn polygons(bytes: &[u8], format: Format) -> Result<Soup, Problem> {
    match format {
        Format::Obj => obj::parse(bytes),
        Format::Off => off::parse(bytes),
        Format::Ply => ply::parse(bytes),
        _ => stl::parse(bytes),
    }
}

/// Runs a format's parser and no geometry, for the fuzz targets. Says whether the bytes were accepted.
#[doc(hidden)]
pub fn parses(bytes: &[u8], format: Format) -> bool {
    match format {
        Format::ThreeMf => three_mf::parses(bytes),
        Format::Csg => csg::Tree::parse(&decode_text(bytes)).is_ok(),
        _ => polygons(bytes, format).is_ok(),
    }
}
