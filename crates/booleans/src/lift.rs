//! Moving faces of one solid into a patch, and noting where the rest of it adjoins them.

use diedro_kernel::splice::{Import, NewFace, Splice};
use diedro_kernel::{Face, FaceId, HalfEdge, Solid, Vertex};

use crate::patch::{Patch, Port};

/// The faces of one solid that go into the patch.
pub(crate) struct Lift<'s> {
    solid: &'s Solid,
    pub(crate) faces: Vec<FaceId>,
    marks: Vec<Mark>,
    /// For each vertex, one more than its point in the patch, or zero.
    points: Vec<u32>,
}

type Mark = u8;
const LIFTED: Mark = 1;
const SUSPECT: Mark = 2;

impl<'s> Lift<'s> {
    pub(crate) fn new(solid: &'s Solid) -> Self {
        Self { solid, faces: Vec::new(), marks: vec![0; solid.face_slots()], points: vec![0; solid.vertex_slots()] }
    }

    /// Marks a face for lifting; `suspect` if something lies within tolerance of it.
    #[inline]
    pub(crate) fn add(&mut self, face: FaceId, suspect: bool) {
        let mark = &mut self.marks[face.index()];
        if *mark == 0 {
            self.faces.push(face);
        }
        *mark |= if suspect { LIFTED | SUSPECT } else { LIFTED };
    }

    /// Ends the marking. A face on which the solid touches itself is always suspect.
    pub(crate) fn settle(&mut self) {
        self.faces.sort_unstable();
        for &face in self.faces.iter().filter(|&&face| self.solid.face(face).is_touching()) {
            self.marks[face.index()] |= SUSPECT;
        }
    }

    #[inline]
    pub(crate) fn holds(&self, face: FaceId) -> bool {
        self.marks[face.index()] != 0
    }

    #[inline]
    pub(crate) fn is_suspect(&self, face: FaceId) -> bool {
        self.marks[face.index()] & SUSPECT != 0
    }

    /// The patch's point for a vertex.
    #[inline]
    pub(crate) fn point(&mut self, vertex: Vertex<'_>, home: &mut Home<'_, '_>, patch: &mut Patch) -> u32 {
        let known = &mut self.points[vertex.id().index()];
        if *known == 0 {
            let copy = match &home.import {
                Some(import) => import.vertex(vertex.id()).inspect(|&copy| home.splice.release_vertex(copy)),
                None => Some(vertex.id()),
            };
            *known = patch.add_point(vertex.point(), copy) + 1;
        }
        *known - 1
    }

    /// If the face across `half` stays whole, adds its side as a port. `ends` are those of `half` in the result.
    #[inline]
    pub(crate) fn add_port(&self, half: HalfEdge<'_>, [from, to]: [u32; 2], home: &Home<'_, '_>, patch: &mut Patch) {
        let (mate, face) = (half.id().mate(), half.mate().face());
        if !self.holds(face.id())
            && let Some(half) = home.import.as_ref().map_or(Some(mate), |import| import.half_edge(mate))
        {
            patch.ports.push(Port {
                ends: [to, from],
                half,
                normal: if home.reversed { -face.normal() } else { face.normal() },
            });
        }
    }
}

/// Where the faces of a solid that stay whole are: in place, or copied.
pub(crate) struct Home<'a, 's> {
    pub(crate) splice: &'a mut Splice,
    /// `None` for the solid that is being edited in place.
    pub(crate) import: Option<Import<'s>>,
    pub(crate) reversed: bool,
}

impl Home<'_, '_> {
    /// The plane and style that the pieces of a face have in the result.
    #[inline]
    pub(crate) fn new_face(&mut self, face: Face<'_>) -> NewFace {
        let style = match &mut self.import {
            Some(import) => self.splice.import_style(import, face.style_id()),
            None => face.style_id(),
        };
        NewFace {
            plane: if self.reversed { face.plane().flipped() } else { face.plane() },
            style,
            touching: face.is_touching(),
        }
    }
}
