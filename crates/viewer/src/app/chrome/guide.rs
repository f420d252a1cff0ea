//! The first steps, shown while there is nothing else to show.

use egui::{Label, RichText, Ui};

use super::Controls;
use crate::app::actions::Action;
use crate::look::{icons, widgets};
use crate::tools::place::BOX;

/// For a document with nothing in it.
pub(crate) fn first_steps(ui: &mut Ui, controls: &mut Controls<'_>) {
    widgets::card(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 9.0;
        ui.heading("Start a model");
        for (icon, text) in [
            (icons::BOX, "Choose a shape in the toolbar, then click in a view to place it."),
            (icons::CYLINDER, "Put the next shape on one of its faces."),
            (icons::SUBTRACT, "Join or cut them with Union, Subtract or Intersect."),
            (icons::SLIDERS, "Change any step later: click it in the history."),
        ] {
            ui.horizontal_top(|ui| {
                widgets::icon(ui, icon, 22.0);
                ui.add(Label::new(RichText::new(text).size(12.0)).wrap());
            });
        }
        ui.horizontal(|ui| {
            if ui.add(widgets::confirm_button("Add a box")).clicked() {
                controls.ask(Action::Tool(&BOX));
            }
            if ui.add(widgets::plain_button("Open a file…")).clicked() {
                controls.ask(Action::Open);
            }
        });
    });
}

/// For a demo that has not been touched.
pub(crate) fn welcome(ui: &mut Ui, controls: &mut Controls<'_>) {
    widgets::card(ui, |ui| {
        widgets::note(
            ui,
            "This is a demo. Click a solid to read its volume and centroid, or a step of the history to change it.",
        );
        ui.add_space(2.0);
        if ui.add(widgets::confirm_button("Start your own model")).clicked() {
            controls.ask(Action::New);
        }
    });
}
