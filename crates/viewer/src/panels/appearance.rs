//! Choosing the colour, material and density of solids.

use diedro_document::{Body, MATERIALS, format_color, format_name};
use egui::{Color32, ComboBox, Id, Popup, PopupCloseBehavior, Stroke, StrokeKind, Ui, Vec2, color_picker};

use crate::editor::Editor;
use crate::look::numbers::exact;
use crate::look::theme::palette;
use crate::look::widgets;
use crate::tools::kit::form::{Edit, Form};

const COLORS: [(&str, [u8; 3]); 12] = [
    ("Red", [226, 92, 84]),
    ("Orange", [240, 150, 70]),
    ("Yellow", [240, 204, 88]),
    ("Green", [118, 190, 110]),
    ("Teal", [72, 184, 176]),
    ("Blue", [86, 146, 226]),
    ("Violet", [152, 122, 216]),
    ("Pink", [232, 136, 180]),
    ("Brown", [168, 126, 92]),
    ("White", [236, 238, 240]),
    ("Grey", [160, 166, 176]),
    ("Black", [72, 76, 86]),
];

fn color_button(ui: &mut Ui, name: &str, [r, g, b]: [u8; 3], margin: f32) -> egui::Response {
    let response = widgets::plate(ui, Vec2::splat(widgets::ROW_HEIGHT), name, false);
    let edge = Stroke::new(1.0, palette(ui).text.gamma_multiply(0.3));
    ui.painter().rect(response.rect.shrink(margin), 3.0, Color32::from_rgb(r, g, b), edge, StrokeKind::Inside);
    response
}

/// A square of the body's colour, which opens a choice of others.
pub(super) fn swatch(ui: &mut Ui, editor: &mut Editor, body: &Body) {
    let [r, g, b, _] = body.color().unwrap_or(editor.settings().theme.palette().solid);
    let opener = color_button(ui, &format!("Colour of {}", body.name()), [r, g, b], 5.0).on_hover_text("Colour");
    Popup::menu(&opener).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
        if let Some(color) = choose_color(ui, Color32::from_rgb(r, g, b)) {
            editor.run(format!("color {} to={color}", format_name(body.name())));
            ui.close();
        }
    });
}

/// The chosen colour as the `color` command takes it.
fn choose_color(ui: &mut Ui, current: Color32) -> Option<String> {
    let mut chosen = None;
    for row in COLORS.chunks(6) {
        ui.horizontal(|ui| {
            for &(name, [r, g, b]) in row {
                if color_button(ui, name, [r, g, b], 1.0).on_hover_text(name).clicked() {
                    chosen = Some(format_color([r, g, b, 255]));
                }
            }
        });
    }
    if ui.button("No colour").clicked() {
        chosen = Some("none".into());
    }
    ui.collapsing("Another colour", |ui| {
        let memory = Id::unique("custom colour");
        let mut color = ui.data(|data| data.get_temp(memory)).unwrap_or(current);
        ui.spacing_mut().slider_width = 220.0;
        color_picker::color_picker_color32(ui, &mut color, color_picker::Alpha::Opaque);
        ui.data_mut(|data| data.insert_temp(memory, color));
        if ui.add(widgets::confirm_button("Use it")).clicked() {
            chosen = Some(format_color(color.to_array()));
        }
    });
    chosen
}

/// The material and density of the selected solids.
pub(super) fn material_rows(ui: &mut Ui, editor: &mut Editor) {
    let (stage, ids) = (editor.stage().clone(), editor.selection.bodies());
    let mut bodies = ids.iter().filter_map(|&id| stage.body(id));
    let Some(first) = bodies.next() else { return };
    let alike = bodies.all(|body| (body.density(), body.material()) == (first.density(), first.material()));
    let name = match first.material() {
        _ if !alike => "Mixed".into(),
        Some(material) => material.name.replace('_', " "),
        None => "None".into(),
    };
    widgets::labelled(ui, "Material", |ui| {
        let menu = ComboBox::from_id_salt("material").width(ui.available_width()).height(330.0).selected_text(name);
        let shown = menu.show_ui(ui, |ui| {
            for material in MATERIALS {
                let item =
                    egui::Button::selectable(first.material() == Some(material), material.name.replace('_', " "));
                if ui.add(item.shortcut_text(format!("{} g/cm³", material.density))).clicked() {
                    editor.run(format!("material {} to={}", editor.operands(&ids), material.name));
                }
            }
        });
        shown.response.accessible_name("Material");
    });
    density_row(ui, editor, &ids, if alike { exact(first.density().unwrap_or(1.0)) } else { String::new() });
}

fn density_row(ui: &mut Ui, editor: &mut Editor, ids: &[u64], current: String) {
    let memory = Id::unique("density").with((ids, &current));
    let typed = ui.data(|data| data.get_temp::<Form>(memory));
    let mut form = typed.unwrap_or_else(|| Form::new("density", &[("to", &current)]).labelled("to", "Density"));
    match form.show(ui) {
        Edit::None => {}
        Edit::Changing => drop(ui.data_mut(|data| data.insert_temp(memory, form))),
        Edit::Settled | Edit::Entered => {
            ui.data_mut(|data| data.remove::<Form>(memory));
            if let Some(line) =
                form.line(&format!("density {}", editor.operands(ids))).ok().filter(|_| form.text("to") != current)
            {
                editor.run(line);
            }
        }
    }
}
