//! The Euler-Poincaré equation, with a shape's numbers.

use diedro_kernel::Counts;
use egui::{Label, RichText, Ui};

use super::shapes::Shape;
use crate::look::theme::{self, palette};
use crate::look::widgets;

pub(super) fn show(ui: &mut Ui, shape: Option<&Shape>) {
    widgets::header(ui, "Euler-Poincaré", |_| {});
    widgets::card(ui, |ui| {
        let meaning = "Vertices, edges, faces and rings; shells and genus, which is the number of through holes.";
        ui.label(RichText::new("V − E + F − R = 2 (S − G)").color(palette(ui).weak)).on_hover_text(meaning);
        let counts = shape.map(|shape| shape.counts).unwrap_or_default();
        ui.add(Label::new(RichText::new(with_numbers(counts)).font(theme::bold(13.0))).wrap()).on_hover_text(meaning);
        match shape.and_then(|shape| shape.fault.as_deref()) {
            Some(fault) => _ = ui.add(Label::new(RichText::new(fault).size(11.5).color(palette(ui).warning)).wrap()),
            None if shape.is_some_and(|shape| shape.is_handmade) => widgets::note(ui, "This is a finished solid."),
            None => {}
        }
    });
}

fn with_numbers(counts: Counts) -> String {
    let Counts { vertices, edges, faces, rings, shells, genus, .. } = counts;
    let sign = if vertices + faces + 2 * genus == edges + rings + 2 * shells { "=" } else { "≠" };
    format!("{vertices} − {edges} + {faces} − {rings} {sign} 2 ({shells} − {genus})")
}
