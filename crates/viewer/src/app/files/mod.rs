//! The modeler and the disk: dialogs, preferences, recovery and watching.

pub(crate) mod browser;
mod preferences;
pub(crate) mod recovery;
pub(crate) mod watch;

use browser::FileKind;
use diedro_assets::Script;
pub(crate) use preferences::{Preferences, THEMES, state_folder};

pub(crate) const DOCUMENT: FileKind = ("Diedro document (.diedro)", &["diedro"]);
pub(crate) const SCRIPT: FileKind = ("Diedro script (.dro)", &["dro"]);
/// The files that are loaded again when they change on disk.
pub(crate) const WATCHED: FileKind = ("Scripts and OpenSCAD models", &["dro", "csg", "scad"]);

pub(crate) const READABLE: &[FileKind] = &[
    ("Everything Diedro reads", &["diedro", "dro", "stl", "obj", "off", "ply", "3mf", "csg", "scad"]),
    DOCUMENT,
    WATCHED,
    ("Meshes", &["stl", "obj", "off", "ply", "3mf"]),
];

pub(crate) const EXPORTABLE: &[FileKind] = &[
    ("STL, for printing (.stl)", &["stl"]),
    ("3MF, with colours (.3mf)", &["3mf"]),
    ("STEP, for CAD (.step)", &["step", "stp"]),
    ("Wavefront (.obj)", &["obj"]),
    ("glTF binary (.glb)", &["glb"]),
    ("PLY (.ply)", &["ply"]),
    ("OFF (.off)", &["off"]),
    SCRIPT,
];

/// The demos, then the worked examples.
pub(crate) fn demos() -> impl Iterator<Item = &'static Script> {
    diedro_assets::DEMOS.iter().chain(diedro_assets::EXAMPLES)
}
