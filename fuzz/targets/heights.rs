//! The parsers of height maps: tables and PNG.
#![no_main]

use diedro_codecs::read::heights::{is_png, picture, table};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = if is_png(bytes) { picture(bytes).is_ok() } else { table(bytes).is_ok() };
});
