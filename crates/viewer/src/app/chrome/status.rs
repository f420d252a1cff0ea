//! The status bar: a hint, the progress of long work, and where the pointer is.

use std::time::Duration;

use egui::{Align, Label, Layout, ProgressBar, RichText, Ui};

use crate::editor::Editor;
use crate::look::numbers::{decade, exact, round_to};
use crate::look::theme::AXES;

/// Work that ends sooner than this shows no progress bar.
const QUICK: Duration = Duration::from_millis(150);

pub(crate) fn show(ui: &mut Ui, editor: &mut Editor, hint: &str) {
    ui.allocate_ui_with_layout(egui::vec2(ui.available_width(), 22.0), Layout::right_to_left(Align::Center), |ui| {
        coordinates(ui, editor);
        progress(ui, editor);
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(Label::new(RichText::new(hint).size(12.0)).truncate());
        });
    });
}

fn coordinates(ui: &mut Ui, editor: &Editor) {
    let Some((point, precision)) = editor.cursor else { return };
    ui.label(RichText::new("mm").weak().size(12.0));
    for axis in (0..3).rev() {
        let text = exact(round_to(point[axis], decade(precision)));
        ui.label(RichText::new(format!("{text:<6}")).monospace());
        ui.label(RichText::new(["X", "Y", "Z"][axis]).color(AXES[axis]).size(12.0));
    }
}

fn progress(ui: &mut Ui, editor: &mut Editor) {
    let Some((progress, started)) = editor.work() else { return };
    ui.ctx().request_repaint_after(QUICK);
    if started.elapsed() < QUICK {
        return;
    }
    if ui.button("Cancel").on_hover_text("Stop, and leave the document as it was (Esc)").clicked() {
        editor.cancel();
    }
    let (done, total) = progress.steps();
    ui.add(ProgressBar::new(done as f32 / total.max(1) as f32).desired_width(160.0).desired_height(8.0));
    ui.label(RichText::new(format!("Working, {} s", started.elapsed().as_secs())).size(12.0));
}
