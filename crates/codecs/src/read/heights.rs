//! Grids of samples: tables of numbers, and PNG pictures.

use std::io::Cursor;

use png::{Decoder, Limits, Transformations};

use super::words::{Words, plain_text};
use crate::error::Problem;
use crate::limits::{SAMPLES, check_samples};

/// Rows of numbers, in the order of the file. They may differ in length.
pub type Table = Vec<Vec<f64>>;

/// Red, green and blue in eight bits, row by row from the top. Transparency is not kept.
pub struct Picture {
    pub width: usize,
    pub pixels: Vec<[u8; 3]>,
}

pub fn is_png(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\x89PNG\r\n\x1a\n")
}

/// A row for each line that has numbers, which blanks separate. `#` starts a comment.
pub fn table(bytes: &[u8]) -> Result<Table, Problem> {
    let text = plain_text(bytes);
    let (mut words, mut rows, mut widest) = (Words::new(&text), Table::new(), 0);
    while let Some(first) = words.word() {
        let (mut row, mut next) = (Vec::with_capacity(rows.last().map_or(0, Vec::len)), Some(first));
        while let Some(word) = next {
            row.push(words.coordinate(word)?);
            widest = widest.max(row.len());
            check_samples(widest, rows.len() + 1)?;
            next = words.on_line();
        }
        rows.push(row);
    }
    Ok(rows)
}

/// A PNG file of any colour type and depth. Of an animation it gives the still picture.
pub fn picture(bytes: &[u8]) -> Result<Picture, Problem> {
    let bad = |error: png::DecodingError| Problem::malformed(format!("bad PNG: {error}"));
    // One row of the widest picture, at eight bytes a pixel.
    let mut decoder = Decoder::new_with_limits(Cursor::new(bytes), Limits { bytes: 8 * SAMPLES });
    decoder.set_transformations(Transformations::EXPAND | Transformations::STRIP_16);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let (width, height) = decoder.read_header_info().map_err(bad)?.size();
    check_samples(width as usize, height as usize)?;
    let mut reader = decoder.read_info().map_err(bad)?;
    // The decoder takes a palette on trust.
    if let Some(palette) = reader.info().palette.as_ref().filter(|palette| !palette.len().is_multiple_of(3)) {
        return Err(Problem::malformed(format!("bad PNG: a palette of {} bytes is not whole colours", palette.len())));
    }
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let frame = reader.next_frame(&mut samples).map_err(bad)?;
    let color = |pixel: &[u8]| if let [red, green, blue, ..] = *pixel { [red, green, blue] } else { [pixel[0]; 3] };
    let pixels = samples[..frame.buffer_size()].chunks_exact(frame.color_type.samples()).map(color).collect();
    Ok(Picture { width: frame.width as usize, pixels })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_palette(palette: &[u8]) -> Result<Picture, Problem> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, 1, 1);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(palette);
        encoder.write_header().unwrap().write_image_data(&[0]).unwrap();
        picture(&bytes)
    }

    #[test]
    fn a_palette_must_hold_up_to_256_whole_colours() {
        assert!(with_palette(&[1, 2, 3]).is_ok_and(|picture| picture.pixels == [[1, 2, 3]]));
        assert!([4, 5, 771].into_iter().all(|bytes| with_palette(&vec![1; bytes]).is_err()));
    }
}
