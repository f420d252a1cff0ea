//! Moving faces of one solid into a patch, and noting where the rest of it adjoins them.

use diedro_kernel::bvh::Box32;
use diedro_kernel::parallel::sort_keys;
use diedro_kernel::splice::{Import, NewFace, Shift, Splice};
use diedro_kernel::{Face, FaceId, HalfEdge, HalfEdgeId, Loop, Plane, Solid, VertexId};

use crate::patch::{OpenEdge, Patch};
use crate::tolerance::Tolerance;

/// The faces of one solid that go into the patch.
pub(crate) struct Lift<'s> {
    solid: &'s Solid,
    pub(crate) faces: Vec<FaceId>,
    marks: Vec<Mark>,
    /// Rings of lifted faces that lie outside this box stay in the solid, untouched.
    pub(crate) window: Box32,
}

type Mark = u8;
const LIFTED: Mark = 1;
const SUSPECT: Mark = 2;
const WHOLLY_SUSPECT: Mark = 4;

impl<'s> Lift<'s> {
    pub(crate) fn new(solid: &'s Solid, window: Box32) -> Self {
        Self { solid, faces: Vec::new(), marks: vec![0; solid.face_slots()], window }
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

    /// Makes every edge of a lifted face suspect.
    pub(crate) fn suspect_wholly(&mut self, face: FaceId) {
        self.marks[face.index()] |= SUSPECT | WHOLLY_SUSPECT;
    }

    #[inline]
    pub(crate) fn is_wholly_suspect(&self, face: FaceId) -> bool {
        self.marks[face.index()] & WHOLLY_SUSPECT != 0
    }

    /// Ends the marking. A face on which the solid touches itself is always wholly suspect.
    ///
    /// Cleaning cannot see untouched rings, and would take an edge on or in one as lying across its face.
    /// So the window grows around the faces that have suspect edges away from the contact.
    pub(crate) fn finish(&mut self, tolerance: Tolerance) {
        sort_keys(&mut self.faces, |&face| face);
        for face in self.faces.iter().map(|&face| self.solid.face(face)) {
            let mark = &mut self.marks[face.id().index()];
            if face.is_touching() {
                *mark |= SUSPECT | WHOLLY_SUSPECT;
            }
            if *mark & WHOLLY_SUSPECT != 0 {
                self.window = self.window.union(&face.loose_box().grown(tolerance.reach()));
            }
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

    #[inline]
    pub(crate) fn is_untouched(&self, face_loop: Loop<'_>) -> bool {
        !face_loop.loose_box().meets(&self.window)
    }

    /// Whether a half-edge is left in the solid.
    #[inline]
    pub(crate) fn stays(&self, half: HalfEdge<'_>) -> bool {
        !self.holds(half.face().id()) || self.is_untouched(half.face_loop())
    }
}

/// How the faces of a solid that are not lifted got into the splice.
pub(crate) enum Placement<'s> {
    /// With all the others, which are then removed.
    Whole(Shift),
    Copied(Import<'s>),
}

impl Placement<'_> {
    #[inline]
    fn plane(&self, face: Face<'_>) -> Plane {
        match self {
            Self::Whole(_) => face.plane(),
            Self::Copied(import) => import.plane(face),
        }
    }

    /// The plane and style that the pieces of a face have in the result. The style must be in the splice.
    #[inline]
    pub(crate) fn new_face(&self, face: Face<'_>) -> NewFace {
        let style = match self {
            Self::Whole(shift) => shift.style(face.style_id()),
            Self::Copied(import) => import.style(face.style_id()),
        };
        NewFace { plane: self.plane(face), style, touching: face.is_touching() }
    }
}

/// Translates the vertices and half-edges of one solid into those of the splice and the patch.
pub(crate) struct IdMap<'a, 's> {
    solid: &'s Solid,
    splice: &'a mut Splice,
    placement: &'a Placement<'s>,
    /// For each vertex, one more than its point in the patch, or zero.
    pub(crate) points: Vec<u32>,
}

impl<'a, 's> IdMap<'a, 's> {
    pub(crate) fn new(solid: &'s Solid, splice: &'a mut Splice, placement: &'a Placement<'s>) -> Self {
        Self { solid, splice, placement, points: vec![0; solid.vertex_slots()] }
    }

    /// The patch's point for a vertex.
    #[inline]
    pub(crate) fn point(&mut self, vertex: VertexId, patch: &mut Patch) -> u32 {
        let known = &mut self.points[vertex.index()];
        if *known == 0 {
            let copy = match self.placement {
                Placement::Whole(shift) => Some(shift.vertex(vertex)),
                Placement::Copied(import) => import.vertex(vertex).inspect(|&copy| self.splice.release_vertex(copy)),
            };
            *known = patch.add_point(self.solid.vertex(vertex).point(), copy) + 1;
        }
        *known - 1
    }

    /// Adds a half-edge that stays as an open edge. `ends` are its ends in the result.
    #[inline]
    pub(crate) fn add_open_edge(&self, half: HalfEdgeId, ends: [u32; 2], patch: &mut Patch) {
        let copy = match self.placement {
            Placement::Whole(shift) => Some(shift.half_edge(half)),
            Placement::Copied(import) => import.half_edge(half),
        };
        let normal = self.placement.plane(self.solid.half_edge(half).face()).normal;
        patch.open_edges.extend(copy.map(|half| OpenEdge { ends, half, normal }));
    }
}
