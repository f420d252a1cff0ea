//! The curves of a font's glyphs.

use std::sync::Arc;

use diedro_codecs::curves::{Path, Segment};
use glam::DVec2;
use rustc_hash::FxHashMap;
use skrifa::instance::{Location, Size};
use skrifa::outline::{DrawSettings, HintingInstance, HintingOptions, OutlinePen};
use skrifa::{FontRef, GlyphId, MetadataProvider, OutlineGlyphCollection};

/// Draws each glyph once.
pub(crate) struct Outlines<'a> {
    glyphs: OutlineGlyphCollection<'a>,
    location: &'a Location,
    hinting: Option<HintingInstance>,
    /// The units of the drawing in an em.
    em: f64,
    drawn: FxHashMap<GlyphId, Arc<[Path]>>,
}

struct Pen {
    paths: Vec<Path>,
    em: f64,
}

impl<'a> Outlines<'a> {
    /// With a `grid` of so many pixels to the em, the font's hints move the points onto it.
    pub(crate) fn new(font: &FontRef<'a>, location: &'a Location, units_per_em: f64, grid: Option<f32>) -> Self {
        let glyphs = font.outline_glyphs();
        let hinted =
            |pixels| HintingInstance::new(&glyphs, Size::new(pixels), location, HintingOptions::default()).ok();
        let hinting = grid.and_then(hinted);
        let em = grid.filter(|_| hinting.is_some()).map_or(units_per_em, f64::from);
        Self { glyphs, location, hinting, em, drawn: FxHashMap::default() }
    }

    /// `None` if the glyph is damaged.
    pub(crate) fn of(&mut self, glyph: GlyphId) -> Option<Arc<[Path]>> {
        if !self.drawn.contains_key(&glyph) {
            let settings = match &self.hinting {
                Some(hinting) => DrawSettings::hinted(hinting, false),
                None => DrawSettings::unhinted(Size::unscaled(), self.location),
            };
            let mut pen = Pen { paths: Vec::new(), em: self.em };
            self.glyphs.get(glyph)?.draw(settings, &mut pen).ok()?;
            pen.paths.retain(|path| !path.segments.is_empty());
            self.drawn.insert(glyph, pen.paths.into());
        }
        self.drawn.get(&glyph).cloned()
    }
}

impl Pen {
    fn point(&self, x: f32, y: f32) -> DVec2 {
        DVec2::new(x.into(), y.into()) / self.em
    }

    fn add(&mut self, segment: Segment) {
        if let Some(path) = self.paths.last_mut() {
            path.segments.push(segment);
        }
    }
}

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.paths.push(Path { closed: true, ..Path::starting_at(self.point(x, y)) });
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.add(Segment::Line(self.point(x, y)));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.add(Segment::Quadratic([self.point(x1, y1), self.point(x, y)]));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.add(Segment::Cubic([self.point(x1, y1), self.point(x2, y2), self.point(x, y)]));
    }

    fn close(&mut self) {}
}
