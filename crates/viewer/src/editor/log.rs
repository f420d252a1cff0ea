//! What the console shows, and the notice over the views.

use std::collections::VecDeque;

const MOST_ENTRIES: usize = 400;
const MOST_CHARACTERS: usize = 20_000;

/// What kind of thing an entry says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tone {
    Command,
    Output,
    /// Something was done that leaves no trace in the views.
    Done,
    Warning,
    Error,
}

/// The latest commands and messages of a document.
#[derive(Default)]
pub(crate) struct Log {
    entries: VecDeque<(Tone, String)>,
    added: u64,
    /// The message to show over the views.
    pub(crate) notice: Option<Notice>,
}

pub(crate) struct Notice {
    pub(crate) tone: Tone,
    pub(crate) text: String,
    /// When it was first shown, on the interface's clock.
    pub(crate) since: Option<f64>,
}

impl Log {
    pub(crate) fn entries(&self) -> impl Iterator<Item = (Tone, &str)> {
        self.entries.iter().map(|(tone, text)| (*tone, text.as_str()))
    }

    /// How many entries there have been, the dropped ones included.
    pub(crate) fn added(&self) -> u64 {
        self.added
    }

    pub(crate) fn add(&mut self, tone: Tone, text: &str) {
        let shortened = |most| match text.char_indices().nth(most) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text.trim_end().to_owned(),
        };
        if !matches!(tone, Tone::Command | Tone::Output) {
            self.notice = Some(Notice { tone, text: shortened(400), since: None });
        }
        if self.entries.len() == MOST_ENTRIES {
            self.entries.pop_front();
        }
        self.added += 1;
        self.entries.push_back((tone, shortened(MOST_CHARACTERS)));
    }
}
