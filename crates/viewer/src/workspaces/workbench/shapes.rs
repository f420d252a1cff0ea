//! Solids as the workbench shows them: with the ids that commands use, and their counts. Made off the interface's thread.

use std::sync::Arc;

use diedro_document::{Document, Revision};
use diedro_kernel::{Color, Counts, Solid};
use diedro_render::{Body, Mesh};

use crate::editor::body_id;

/// One solid, which may be unfinished.
#[derive(Clone)]
pub(super) struct Shape {
    pub(super) id: u64,
    pub(super) name: String,
    pub(super) mesh: Arc<Mesh>,
    pub(super) counts: Counts,
    /// Why it is not yet a solid, if it is not.
    pub(super) fault: Option<String>,
    /// Whether Euler operators made it, so that its ids last from one state to the next.
    pub(super) is_handmade: bool,
    color: Option<Color>,
    revision: Option<Revision>,
}

impl Shape {
    /// A solid that belongs to no document.
    pub(super) fn new(name: &str, solid: &Solid) -> Self {
        Self {
            id: body_id(name),
            name: name.into(),
            mesh: Arc::new(Mesh::new(solid)),
            counts: solid.counts(),
            fault: None,
            is_handmade: false,
            color: None,
            revision: None,
        }
    }

    pub(super) fn solid(&self) -> &Solid {
        self.mesh.solid()
    }

    pub(super) fn drawn(&self) -> Body {
        let mut body = Body::new(self.id, self.mesh.clone());
        body.color = self.color;
        // A face that is not yet planar would hide the wires that are being drawn behind it.
        body.opacity = if self.fault.is_some() { 0.7 } else { 1.0 };
        body
    }
}

/// The shapes that are shown together.
#[derive(Default)]
pub(super) struct Shapes(pub(super) Vec<Shape>);

impl Shapes {
    /// The visible solids of a document. Those that `known` has are not prepared again.
    pub(super) fn of(document: &Document, known: &Self) -> Self {
        let known: std::collections::BTreeMap<_, _> = known.0.iter().map(|shape| (shape.revision, shape)).collect();
        let visible = document.bodies().iter().filter(|body| body.is_visible() && !body.solid().is_empty());
        let shapes = visible.map(|body| {
            let revision = Some(body.revision());
            let shape = known.get(&revision).map(|&shape| shape.clone()).unwrap_or_else(|| Shape {
                fault: body.finished().err().map(|unfinished| unfinished.to_string()),
                is_handmade: body.is_handmade(),
                revision,
                ..Shape::new(body.name(), body.numbered())
            });
            Shape { id: body_id(body.name()), name: body.name().into(), color: body.color(), ..shape }
        });
        Self(shapes.collect())
    }

    pub(super) fn get(&self, id: u64) -> Option<&Shape> {
        self.0.iter().find(|shape| shape.id == id)
    }
}
