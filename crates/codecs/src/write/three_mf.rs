//! 3MF: an object and a build item for each part, with names and colours, in millimetres.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Cursor, Write};

use diedro_kernel::Color;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::{Exact, Mesh, PLAIN};

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

const CONTENT_TYPES: &str = r#"<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>"#;

const RELATIONSHIPS: &str = r#"<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/3D/3dmodel.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>"#;

/// The id of the one group of materials. Objects count from the next.
const MATERIALS: usize = 1;

pub fn write(out: &mut dyn Write, meshes: &[Mesh]) -> io::Result<()> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    // The default date is a fixed one, so the bytes are the same on every run.
    let options = SimpleFileOptions::DEFAULT.compression_method(zip::CompressionMethod::Deflated);
    for (name, text) in [("[Content_Types].xml", CONTENT_TYPES), ("_rels/.rels", RELATIONSHIPS)] {
        zip.start_file(name, options)?;
        writeln!(zip, "{DECLARATION}\n{text}")?;
    }
    let huge = meshes.iter().map(|mesh| mesh.shape.triangles.len()).sum::<usize>() > 20_000_000;
    zip.start_file("3D/3dmodel.model", options.large_file(huge).compression_level(Some(2)))?;
    let mut xml = BufWriter::with_capacity(1 << 16, &mut zip);
    model(&mut xml, meshes)?;
    xml.flush()?;
    drop(xml);
    out.write_all(zip.finish()?.get_ref())
}

fn model(out: &mut impl Write, meshes: &[Mesh]) -> io::Result<()> {
    writeln!(out, "{DECLARATION}")?;
    writeln!(out, r#"<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">"#)?;
    writeln!(out, "<metadata name=\"Application\">Diedro</metadata>\n<resources>")?;
    let shown = meshes.iter().filter_map(|mesh| Some((mesh, base_color(mesh)?)));
    let colors = shown.flat_map(|(mesh, base)| mesh.colors.iter().flatten().copied().chain([base]));
    let mut palette = BTreeMap::new();
    colors.for_each(|color| _ = palette.insert(color, 0));
    if !palette.is_empty() {
        writeln!(out, r#"<basematerials id="{MATERIALS}">"#)?;
        for (index, (&color, place)) in palette.iter_mut().enumerate() {
            *place = index;
            writeln!(out, r##"<base name="{0:08X}" displaycolor="#{0:08X}"/>"##, u32::from_be_bytes(color))?;
        }
        writeln!(out, "</basematerials>")?;
    }
    let ids = MATERIALS + 1..=MATERIALS + meshes.len();
    meshes.iter().zip(ids.clone()).try_for_each(|(mesh, id)| object(out, mesh, id, &palette))?;
    writeln!(out, "</resources>\n<build>")?;
    ids.into_iter().try_for_each(|id| writeln!(out, r#"<item objectid="{id}"/>"#))?;
    writeln!(out, "</build>\n</model>")
}

/// An object needs a colour of its own if any triangle has one.
fn base_color(mesh: &Mesh) -> Option<Color> {
    let first = mesh.colors.first().copied().flatten();
    if mesh.colors.iter().all(|&color| color == first) { first } else { Some(mesh.color.unwrap_or(PLAIN)) }
}

fn object(out: &mut impl Write, mesh: &Mesh, id: usize, palette: &BTreeMap<Color, usize>) -> io::Result<()> {
    let base = base_color(mesh);
    write!(out, r#"<object id="{id}" type="model" name="{}""#, escaped(mesh.name))?;
    if let Some(color) = base {
        write!(out, r#" pid="{MATERIALS}" pindex="{}""#, palette[&color])?;
    }
    writeln!(out, ">\n<mesh>\n<vertices>")?;
    for p in &mesh.shape.points {
        writeln!(out, r#"<vertex x="{}" y="{}" z="{}"/>"#, Exact(p.x), Exact(p.y), Exact(p.z))?;
    }
    writeln!(out, "</vertices>\n<triangles>")?;
    for ([a, b, c], &color) in mesh.shape.triangles.iter().zip(&mesh.colors) {
        write!(out, r#"<triangle v1="{a}" v2="{b}" v3="{c}""#)?;
        if let Some(own) = color.filter(|_| color != base) {
            write!(out, r#" pid="{MATERIALS}" p1="{}""#, palette[&own])?;
        }
        writeln!(out, "/>")?;
    }
    writeln!(out, "</triangles>\n</mesh>\n</object>")
}

/// As the value of an attribute. XML has no way to write most control characters.
fn escaped(name: &str) -> String {
    let mut text = String::new();
    for c in name.chars() {
        match c {
            '&' => text += "&amp;",
            '<' => text += "&lt;",
            '>' => text += "&gt;",
            '"' => text += "&quot;",
            '\t' | '\n' | '\r' => text += &format!("&#{};", u32::from(c)),
            ..' ' | '\u{fffe}' | '\u{ffff}' => text.push(char::REPLACEMENT_CHARACTER),
            _ => text.push(c),
        }
    }
    text
}
