//! Copying another solid into a splice, whole or face by face.

use super::Splice;
use crate::ids::NONE;
use crate::parallel::{LIGHT_GRAIN, join_if};
use crate::solid::{FaceRecord, HalfRecord, LoopRecord, VertexRecord};
use crate::{Face, FaceId, HalfEdgeId, Plane, Region, Solid, StyleId, VertexId};

/// How the ids of a solid that was appended whole have moved. The default is not at all.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shift {
    vertices: u32,
    halves: u32,
    loops: u32,
    faces: u32,
    styles: u32,
}

impl Shift {
    /// The shift of what is appended after this solid.
    fn past(self, solid: &Solid) -> Self {
        Self {
            vertices: self.vertices + solid.vertices.len(),
            halves: self.halves + solid.halves.len(),
            loops: self.loops + solid.loops.len(),
            faces: self.faces + solid.faces.len(),
            styles: self.styles + solid.styles.len(),
        }
    }

    /// The copy of a vertex.
    #[inline]
    pub fn vertex(self, vertex: VertexId) -> VertexId {
        VertexId(vertex.0 + self.vertices)
    }

    /// The copy of a half-edge.
    #[inline]
    pub fn half_edge(self, half: HalfEdgeId) -> HalfEdgeId {
        HalfEdgeId(half.0 + self.halves)
    }

    /// The copy of a face.
    #[inline]
    pub fn face(self, face: FaceId) -> FaceId {
        FaceId(face.0 + self.faces)
    }

    /// The copy of a style.
    #[inline]
    pub fn style(self, style: StyleId) -> StyleId {
        StyleId(style.0 + self.styles)
    }
}

/// Remembers where the elements of another solid went as its faces are copied.
pub struct Import<'s> {
    source: &'s Solid,
    reversed: bool,
    /// One more than the new index, so that the tables start as untouched zeroed memory.
    vertices: Vec<u32>,
    edges: Vec<u32>,
    styles: Vec<u32>,
}

impl<'s> Import<'s> {
    /// Prepares to copy from `source`, turning each face over if `reversed`.
    pub fn new(source: &'s Solid, reversed: bool) -> Self {
        let table = |length: usize| vec![0; length];
        Self {
            source,
            reversed,
            vertices: table(source.vertex_slots()),
            edges: table(source.edge_slots()),
            styles: table(source.styles.len() as usize),
        }
    }

    /// The copy of a vertex, if a face with it was copied.
    #[inline]
    pub fn vertex(&self, vertex: VertexId) -> Option<VertexId> {
        self.vertices[vertex.index()].checked_sub(1).map(VertexId)
    }

    /// The copy of a half-edge, if a face at its edge was copied.
    #[inline]
    pub fn half_edge(&self, half: HalfEdgeId) -> Option<HalfEdgeId> {
        self.edges[half.edge().index()].checked_sub(1).map(|edge| HalfEdgeId(edge << 1 | half.0 & 1))
    }

    /// The plane that a face has when it is copied.
    #[inline]
    pub fn plane(&self, face: Face<'_>) -> Plane {
        if self.reversed { face.plane().flipped() } else { face.plane() }
    }

    /// The copy of a style, which must have been [imported](Splice::import_style).
    #[inline]
    pub fn style(&self, style: StyleId) -> StyleId {
        StyleId(self.styles[style.index()] - 1)
    }
}

impl Splice {
    /// Copies all records of other solids, dead ones too, which is much quicker
    /// than face by face. Returns how the ids of the first have moved.
    pub fn append(&mut self, others: &[&Solid]) -> Shift {
        let first = Shift::default().past(&self.solid);
        let each =
            || others.iter().scan(first, |next, &other| Some((other, std::mem::replace(next, next.past(other)))));
        let is_large = others.iter().map(|other| other.edge_slots()).sum::<usize>() > LIGHT_GRAIN;
        let Solid { vertices, halves, loops, faces, styles, hierarchy, .. } = &mut self.solid;
        // Saturating, so that none stays none.
        const _: () = assert!(NONE == u32::MAX);
        let add = u32::saturating_add;
        let copy_links = || {
            for (other, by) in each() {
                halves.extend_from(&other.halves, |h| HalfRecord {
                    origin: add(h.origin, by.vertices),
                    next: add(h.next, by.halves),
                    prev: add(h.prev, by.halves),
                    owner: add(h.owner, by.loops),
                });
                loops.extend_from(&other.loops, |l| LoopRecord {
                    face: add(l.face, by.faces),
                    next: add(l.next, by.loops),
                    first: add(l.first, by.halves),
                    lone_vertex: add(l.lone_vertex, by.vertices),
                });
                styles.extend_from(&other.styles, |&style| style);
            }
        };
        let copy_geometry = || {
            for (other, by) in each() {
                vertices.extend_from(&other.vertices, |v| VertexRecord {
                    outgoing: add(v.outgoing, by.halves),
                    lone_loop: add(v.lone_loop, by.loops),
                    ..*v
                });
                faces.extend_from(&other.faces, |f| FaceRecord {
                    outer: add(f.outer, by.loops),
                    style: add(f.style, by.styles),
                    ..*f
                });
            }
            hierarchy.append(others.iter().map(|other| &other.hierarchy));
        };
        join_if(is_large, copy_links, copy_geometry);
        let solid = &mut self.solid;
        for (other, by) in each() {
            for (ring, &bounds) in (by.loops..).zip(other.ring_boxes.iter()) {
                solid.set_ring_box(ring, bounds);
            }
            solid.live.vertices += other.live.vertices;
            solid.live.halves += other.live.halves;
            solid.live.loops += other.live.loops;
            solid.live.faces += other.live.faces;
            solid.flatness = solid.flatness.max(other.flatness);
        }
        first
    }

