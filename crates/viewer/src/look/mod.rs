//! How the application looks: theme, icons, widgets and the way numbers are written.

pub(crate) mod caption;
pub(crate) mod icons;
pub(crate) mod numbers;
pub(crate) mod theme;
pub(crate) mod widgets;
