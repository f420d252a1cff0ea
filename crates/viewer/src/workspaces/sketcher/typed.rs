//! Points given by the keyboard.

use diedro_modeling::sin_cos;
use egui::{Id, TextEdit, Ui};
use glam::DVec2;

use crate::look::widgets;

const FORMS: &str = "Type x,y or @dx,dy or @length<angle, or just a length.";

/// The field for the next point. Typing a number anywhere starts it.
#[derive(Default)]
pub(super) struct Entry {
    text: String,
    refused: bool,
}

impl Entry {
    /// Returns the point when Enter is pressed. It may be relative to `last`, and a bare length goes `towards` a point.
    pub(super) fn show(&mut self, ui: &mut Ui, last: Option<DVec2>, towards: Option<DVec2>) -> Option<DVec2> {
        let id = Id::unique("next point of a sketch");
        if widgets::starts_typing(ui, "-.@") {
            self.text.clear();
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        let field = TextEdit::singleline(&mut self.text).id(id).hint_text("x,y").desired_width(f32::INFINITY);
        let field = widgets::labelled(ui, "Next point", |ui| ui.add(field)).accessible_name("Coordinates");
        self.refused &= !field.changed();
        let mut point = None;
        if widgets::entered(&field) && !self.text.trim().is_empty() {
            ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Enter));
            point = parse(&self.text, last, towards);
            self.refused = point.is_none();
            match point {
                Some(_) => self.text.clear(),
                None => field.request_focus(),
            }
        }
        if self.refused {
            widgets::problem(ui, FORMS)
        } else {
            widgets::note(ui, FORMS)
        }
        point
    }
}

fn parse(text: &str, last: Option<DVec2>, towards: Option<DVec2>) -> Option<DVec2> {
    let (base, text) = match text.trim().strip_prefix('@') {
        Some(rest) => (last.unwrap_or_default(), rest),
        None => (DVec2::ZERO, text),
    };
    let words = text.split([',', ';', '<', ' ']).filter(|word| !word.is_empty());
    let point = match words.map(|word| word.parse().ok()).collect::<Option<Vec<f64>>>()?[..] {
        [length, degrees] if text.contains('<') => {
            let (sin, cos) = sin_cos(degrees);
            base + DVec2::new(cos, sin) * length
        }
        [x, y] => base + DVec2::new(x, y),
        [length] => last? + towards.and_then(|point| (point - last?).try_normalize()).unwrap_or(DVec2::X) * length,
        _ => return None,
    };
    point.is_finite().then_some(point)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_a_point() {
        let point = |text| parse(text, Some(DVec2::ONE), Some(DVec2::new(1.0, 9.0))).map(|point| point.to_array());
        assert_eq!(["3,4", " 3, 4 ", "3 4", "@2,3"].map(point), [Some([3.0, 4.0]); 4]);
        assert_eq!(["@5<90", "5"].map(point), [Some([1.0, 6.0]); 2]);
        assert_eq!(["", "1,2,3", "x,1", "inf,0", "@"].map(point), [None; 5]);
        assert_eq!(parse("5", None, None), None);
    }
}
