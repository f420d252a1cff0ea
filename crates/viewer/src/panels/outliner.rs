//! The list of solids, with the name, colour, material and visibility of each.

use diedro_document::{Body, format_name};
use diedro_render::ElementKind;
use egui::{Id, Rect, RichText, ScrollArea, TextEdit, Ui, UiBuilder, vec2};

use super::{Panel, appearance};
use crate::editor::{Editor, body_id, whole};
use crate::look::theme::palette;
use crate::look::widgets::{self, ROW_HEIGHT};
use crate::look::{icons, numbers};
use crate::tools::{Toolbox, edit};

/// The body being renamed, and its name so far.
type Renaming = (u64, String);

pub(crate) struct Outliner;

impl Panel for Outliner {
    fn show(&mut self, ui: &mut Ui, editor: &mut Editor, tools: &mut Toolbox) {
        let (stage, most_height) = (editor.stage().clone(), ui.available_height() * 0.4);
        let bodies = stage.document.bodies();
        widgets::header(ui, "Solids", |_| {});
        if bodies.is_empty() {
            return widgets::note(ui, "None yet.");
        }
        let selected: std::collections::BTreeSet<u64> = editor.selection.bodies().into_iter().collect();
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            let area = ScrollArea::vertical().id_salt("solids").max_height(most_height).min_scrolled_height(ROW_HEIGHT);
            area.auto_shrink([false, true]).show_rows(ui, ROW_HEIGHT, bodies.len(), |ui, rows| {
                for body in &bodies[rows] {
                    let id = body_id(body.name());
                    ui.push_id(id, |ui| row(ui, editor, tools, body, selected.contains(&id)));
                }
            });
        });
    }
}

fn row(ui: &mut Ui, editor: &mut Editor, tools: &mut Toolbox, body: &Body, selected: bool) {
    let id = body_id(body.name());
    let response =
        widgets::plate(ui, vec2(ui.available_width(), ROW_HEIGHT), &format!("Solid {}", body.name()), selected);
    let square = |x: f32| Rect::from_min_size(egui::pos2(x, response.rect.top()), egui::Vec2::splat(ROW_HEIGHT));
    let (swatch, eye) = (square(response.rect.left()), square(response.rect.right() - ROW_HEIGHT - 4.0));
    let middle = response.rect.with_min_x(swatch.right() + 3.0).with_max_x(eye.left() - 2.0);

    appearance::swatch(&mut ui.new_child(UiBuilder::new().max_rect(swatch)), editor, body);
    if !rename(ui, editor, body, middle) {
        name_and_material(ui, body, middle);
    }
    let (icon, verb) = if body.is_visible() { (icons::VISIBLE, "Hide") } else { (icons::HIDDEN, "Show") };
    let mut corner = ui.new_child(UiBuilder::new().max_rect(eye));
    if widgets::icon_button(&mut corner, icon, &format!("{verb} {}", body.name()), false).on_hover_text(verb).clicked()
    {
        editor.run(format!("{} {}", verb.to_lowercase(), format_name(body.name())));
    }

    if response.hovered() {
        editor.marks.hovered = Some(whole(id));
    }
    let adds = tools.tool.gathers_solids() || ui.input(|input| input.modifiers.shift || input.modifiers.command);
    if response.clicked() && adds {
        editor.selection.set_kind(ElementKind::Solid);
        editor.selection.toggle(whole(id));
    } else if response.clicked() || response.secondary_clicked() && !selected {
        editor.selection.set_bodies([id]);
    }
    let mut renames = response.double_clicked();
    response.context_menu(|ui| {
        renames |= ui.button("Rename").clicked();
        for kind in [&edit::DUPLICATE, &edit::DELETE] {
            if tools.control(kind, editor).menu_item(ui) {
                tools.toggle(kind, editor);
            }
        }
    });
    if renames {
        ui.data_mut(|data| data.insert_temp::<Renaming>(name_field(), (id, body.name().into())));
        ui.memory_mut(|memory| memory.request_focus(name_field()));
        widgets::select_text(ui.ctx(), name_field(), 0, body.name().chars().count());
    }
    response.on_hover_text(format!("{}\nDouble-click to rename", body.name()));
}

fn name_and_material(ui: &Ui, body: &Body, mut rect: Rect) {
    let density = body.density().map(|density| format!("{} g/cm³", numbers::significant(density, 3)));
    let material = body.material().map(|material| material.name.replace('_', " ")).or(density);
    if let Some(text) = material.or_else(|| body.solid().is_empty().then(|| "empty".into())) {
        let font = egui::FontId::proportional(11.0);
        rect.max.x =
            ui.painter().text(rect.right_center(), egui::Align2::RIGHT_CENTER, text, font, palette(ui).weak).left()
                - 4.0;
    }
    let color = if body.is_visible() { palette(ui).text } else { palette(ui).weak };
    widgets::paint_text(ui, rect, RichText::new(body.name()).color(color));
}

fn name_field() -> Id {
    Id::unique("name of a solid")
}

/// Shows the name in a text field if this body is being renamed.
fn rename(ui: &mut Ui, editor: &mut Editor, body: &Body, rect: Rect) -> bool {
    let renaming = ui.data(|data| data.get_temp::<Renaming>(name_field()));
    let Some((id, mut name)) = renaming.filter(|(id, _)| *id == body_id(body.name())) else { return false };
    let field = ui
        .place(rect.shrink2(vec2(0.0, 2.0)), TextEdit::singleline(&mut name).id(name_field()))
        .accessible_name("Name");
    if field.has_focus() {
        ui.data_mut(|data| data.insert_temp::<Renaming>(name_field(), (id, name)));
        return true;
    }
    ui.data_mut(|data| data.remove::<Renaming>(name_field()));
    let name = name.trim();
    if !name.is_empty() && name != body.name() && !ui.input(|input| input.key_pressed(egui::Key::Escape)) {
        editor.run(format!("rename {} to={}", format_name(body.name()), format_name(name)));
    }
    true
}
