//! The widgets that every panel is made of.

use egui::text::{CCursor, CCursorRange};
use egui::{
    Align, Align2, Button, Color32, Context, FontId, Frame, Id, Label, Layout, Margin, Rect, Response, RichText, Role,
    Sense, Stroke, TextEdit, TextWrapMode, Ui, Vec2, WidgetInfo, WidgetText, pos2, vec2,
};

use super::icons::{Icon, Pen};
use super::theme::{self, palette};

/// The height of a row in a list.
pub(crate) const ROW_HEIGHT: f32 = 24.0;

/// The width of the label to the left of a field.
pub(crate) const LABEL_WIDTH: f32 = 66.0;

/// Draws an icon in the theme's colours.
pub(crate) fn paint_icon(ui: &Ui, icon: Icon, rect: Rect) {
    icon(&Pen::new(ui.painter(), rect, palette(ui).text, palette(ui).accent));
}

/// An icon that is not a button.
pub(crate) fn icon(ui: &mut Ui, icon: Icon, size: f32) {
    let (rect, _) = ui.allocate_exact_size(Vec2::splat(size), Sense::hover());
    paint_icon(ui, icon, rect);
}

/// A clickable area with a name for screen readers, shaded when hovered or chosen.
pub(crate) fn plate(ui: &mut Ui, size: Vec2, name: &str, chosen: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, ui.is_enabled(), chosen, name));
    if chosen || response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect, 5.0, if chosen { palette(ui).chosen } else { palette(ui).hovered });
    }
    response
}

/// A large toolbar button: an icon above its label.
pub(crate) fn tool_button(ui: &mut Ui, icon: Icon, label: &str, chosen: bool) -> Response {
    let text = ui.painter().layout_no_wrap(label.into(), FontId::proportional(11.0), palette(ui).text);
    let response = plate(ui, vec2((text.size().x + 10.0).max(46.0), 50.0), label, chosen);
    let top = response.rect.center_top();
    paint_icon(ui, icon, Rect::from_center_size(top + vec2(0.0, 18.0), Vec2::splat(26.0)));
    ui.painter().galley(top + vec2(-text.size().x / 2.0, 33.0), text, palette(ui).text);
    response
}

/// The line between two groups of [`tool_button`]s.
pub(crate) fn divider(ui: &mut Ui) {
    ui.add_sized(vec2(9.0, 50.0), egui::Separator::default().vertical().shrink(6.0));
}

/// A small button that shows only an icon.
pub(crate) fn icon_button(ui: &mut Ui, icon: Icon, name: &str, chosen: bool) -> Response {
    let response = plate(ui, Vec2::splat(ROW_HEIGHT), name, chosen);
    paint_icon(ui, icon, response.rect.shrink(4.0));
    response
}

/// A small button with an icon to the left of its label.
pub(crate) fn chip(ui: &mut Ui, icon: Icon, label: &str, chosen: bool) -> Response {
    let text = ui.painter().layout_no_wrap(label.into(), FontId::proportional(12.0), palette(ui).text);
    let response = plate(ui, vec2(text.size().x + 32.0, ROW_HEIGHT), label, chosen);
    let left = response.rect.left_center();
    paint_icon(ui, icon, Rect::from_center_size(left + vec2(13.0, 0.0), Vec2::splat(16.0)));
    ui.painter().galley(left + vec2(25.0, -text.size().y / 2.0), text, palette(ui).text);
    response
}

/// A row of a list, as wide as the panel, with an icon and a text.
pub(crate) fn list_row(ui: &mut Ui, icon: Icon, text: &str, chosen: bool) -> Response {
    let response = plate(ui, vec2(ui.available_width(), ROW_HEIGHT), text, chosen);
    let rect = response.rect;
    paint_icon(ui, icon, Rect::from_center_size(rect.left_center() + vec2(13.0, 0.0), Vec2::splat(16.0)));
    paint_text(ui, rect.with_min_x(rect.left() + 27.0), text);
    response
}

/// Draws one line of text at the left of the rectangle, cut short with an ellipsis if it is too long.
pub(crate) fn paint_text(ui: &Ui, rect: Rect, text: impl Into<WidgetText>) {
    let galley = text.into().into_galley(ui, Some(TextWrapMode::Truncate), rect.width(), egui::TextStyle::Body);
    ui.painter().galley(pos2(rect.left(), rect.center().y - galley.size().y / 2.0), galley, palette(ui).text);
}

/// A short text on a rounded plate, for labels over the views.
pub(crate) fn paint_tag(painter: &egui::Painter, at: egui::Pos2, text: &str, fill: Color32) {
    let galley = painter.layout_no_wrap(text.into(), FontId::proportional(11.5), Color32::WHITE);
    let rect = Align2::CENTER_CENTER.anchor_size(at, galley.size());
    painter.rect_filled(rect.expand2(vec2(6.0, 3.0)), 5.0, fill);
    painter.galley(rect.min, galley, Color32::WHITE);
}

/// The button that confirms a form.
pub(crate) fn confirm_button(label: &str) -> Button<'static> {
    let text = RichText::new(label).color(Color32::WHITE).font(theme::bold(12.5));
    Button::new(text).fill(theme::CONFIRM).stroke(Stroke::NONE).min_size(vec2(76.0, 26.0))
}

