//! Warnings about a drawing, one for each sort of thing that happened, however often it did.

use std::collections::BTreeMap;

use diedro_codecs::{listed, quoted};

/// For each remark and each name that it is about, how often it was made and on which line first.
#[derive(Default)]
pub(super) struct Remarks<'a>(BTreeMap<&'static str, BTreeMap<&'a str, (usize, usize)>>);

impl<'a> Remarks<'a> {
    pub(super) fn add(&mut self, remark: &'static str, name: &'a str, line: usize) {
        self.0.entry(remark).or_default().entry(name).or_insert((0, line)).0 += 1;
    }

    pub(super) fn into_notes(self) -> impl Iterator<Item = String> {
        let item = |(name, (count, line)): (&str, _)| match count {
            1 => format!("{} on line {line}", quoted(name)),
            _ => format!("{} {count} times from line {line}", quoted(name)),
        };
        self.0.into_iter().map(move |(remark, names)| format!("{remark}: {}", listed(names.into_iter().map(item))))
    }
}
