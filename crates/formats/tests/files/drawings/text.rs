//! `text`, in the built-in font.

use super::*;

/// The size at which a unit of Liberation Sans, which has 2,048 to the em, is 0.01 long.
const SIZE: f64 = 20.48 * 0.72;
/// Its `I` is a rectangle, and takes up this much of the line.
const LEFT: f64 = 1.89;
const RIGHT: f64 = 3.80;
const HEIGHT: f64 = 14.09;
const ADVANCE: f64 = 5.69;
/// Hinting moves a height by up to half a pixel, of which there are 2,170 to the em.
const HINT: f64 = 0.01;

fn attempt(text: &str, arguments: &str, more: &str) -> Result<Outcome, ReadError> {
    evaluate(&extruded(&format!("text(text = \"{text}\", size = {SIZE}, {arguments}); {more}")), "unused", "")
}

#[track_caller]
fn text(text: &str, arguments: &str) -> Outcome {
    attempt(text, arguments, "").unwrap()
}

#[test]
fn letters_have_the_size_and_the_spacing_of_each_version() {
    text("I", "").has((RIGHT - LEFT) * HEIGHT, 1e-3).spans([LEFT, 0.0], [RIGHT, HEIGHT], HINT).is_quiet();
    text("II", "spacing = 2").spans([LEFT, 0.0], [2.0 * ADVANCE / 1.024 + RIGHT, HEIGHT], HINT);
    attempt("II", "spacing = 2", LATER).unwrap().spans([LEFT, 0.0], [2.0 * ADVANCE + RIGHT, HEIGHT], HINT);
    // Letters on top of each other unite.
    text("II", "spacing = 0").has((RIGHT - LEFT) * HEIGHT, 1e-3);
}

#[test]
fn alignment_goes_by_the_advance_and_by_the_ink() {
    let centred = attempt("I", "halign = \"center\", valign = \"center\"", LATER).unwrap();
    centred.spans([LEFT - ADVANCE / 2.0, -HEIGHT / 2.0], [RIGHT - ADVANCE / 2.0, HEIGHT / 2.0], HINT);
    let (x, y) = (ADVANCE / 1.024, HEIGHT / 1.024);
    text("I", "halign = \"right\", valign = \"top\"").spans([LEFT - x, -y], [RIGHT - x, HEIGHT - y], HINT);
    text("I", "halign = \"centre\"").spans([LEFT, 0.0], [RIGHT, HEIGHT], HINT).says("`centre`");
}

#[test]
fn text_runs_in_its_direction() {
    let left = |outcome: Outcome| outcome.bounds.unwrap().min.x;
    assert!(left(text("I ", "direction = \"rtl\"")) > ADVANCE);
    // A Hebrew letter and a blank: the script gives the direction.
    assert!(left(text("\u{5d5} ", "")) > ADVANCE);
    let column = text("II", "direction = \"ttb\"").bounds.unwrap();
    assert!(column.max.y < 0.0 && column.size().y > 2.0 * HEIGHT && column.size().x < ADVANCE, "{column:?}");
}

#[test]
fn styles_are_found_and_what_is_missing_is_named() {
    // The bold `I` is 295 units wide.
    for font in ["Liberation Sans:style=Bold", "liberationsans:bold", "Liberation Sans-12:weight=200"] {
        text("I", &format!("font = \"{font}\"")).has(2.95 * HEIGHT, 1e-3).is_quiet();
    }
    text("I", "font = \"No Such Face\"").says("the font `No Such Face` is not installed");
    text("I", "font = \"Liberation Sans:style=Wavy\"").says("no style `Wavy`; used `Liberation Sans Regular`");
    text("I\u{10fffd}", "").says("U+10FFFD");
    assert_fails(attempt(&"I".repeat(50_001), "", ""), "limit of 50000 characters");
}

#[test]
fn a_font_beside_the_model_is_found_by_name_and_lends_glyphs() {
    let inter = std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../viewer/fonts/Inter-Regular.otf")).unwrap();
    let beside =
        |arguments: &str| evaluate(&extruded(&format!("text(size = 72, {arguments});")), "a.otf", &inter).unwrap();
    // Its `I` is 248 by 2,048 units, of which an em has 2,816. An installed Inter may differ a little.
    beside("text = \"I\", font = \"Inter\"").has(248.0 * 2048.0 / 28.16f64.powi(2), 0.1).is_quiet();
    let outcome = beside("text = \"\u{2713}I\"").says("`Liberation Sans Regular` lacks `\u{2713}` (U+2713); used `");
    assert!(outcome.bounds.unwrap().max.x > 60.0, "the `I` follows the lent glyph: {outcome:?}");
}
