//! Writing a saved document.

use std::io::{self, Write};
use std::path::Path;

use rustc_hash::FxHashMap;

use super::lines::Writer;
use super::{VERSION, solid};
use crate::body::{Content, Shape};
use crate::history::step::Output;
use crate::{Document, format_name};

/// `folder` is where the file goes, which the paths of imports are relative to.
pub(crate) fn write(document: &Document, folder: Option<&Path>, out: &mut dyn Write) -> io::Result<()> {
    let results: FxHashMap<_, _> = document.state.named().map(|body| (body.entry.revision, &body.shape)).collect();
    let mut out = Writer::new(out);
    out.word("diedro").word(VERSION).end_line()?;
    for step in document.steps() {
        out.word("step").word(document.portable(step, folder)).end_line()?;
        if let Some(error) = step.error() {
            out.word("fails").word(format_name(error)).end_line()?;
        }
        for output in &step.outputs {
            write_output(output, &mut out)?;
            if let Some(shape) = output.pinned.as_ref().or(results.get(&output.revision).copied()) {
                write_shape(shape, &mut out)?;
            }
        }
    }
    out.finish()
}

fn write_output(output: &Output, out: &mut Writer<'_>) -> io::Result<()> {
    out.word("makes").word(if output.is_sketch { "sketch" } else { "solid" }).word(format_name(&output.name));
    if let Some(color) = output.color {
        out.word("color").word(solid::color_word(color));
    }
    if let Some(label) = &output.label {
        out.word("label").word(format_name(label));
    }
    out.end_line()
}

fn write_shape(shape: &Shape, out: &mut Writer<'_>) -> io::Result<()> {
    match &shape.content {
        Content::Computed(_) => out.word("computed").end_line()?,
        Content::Handmade(_) => out.word("handmade").end_line()?,
        Content::Sketch(sketch) => return super::sketch::write(sketch, out),
    }
    solid::write(shape.solid(), out)
}
