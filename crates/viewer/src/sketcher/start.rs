//! Ways into the sketcher: choosing a plane or a face for a new sketch, and the list of sketches.

use diedro_document::{Drawing, Pick, format_name};
use diedro_modeling::point_on_face;
use diedro_render::{Element, ElementKind, Item};
use egui::{Rect, ScrollArea, Ui, UiBuilder, Vec2};

use super::Sketcher;
use crate::actions::Action;
use crate::editor::Editor;
use crate::look::icons;
use crate::look::widgets::{self, ROW_HEIGHT};
use crate::tools::{Tool, card};
use crate::views::ViewInput;

/// Starts a sketch on the selected face, or else asks where to draw.
pub(crate) fn begin(editor: &mut Editor) {
    match editor.selection.items() {
        &[item] if matches!(item.element, Element::Face(_)) => on_face(editor, item),
        _ => editor.switch_tool(Action::Sketch, ChoosePlane),
    }
}

fn on_face(editor: &mut Editor, item: Item) {
    let (Some(body), Element::Face(face)) = (editor.body(item.body), item.element) else { return };
    if let Some(face) = body.solid().get_face(face) {
        let place = format!("on={} {}", format_name(body.name()), Pick::face(face, point_on_face(face)));
        create(editor, &place);
    }
}

fn create(editor: &mut Editor, place: &str) {
    let name = editor.document().unused_name("sketch");
    editor.run(format!("{} = sketch {place}", format_name(&name)));
    open(editor, name);
}

fn open(editor: &mut Editor, name: String) {
    editor.selection.set([]);
    editor.switch_tool(Action::Sketch, Sketcher::new(name));
}

struct ChoosePlane;

impl Tool for ChoosePlane {
    fn hint(&self, _: &Editor) -> String {
        "Choose a plane in the panel, or click a face to draw on. Esc ends.".into()
    }

    fn panel(&mut self, ui: &mut Ui, editor: &mut Editor) {
        card(ui, Action::Sketch, |ui| {
            widgets::note(ui, "Click a face of a solid to draw on it, or choose a plane:");
            for (label, plane) in [("Ground (XY)", "xy"), ("Front (XZ)", "xz"), ("Side (YZ)", "yz")] {
                if widgets::list_row(ui, icons::FACE, label, false).clicked() {
                    create(editor, &format!("plane={plane}"));
                }
            }
        });
    }

    fn view(&mut self, view: &ViewInput, editor: &mut Editor) {
        let hit = view.pointer.and_then(|pointer| editor.pick(&view.camera, pointer, ElementKind::Face));
        if let Some(hit) = hit {
            editor.marks.hovered = Some(hit.item);
            if view.click().is_some() {
                on_face(editor, hit.item);
            }
        }
    }

    fn shows_properties(&self) -> bool {
        false
    }
}

/// The document's sketches, if it has any. A click opens one.
pub(crate) fn list(ui: &mut Ui, editor: &mut Editor) {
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
                ui.push_id(drawing.name(), |ui| row(ui, editor, drawing));
            }
        });
    });
}

fn row(ui: &mut Ui, editor: &mut Editor, drawing: Drawing<'_>) {
    let (name, operand) = (drawing.name(), format_name(drawing.name()));
    let response = widgets::list_row(ui, icons::SKETCH, name, false);
    let eye = Rect::from_min_size(response.rect.right_top() - Vec2::X * (ROW_HEIGHT + 4.0), Vec2::splat(ROW_HEIGHT));
    let (icon, verb) = if drawing.is_visible() { (icons::VISIBLE, "Hide") } else { (icons::HIDDEN, "Show") };
    let mut corner = ui.new_child(UiBuilder::new().max_rect(eye));
    if widgets::icon_button(&mut corner, icon, &format!("{verb} {name}"), false).on_hover_text(verb).clicked() {
        editor.run(format!("{} {operand}", verb.to_lowercase()));
    }
    if response.clicked() && !editor.in_workspace {
        if !drawing.is_visible() {
            editor.run(format!("show {operand}"));
        }
        open(editor, name.into());
    }
    response.context_menu(|ui| {
        if ui.button("Delete").clicked() {
            editor.run(format!("delete {operand}"));
        }
    });
    response.on_hover_text("Click to draw in it, or to sweep it again");
}
