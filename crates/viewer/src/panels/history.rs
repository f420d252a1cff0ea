//! The list of steps that made the model. Choosing one opens its values.

use diedro_document::{Command, Step};
use egui::text::LayoutJob;
use egui::{Align2, FontId, Id, Rect, ScrollArea, TextFormat, Ui, Vec2, vec2};

use super::Panel;
use crate::editor::{Editor, Focus};
use crate::look::icons::{self, Icon, Pen};
use crate::look::theme::palette;
use crate::look::widgets::{self, ROW_HEIGHT};
use crate::tools::step::title;
use crate::tools::{StepIcon, Toolbox};

/// No row or tooltip shows more of a command than this many characters.
const MOST_CHARACTERS: usize = 300;

pub(crate) struct History(pub(crate) StepIcon);

impl Panel for History {
    fn show(&mut self, ui: &mut Ui, editor: &mut Editor, tools: &mut Toolbox) {
        ui.add_space(4.0);
        ui.separator();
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
                row(ui, editor, tools, index, step, self.0(step.command()));
            }
        });
    }
}

/// What a step works on, or else its main values.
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

fn row(ui: &mut Ui, editor: &mut Editor, tools: &Toolbox, index: usize, step: &Step, icon: Icon) {
    let (command, colors) = (step.command(), palette(ui));
    let name =
        format!("Step {}: {}{}", index + 1, title(command), if step.error().is_some() { " (fails)" } else { "" });
    let open = editor.focus == Focus::Step(index);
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
        false => widgets::paint_icon(ui, icon, square),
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

    if response.clicked() && !tools.in_workspace() {
        editor.open(if open { Focus::Model } else { Focus::Step(index) });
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
