//! From solids to a file.

mod glb;
mod indexed;
mod single;
mod step;
mod stl;
mod three_mf;

use std::fmt;
use std::path::Path;

use diedro_kernel::{Color, TriangleMesh};

use crate::error::quoted;
use crate::{Format, Part, WriteError, write_atomically};

/// Writes solids in the format that the file's extension names.
///
/// Every mesh written is closed and faces outwards. The file appears whole or not at all.
pub fn write(path: impl AsRef<Path>, parts: &[Part]) -> Result<(), WriteError> {
    let path = path.as_ref();
    let format =
        Format::of(path).filter(|format| format.can_write()).ok_or_else(|| WriteError::Format(path.to_owned()))?;
    let unfit = |part: &Part, why: &dyn fmt::Display| WriteError::Unfit {
        path: path.to_owned(),
        reason: format!("cannot write {}: {why}", quoted(&part.name)),
    };
    let parts: Vec<&Part> = parts.iter().filter(|part| !part.solid.is_empty()).collect();
    for part in &parts {
        part.solid.validate().map_err(|invalid| unfit(part, &format_args!("it is not a finished solid: {invalid}")))?;
    }
    let meshes = || parts.iter().map(|part| Mesh::of(part));
    let singles = |scale| {
        let round = |(mesh, part)| single::rounded(mesh, scale).map_err(|why| unfit(part, &why));
        meshes().zip(parts.iter().copied()).map(round).collect::<Result<Vec<_>, _>>()
    };
    let meshes = match format {
        Format::Step => Vec::new(),
        Format::Stl => singles(1.0)?,
        Format::Glb => singles(glb::METRES)?,
        _ => meshes().collect(),
    };
    write_atomically(path, |out| match format {
        Format::Step => step::write(out, &parts),
        Format::Stl => stl::write(out, &meshes),
        Format::Glb => glb::write(out, &meshes),
        Format::ThreeMf => three_mf::write(out, &meshes),
        Format::Obj => indexed::write_obj(out, &meshes),
        Format::Ply => indexed::write_ply(out, &meshes),
        _ => indexed::write_off(out, &meshes),
    })
}

/// A part in triangles.
struct Mesh<'a> {
    name: &'a str,
    color: Option<Color>,
    shape: TriangleMesh,
    /// The colour that each triangle shows.
    colors: Vec<Option<Color>>,
}

impl<'a> Mesh<'a> {
    fn of(part: &'a Part) -> Self {
        let (shape, faces) = part.solid.to_mesh_with_faces();
        let colors = faces.iter().map(|&face| part.solid.face(face).style().color.or(part.color)).collect();
        Self { name: &part.name, color: part.color, shape, colors }
    }
}

/// The colour of what has none, where a format cannot leave it out.
const PLAIN: Color = [200, 200, 200, 255];

/// Prints the shortest text that reads back as the same double.
struct Exact(f64);

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut buffer = zmij::Buffer::new();
        let text = buffer.format(self.0 + 0.0);
        f.write_str(text.strip_suffix(".0").unwrap_or(text))
    }
}

/// A name for a format that ends it at the end of the line.
fn one_line(name: &str) -> String {
    name.replace(char::is_control, " ")
}
