//! A place in a solid's structure, and the steps from it.

use diedro_kernel::{Element, Face, FaceId, HalfEdge, HalfEdgeId, Loop, LoopId, Shell, Solid, Vertex, VertexId};

/// A kind of record, from the whole to the part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Level {
    Solid,
    Region,
    Shell,
    Face,
    Loop,
    HalfEdge,
    Vertex,
    /// Beside the chain: what a half-edge and its mate make.
    Edge,
}

impl Level {
    /// Each holds the next.
    pub(super) const CHAIN: [Self; 7] =
        [Self::Solid, Self::Region, Self::Shell, Self::Face, Self::Loop, Self::HalfEdge, Self::Vertex];

    pub(super) fn of(element: Element) -> Self {
        match element {
            Element::Vertex(_) => Self::Vertex,
            Element::Edge(_) => Self::Edge,
            Element::HalfEdge(_) => Self::HalfEdge,
            Element::Loop(_) => Self::Loop,
            Element::Face(_) => Self::Face,
            _ => Self::Solid,
        }
    }

    pub(super) fn name(self) -> &'static str {
        ["Solid", "Region", "Shell", "Face", "Loop", "Half-edge", "Vertex", "Edge"][self as usize]
    }
}

/// A half-edge, which fixes one record at every level; or a loop that is a lone vertex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Place {
    pub(super) face_loop: LoopId,
    pub(super) half: Option<HalfEdgeId>,
}

impl Place {
    pub(super) fn first(solid: &Solid) -> Option<Self> {
        solid.faces().next().map(Self::in_face)
    }

    /// A place at an element, in the face of `near` if the element is on that face.
    pub(super) fn of(solid: &Solid, element: Element, near: Option<Self>) -> Option<Self> {
        let face = near.map(|near| solid.face_loop(near.face_loop).face());
        let nearest = |halves: &mut dyn Iterator<Item = HalfEdge<'_>>| {
            halves.min_by_key(|half| Some(half.face().id()) != face.map(Face::id)).map(Self::at)
        };
        match element {
            Element::Vertex(id) => {
                nearest(&mut solid.vertex(id).outgoing()).or(solid.vertex(id).lone_loop().map(Self::in_loop))
            }
            Element::Edge(id) => nearest(&mut solid.edge(id).half_edges().into_iter()),
            Element::HalfEdge(id) => Some(Self::at(solid.half_edge(id))),
            Element::Loop(id) => Some(Self::in_loop(solid.face_loop(id))),
            Element::Face(id) => near.filter(|_| face == Some(solid.face(id))).or(Some(Self::in_face(solid.face(id)))),
            _ => None,
        }
    }

    /// The same place in a later state of the solid, if it is still there.
    pub(super) fn renewed(self, solid: &Solid) -> Option<Self> {
        let half = self.half.and_then(|half| solid.get_half_edge(half));
        half.map(Self::at).or(solid.get_face_loop(self.face_loop).map(Self::in_loop))
    }

    pub(super) fn at(half: HalfEdge<'_>) -> Self {
        Self { face_loop: half.face_loop().id(), half: Some(half.id()) }
    }

    fn in_loop(face_loop: Loop<'_>) -> Self {
        Self { face_loop: face_loop.id(), half: face_loop.half_edges().next().map(HalfEdge::id) }
    }

    fn in_face(face: Face<'_>) -> Self {
        Self::in_loop(face.outer())
    }

    fn in_shell(shell: Shell<'_>) -> Option<Self> {
        shell.faces().next().map(Self::in_face)
    }

    pub(super) fn vertex(self, solid: &Solid) -> Option<Vertex<'_>> {
        self.half.map(|half| solid.half_edge(half).origin()).or(solid.face_loop(self.face_loop).lone_vertex())
    }

    /// What can be selected at a level.
    pub(super) fn element(self, solid: &Solid, level: Level) -> Option<Element> {
        match level {
            Level::Solid | Level::Region | Level::Shell => None,
            Level::Face => Some(Element::Face(solid.face_loop(self.face_loop).face().id())),
            Level::Loop => Some(Element::Loop(self.face_loop)),
            Level::HalfEdge => self.half.map(Element::HalfEdge),
            Level::Edge => self.half.map(|half| Element::Edge(half.edge())),
            Level::Vertex => self.vertex(solid).map(|vertex| Element::Vertex(vertex.id())),
        }
    }

    /// The level that holds a level here.
    pub(super) fn parent(self, level: Level) -> Option<Level> {
        match level {
            Level::Vertex if self.half.is_none() => Some(Level::Loop),
            Level::Edge => Some(Level::HalfEdge),
            _ => (level as usize).checked_sub(1).map(|above| Level::CHAIN[above]),
        }
    }

    /// The next or the previous record of a level among those with the same parent, going round at the ends.
    /// Vertices follow one another by id.
    pub(super) fn sibling(self, solid: &Solid, level: Level, forwards: bool) -> Option<Self> {
        let face_loop = solid.face_loop(self.face_loop);
        let (face, shell) = (face_loop.face(), face_loop.face().shell());
        match level {
            Level::Solid | Level::Edge => None,
            Level::Region => Self::in_shell(beside(solid.regions(), shell.region(), forwards)?.outer()),
            Level::Shell => Self::in_shell(beside(shell.region().shells(), shell, forwards)?),
            Level::Face => {
                let in_shell = |slot| solid.get_face(FaceId::from_index(slot)).filter(|face| face.shell() == shell);
                slots_after(face.id().index(), solid.face_slots(), forwards).find_map(in_shell).map(Self::in_face)
            }
            Level::Loop => beside(face.loops(), face_loop, forwards).map(Self::in_loop),
            Level::HalfEdge => {
                let half = solid.half_edge(self.half?);
                Some(Self::at(if forwards { half.next() } else { half.prev() }))
            }
            Level::Vertex => {
                let mut slots = slots_after(self.vertex(solid)?.id().index(), solid.vertex_slots(), forwards);
                let vertex = slots.find_map(|slot| solid.get_vertex(VertexId::from_index(slot)))?;
                Self::of(solid, Element::Vertex(vertex.id()), Some(self))
            }
        }
    }
}

/// The neighbour of an item in a list that goes round.
pub(super) fn beside<T: PartialEq + Copy>(items: impl Iterator<Item = T>, item: T, forwards: bool) -> Option<T> {
    let items: Vec<T> = items.collect();
    let place = items.iter().position(|&other| other == item)?;
    slots_after(place, items.len(), forwards).next().map(|slot| items[slot])
}

/// All the other slots, starting beside one.
fn slots_after(slot: usize, count: usize, forwards: bool) -> impl Iterator<Item = usize> {
    (1..count).map(move |step| if forwards { slot + step } else { slot + count - step } % count)
}
