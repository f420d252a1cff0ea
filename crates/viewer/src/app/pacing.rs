//! Spreads a burst of input over frames.
//!
//! When frames are slow, a click, some typing and Enter can arrive together. Widgets see a frame's
//! input all at once, so the text would miss the field that the click was to give the keyboard.

use std::collections::VecDeque;

use egui::{Event, Key};

/// Events of one sort can share a frame.
#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Motion,
    Button,
    Modifiers,
    Typing,
    /// A key that may move the keyboard or run something. It has a frame to itself.
    Command,
}

fn sort(event: &Event) -> Option<Sort> {
    match event {
        Event::PointerMoved(_) => Some(Sort::Motion),
        Event::PointerButton { .. } => Some(Sort::Button),
        Event::ModifiersChanged(_) => Some(Sort::Modifiers),
        Event::Key { key: Key::Enter | Key::Tab | Key::Escape, pressed: true, .. } => Some(Sort::Command),
        Event::Key { modifiers, pressed: true, repeat: false, .. } if modifiers.command => Some(Sort::Command),
        Event::Text(_) | Event::Paste(_) => Some(Sort::Typing),
        _ => None,
    }
}

/// The events that wait for a later frame.
#[derive(Default)]
pub(super) struct Pacer {
    waiting: VecDeque<Event>,
    last: Option<Sort>,
}

impl Pacer {
    /// Takes a frame's events and leaves those that it should see. Returns whether others wait.
    pub(super) fn pace(&mut self, events: &mut Vec<Event>) -> bool {
        self.waiting.extend(events.drain(..));
        let focus_moves = matches!(self.last.take(), Some(Sort::Button | Sort::Command));
        while let Some(next) = self.waiting.front().map(sort) {
            match (self.last, next) {
                (_, None) => {}
                // A field takes the keyboard and selects its text in the frame after the click or the key.
                (None, Some(Sort::Typing)) if focus_moves => break,
                (Some(current), Some(next)) if current != next || next == Sort::Command => break,
                _ => self.last = next,
            }
            events.extend(self.waiting.pop_front());
        }
        !self.waiting.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typing_waits_for_the_key_before_it() {
        let modifiers = egui::Modifiers::NONE;
        let tab = Event::Key { key: Key::Tab, physical_key: None, pressed: true, repeat: false, modifiers };
        let [one, two] = ["1", "2"].map(|text| Event::Text(text.into()));
        let (mut pacer, mut frames) =
            (Pacer::default(), vec![vec![one.clone(), two.clone(), tab.clone(), one.clone()]]);
        while pacer.pace(frames.last_mut().unwrap()) {
            frames.push(Vec::new());
        }
        assert_eq!(frames, [vec![one.clone(), two], vec![tab], vec![], vec![one]]);
    }
}
