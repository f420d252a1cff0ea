//! Diedro's demos and worked examples, built into the program so that it needs no files beside it.

/// A script that ships with Diedro.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Script {
    /// Its file name without `.dro`.
    pub name: &'static str,
    /// What a menu calls it.
    pub title: &'static str,
    /// Its commands.
    pub text: &'static str,
}

macro_rules! script {
    ($folder:literal, $name:literal, $title:literal) => {
        Script { name: $name, title: $title, text: include_str!(concat!("../", $folder, "/", $name, ".dro")) }
    };
}

/// What the modeler opens on: a subtraction beside an intersection.
pub const WELCOME: Script = script!("demos", "welcome", "Subtraction and intersection");

/// Booleans on primitives, starting with [`WELCOME`].
pub const DEMOS: &[Script] = &[
    WELCOME,
    script!("demos", "two-cubes", "Two cubes subtracted"),
    script!("demos", "drilled-block", "Drilled block"),
    script!("demos", "torus-and-box", "Torus and box intersected"),
    script!("demos", "three-cylinders", "Three cylinders intersected"),
    script!("demos", "voids", "Solid with voids"),
    script!("demos", "pillow-block", "Machine part: pillow block"),
];

/// Parts made from sketches and local operations, each driven by a few parameters.
pub const EXAMPLES: &[Script] = &[
    script!("examples", "t-beam", "T-beam"),
    script!("examples", "flange", "Flange with a bolt circle"),
    script!("examples", "pulley", "Pulley"),
    script!("examples", "bracket", "Bracket with fillets"),
    script!("examples", "spring", "Spring"),
];
