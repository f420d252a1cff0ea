//! The nodes whose shape comes from a font or a file: `text`, `surface`, and `import` of DXF and SVG.
//!
//! The parsers give what a file means. The modules here give what OpenSCAD makes of that, and warn where it leaves
//! something out.

mod chains;
mod dxf;
mod flatten;
mod remarks;
mod surface;
mod svg;
mod text;

use diedro_codecs::{Problem, place, read_bytes};
use diedro_kernel::DVec2;
use diedro_modeling::Profile;

use self::dxf::DxfImport;
pub(crate) use self::surface::HeightMap;
use self::svg::SvgImport;
use self::text::Text;
use crate::arguments::{Arguments, Value, flag, number};
use crate::context::Context;
use crate::failure::Failure;
use crate::version::Version;

/// A node that gives a flat shape.
pub(crate) enum Drawing {
    Text(Box<Text>),
    Dxf(Box<DxfImport>),
    Svg(Box<SvgImport>),
}

/// Whether `import` gives a flat shape for this file.
pub(crate) fn is_drawing(file: &str) -> bool {
    has_extension(file, "dxf") || has_extension(file, "svg")
}

fn has_extension(file: &str, extension: &str) -> bool {
    file.rsplit_once('.').is_some_and(|(_, own)| own.eq_ignore_ascii_case(extension))
}

impl Drawing {
    pub(crate) fn text(a: &Arguments) -> Result<Self, Problem> {
        Text::of(a).map(|text| Self::Text(text.into()))
    }

    pub(crate) fn import(file: String, a: &Arguments) -> Result<Self, Problem> {
        let dxf = DxfImport { center: flag(a.named("center"))?, ..DxfImport::of(file, a)? };
        let id = string(a.named("id"))?;
        let dpi = Some(number(a.named("dpi"), 0.0)?).filter(|&dpi| dpi > 0.0).unwrap_or(svg::DEFAULT_DPI);
        if !has_extension(&dxf.file, "svg") {
            return Ok(Self::Dxf(dxf.into()));
        }
        let DxfImport { file, layer, origin, scale, center, fineness } = dxf;
        let is_moved = origin != DVec2::ZERO || scale != 1.0;
        Ok(Self::Svg(SvgImport { file, layer, id, dpi, center, is_moved, fineness }.into()))
    }

    /// The `file` of an extrusion, if it has one. It is DXF whatever its name.
    pub(crate) fn of_sweep(a: &Arguments) -> Result<Option<Self>, Problem> {
        a.named("file").map(|file| Ok(Self::Dxf(DxfImport::of(file.text()?, a)?.into()))).transpose()
    }

    pub(crate) fn profile(
        &self,
        context: &Context,
        version: Version,
        notes: &mut Vec<String>,
    ) -> Result<Profile, Problem> {
        match self {
            Self::Text(text) => {
                text.profile(context.folder, version, notes).map_err(|failure| failure.problem.within("`text`"))
            }
            Self::Dxf(dxf) => with_file("import", &dxf.file, context, notes, |bytes, notes| dxf.profile(bytes, notes)),
            Self::Svg(svg) => with_file("import", &svg.file, context, notes, |bytes, notes| {
                svg.profile(bytes, version, context.progress, notes)
            }),
        }
    }
}

/// Empty if it is not given.
fn string(value: Option<Value>) -> Result<String, Problem> {
    value.map_or(Ok(String::new()), Value::text)
}

/// Makes a shape from a file that a node names. Errors and warnings are given the file's name.
fn with_file<T>(
    node: &str,
    file: &str,
    context: &Context,
    notes: &mut Vec<String>,
    make: impl FnOnce(&[u8], &mut Vec<String>) -> Result<T, Failure>,
) -> Result<T, Problem> {
    let (path, mut own) = (context.locate(file)?, Vec::new());
    let shape =
        read_bytes(&path).and_then(|bytes| make(&bytes, &mut own).map_err(|failure| failure.problem.in_file(&path)));
    notes.extend(own.into_iter().map(|note| format!("{}: {note}", place(&path, None))));
    shape.map_err(|error| Problem::from(error).within(format_args!("`{node}`")))
}

/// The middle of the box around the points.
fn middle(points: impl Iterator<Item = DVec2>) -> DVec2 {
    let bounds = points.map(|point| (point, point)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    bounds.map_or(DVec2::ZERO, |(low, high)| low.midpoint(high))
}
