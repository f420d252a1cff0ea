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
        let ([left, right], font) = (sides(counts), theme::bold(13.0));
        // Too long for one line, it breaks before its sign.
        let line = ui.painter().layout_no_wrap(format!("{left} {right}"), font.clone(), palette(ui).text);
        let gap = if line.size().x <= ui.available_width() { ' ' } else { '\n' };
        ui.add(Label::new(RichText::new(format!("{left}{gap}{right}")).font(font)).wrap()).on_hover_text(meaning);
        match shape.and_then(|shape| shape.fault.as_deref()) {
            Some(fault) => _ = ui.add(Label::new(RichText::new(fault).size(11.5).color(palette(ui).warning)).wrap()),
            None if shape.is_some_and(|shape| shape.is_handmade) => widgets::note(ui, "This is a finished solid."),
            None => {}
        }
    });
}

fn sides(counts: Counts) -> [String; 2] {
    let Counts { vertices, edges, faces, rings, shells, genus, .. } = counts;
    let sign = if vertices + faces + 2 * genus == edges + rings + 2 * shells { "=" } else { "≠" };
    [format!("{vertices} − {edges} + {faces} − {rings}"), format!("{sign} 2 ({shells} − {genus})")]
}