    /// The copy of one of the source's styles.
    #[inline]
    pub fn import_style(&mut self, import: &mut Import<'_>, style: StyleId) -> StyleId {
        let known = &mut import.styles[style.index()];
        if *known == 0 {
            *known = self.solid.styles.push(import.source.styles[style.0]) + 1;
        }
        StyleId(*known - 1)
    }

    /// Copies one of the source's faces.
    pub fn import_face(&mut self, import: &mut Import<'_>, face: FaceId) {
        let source = import.source.face(face);
        let (plane, style) = (import.plane(source), self.import_style(import, source.style_id()).0);
        let outer = self.solid.loops.len();
        let face = self.solid.faces.push(FaceRecord { plane, outer, style, touching: source.is_touching() });
        for source_loop in source.loops() {
            let (owner, old) = (self.solid.loops.len(), import.source.loops[source_loop.id().0]);
            let first = self.import_loop(import, old.first, owner);
            let next = if old.next == NONE { NONE } else { owner + 1 };
            self.solid.loops.push(LoopRecord { face, next, first, lone_vertex: NONE });
            self.solid.live.loops += 1;
            if owner > outer {
                self.solid.set_ring_box(owner, *source_loop.loose_box());
            }
        }
        self.solid.live.faces += 1;
        self.solid.hierarchy.set(face, *source.loose_box());
        self.solid.flatness = self.solid.flatness.max(import.source.flatness);
    }

    /// Copies the half-edges of the source's loop that starts at `start`, and returns the copy of that one.
    #[inline]
    fn import_loop(&mut self, import: &mut Import<'_>, start: u32, owner: u32) -> u32 {
        let source = import.source;
        let first = self.import_half(import, start);
        let (mut at, mut half, mut prev) = (start, first, NONE);
        loop {
            let old = source.halves[at];
            let origin = if import.reversed { source.halves[old.next].origin } else { old.origin };
            let vertex = &mut import.vertices[origin as usize];
            if *vertex == 0 {
                *vertex = self.solid.vertices.push(VertexRecord { outgoing: half, ..source.vertices[origin] }) + 1;
                self.solid.live.vertices += 1;
            }
            let origin = *vertex - 1;
            at = if import.reversed { old.prev } else { old.next };
            let next = self.import_half(import, at);
            self.solid.halves[half] = HalfRecord { origin, next, prev, owner };
            self.solid.live.halves += 1;
            (prev, half) = (half, next);
            if at == start {
                self.solid.halves[first].prev = prev;
                return first;
            }
        }
    }

    #[inline]
    fn import_half(&mut self, import: &mut Import<'_>, half: u32) -> u32 {
        let edge = &mut import.edges[half as usize >> 1];
        if *edge == 0 {
            *edge = self.add_edge().0 + 1;
        }
        (*edge - 1) << 1 | half & 1
    }
}

impl Solid {
    /// A solid of copies of these faces, which must be whole shells with no lone vertices.
    #[doc(hidden)]
    pub fn extract<'s>(&'s self, faces: impl IntoIterator<Item = Face<'s>>) -> Solid {
        let (mut splice, mut import) = (Splice::new(Solid::empty()), Import::new(self, false));
        for face in faces {
            splice.import_face(&mut import, face.id());
        }
        Solid { precision: self.precision, ..splice.solid }
    }

    /// Each region as a solid of its own. There must be no lone vertices.
    #[doc(hidden)]
    pub fn extract_regions(&self) -> Vec<Solid> {
        let mut import = Import::new(self, false);
        let extract = |region: Region<'_>| {
            let mut faces: Vec<Face<'_>> = region.shells().flat_map(|shell| shell.faces()).collect();
            faces.sort_unstable_by_key(|face| face.id());
            let mut splice = Splice::new(Solid::empty());
            faces.iter().for_each(|face| splice.import_face(&mut import, face.id()));
            // Regions share styles, and nothing else.
            faces.iter().for_each(|face| import.styles[face.style_id().index()] = 0);
            Solid { precision: self.precision, ..splice.solid }
        };
        self.regions().map(extract).collect()
    }
}
