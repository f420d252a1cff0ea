//! Plays a script step by step: a solid's Euler operators, or the document's own history.
//!
//! The script runs in a document of its own, so the one being edited does not change.

use std::sync::Arc;

use diedro_document::{Command, Document, Revision, euler_script, parse_script};
use diedro_kernel::Progress;
use egui::{Align, RichText, ScrollArea, Slider, Ui, vec2};

use super::shapes::Shapes;
use super::{arrow_keys, icons, step_button};
use crate::editor::{Editor, Latest};
use crate::look::theme::palette;
use crate::look::widgets;

/// While playing, in seconds.
const STEP_TIME: f64 = 0.45;
/// A long script is played several lines at a time, so that it takes about this many steps.
const MOST_PLAYED_STEPS: usize = 200;
const LINE_HEIGHT: f32 = 18.0;

#[derive(Clone, Copy, PartialEq)]
enum Source {
    /// What `diedro euler` prints for the solid.
    Operators,
    History,
}

struct Script {
    commands: Vec<Command>,
    /// The document whose history it is, if it is one.
    origin: Option<Document>,
}

/// The state after some of the script's lines.
struct Moment {
    lines: usize,
    document: Document,
    shapes: Arc<Shapes>,
}

/// A script is that of a document's state, a body and a source.
type Key = (Revision, Option<u64>, Source);

#[derive(Default)]
pub(super) struct Player {
    body: Option<u64>,
    /// `None` leaves it to the body: one made by hand is played as it was made.
    source: Option<Source>,
    script: Latest<Key, Arc<Script>>,
    moment: Latest<(Key, usize), Arc<Moment>>,
    key: Option<Key>,
    /// How many lines have been played.
    lines: usize,
    /// When the next step is due, while playing.
    due: Option<f64>,
    /// The line that the list last scrolled to.
    followed: usize,
}

impl Player {
    pub(super) fn of(body: Option<u64>) -> Self {
        Self { body, ..Self::default() }
    }

    fn script(&self) -> Option<Result<Arc<Script>, String>> {
        self.script.result_for(&self.key?).cloned()
    }

    /// Works towards the chosen step, and gives the latest shapes there are.
    pub(super) fn update(&mut self, editor: &Editor) -> Option<Arc<Shapes>> {
        let body = self.body.and_then(|id| editor.body(id)).cloned();
        let is_handmade = body.as_ref().is_none_or(|body| body.is_handmade());
        let source = self.source.unwrap_or(if is_handmade { Source::History } else { Source::Operators });
        let (key, document) = ((editor.document().revision(), self.body, source), editor.document().clone());
        if self.key.replace(key) != Some(key) {
            (self.moment, self.lines, self.due) = (Latest::default(), 1, None);
        }
        self.script.request(&editor.workers, key, move |_| write_script(document, body, source).map(Arc::new));
        let script = self.script()?.ok()?;
        self.lines = self.lines.min(script.commands.len());
        let (lines, last) = (self.lines, self.moment.last().cloned().and_then(Result::ok));
        self.moment
            .request(&editor.workers, (key, lines), move |progress| play(&script, last, lines, progress).map(Arc::new));
        Some(self.moment.last()?.as_ref().ok()?.shapes.clone())
    }

    /// The finished solid, faintly, until the script has built it.
    pub(super) fn ghost(&self, editor: &Editor) -> Option<diedro_render::Body> {
        let is_finished = self.script().and_then(Result::ok).is_some_and(|script| self.lines == script.commands.len());
        let mut ghost = editor.stage().drawn(editor.body(self.body?).filter(|_| !is_finished)?);
        (ghost.id, ghost.opacity, ghost.pickable) = (!ghost.id, 0.0, false);
        Some(ghost)
    }

    pub(super) fn panel(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let script = self.script();
        widgets::header(ui, "Script", |ui| {
            if let Some(Ok(script)) = &script
                && widgets::icon_button(ui, crate::look::icons::DUPLICATE, "Copy the script", false)
                    .on_hover_text("Copy the script")
                    .clicked()
            {
                ui.ctx().copy_text(script.commands.iter().map(|command| format!("{command}\n")).collect());
            }
        });
        let mut source = self.key.map_or(Source::History, |key| key.2);
        if widgets::choice(ui, &mut source, &[(Source::Operators, "Euler operators"), (Source::History, "History")]) {
            self.source = Some(source);
        }
        match script {
            None => widgets::note(ui, "Writing the script…"),
            Some(Err(problem)) => widgets::note(ui, &problem),
            Some(Ok(script)) => {
                let before = self.lines;
                self.controls(ui, script.commands.len());
                self.listing(ui, &script);
                if let Some(Err(problem)) = self.moment.last() {
                    widgets::problem(ui, problem);
                }
                if before != self.lines {
                    editor.workers.wake();
                }
            }
        }
    }

