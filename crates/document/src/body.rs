//! The named solids of a document, and the geometry behind every name.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, OnceLock};

use diedro_booleans::{geometric_faults, simplify};
use diedro_formats::Part;
use diedro_kernel::{Color, Solid};
use diedro_modeling::Sketch;

use crate::Unfinished;

/// Names one state of a shape or of a document. No two states in a process share one,
/// and undo brings the earlier one back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Revision(u64);

impl Revision {
    pub(crate) fn fresh() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self(NEXT.fetch_add(1, Relaxed))
    }
}

impl From<Revision> for u64 {
    fn from(revision: Revision) -> u64 {
        revision.0
    }
}

/// A substance that the `material` command knows.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Material {
    /// Its name in scripts.
    pub name: &'static str,
    /// A typical density in g/cm³.
    pub density: f64,
}

macro_rules! materials {
    ($($name:literal $density:literal),* $(,)?) => {
        /// Every material.
        pub const MATERIALS: &[Material] = &[$(Material { name: $name, density: $density }),*];
        pub(crate) const MATERIAL_NAMES: &[&str] = &[$($name),*];
    };
}
materials!(
    "abs" 1.04, "acrylic" 1.18, "aluminium" 2.7, "brass" 8.5, "bronze" 8.8, "cast_iron" 7.2, "concrete" 2.4,
    "copper" 8.96, "glass" 2.5, "nylon" 1.14, "oak" 0.75, "petg" 1.27, "pine" 0.5, "pla" 1.24, "resin" 1.18,
    "stainless" 8.0, "steel" 7.85, "titanium" 4.5, "water" 1.0,
);

/// What a name has besides its geometry. Changing it evaluates nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Look {
    pub(crate) color: Option<Color>,
    pub(crate) hidden: bool,
    pub(crate) density: Option<f64>,
    pub(crate) material: Option<&'static Material>,
}

/// The geometry that a step makes.
#[derive(Clone, Debug)]
pub(crate) enum Content {
    /// A valid and minimal solid, whose ids mean nothing to scripts.
    Computed(Solid),
    /// The work of Euler operators: its ids are those of scripts, and it may be unfinished.
    Handmade(Solid),
    Sketch(Box<Sketch>),
}

/// Geometry, with the forms of it that are derived on demand.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    pub(crate) content: Content,
    numbered: OnceLock<Solid>,
    finished: OnceLock<Result<Solid, String>>,
}

impl Shape {
    pub(crate) fn new(content: Content) -> Arc<Self> {
        Arc::new(Self { content, numbered: OnceLock::new(), finished: OnceLock::new() })
    }

    /// Empty for a sketch.
    pub(crate) fn solid(&self) -> &Solid {
        static NO_SOLID: LazyLock<Solid> = LazyLock::new(Solid::empty);
        match &self.content {
            Content::Computed(solid) | Content::Handmade(solid) => solid,
            Content::Sketch(_) => &NO_SOLID,
        }
    }

    pub(crate) fn sketch(&self) -> Option<&Sketch> {
        if let Content::Sketch(sketch) = &self.content { Some(sketch) } else { None }
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.sketch().map_or(self.solid().edge_count(), |sketch| sketch.counts()[1])
    }

    pub(crate) fn numbered(&self) -> &Solid {
        match &self.content {
            Content::Computed(solid) => self.numbered.get_or_init(|| solid.renumbered()),
            _ => self.solid(),
        }
    }

    pub(crate) fn finished(&self, name: &str) -> Result<&Solid, Unfinished> {
        let Content::Handmade(solid) = &self.content else { return Ok(self.solid()) };
        let finished = self.finished.get_or_init(|| finish(solid)).as_ref();
        finished.map_err(|reason| Unfinished { name: name.to_owned(), reason: reason.clone() })
    }
}

