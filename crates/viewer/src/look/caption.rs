//! How something that can be asked for is shown: as a button, a line of a menu or the head of a card.

use egui::{Button, Context, Key, KeyboardShortcut, Modifiers, Response, RichText, Ui};

use super::icons::{self, Icon};
use super::theme::{self, palette};
use super::widgets;

pub(crate) const CTRL: Modifiers = Modifiers::COMMAND;
pub(crate) const CTRL_SHIFT: Modifiers = CTRL.plus(Modifiers::SHIFT);
pub(crate) const PLAIN: Modifiers = Modifiers::NONE;

/// One of the buttons of [`widgets`], given its icon, its label and whether it is chosen.
pub(crate) type Widget = fn(&mut Ui, Icon, &str, bool) -> Response;

/// A name, an icon, a sentence and keys.
#[derive(Clone, Copy)]
pub(crate) struct Caption {
    pub(crate) label: &'static str,
    pub(crate) icon: Icon,
    /// A sentence on what it does, which may be empty.
    pub(crate) tip: &'static str,
    /// The first is the one that menus show.
    pub(crate) keys: &'static [(Modifiers, Key)],
}

impl Caption {
    pub(crate) const fn new(label: &'static str, icon: Icon, tip: &'static str) -> Self {
        Self { label, icon, tip, keys: &[] }
    }

    /// For what appears only in menus.
    pub(crate) const fn plain(label: &'static str) -> Self {
        Self::new(label, icons::STEP, "")
    }

    pub(crate) const fn keys(self, keys: &'static [(Modifiers, Key)]) -> Self {
        Self { keys, ..self }
    }

    /// Its key in words, which is empty if it has none.
    pub(crate) fn shortcut(&self, ctx: &Context) -> String {
        self.keys.first().map_or_else(String::new, |&(modifiers, key)| match key {
            Key::Questionmark => "?".into(),
            _ => ctx.format_shortcut(&KeyboardShortcut::new(modifiers, key)),
        })
    }

    /// A card headed by the icon and the name.
    pub(crate) fn card(&self, ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
        ui.push_id(self.label, |ui| {
            widgets::card(ui, |ui| {
                widgets::title(ui, self.icon, self.label);
                contents(ui);
            });
        });
    }
}

/// A caption with its state in this frame.
pub(crate) struct Control {
    pub(crate) caption: Caption,
    /// Why it cannot be asked for now, if it cannot.
    pub(crate) obstacle: Option<&'static str>,
    /// Whether it shows as switched on.
    pub(crate) chosen: bool,
}

impl Control {
    /// Shows a button with its tooltip. Returns whether it was clicked.
    pub(crate) fn button(&self, ui: &mut Ui, widget: Widget) -> bool {
        let Caption { label, icon, tip, .. } = self.caption;
        let response = ui.add_enabled_ui(self.obstacle.is_none(), |ui| widget(ui, icon, label, self.chosen)).inner;
        let tooltip = |ui: &mut Ui| {
            ui.horizontal(|ui| {
                ui.label(RichText::new(label).font(theme::bold(12.5)));
                ui.label(RichText::new(self.caption.shortcut(ui.ctx())).color(palette(ui).weak));
            });
            ui.label(self.obstacle.unwrap_or(tip));
        };
        response.on_hover_ui(tooltip).on_disabled_hover_ui(tooltip).clicked()
    }

    /// Shows a line of a menu. Returns whether it was clicked.
    pub(crate) fn menu_item(&self, ui: &mut Ui) -> bool {
        let item = Button::new(self.caption.label).shortcut_text(self.caption.shortcut(ui.ctx())).selected(self.chosen);
        let response = ui.add_enabled(self.obstacle.is_none(), item);
        response.on_disabled_hover_text(self.obstacle.unwrap_or_default()).clicked()
    }
}
