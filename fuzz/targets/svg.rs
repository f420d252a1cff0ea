//! The SVG parser, and the placing of copies.
#![no_main]

use diedro_codecs::read::svg::Svg;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = Svg::parse(bytes).map(|svg| (svg.placed(), svg.definitions()));
});
