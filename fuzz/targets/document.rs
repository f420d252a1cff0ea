//! The `.diedro` reader. The input is given its right checksum, so that it reaches what lies behind.
#![no_main]

use std::sync::LazyLock;

use diedro_document::Document;
use diedro_formats::{ReadOptions, decode_text};
use diedro_kernel::Progress;
use tempfile::TempDir;

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| tempfile::tempdir().unwrap());

/// FNV-1a.
fn checksum(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |sum, byte| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = decode_text(bytes);
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("end "));
    let body: String = lines.flat_map(|line| [line, "\n"]).collect();
    let path = FOLDER.path().join("input.diedro");
    std::fs::write(&path, format!("{body}end {:016x}\n", checksum(&body))).unwrap();
    Document::open(&path, &ReadOptions::default(), &Progress::new()).ok();
    std::fs::remove_file(path).unwrap();
});
