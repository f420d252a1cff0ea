//! The OpenSCAD parser, and the correction of a tree's six digits.
#![no_main]

use diedro_formats::{Format, parses};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    parses(bytes, Format::Csg);
});
