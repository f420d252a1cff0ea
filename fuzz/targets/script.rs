//! The script parser. What it accepts must print as a line that it accepts again.
#![no_main]

use diedro_document::{Command, parse_script};
use diedro_formats::decode_text;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for command in parse_script(&decode_text(bytes)).unwrap_or_default() {
        let line = command.to_string();
        assert_eq!(line.parse::<Command>().map(|again| again.to_string()), Ok(line));
    }
});
