//! The list of steps that made the model. Choosing one opens its values.

use diedro_document::{Command, Group, Step};
use egui::text::LayoutJob;
use egui::{Align2, FontId, Id, Rect, ScrollArea, TextFormat, Ui, Vec2, vec2};

use crate::editor::Editor;
use crate::look::icons::{self, Icon, Pen};
use crate::look::theme::palette;
use crate::look::widgets::{self, ROW_HEIGHT};
use crate::tools::StepTool;

/// No row or tooltip shows more of a command than this many characters.
const MOST_CHARACTERS: usize = 300;

pub(crate) fn icon(command: &Command) -> Icon {
    match (command.spec().name, command.spec().group) {
        ("box", _) => icons::BOX,
        ("cylinder", _) => icons::CYLINDER,
        ("cone", _) => icons::CONE,
        ("tube", _) => icons::TUBE,
        ("sphere", _) => icons::SPHERE,
        ("torus", _) => icons::TORUS,
        ("union", _) => icons::UNION,
        ("subtract", _) => icons::SUBTRACT,
        ("intersect", _) => icons::INTERSECT,
        ("move" | "move_edge" | "move_vertex", _) => icons::MOVE,
        ("rotate", _) => icons::ROTATE,
        ("scale", _) => icons::SCALE,
        ("mirror", _) => icons::MIRROR,
        ("push", _) | (_, Group::Sweeps) => icons::PUSH,
        ("chamfer", _) => icons::CHAMFER,
        ("fillet", _) => icons::FILLET,
        ("cut", _) => icons::CUT,
        ("separate", _) => icons::SEPARATE,
        ("linear_pattern", _) => icons::ROW,
        ("circular_pattern", _) => icons::RING,
        ("hull" | "minkowski", _) => icons::HULL,
        ("copy", _) => icons::DUPLICATE,
        ("delete", _) => icons::DELETE,
        ("let", _) => icons::SLIDERS,
        ("import", _) => icons::FILE,
        ("color", _) => icons::COLOR,
        ("hide", _) => icons::HIDDEN,
        ("show", _) => icons::VISIBLE,
        (_, Group::Sketches) => icons::SKETCH,
        (_, Group::Topology) => icons::VERTEX,
        _ => icons::STEP,
    }
}

/// What a step is called: the name that it makes from nothing, or else its command.
pub(crate) fn title(command: &Command) -> String {
    let word = command.spec().name;
    match command.target().filter(|_| command.operands().len() == 0) {
        Some(name) => name.into(),
        None => word[..1].to_uppercase() + &word[1..].replace('_', " "),
    }
}

/// What it works on, or else its main values.
fn detail(command: &Command) -> String {
    let operands: Vec<&str> = command.operands().take(12).collect();
    let needed = command.spec().parameters.iter().filter(|parameter| parameter.required);
    let values: Vec<_> = needed.filter_map(|parameter| Some((parameter.key, command.value(parameter.key)?))).collect();
    match (command.spec().name, &values[..]) {
        ("subtract", _) => operands.join(" − "),
        _ if !operands.is_empty() => operands.join(", "),
        ("let", [(_, value)]) => format!("= {value}"),
        ("box", [(_, size)]) => size.replace(',', " × "),
        ("import", [(_, file)]) => file.trim_matches('"').rsplit(['/', '\\']).next().unwrap_or_default().into(),
        _ => values
            .iter()
            .map(|(key, value)| if key == value { key.to_string() } else { format!("{key} {value}") })
            .collect::<Vec<_>>()
            .join(", "),
    }
}

pub(super) fn show(ui: &mut Ui, editor: &mut Editor) {
    let document = editor.document().clone();
    let count = document.steps().len();
    widgets::header(ui, "History", |_| {});
    if count == 0 {
        return widgets::note(ui, "Each step is listed here, and can be changed later.");
    }
    ui.spacing_mut().item_spacing.y = 1.0;
    let area = ScrollArea::vertical().id_salt("history").auto_shrink(false);
    // One more step than before is the user's own, and is brought into sight.
    let before = ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or(Id::unique("steps"), count), count));
    area.show_rows(ui, ROW_HEIGHT, count, |ui, rows| {
        if (before + 1..=before + 2).contains(&count) {
            let end = ui.max_rect().left_top() + vec2(0.0, (count - rows.start) as f32 * (ROW_HEIGHT + 1.0));
            ui.scroll_to_rect(Rect::from_pos(end), Some(egui::Align::Max));
        }
        for (index, step) in rows.filter_map(|index| Some((index, document.step(index)?))) {
            row(ui, editor, index, step);
        }
    });
}

fn row(ui: &mut Ui, editor: &mut Editor, index: usize, step: &Step) {
    let (command, colors) = (step.command(), palette(ui));
    let name =
        format!("Step {}: {}{}", index + 1, title(command), if step.error().is_some() { " (fails)" } else { "" });
    let open = editor.open_step == Some(index);
    let response = widgets::plate(ui, vec2(ui.available_width(), ROW_HEIGHT), &name, open);
    let (left, failed) = (response.rect.left_center(), step.error().is_some());
    let indent = if editor.document().steps().len() > 999 { 36.0 } else { 19.0 };
    ui.painter().text(
        left + vec2(indent, 0.0),
        Align2::RIGHT_CENTER,
        index + 1,
        FontId::proportional(10.5),
        colors.weak,
    );
    let square = Rect::from_center_size(left + vec2(indent + 13.0, 0.0), Vec2::splat(16.0));
    match failed {
        true => icons::WARNING(&Pen::new(ui.painter(), square, colors.error, colors.error)),
        false => widgets::paint_icon(ui, icon(command), square),
    }
    let mut text = LayoutJob::default();
    let ink = if failed { [colors.error; 2] } else { [colors.text, colors.weak] };
    text.append(&title(command), 0.0, TextFormat::simple(FontId::proportional(12.5), ink[0]));
    let more = shortened(&step.error().map_or_else(|| detail(command), str::to_owned));
    text.append(
        &more,
        7.0,
        TextFormat { valign: egui::Align::Center, ..TextFormat::simple(FontId::proportional(11.5), ink[1]) },
    );
    widgets::paint_text(ui, response.rect.with_min_x(square.right() + 6.0).shrink2(vec2(1.0, 0.0)), text);

    if response.clicked() && !editor.in_workspace {
        if open { editor.close_tool() } else { StepTool::open(editor, index) }
    }
    response.context_menu(|ui| {
        if ui.button("Copy the command").clicked() {
            ui.ctx().copy_text(command.to_string());
        }
        if ui.button("Remove the step").clicked() {
            editor.run(format!("remove {}", index + 1));
        }
    });
    response.on_hover_ui(|ui| {
        ui.monospace(shortened(&command.to_string()));
        step.error().inspect(|error| widgets::problem(ui, error));
    });
}

fn shortened(text: &str) -> String {
    text.char_indices().nth(MOST_CHARACTERS).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}
