//! The DXF parser, and the placing of blocks.
#![no_main]

use diedro_codecs::read::dxf::Dxf;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = Dxf::parse(bytes).map(|dxf| dxf.placed().is_ok());
});