fn finish(shape: &Solid) -> Result<Solid, String> {
    shape.validate().map_err(|fault| fault.to_string())?;
    if let Some(fault) = geometric_faults(shape).first() {
        return Err(fault.to_string());
    }
    let solid = simplify(shape.clone()).map_err(|error| error.to_string())?;
    // No step is running, which could report a warning.
    match solid.warnings().iter().find(|warning| !shape.warnings().contains(warning)) {
        Some(warning) => Err(warning.to_string()),
        None => Ok(solid),
    }
}

/// What a name stands for, apart from the geometry itself.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) name: Arc<str>,
    pub(crate) look: Look,
    pub(crate) revision: Revision,
    /// The step that made this revision.
    pub(crate) step: usize,
    /// Sorts the names: a result takes the place of its first operand.
    pub(crate) order: usize,
    pub(crate) is_sketch: bool,
}

/// A named solid of a document.
#[derive(Clone, Debug)]
pub struct Body {
    pub(crate) entry: Entry,
    pub(crate) shape: Arc<Shape>,
}

impl Body {
    /// Its name, which may be any text; [`format_name`](crate::format_name) writes it for a command.
    pub fn name(&self) -> &str {
        &self.entry.name
    }

    /// The shape as it stands, for drawing and picking. Euler operators may have left it unfinished.
    pub fn solid(&self) -> &Solid {
        self.shape.solid()
    }

    /// The same shape with the ids that Euler commands use. A computed solid is renumbered on first use.
    pub fn numbered(&self) -> &Solid {
        self.shape.numbered()
    }

    /// The shape as a minimal solid, fit for volumes, booleans and export.
    /// This is [`solid`](Self::solid) at no cost, unless the body [is handmade](Self::is_handmade).
    pub fn finished(&self) -> Result<&Solid, Unfinished> {
        self.shape.finished(self.name())
    }

    /// The finished solid with its name and colour, for writing to a file.
    pub fn to_part(&self) -> Result<Part, Unfinished> {
        Ok(Part::new(self.name(), self.finished()?.clone()).with_color(self.color()))
    }

    /// Whether Euler operators made the shape or were the last to change it.
    pub fn is_handmade(&self) -> bool {
        matches!(self.shape.content, Content::Handmade(_))
    }

    /// Changes when the solid or the colour of its faces does, and only then.
    pub fn revision(&self) -> Revision {
        self.entry.revision
    }

    /// The index in the history of the step that last made or changed the solid.
    pub fn step(&self) -> usize {
        self.entry.step
    }

    /// The colour of the faces that have none of their own.
    pub fn color(&self) -> Option<Color> {
        self.entry.look.color
    }

    /// Whether it is drawn. A hidden body still counts in reports and exports.
    pub fn is_visible(&self) -> bool {
        !self.entry.look.hidden
    }

    /// Its density in g/cm³, if one was given by number or by material.
    pub fn density(&self) -> Option<f64> {
        self.entry.look.density
    }

    /// Its material, if one was given.
    pub fn material(&self) -> Option<&'static Material> {
        self.entry.look.material
    }
}

/// A named sketch of a document.
#[derive(Clone, Copy, Debug)]
pub struct Drawing<'a> {
    pub(crate) entry: &'a Entry,
    pub(crate) sketch: &'a Sketch,
}

impl<'a> Drawing<'a> {
    /// Its name. Sketches and solids share one set of names.
    pub fn name(self) -> &'a str {
        &self.entry.name
    }

    /// Its plane, points, curves and faces.
    pub fn sketch(self) -> &'a Sketch {
        self.sketch
    }

    /// Changes when the sketch does, and only then.
    pub fn revision(self) -> Revision {
        self.entry.revision
    }

    /// The index in the history of the step that last changed it.
    pub fn step(self) -> usize {
        self.entry.step
    }

    /// Whether it is drawn. Making a solid from a sketch hides it.
    pub fn is_visible(self) -> bool {
        !self.entry.look.hidden
    }
}