/// A button that stands beside a [`confirm_button`].
pub(crate) fn plain_button(label: &str) -> Button<'static> {
    Button::new(label.to_owned()).min_size(vec2(68.0, 26.0))
}

/// The buttons at the foot of a dialog, from right to left.
pub(crate) fn button_row(ui: &mut Ui, buttons: impl FnOnce(&mut Ui)) {
    ui.allocate_ui_with_layout(vec2(ui.available_width(), 26.0), Layout::right_to_left(Align::Center), buttons);
}

/// The answers to a dialog, of which Enter gives the first and Esc the last. Returns the one that is given.
pub(crate) fn answer(ui: &mut Ui, answers: &[&'static str]) -> Option<&'static str> {
    let pressed = |key| ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, key));
    let free = ui.memory(|memory| memory.focused().is_none());
    let mut given = (free && pressed(egui::Key::Enter))
        .then_some(answers[0])
        .or(pressed(egui::Key::Escape).then_some(answers[answers.len() - 1]));
    ui.add_space(10.0);
    button_row(ui, |ui| {
        for (place, &answer) in answers.iter().enumerate() {
            let button = if place == 0 { confirm_button(answer) } else { plain_button(answer) };
            if ui.add(button).clicked() {
                given = Some(answer);
            }
        }
    });
    given
}

/// The title of a part of a panel, with room for small buttons at the right.
pub(crate) fn header(ui: &mut Ui, title: &str, buttons: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        ui.set_min_height(ROW_HEIGHT);
        column_title(ui, title);
        ui.with_layout(Layout::right_to_left(Align::Center), buttons);
    });
}

/// A title in small capitals.
pub(crate) fn column_title(ui: &mut Ui, title: &str) {
    let text = RichText::new(title.to_uppercase()).font(theme::bold(10.5)).extra_letter_spacing(0.6);
    ui.label(text.color(palette(ui).weak));
}

/// An icon and a name in bold, at the top of a card.
pub(crate) fn title(ui: &mut Ui, symbol: Icon, text: &str) {
    ui.horizontal(|ui| {
        icon(ui, symbol, 20.0);
        ui.add(Label::new(RichText::new(text).font(theme::bold(13.5))).truncate());
    });
}

/// A framed box as wide as the panel.
pub(crate) fn card<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let frame = Frame::new().stroke(Stroke::new(1.0, palette(ui).border)).corner_radius(8).inner_margin(9);
    let fill = palette(ui).panel.lerp_to_gamma(palette(ui).field, 0.45);
    let shown = frame.fill(fill).show(ui, |ui| {
        ui.set_width(ui.available_width());
        contents(ui)
    });
    shown.inner
}

/// The frame of a panel with these margins.
pub(crate) fn panel_frame(fill: Color32, x: i8, y: i8) -> Frame {
    Frame::new().fill(fill).inner_margin(Margin::symmetric(x, y))
}

/// Wrapped text in the weak colour.
pub(crate) fn note(ui: &mut Ui, text: &str) {
    ui.add(Label::new(RichText::new(text).size(12.0).color(palette(ui).weak)).wrap());
}

/// Wrapped text in the colour of errors.
pub(crate) fn problem(ui: &mut Ui, text: &str) {
    ui.add(Label::new(RichText::new(text).size(12.0).color(palette(ui).error)).wrap());
}

/// A row of a form: a label, then the contents.
pub(crate) fn labelled<R>(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let row = ui.horizontal(|ui| {
        let (rect, _) = ui.allocate_exact_size(vec2(LABEL_WIDTH - ui.spacing().item_spacing.x, 22.0), Sense::hover());
        paint_text(ui, rect, RichText::new(label).weak().size(12.0));
        contents(ui)
    });
    row.inner
}

/// A row of buttons of which one is chosen. Returns whether the choice changed.
pub(crate) fn choice<T: PartialEq + Copy>(ui: &mut Ui, value: &mut T, options: &[(T, &str)]) -> bool {
    let before = *value;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        for &(option, label) in options {
            if ui.add(Button::new(label).selected(*value == option)).clicked() {
                *value = option;
            }
        }
    });
    *value != before
}

/// Selects these characters of a text field.
pub(crate) fn select_text(ctx: &Context, field: Id, from: usize, to: usize) {
    let mut state = TextEdit::load_state(ctx, field).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(from), CCursor::new(to))));
    state.store(ctx, field);
}

/// Whether the text field was left by pressing Enter.
pub(crate) fn entered(response: &Response) -> bool {
    response.lost_focus() && response.ctx.input(|input| input.key_pressed(egui::Key::Enter))
}

/// Whether no field and no dialog has the keyboard.
pub(crate) fn keys_are_free(ui: &Ui) -> bool {
    ui.memory(|memory| memory.focused().is_none() && memory.top_modal_layer().is_none())
}

/// Whether a digit or one of `signs` is typed while the keys are free.
pub(crate) fn starts_typing(ui: &Ui, signs: &str) -> bool {
    let is_start = |c: char| c.is_ascii_digit() || signs.contains(c);
    let starts = |event: &egui::Event| matches!(event, egui::Event::Text(text) if text.starts_with(is_start));
    keys_are_free(ui) && ui.input(|input| input.events.iter().any(starts))
}
