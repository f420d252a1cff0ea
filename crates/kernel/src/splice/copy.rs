//! Copying another solid into a splice, whole or face by face.

use super::{NewFace, Splice};
use crate::ids::NONE;
use crate::solid::{FaceRecord, HalfRecord, LoopRecord, VertexRecord};
use crate::{Face, FaceId, HalfEdgeId, Region, Solid, StyleId, VertexId};

/// How the ids of a solid that was appended whole have moved. The default is not at all.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shift {
    vertices: u32,
    halves: u32,
    faces: u32,
    styles: u32,
}

impl Shift {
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
}

impl Splice {
    /// Copies all records of another solid, dead ones too, which is much quicker than face by face.
    pub fn append(&mut self, other: &Solid) -> Shift {
        let solid = &mut self.solid;
        let loops = solid.loops.len();
        let shift = Shift {
            vertices: solid.vertices.len(),
            halves: solid.halves.len(),
            faces: solid.faces.len(),
            styles: solid.styles.len(),
        };
        let Shift { vertices, halves, faces, styles } = shift;
        // Saturating, so that none stays none.
        const _: () = assert!(NONE == u32::MAX);
        let add = u32::saturating_add;
        solid.vertices.extend_from(&other.vertices, |v| VertexRecord {
            outgoing: add(v.outgoing, halves),
            lone_loop: add(v.lone_loop, loops),
            ..*v
        });
        solid.halves.extend_from(&other.halves, |h| HalfRecord {
            origin: add(h.origin, vertices),
            next: add(h.next, halves),
            prev: add(h.prev, halves),
            owner: add(h.owner, loops),
        });
        solid.loops.extend_from(&other.loops, |l| LoopRecord {
            face: add(l.face, faces),
            next: add(l.next, loops),
            first: add(l.first, halves),
            lone_vertex: add(l.lone_vertex, vertices),
        });
        solid.faces.extend_from(&other.faces, |f| FaceRecord {
            outer: add(f.outer, loops),
            style: add(f.style, styles),
            ..*f
        });
        solid.styles.extend_from(&other.styles, |&style| style);
        solid.hierarchy.append(&other.hierarchy);
        for (ring, &bounds) in (loops..).zip(other.ring_boxes.iter()) {
            solid.set_ring_box(ring, bounds);
        }
        solid.live.vertices += other.live.vertices;
        solid.live.halves += other.live.halves;
        solid.live.loops += other.live.loops;
        solid.live.faces += other.live.faces;
        solid.flatness = solid.flatness.max(other.flatness);
        shift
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
        let plane = if import.reversed { source.plane().flipped() } else { source.plane() };
        let style = self.import_style(import, source.style_id());
        let mut writer = self.begin_face(NewFace { plane, style, touching: source.is_touching() });
        for source_loop in source.loops() {
            let mut ring = self.begin_loop(&mut writer);
            let first = import.source.loops[source_loop.id().0].first;
            let mut at = first;
            loop {
                let old = import.source.halves[at];
                let edge = &mut import.edges[at as usize >> 1];
                if *edge == 0 {
                    *edge = self.add_edge().0 + 1;
                }
                let half = (*edge - 1) << 1 | at & 1;
                let origin = if import.reversed { import.source.halves[old.next].origin } else { old.origin };
                let vertex = &mut import.vertices[origin as usize];
                if *vertex == 0 {
                    *vertex = self.add_vertex(import.source.vertices[origin].point, half) + 1;
                }
                self.link(&mut ring, half, *vertex - 1);
                at = if import.reversed { old.prev } else { old.next };
                if at == first {
                    break;
                }
            }
            if !source_loop.is_outer() {
                self.solid.set_ring_box(ring.owner, *source_loop.loose_box());
            }
            self.end_loop(ring);
        }
        self.solid.hierarchy.set(writer.face, *source.loose_box());
        self.solid.flatness = self.solid.flatness.max(import.source.flatness);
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
