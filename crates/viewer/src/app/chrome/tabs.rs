//! The tabs of the open documents.

use egui::{
    CornerRadius, FontId, Rect, RichText, Role, ScrollArea, Sense, Stroke, Ui, UiBuilder, Vec2, WidgetInfo, vec2,
};

use crate::app::actions::Action;
use crate::look::theme::palette;
use crate::look::{icons, widgets};

const HEIGHT: f32 = 28.0;
const WIDEST_TITLE: f32 = 170.0;

/// Shows a tab for each title, with a dot on those that have unsaved changes.
pub(crate) fn show(ui: &mut Ui, titles: &[(String, bool)], current: usize) -> Option<Action> {
    let mut asked = None;
    let area = ScrollArea::horizontal().max_width(ui.available_width() - 30.0);
    area.scroll_bar_visibility(egui::scroll_area::ScrollBarVisibility::AlwaysHidden).show(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (index, (title, changed)) in titles.iter().enumerate() {
            asked = tab(ui, index, title, *changed, index == current).or(asked);
        }
    });
    let new = widgets::icon_button(ui, icons::PLUS, "New document", false).on_hover_text("New document");
    new.clicked().then_some(Action::New).or(asked)
}

fn tab(ui: &mut Ui, index: usize, title: &str, changed: bool, current: bool) -> Option<Action> {
    let colors = palette(ui);
    let width = ui.painter().layout_no_wrap(title.into(), FontId::proportional(12.5), colors.text).size().x;
    let (rect, response) = ui.allocate_exact_size(vec2(width.min(WIDEST_TITLE) + 44.0, HEIGHT), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, current, title));
    let shown = (index, title.to_owned());
    let memory = egui::Id::unique("tab scrolled to");
    if current && ui.data(|data| data.get_temp(memory)).as_ref() != Some(&shown) {
        ui.data_mut(|data| data.insert_temp(memory, shown));
        response.scroll_to_me(None);
    }
    if current || response.contains_pointer() {
        let fill = if current { colors.panel } else { colors.hovered };
        ui.painter().rect_filled(rect, CornerRadius { nw: 7, ne: 7, sw: 0, se: 0 }, fill);
    }
    let text = RichText::new(title).color(if current { colors.text } else { colors.weak });
    widgets::paint_text(ui, Rect::from_min_max(rect.min + vec2(12.0, 0.0), rect.max - vec2(28.0, 0.0)), text);
    let end = Rect::from_center_size(rect.right_center() - vec2(15.0, 0.0), Vec2::splat(widgets::ROW_HEIGHT));
    let mut closed = response.middle_clicked();
    if changed && !ui.rect_contains_pointer(end) {
        ui.painter().circle(end.center(), 3.5, colors.accent, Stroke::NONE);
    } else {
        let mut ui = ui.new_child(UiBuilder::new().id_salt(index).max_rect(end));
        closed |= widgets::icon_button(&mut ui, icons::CLOSE, &format!("Close {title}"), false).clicked();
    }
    closed.then_some(Action::CloseTab(index)).or(response.clicked().then_some(Action::ShowTab(index)))
}
