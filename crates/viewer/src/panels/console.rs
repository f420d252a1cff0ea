//! The console: every change as the command that repeats it, and a line for typing more.

use diedro_document::{Command, Spec};
use egui::{
    Align, Context, FontId, Frame, Id, Key, Label, Layout, Modifiers, RichText, ScrollArea, TextEdit, Ui, vec2,
};

use crate::editor::{Editor, Purpose, Tone};
use crate::look::theme::palette;
use crate::look::widgets;

const MOST_CANDIDATES: usize = 14;

/// The line being typed and those typed before it.
#[derive(Default)]
pub(crate) struct Console {
    line: String,
    history: Vec<String>,
    /// How many lines back the arrow keys have gone.
    back: usize,
    /// What was typed before they went back.
    draft: String,
    /// How many entries the log has had and how high it was, when it was last scrolled to its end.
    followed: (u64, f32),
    focused: bool,
}

fn field() -> Id {
    Id::unique("console line")
}

impl Console {
    pub(crate) fn focus(ctx: &Context) {
        ctx.memory_mut(|memory| memory.request_focus(field()));
    }

    /// Whether it has the keyboard but no text, so that Undo can only mean the document.
    pub(crate) fn is_waiting(&self, ctx: &Context) -> bool {
        self.line.is_empty() && ctx.memory(|memory| memory.has_focus(field()))
    }

    /// Whether it had the keyboard in the last frame, so that Esc only leaves it.
    pub(crate) fn had_keyboard(&mut self) -> bool {
        std::mem::take(&mut self.focused)
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, editor: &mut Editor) {
        ui.with_layout(Layout::bottom_up(Align::Min), |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            let focused = ui.memory(|memory| memory.has_focus(field()));
            self.focused = focused;
            if focused {
                self.keys(ui, editor);
            }
            ui.allocate_ui_with_layout(vec2(ui.available_width(), 22.0), Layout::left_to_right(Align::Center), |ui| {
                self.input(ui, editor);
            });
            if focused && !self.line.trim().is_empty() {
                ui.add(Label::new(RichText::new(self.advice(editor)).monospace().size(11.0).weak()).truncate());
            }
            ui.with_layout(Layout::top_down(Align::Min), |ui| self.log(ui, editor));
        });
    }

    fn keys(&mut self, ui: &Ui, editor: &mut Editor) {
        let pressed = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let before = self.line.clone();
        if pressed(Key::ArrowUp) && self.back < self.history.len() {
            if self.back == 0 {
                self.draft = before.clone();
            }
            self.back += 1;
            self.line = self.history[self.history.len() - self.back].clone();
        }
        if pressed(Key::ArrowDown) && self.back > 0 {
            self.back -= 1;
            self.line = self.history.get(self.history.len() - self.back).unwrap_or(&self.draft).clone();
        }
        if pressed(Key::Tab) {
            self.complete(editor);
        }
        if self.line != before {
            let end = self.line.chars().count();
            widgets::select_text(ui.ctx(), field(), end, end);
        }
        // Several pasted lines are a script, which a field of one line would run together.
        let script = ui.input_mut(|input| {
            let is_script =
                |event: &mut egui::Event| matches!(event, egui::Event::Paste(text) if text.trim().contains('\n'));
            input.events.extract_if(.., is_script).last()
        });
        if let Some(egui::Event::Paste(script)) = script {
            editor.run_for(Purpose::Typed(script.clone()), script);
        }
    }

    /// Extends the last word as far as all its candidates agree.
    fn complete(&mut self, editor: &Editor) {
        let found = editor.document().complete(&self.line);
        let Some(first) = found.candidates.first() else { return };
        let shared = |other: &String| first.chars().zip(other.chars()).take_while(|(a, b)| a == b).count();
        let word: String = first.chars().take(found.candidates.iter().map(shared).min().unwrap_or(0)).collect();
        if word.len() >= self.line.len() - found.start {
            let space = if found.candidates.len() == 1 && !word.ends_with('=') { " " } else { "" };
            self.line.replace_range(found.start.., &(word + space));
        }
    }

    /// What Tab would complete, or else how the command is used.
    fn advice(&self, editor: &Editor) -> String {
        let candidates = editor.document().complete(&self.line).candidates;
        let mut words = self.line.split([' ', '=']).filter(|word| !word.is_empty()).take(2);
        match words.find_map(Spec::find) {
            Some(spec) if candidates.is_empty() || self.line.ends_with(' ') => spec.usage(),
            _ if candidates.is_empty() => String::new(),
            _ => format!("Tab: {}", candidates[..candidates.len().min(MOST_CANDIDATES)].join("  ")),
        }
    }

    fn input(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let prompt = RichText::new(">").monospace().color(palette(ui).accent);
        let line = TextEdit::singleline(&mut self.line).id(field()).font(FontId::monospace(12.0)).frame(Frame::NONE);
        let line = line
            .prefix(prompt)
            .hint_text(RichText::new("Type a command, or help").monospace())
            .lock_focus(true)
            .desired_width(f32::INFINITY);
        let response = ui.add(line).accessible_name("Command");
        if !widgets::entered(&response) {
            return;
        }
        response.request_focus();
        ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
        let line = std::mem::take(&mut self.line).trim().to_owned();
        if !line.is_empty() {
            if self.history.last() != Some(&line) {
                self.history.push(line.clone());
            }
            self.back = 0;
            editor.run_for(Purpose::Typed(line.clone()), line);
        }
    }

    /// Whether the latest line asked for help, which needs more room than the log usually has.
    pub(crate) fn is_helping(&self, ctx: &Context) -> bool {
        let helps = |line: &String| line.parse::<Command>().is_ok_and(|command| command.spec().name == "help");
        ctx.memory(|memory| memory.has_focus(field())) && self.history.last().is_some_and(helps)
    }

    fn log(&mut self, ui: &mut Ui, editor: &Editor) {
        let (colors, state) = (palette(ui), (editor.log.added(), ui.available_height()));
        ScrollArea::vertical().min_scrolled_height(0.0).auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            if editor.log.entries().next().is_none() {
                ui.label(RichText::new("Each action appears here as the command that repeats it.").monospace().weak());
            }
            for (tone, text) in editor.log.entries() {
                let color = match tone {
                    Tone::Command => colors.text,
                    Tone::Output | Tone::Done => colors.weak,
                    Tone::Warning => colors.warning,
                    Tone::Error => colors.error,
                };
                ui.add(Label::new(RichText::new(text).monospace().color(color)).wrap().selectable(true));
            }
            if std::mem::replace(&mut self.followed, state) != state {
                ui.ctx().request_repaint();
                ui.scroll_to_cursor_animation(Some(Align::Max), egui::style::ScrollAnimation::none());
            }
        });
    }
}
