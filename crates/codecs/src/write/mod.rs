//! From finished meshes and solids to bytes.

pub mod glb;
pub mod indexed;
pub mod step;
pub mod stl;
pub mod three_mf;

use std::fmt;

use diedro_kernel::{Color, TriangleMesh};

/// A part in triangles.
pub struct Mesh<'a> {
    pub name: &'a str,
    pub color: Option<Color>,
    pub shape: TriangleMesh,
    /// The colour that each triangle shows.
    pub colors: Vec<Option<Color>>,
}

/// The colour of what has none, where a format cannot leave it out.
const PLAIN: Color = [200, 200, 200, 255];

/// Prints the shortest text that reads back as the same double.
struct Exact(f64);

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut buffer = zmij::Buffer::new();
        let text = buffer.format(self.0 + 0.0);
        f.write_str(text.strip_suffix(".0").unwrap_or(text))
    }
}

/// A name for a format that ends it at the end of the line.
fn one_line(name: &str) -> String {
    name.replace(char::is_control, " ")
}
