//! A picture in memory: its pixels, its lettering and its PNG form.

use ab_glyph::{Font, FontRef, ScaleFont};
use diedro_kernel::Color;
use glam::DVec2;

use super::RenderError;

/// Opaque sRGB pixels, row by row from the top.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    pub(super) size: [u32; 2],
    pub(super) pixels: Vec<[u8; 3]>,
}

impl Picture {
    /// The width and height in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Red, green and blue of each pixel, row by row from the top.
    pub fn pixels(&self) -> &[[u8; 3]] {
        &self.pixels
    }

    /// The picture as a PNG file.
    pub fn to_png(&self) -> Result<Vec<u8>, RenderError> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.size[0], self.size[1]);
        encoder.set_color(png::ColorType::Rgb);
        let written = encoder.write_header().and_then(|mut writer| {
            writer.write_image_data(self.pixels.as_flattened())?;
            writer.finish()
        });
        written.map_err(|error| RenderError::Encoding(error.to_string()))?;
        Ok(file)
    }

    pub(super) fn blank(size: [u32; 2]) -> Self {
        Self { size, pixels: vec![[0; 3]; size[0] as usize * size[1] as usize] }
    }

    /// Copies in a picture that fits with its top left corner here.
    pub(super) fn paste(&mut self, other: &Self, [x, y]: [u32; 2]) {
        let rows = self.pixels.chunks_exact_mut(self.size[0] as usize).skip(y as usize);
        for (row, source) in rows.zip(other.pixels.chunks_exact(other.size[0] as usize)) {
            row[x as usize..][..source.len()].copy_from_slice(source);
        }
    }

    /// Rules a level and an upright line through a pixel.
    pub(super) fn draw_cross(&mut self, [x, y]: [u32; 2], width: u32, color: Color) {
        let opacity = f32::from(color[3]) / 255.0;
        for offset in 0..width {
            (0..self.size[0]).for_each(|along| self.blend([along, y + offset], color, opacity));
            (0..self.size[1]).for_each(|along| self.blend([x + offset, along], color, opacity));
        }
    }

    /// Writes a line of text whose baseline starts at a pixel.
    pub(super) fn write(&mut self, text: &str, start: DVec2, height: f64, color: Color) {
        let font = FontRef::try_from_slice(epaint_default_fonts::UBUNTU_LIGHT).expect("the built-in font is valid");
        let font = font.as_scaled(height as f32);
        let mut pen = ab_glyph::point(start.x.round() as f32, start.y.round() as f32);
        for mut glyph in text.chars().map(|letter| font.scaled_glyph(letter)) {
            glyph.position = pen;
            pen.x += font.h_advance(glyph.id);
            let Some(outline) = font.outline_glyph(glyph) else { continue };
            let corner = outline.px_bounds().min;
            // The face is a light one, which reads better with its thin strokes strengthened.
            outline.draw(|x, y, cover| {
                self.blend([corner.x as u32 + x, corner.y as u32 + y], color, cover.min(1.0).powf(0.6))
            });
        }
    }

    fn blend(&mut self, [x, y]: [u32; 2], color: Color, opacity: f32) {
        if x < self.size[0] && y < self.size[1] && opacity > 0.0 {
            let pixel = &mut self.pixels[y as usize * self.size[0] as usize + x as usize];
            for (part, over) in pixel.iter_mut().zip(color) {
                *part = (f32::from(*part) * (1.0 - opacity) + f32::from(over) * opacity).round() as u8;
            }
        }
    }
}
