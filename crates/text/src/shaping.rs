//! Turning text into positioned glyphs of one face.

use std::path::PathBuf;
use std::sync::Arc;

use diedro_codecs::curves::Path;
use diedro_codecs::{Problem, quoted};
use glam::DVec2;
use harfrust::font::{BuiltinFontFuncs, FontFuncs};
use harfrust::{Direction, Feature, Script, ShapeOptions, ShaperData, ShaperInstance, UnicodeBuffer};
use skrifa::GlyphId;
use skrifa::raw::TableProvider;

use crate::library::Face;
use crate::outline::Outlines;

/// How to set a text. What is empty has its default.
#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    /// As fontconfig names it, such as `Liberation Serif:style=Bold`. The default is Liberation Sans.
    pub font: &'a str,
    /// `ltr`, `rtl`, `ttb` or `btt`. By default the direction follows from the script, and the script from the text.
    pub direction: &'a str,
    /// A tag of ISO 15924, such as `Latn`. With a direction and no script, the rules of no script apply.
    pub script: &'a str,
    /// A tag of BCP 47, such as `pt-BR`.
    pub language: &'a str,
    /// Fits the outlines to a grid of so many pixels to the em, by the font's hints.
    pub grid: Option<f32>,
    /// Where to look for a font that is not installed.
    pub folders: &'a [PathBuf],
}

/// A glyph, in ems.
#[derive(Clone)]
pub struct Glyph {
    /// Closed paths. The ink is where they wind around a point, either way.
    pub outline: Arc<[Path]>,
    /// From the pen to the outline's origin.
    pub offset: DVec2,
    /// How the pen moves on to the next glyph.
    pub advance: DVec2,
    /// The byte of the text at which the characters that it stands for start.
    pub(crate) cluster: usize,
    /// It is the font's sign for a character that it lacks.
    pub(crate) missing: bool,
}

/// The glyphs of each text, from left to right or from top to bottom.
pub(crate) fn shape_each(
    texts: &[&str],
    face: &Face,
    features: &[Feature],
    options: &Options,
) -> Result<Vec<Vec<Glyph>>, Problem> {
    let shaped = face.open(|font| {
        let (data, instance) =
            (ShaperData::new(font), ShaperInstance::from_coords(font, face.location.coords().to_vec()));
        let shaper = data.shaper(font).instance(Some(&instance)).build();
        let em = f64::from(shaper.units_per_em().max(1));
        let mut outlines = Outlines::new(font, &face.location, em, options.grid);
        let lines = font.os2().ok().filter(|_| font.vmtx().is_err());
        let mut stacked = lines
            .map(|lines| Stacked { pitch: i32::from(lines.s_typo_ascender()) - i32::from(lines.s_typo_descender()) });
        let glyphs = |text: &&str| {
            let metrics = stacked.as_mut().map(|stacked| stacked as &mut dyn FontFuncs);
            let shaped =
                shaper.shape(buffer(text, options), ShapeOptions::new().features(features).font_funcs(metrics));
            let glyph = |(info, at): (&harfrust::GlyphInfo, &harfrust::GlyphPosition)| {
                Some(Glyph {
                    outline: outlines.of(GlyphId::new(info.glyph_id))?,
                    offset: DVec2::new(at.x_offset.into(), at.y_offset.into()) / em,
                    advance: DVec2::new(at.x_advance.into(), at.y_advance.into()) / em,
                    cluster: info.cluster as usize,
                    missing: info.glyph_id == 0,
                })
            };
            shaped.glyph_infos().iter().zip(shaped.glyph_positions()).map(glyph).collect()
        };
        texts.iter().map(glyphs).collect::<Option<_>>()
    });
    shaped.flatten().ok_or_else(|| Problem::malformed(format!("the font {} is damaged", quoted(&face.name))))
}

impl Options<'_> {
    /// Whether the text runs down or up.
    pub fn is_vertical(&self) -> bool {
        matches!(self.direction.parse(), Ok(Direction::TopToBottom | Direction::BottomToTop))
    }
}

fn buffer(text: &str, options: &Options) -> UnicodeBuffer {
    let mut buffer = UnicodeBuffer::new();
    buffer.push_str(text);
    if !options.script.is_empty()
        && let Ok(script) = options.script.parse::<Script>()
    {
        buffer.set_script(script);
    }
    if let Ok(language) = options.language.parse() {
        buffer.set_language(language);
    }
    match options.direction.parse() {
        Ok(direction) => buffer.set_direction(direction),
        Err(_) => buffer.guess_segment_properties(),
    }
    buffer
}

/// Vertical metrics for a font that has none, as FreeType makes them: each glyph is centred in a cell one line high.
struct Stacked {
    pitch: i32,
}

impl FontFuncs for Stacked {
    fn advance_height(&mut self, _: &BuiltinFontFuncs, _: GlyphId) -> i32 {
        -self.pitch
    }

    fn vertical_origin(&mut self, font: &BuiltinFontFuncs, glyph: GlyphId) -> (i32, i32) {
        // The height of an extent is negative.
        let (top, height) = font.extents(glyph).map_or((0, 0), |extent| (extent.y_bearing, -extent.height));
        (font.advance_width(glyph) / 2, top + (self.pitch - height) / 2)
    }
}