    fn controls(&mut self, ui: &mut Ui, count: usize) {
        let (now, before) = (ui.input(|input| input.time), self.lines);
        let mut lines = before.saturating_add_signed(arrow_keys(ui));
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            lines = if step_button(ui, icons::FIRST, "First step", before > 0) { 0 } else { lines };
            lines -= usize::from(step_button(ui, icons::PREVIOUS, "Previous step", lines > 0));
            if self.due.is_some() && step_button(ui, icons::PAUSE, "Pause", true) {
                self.due = None;
            } else if self.due.is_none() && step_button(ui, icons::PLAY, "Play", before < count) {
                self.due = Some(now);
            }
            lines += usize::from(step_button(ui, icons::NEXT, "Next step", before < count));
            lines = if step_button(ui, icons::LAST, "Last step", before < count) { count } else { lines };
            ui.add_space(4.0);
            ui.add(egui::Label::new(RichText::new(format!("{before} of {count}")).size(11.5)).truncate());
        });
        ui.spacing_mut().slider_width = ui.available_width();
        ui.add(Slider::new(&mut lines, 0..=count).show_value(false));
        self.due = self.due.filter(|_| lines == before && lines < count);
        if let Some(due) = self.due.filter(|_| self.moment.running().is_none()) {
            if now >= due {
                (lines, self.due) = (lines + count.div_ceil(MOST_PLAYED_STEPS), Some(now + STEP_TIME));
            }
            ui.ctx().request_repaint_after_secs((due - now).max(0.0) as f32);
        }
        self.lines = lines.min(count);
    }

    fn listing(&mut self, ui: &mut Ui, script: &Script) {
        let height = (ui.clip_rect().bottom() - ui.cursor().top() - 170.0).max(6.0 * LINE_HEIGHT);
        let mut area = ScrollArea::vertical()
            .id_salt("lines")
            .max_height(height)
            .min_scrolled_height(height)
            .auto_shrink([false, true]);
        if std::mem::replace(&mut self.followed, self.lines) != self.lines {
            area = area.vertical_scroll_offset((self.lines as f32 * LINE_HEIGHT - height / 2.0).max(0.0));
        }
        ui.with_layout(egui::Layout::top_down(Align::Min), |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            area.show_rows(ui, LINE_HEIGHT, script.commands.len(), |ui, rows| {
                for row in rows {
                    let line = script.commands[row].to_string();
                    let response =
                        widgets::plate(ui, vec2(ui.available_width(), LINE_HEIGHT), &line, row + 1 == self.lines);
                    let color = if row < self.lines { palette(ui).text } else { palette(ui).weak };
                    widgets::paint_text(
                        ui,
                        response.rect.shrink2(vec2(4.0, 0.0)),
                        RichText::new(&line).size(11.0).color(color),
                    );
                    if response.on_hover_text(line).clicked() {
                        (self.lines, self.followed, self.due) = (row + 1, row + 1, None);
                    }
                }
            });
        });
    }
}

fn write_script(document: Document, body: Option<diedro_document::Body>, source: Source) -> Result<Script, String> {
    let script = match (source, body) {
        (Source::Operators, Some(body)) => {
            let text = euler_script(body.name(), body.numbered()).map_err(|error| error.to_string())?;
            Script { commands: parse_script(&text).map_err(|error| error.to_string())?, origin: None }
        }
        (Source::Operators, None) => Script { commands: Vec::new(), origin: None },
        (Source::History, _) => {
            Script { commands: document.steps().map(|step| step.command().clone()).collect(), origin: Some(document) }
        }
    };
    if script.commands.is_empty() {
        Err("There is nothing to play. Make or open a solid first.".into())
    } else {
        Ok(script)
    }
}

/// Goes on from the last moment if that is an earlier one, and otherwise starts again.
fn play(script: &Script, last: Option<Arc<Moment>>, lines: usize, progress: &Progress) -> Result<Moment, String> {
    let document = match &script.origin {
        Some(origin) => origin.until(lines, progress),
        None => {
            let earlier = last.as_ref().filter(|last| last.lines <= lines);
            let (from, mut document) = earlier.map_or((0, Document::new()), |last| (last.lines, last.document.clone()));
            document.execute_all(script.commands[from..lines].to_vec(), progress).map(|_| document)
        }
    };
    let document = document.map_err(|error| error.to_string())?;
    let shapes = Shapes::of(&document, &last.map(|last| last.shapes.clone()).unwrap_or_default());
    Ok(Moment { lines, document, shapes: Arc::new(shapes) })
}
