//! The pages of the Help menu.

use egui::{Grid, RichText, ScrollArea, Ui};

use crate::app::actions;
use crate::look::{icons, widgets};

const MOUSE: [(&str, &str); 10] = [
    ("Select", "Click"),
    ("Add to the selection", "Shift+click"),
    ("Select in a box", "Drag"),
    ("Move a selected solid", "Drag it"),
    ("Drag without snapping", "Hold Ctrl"),
    ("Orbit", "Right or Alt+drag"),
    ("Pan", "Middle drag"),
    ("Zoom", "Wheel"),
    ("Apply a tool", "Enter"),
    ("Leave a tool", "Esc"),
];

/// The mouse gestures and the keys.
pub(crate) fn shortcuts(ui: &mut Ui) {
    let ctx = ui.ctx().clone();
    let [picks, tools, edit, views, files, _] = actions::keyed().map(|(title, actions)| {
        let captions = actions.into_iter().map(|action| action.caption());
        (title, captions.map(|caption| (caption.label, caption.shortcut(&ctx))).collect::<Vec<_>>())
    });
    let mouse = ("Mouse", MOUSE.map(|(what, how)| (what, how.into())).into());
    let columns = [[mouse, picks], [tools, edit], [views, files]];
    ui.heading("Mouse and keys");
    let height = ctx.content_rect().height() - 150.0;
    ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
        ui.horizontal_top(|ui| {
            for (column, width) in columns.into_iter().zip([290.0, 230.0, 240.0]) {
                ui.vertical(|ui| {
                    ui.set_width(width);
                    column.iter().for_each(|(title, rows)| table(ui, title, rows));
                });
            }
        });
    });
}

fn table(ui: &mut Ui, title: &str, rows: &[(&str, String)]) {
    ui.add_space(6.0);
    widgets::header(ui, title, |_| {});
    Grid::new(title).min_row_height(18.0).min_col_width(110.0).spacing([8.0, 2.0]).show(ui, |ui| {
        for (what, how) in rows {
            ui.label(what.trim_end_matches('…'));
            ui.label(RichText::new(how).weak());
            ui.end_row();
        }
    });
}

pub(crate) fn about(ui: &mut Ui) {
    ui.set_width(340.0);
    ui.horizontal(|ui| {
        widgets::icon(ui, icons::BOX, 36.0);
        ui.heading(concat!("Diedro ", env!("CARGO_PKG_VERSION")));
    });
    ui.label("A solid modeler. Lengths are millimetres, angles are degrees, and Z is up.");
    widgets::note(ui, "Licensed under MIT or Apache-2.0. The Inter typeface is under the SIL Open Font License.");
}
