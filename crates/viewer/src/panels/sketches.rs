//! The list of sketches.

use diedro_document::{Drawing, format_name};
use egui::{Rect, ScrollArea, Ui, UiBuilder, Vec2};

use super::Panel;
use crate::editor::{Editor, Focus};
use crate::look::icons;
use crate::look::widgets::{self, ROW_HEIGHT};
use crate::tools::Toolbox;

/// The document's sketches, if it has any. A click opens one.
pub(crate) struct Sketches;

impl Panel for Sketches {
    fn show(&mut self, ui: &mut Ui, editor: &mut Editor, tools: &mut Toolbox) {
        let stage = editor.stage().clone();
        let drawings: Vec<_> = stage.document.drawings().collect();
        if drawings.is_empty() {
            return;
        }
        widgets::header(ui, "Sketches", |_| {});
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            let area =
                ScrollArea::vertical().id_salt("sketches").max_height(3.5 * ROW_HEIGHT).min_scrolled_height(ROW_HEIGHT);
            area.auto_shrink([false, true]).show_rows(ui, ROW_HEIGHT, drawings.len(), |ui, rows| {
                for &drawing in &drawings[rows] {
                    ui.push_id(drawing.name(), |ui| row(ui, editor, tools, drawing));
                }
            });
        });
    }
}

fn row(ui: &mut Ui, editor: &mut Editor, tools: &Toolbox, drawing: Drawing<'_>) {
    let (name, operand) = (drawing.name(), format_name(drawing.name()));
    let response = widgets::list_row(ui, icons::SKETCH, name, false);
    let eye = Rect::from_min_size(response.rect.right_top() - Vec2::X * (ROW_HEIGHT + 4.0), Vec2::splat(ROW_HEIGHT));
    let (icon, verb) = if drawing.is_visible() { (icons::VISIBLE, "Hide") } else { (icons::HIDDEN, "Show") };
    let mut corner = ui.new_child(UiBuilder::new().max_rect(eye));
    if widgets::icon_button(&mut corner, icon, &format!("{verb} {name}"), false).on_hover_text(verb).clicked() {
        editor.run(format!("{} {operand}", verb.to_lowercase()));
    }
    if response.clicked() && !tools.in_workspace() {
        if !drawing.is_visible() {
            editor.run(format!("show {operand}"));
        }
        editor.selection.clear();
        editor.open(Focus::Sketch(name.into()));
    }
    response.context_menu(|ui| {
        if ui.button("Delete").clicked() {
            editor.run(format!("delete {operand}"));
        }
    });
    response.on_hover_text("Click to draw in it, or to sweep it again");
}
