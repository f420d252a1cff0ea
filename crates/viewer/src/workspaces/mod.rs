//! Workspaces: tools that also take over the toolbar, and perhaps the left panel.

pub(crate) mod sketcher;
pub(crate) mod workbench;
