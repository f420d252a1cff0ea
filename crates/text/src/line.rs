//! A line of text in the chosen face, with other faces where that one lacks a character.

use std::collections::BTreeMap;
use std::ops::Range;

use diedro_codecs::limits::TEXT_CHARACTERS;
use diedro_codecs::{Problem, listed, quoted};
use rustc_hash::FxHashMap;
use skrifa::MetadataProvider;

use crate::choice::Faces;
use crate::library::Face;
use crate::pattern::Pattern;
use crate::shaping::{Glyph, Options, shape_each};

/// A text as glyphs.
pub struct Line {
    /// From left to right, or from top to bottom.
    pub glyphs: Vec<Glyph>,
    /// Each names a font, a style or characters that were missing, and what was used instead.
    pub warnings: Vec<String>,
}

/// Sets a text on one line.
///
/// # Errors
///
/// If the text is past [`TEXT_CHARACTERS`], or its font is damaged.
pub fn shape(text: &str, options: &Options) -> Result<Line, Problem> {
    if text.chars().nth(TEXT_CHARACTERS).is_some() {
        return Err(Problem::limit(format!("the text is longer than the limit of {TEXT_CHARACTERS} characters")));
    }
    let (pattern, faces) = (Pattern::parse(options.font), Faces::new(options.folders));
    let unread = |property: &String| format!("{} in the name of the font is not read", quoted(property));
    let mut warnings: Vec<_> = pattern.unread.iter().map(unread).collect();
    let face = faces.choose(&pattern, &mut warnings);
    let mut glyphs = shape_each(&[text], face, &pattern.features, options)?.concat();
    if glyphs.iter().any(|glyph| glyph.missing) {
        let clusters = Clusters::of(text, &glyphs);
        let missing = glyphs.iter().filter(|glyph| glyph.missing).map(|glyph| clusters.text(glyph)).collect();
        let lenders = lenders(missing, face, &faces, &mut warnings);
        glyphs = borrow(&glyphs, &clusters, &lenders, options)?;
    }
    Ok(Line { glyphs, warnings })
}

/// The pieces of a text that shaping keeps together, such as a letter and its accents.
struct Clusters<'a> {
    text: &'a str,
    /// Where each starts, and then the end of the text.
    bounds: Vec<usize>,
}

impl<'a> Clusters<'a> {
    fn of(text: &'a str, glyphs: &[Glyph]) -> Self {
        let mut bounds: Vec<_> = glyphs.iter().map(|glyph| glyph.cluster).chain([text.len()]).collect();
        bounds.sort_unstable();
        Self { text, bounds }
    }

    fn range(&self, glyph: &Glyph) -> Range<usize> {
        glyph.cluster..self.bounds[self.bounds.partition_point(|&bound| bound <= glyph.cluster)]
    }

    fn text(&self, glyph: &Glyph) -> &'a str {
        &self.text[self.range(glyph)]
    }

    /// The text of glyphs that follow each other, in either direction.
    fn spanned(&self, glyphs: &[Glyph]) -> &'a str {
        let (first, last) = (self.range(&glyphs[0]), self.range(&glyphs[glyphs.len() - 1]));
        &self.text[first.start.min(last.start)..first.end.max(last.end)]
    }
}

/// The faces that lend glyphs, and for each cluster that is lent the index of its face.
#[derive(Default)]
struct Lenders<'a> {
    faces: Vec<&'a Face>,
    of: FxHashMap<&'a str, usize>,
}

fn lenders<'a>(mut missing: Vec<&'a str>, face: &Face, faces: &'a Faces, warnings: &mut Vec<String>) -> Lenders<'a> {
    missing.sort_unstable();
    missing.dedup();
    // Some fonts have a blank for a line end, which would hide that it breaks no line.
    let controls: Vec<_> = missing.extract_if(.., |cluster| cluster.contains(char::is_control)).collect();
    let (mut lenders, mut candidates) = (Lenders::default(), faces.like(face.traits));
    while !missing.is_empty()
        && let Some(other) = candidates.next()
    {
        let lent = other.open(|font| {
            let map = font.charmap();
            let has = |c| matches!(c, '\u{200c}' | '\u{200d}' | '\u{fe00}'..='\u{fe0f}') || map.map(c).is_some();
            missing.extract_if(.., |cluster| cluster.chars().all(has)).collect::<Vec<_>>()
        });
        if let Some(lent) = lent.filter(|lent| !lent.is_empty()) {
            warnings.push(format!("{} lacks {}; used {}", quoted(&face.name), named(&lent), quoted(&other.name)));
            lenders.of.extend(lent.into_iter().map(|cluster| (cluster, lenders.faces.len())));
            lenders.faces.push(other);
        }
    }
    missing.extend(controls);
    if !missing.is_empty() {
        warnings.push(format!("no font has {}; drew the sign for a missing glyph", named(&missing)));
    }
    lenders
}

fn named(clusters: &[&str]) -> String {
    let name = |cluster: &&str| {
        let code = format!("U+{:04X}", cluster.chars().next().map_or(0, u32::from));
        if cluster.contains(char::is_control) { code } else { format!("{} ({code})", quoted(cluster)) }
    };
    listed(clusters.iter().map(name))
}

/// Sets each run of lent clusters again in its lender, with the blanks inside it, by the rules of its own script.
fn borrow(glyphs: &[Glyph], clusters: &Clusters, lenders: &Lenders, options: &Options) -> Result<Vec<Glyph>, Problem> {
    let mut runs: Vec<(Option<usize>, Range<usize>)> = Vec::new();
    for (index, glyph) in glyphs.iter().enumerate() {
        let lender = lenders.of.get(clusters.text(glyph)).copied();
        if let [.., (Some(before), _), (None, gap)] = &runs[..]
            && lender == Some(*before)
            && clusters.spanned(&glyphs[gap.clone()]) == " "
        {
            runs.pop();
        }
        match runs.last_mut() {
            Some((last, run)) if *last == lender => run.end = index + 1,
            _ => runs.push((lender, index..index + 1)),
        }
    }
    // A text of mixed scripts has no script, and its direction is only a default.
    let keeps_direction = options.is_vertical() || !options.script.is_empty();
    let options = Options { direction: if keeps_direction { options.direction } else { "" }, ..*options };
    let mut lent = BTreeMap::new();
    for (index, face) in lenders.faces.iter().enumerate() {
        let own = || runs.iter().filter(|run| run.0 == Some(index)).map(|run| run.1.clone());
        let texts: Vec<_> = own().map(|run| clusters.spanned(&glyphs[run])).collect();
        lent.extend(own().map(|run| run.start).zip(shape_each(&texts, face, &[], &options)?));
    }
    Ok(runs.into_iter().flat_map(|(_, run)| lent.remove(&run.start).unwrap_or_else(|| glyphs[run].to_vec())).collect())
}
