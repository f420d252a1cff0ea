//! The section plane: where it lies, and the figures of the cut that it shows.

use diedro_booleans::Operation;
use diedro_document::Revision;
use diedro_kernel::{Bounds, Plane};
use diedro_modeling::{Profile, plane_frame};
use diedro_render::Element;
use egui::{CollapsingHeader, DragValue, Key, Slider, Ui};
use glam::DVec3;

use super::Panel;
use super::inspect::{Sheet, of_section};
use crate::editor::{Editor, Latest, Stage};
use crate::look::caption::{Caption, PLAIN};
use crate::look::numbers::{decade, tidy};
use crate::look::{icons, widgets};
use crate::tools::Toolbox;

pub(crate) const SECTION: Caption =
    Caption::new("Section", icons::SECTION, "Look inside, without changing the model.").keys(&[(PLAIN, Key::X)]);

/// Switches the section off, or on: at the selected face, or else through the middle of the model.
pub(crate) fn toggle(editor: &mut Editor) {
    let selected = editor.stage().bounds(&editor.selection.bodies());
    let center = selected.or(editor.stage().scene.bounds()).map(Bounds::center).unwrap_or_default();
    let plane = selected_face(editor).unwrap_or(Plane::through(center.map(tidy), DVec3::NEG_Y));
    editor.section = editor.section.is_none().then_some(plane);
}

fn selected_face(editor: &Editor) -> Option<Plane> {
    let [item] = editor.selection.items() else { return None };
    let Element::Face(face) = item.element else { return None };
    Some(editor.body(item.body)?.solid().get_face(face)?.plane())
}

/// The card that controls the section plane.
#[derive(Default)]
pub(crate) struct SectionCard {
    figures: Latest<(Revision, Plane), Option<Sheet>>,
}

impl Panel for SectionCard {
    fn show(&mut self, ui: &mut Ui, editor: &mut Editor, _: &mut Toolbox) {
        ui.push_id("section", |ui| self.card(ui, editor));
    }
}

impl SectionCard {
    fn card(&mut self, ui: &mut Ui, editor: &mut Editor) {
        let Some(mut plane) = editor.section else { return self.figures.stop() };
        let bounds = editor.stage().scene.bounds().unwrap_or(Bounds { min: DVec3::NEG_ONE, max: DVec3::ONE });
        SECTION.card(ui, |ui| {
            widgets::labelled(ui, "Across", |ui| direction(ui, &mut plane, bounds, selected_face(editor)));
            widgets::labelled(ui, "Position", |ui| position(ui, &mut plane, bounds));
            let open =
                CollapsingHeader::new("Section properties").show_unindented(ui, |ui| self.figures(ui, editor, plane));
            if open.body_returned.is_none() {
                self.figures.stop();
            }
        });
        editor.section = Some(plane);
    }

    fn figures(&mut self, ui: &mut Ui, editor: &Editor, plane: Plane) {
        let stage = editor.stage().clone();
        self.figures.request(&editor.workers, (stage.document.revision(), plane), move |_| measure(&stage, plane));
        match self.figures.last() {
            Some(Ok(Some(sheet))) => sheet.show(ui),
            Some(Ok(None)) => widgets::note(ui, "The plane misses the visible solids."),
            Some(Err(problem)) => widgets::problem(ui, problem),
            None => widgets::note(ui, "Measuring…"),
        }
    }
}

fn direction(ui: &mut Ui, plane: &mut Plane, bounds: Bounds, face: Option<Plane>) {
    ui.spacing_mut().item_spacing.x = 3.0;
    // Each starts with the side cut away that faces the standard views.
    for (name, normal) in [("X", DVec3::X), ("Y", DVec3::NEG_Y), ("Z", DVec3::Z)] {
        if ui.add(egui::Button::new(name).selected(plane.normal.abs() == normal.abs())).clicked() {
            *plane = Plane::through(bounds.center().map(tidy), normal);
        }
    }
    let at_face =
        ui.add_enabled(face.is_some(), egui::Button::new("Face")).on_disabled_hover_text("Select a face first.");
    if let Some(face) = face.filter(|_| at_face.clicked()) {
        *plane = face;
    }
    if ui.button("Flip").on_hover_text("Show the other side").clicked() {
        *plane = plane.flipped();
    }
}

fn position(ui: &mut Ui, plane: &mut Plane, bounds: Bounds) {
    let sign = plane.normal[plane.normal.abs().max_position()].signum();
    let (middle, half) = (sign * plane.normal.dot(bounds.center()), plane.normal.abs().dot(bounds.size()) / 2.0);
    let mut position = sign * plane.offset + 0.0;
    ui.spacing_mut().slider_width = ui.available_width() - 66.0;
    let slider = Slider::new(&mut position, middle - half..=middle + half).show_value(false);
    ui.add(slider.clamping(egui::SliderClamping::Never)).accessible_name("Section slider");
    ui.add_sized([60.0, 22.0], DragValue::new(&mut position).speed(decade(half) / 50.0))
        .accessible_name("Section position");
    if position.is_finite() {
        plane.offset = sign * position;
    }
}

/// The figures of the cut through all visible solids.
fn measure(stage: &Stage, plane: Plane) -> Result<Option<Sheet>, String> {
    let frame = plane_frame(plane.normal * plane.offset, plane.normal).map_err(|error| error.to_string())?;
    let solids =
        stage.document.bodies().iter().filter(|body| body.is_visible()).filter_map(|body| body.finished().ok());
    let cut = Profile::combine(Operation::Union, solids.map(|solid| Profile::section(solid, &frame)).collect());
    Ok(cut.properties().map(|properties| {
        let mut sheet = Sheet::default();
        of_section(&mut sheet, &properties);
        sheet.vectors("Directions of x and y", &[frame.x_axis, frame.y_axis], 1.0, "");
        sheet
    }))
}
