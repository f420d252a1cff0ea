//! One sketch in a saved document. Its faces follow from its edges.

use std::io;

use diedro_kernel::{DAffine3, DVec2};
use diedro_modeling::{Sketch, SketchParts};

use super::lines::{Damage, Reader, Writer};
use crate::language::text::excerpt;

pub(super) fn write(sketch: &Sketch, out: &mut Writer<'_>) -> io::Result<()> {
    let parts = sketch.parts();
    out.word("drawing").numbers(parts.frame.to_cols_array()).end_line()?;
    // The order of ends and points depends on how the sketch was drawn, and must not show.
    let order = |a: &DVec2, b: &DVec2| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y));
    for (mut ends, curve) in parts.edges {
        ends.sort_by(order);
        out.word("segment").numbers(ends.iter().flat_map(DVec2::to_array)).word(curve).end_line()?;
    }
    for (word, mut points) in [("point", parts.points), ("crossing", parts.crossings), ("emptied", parts.emptied)] {
        points.sort_by(order);
        points.iter().try_for_each(|point| out.word(word).numbers(point.to_array()).end_line())?;
    }
    out.word("done").end_line()
}

/// Reads from the frame up to `done`.
pub(super) fn read(reader: &mut Reader<'_>) -> Result<Sketch, Damage> {
    let mut parts = SketchParts { frame: DAffine3::from_cols_array(&reader.numbers()?), ..SketchParts::default() };
    let point = |reader: &mut Reader<'_>| reader.numbers().map(DVec2::from_array);
    loop {
        match reader.line()? {
            "segment" => parts.edges.push(([point(reader)?, point(reader)?], reader.parse()?)),
            "point" => parts.points.push(point(reader)?),
            "crossing" => parts.crossings.push(point(reader)?),
            "emptied" => parts.emptied.push(point(reader)?),
            "done" => return Sketch::from_parts(&parts).map_err(|error| error.to_string()),
            word => return Err(format!("unexpected `{}` in a sketch", excerpt(word))),
        }
    }
}
