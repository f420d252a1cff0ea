//! The light and dark themes: colours, fonts and spacing.

use std::sync::Arc;

use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Margin, Shadow, Stroke, Style,
    TextStyle, Theme, Ui, Visuals, vec2,
};

/// The colours of X, Y and Z.
pub(crate) const AXES: [Color32; 3] = [rgb(0xe5484d), rgb(0x30a46c), rgb(0x3e7bfa)];

/// The colours of one theme.
pub(crate) struct Palette {
    /// Behind the menu bar and the status bar.
    pub(crate) chrome: Color32,
    pub(crate) panel: Color32,
    /// Buttons.
    pub(crate) raised: Color32,
    pub(crate) hovered: Color32,
    /// Text fields and cards.
    pub(crate) field: Color32,
    pub(crate) border: Color32,
    pub(crate) text: Color32,
    pub(crate) weak: Color32,
    pub(crate) accent: Color32,
    /// Behind whatever is chosen.
    pub(crate) chosen: Color32,
    pub(crate) warning: Color32,
    pub(crate) error: Color32,
}

const LIGHT: Palette = Palette {
    chrome: rgb(0xe8ebf0),
    panel: rgb(0xf6f7f9),
    raised: rgb(0xe6e9ef),
    hovered: rgb(0xdce1e9),
    field: rgb(0xffffff),
    border: rgb(0xd2d7df),
    text: rgb(0x1d2430),
    weak: rgb(0x5f6a7b),
    accent: rgb(0x1b66dd),
    chosen: rgb(0xd7e5fc),
    warning: rgb(0x9a5b00),
    error: rgb(0xc62a2f),
};

const DARK: Palette = Palette {
    chrome: rgb(0x181b20),
    panel: rgb(0x22262d),
    raised: rgb(0x30353f),
    hovered: rgb(0x3a404c),
    field: rgb(0x191c22),
    border: rgb(0x373d48),
    text: rgb(0xe2e6ec),
    weak: rgb(0x98a1b0),
    accent: rgb(0x62a5ff),
    chosen: rgb(0x263d60),
    warning: rgb(0xf0b354),
    error: rgb(0xff7b7b),
};

/// Behind white text on the button that confirms.
pub(crate) const CONFIRM: Color32 = LIGHT.accent;

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

/// The colours in use.
pub(crate) fn palette(ui: &Ui) -> &'static Palette {
    if ui.visuals().dark_mode { &DARK } else { &LIGHT }
}

/// The font of titles.
pub(crate) fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

/// Gives the context both themes. The fonts take effect in the next frame.
pub(crate) fn install(ctx: &Context) {
    ctx.set_fonts(fonts());
    ctx.options_mut(|options| {
        options.fallback_theme = Theme::Light;
        // Only motion makes a drag, so a click still counts when a slow frame falls within it.
        options.input_options.max_click_duration = f64::INFINITY;
    });
    for (theme, palette) in [(Theme::Light, &LIGHT), (Theme::Dark, &DARK)] {
        ctx.style_mut_of(theme, |style| {
            set_spacing(style);
            set_colors(&mut style.visuals, palette);
        });
    }
}

fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    let fallbacks = [FontFamily::Proportional, FontFamily::Monospace].map(|family| fonts.families[&family].clone());
    let faces: [(&str, FontFamily, &'static [u8]); 2] = [
        ("Inter", FontFamily::Proportional, include_bytes!("../../fonts/Inter-Regular.otf")),
        ("Inter SemiBold", bold(0.0).family, include_bytes!("../../fonts/Inter-SemiBold.otf")),
    ];
    for (name, family, bytes) in faces {
        fonts.font_data.insert(name.into(), Arc::new(FontData::from_static(bytes)));
        fonts.families.insert(family, [vec![name.into()], fallbacks.concat()].concat());
    }
    fonts
}

fn set_spacing(style: &mut Style) {
    style.text_styles = [
        (TextStyle::Small, FontId::proportional(11.0)),
        (TextStyle::Body, FontId::proportional(12.5)),
        (TextStyle::Button, FontId::proportional(12.5)),
        (TextStyle::Heading, bold(15.0)),
        (TextStyle::Monospace, FontId::monospace(12.0)),
    ]
    .into();
    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(6.0, 4.0);
    spacing.button_padding = vec2(8.0, 3.0);
    spacing.interact_size = vec2(24.0, 22.0);
    spacing.window_margin = Margin::same(16);
    spacing.menu_margin = Margin::same(6);
    spacing.tooltip_width = 300.0;
    spacing.scroll.dormant_handle_opacity = 0.35;
    spacing.scroll.bar_width = 7.0;
    style.always_scroll_the_only_direction = true;
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.35;
}

fn set_colors(visuals: &mut Visuals, palette: &Palette) {
    let border = Stroke::new(1.0, palette.border);
    let shadow = Color32::from_black_alpha(if visuals.dark_mode { 110 } else { 36 });
    visuals.panel_fill = palette.panel;
    visuals.window_fill = palette.panel;
    visuals.window_stroke = border;
    visuals.window_corner_radius = CornerRadius::same(10);
    visuals.menu_corner_radius = CornerRadius::same(8);
    visuals.window_shadow = Shadow { offset: [0, 8], blur: 28, spread: 0, color: shadow };
    visuals.popup_shadow = Shadow { offset: [0, 4], blur: 14, spread: 0, color: shadow };
    visuals.extreme_bg_color = palette.field;
    visuals.faint_bg_color = palette.raised;
    visuals.weak_text_color = Some(palette.weak);
    visuals.hyperlink_color = palette.accent;
    visuals.warn_fg_color = palette.warning;
    visuals.error_fg_color = palette.error;
    visuals.selection.bg_fill = palette.chosen;
    visuals.selection.stroke = Stroke::new(1.0, palette.accent);
    visuals.slider_trailing_fill = true;
    // A blinking cursor would keep an idle window drawing.
    visuals.text_cursor.blink = false;
    visuals.text_cursor.stroke = Stroke::new(1.5, palette.accent);
    let widgets = &mut visuals.widgets;
    for (widget, fill) in [
        (&mut widgets.noninteractive, palette.panel),
        (&mut widgets.inactive, palette.raised),
        (&mut widgets.hovered, palette.hovered),
        (&mut widgets.active, palette.chosen),
        (&mut widgets.open, palette.hovered),
    ] {
        widget.bg_fill = fill;
        widget.weak_bg_fill = fill;
        widget.bg_stroke = border;
        widget.fg_stroke = Stroke::new(1.3, palette.text);
        widget.corner_radius = CornerRadius::same(5);
        widget.expansion = 0.0;
    }
}
