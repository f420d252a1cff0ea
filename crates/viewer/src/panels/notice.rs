//! The latest message, shown over the views.

use egui::{Align2, Area, Frame, Id, Label, Order, Rect, RichText, Stroke, Ui, vec2};

use crate::editor::{Log, Tone};
use crate::look::theme::palette;
use crate::look::{icons, widgets};

/// How long good news stays, in seconds. Warnings and errors stay until the next change.
const BRIEF: f64 = 3.5;

pub(crate) fn show(ui: &Ui, log: &mut Log, views: Rect) {
    let (Some(notice), now) = (&mut log.notice, ui.input(|input| input.time)) else { return };
    let left = BRIEF - (now - *notice.since.get_or_insert(now));
    let colors = palette(ui);
    let color = match notice.tone {
        Tone::Error => colors.error,
        Tone::Warning => colors.warning,
        _ if left <= 0.0 => return log.notice = None,
        _ => {
            ui.ctx().request_repaint_after_secs(left as f32 + 0.05);
            colors.text
        }
    };
    let area = Area::new(Id::unique("notice").with(&notice.text)).order(Order::Middle).pivot(Align2::CENTER_BOTTOM);
    let closed = area.fixed_pos(views.center_bottom() - vec2(0.0, 12.0)).show(ui.ctx(), |ui| {
        let frame = Frame::popup(ui.style()).stroke(Stroke::new(1.0, color.gamma_multiply(0.5)));
        let row = frame.inner_margin(egui::Margin { left: 12, right: 4, top: 4, bottom: 4 }).show(ui, |ui| {
            ui.horizontal(|ui| {
                let text = RichText::new(&notice.text).color(color);
                let text = egui::WidgetText::from(text).into_galley(
                    ui,
                    Some(egui::TextWrapMode::Wrap),
                    (views.width() - 110.0).min(560.0),
                    egui::TextStyle::Body,
                );
                ui.add(Label::new(text));
                widgets::icon_button(ui, icons::CLOSE, "Dismiss", false).clicked()
            })
        });
        row.inner.inner
    });
    if closed.inner {
        log.notice = None;
    }
}
