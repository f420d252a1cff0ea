//! The faces near a contact, lifted out of their solids while they are worked on.
//!
//! Here a face is only a plane and a bag of arcs, in which as many leave each
//! point as arrive. The surface is closed when the arcs and ports between any two
//! points balance too. Every step keeps both balances, whatever the geometry
//! says, so the patch can always be linked back into a closed surface.

use std::ops::Range;

use diedro_kernel::parallel::tabulate;
use diedro_kernel::splice::NewFace;
use diedro_kernel::{DVec3, EdgeGroups, HalfEdgeId, LoopId, VertexId};

/// A directed piece of a face's boundary, with the face to its left.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arc {
    pub(crate) ends: [u32; 2],
    pub(crate) piece: u32,
    /// Something may lie within tolerance of it, so cleaning must look at it.
    pub(crate) suspect: bool,
    /// It divides a face, with a twin that runs the other way. Cleaning does not cancel such arcs.
    pub(crate) seam: bool,
    /// Where its face's style is in [`Patch::looks`].
    pub(crate) look: u32,
}

impl Arc {
    /// An arc of a piece that has its own look, `times` over, and reversed if that is negative.
    #[inline]
    pub(crate) fn copies([from, to]: [u32; 2], times: i32, piece: u32, suspect: bool) -> impl Iterator<Item = Self> {
        let ends = if times > 0 { [from, to] } else { [to, from] };
        std::iter::repeat_n(Self { ends, piece, suspect, seam: false, look: piece }, times.unsigned_abs() as usize)
    }
}

/// What is left of a face: it may be in several parts.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub(crate) face: NewFace,
    pub(crate) arcs: Range<u32>,
    /// Something may lie within tolerance of it.
    pub(crate) suspect: bool,
    /// Its range of [`Patch::passengers`].
    pub(crate) passengers: Range<u32>,
}

/// A half-edge of a face that stayed in the solid, whose mate was lifted.
/// If it is split, its parts follow each other and name the same half-edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Port {
    pub(crate) ends: [u32; 2],
    pub(crate) half: HalfEdgeId,
    pub(crate) normal: DVec3,
}

#[derive(Default)]
pub(crate) struct Patch {
    /// Of points that are welded, the earliest stays.
    pub(crate) points: Vec<DVec3>,
    /// The vertex that a point was in the solid being edited, if any.
    pub(crate) vertices: Vec<Option<VertexId>>,
    /// Piece after piece.
    pub(crate) arcs: Vec<Arc>,
    pub(crate) pieces: Vec<Piece>,
    pub(crate) ports: Vec<Port>,
    /// Rings far from the contact, piece after piece. They stay in the solid, and only change faces.
    pub(crate) passengers: Vec<LoopId>,
    /// The style of each face that was lifted. Of faces that merge, the earliest gives its style.
    pub(crate) looks: Vec<diedro_kernel::StyleId>,
}

impl Patch {
    #[inline]
    pub(crate) fn add_point(&mut self, point: DVec3, vertex: Option<VertexId>) -> u32 {
        self.points.push(point);
        self.vertices.push(vertex);
        self.points.len() as u32 - 1
    }

    /// Adds an arc to the open piece `times` over, reversed if that is negative.
    #[inline]
    pub(crate) fn add_arc(&mut self, ends: [u32; 2], times: i32, suspect: bool) {
        let look = self.looks.len() as u32;
        self.arcs.extend(Arc::copies(ends, times, self.pieces.len() as u32, suspect).map(|arc| Arc { look, ..arc }));
    }

    /// Draws a line across the open piece, to divide it.
    pub(crate) fn add_seam(&mut self, ends: [u32; 2]) {
        let first = self.arcs.len();
        [1, -1].into_iter().for_each(|way| self.add_arc(ends, way, true));
        self.arcs[first..].iter_mut().for_each(|arc| arc.seam = true);
    }

    /// Makes a piece of the arcs and passengers added since the last one, if there are any.
    #[inline]
    pub(crate) fn close_piece(&mut self, face: NewFace, suspect: bool) {
        let arcs = self.pieces.last().map_or(0, |piece| piece.arcs.end)..self.arcs.len() as u32;
        if !arcs.is_empty() {
            let passengers = self.pieces.last().map_or(0, |piece| piece.passengers.end)..self.passengers.len() as u32;
            self.pieces.push(Piece { face, arcs, suspect, passengers });
            self.looks.push(face.style);
        }
    }

    /// Replaces the arcs, which must still come piece after piece.
    pub(crate) fn set_arcs(&mut self, arcs: Vec<Arc>) {
        self.pieces.iter_mut().for_each(|piece| piece.arcs = 0..0);
        let mut start = 0;
        for run in arcs.chunk_by(|a, b| a.piece == b.piece) {
            self.pieces[run[0].piece as usize].arcs = start..start + run.len() as u32;
            start += run.len() as u32;
        }
        self.arcs = arcs;
    }

    #[inline]
    pub(crate) fn arcs_of(&self, piece: usize) -> &[Arc] {
        let arcs = &self.pieces[piece].arcs;
        &self.arcs[arcs.start as usize..arcs.end as usize]
    }

    pub(crate) fn passengers_of(&self, piece: usize) -> &[LoopId] {
        let passengers = &self.pieces[piece].passengers;
        &self.passengers[passengers.start as usize..passengers.end as usize]
    }

    #[inline]
    pub(crate) fn segment(&self, [from, to]: [u32; 2]) -> [DVec3; 2] {
        [self.points[from as usize], self.points[to as usize]]
    }

    /// The ends of all sides: the arcs, and after them the ports.
    pub(crate) fn sides(&self) -> Vec<[u32; 2]> {
        tabulate(self.arcs.len() + self.ports.len(), |side| match self.arcs.get(side) {
            Some(arc) => arc.ends,
            None => self.ports[side - self.arcs.len()].ends,
        })
    }

    /// The [`sides`](Self::sides), grouped by edge.
    pub(crate) fn edge_groups(&self) -> EdgeGroups {
        EdgeGroups::new(&self.sides(), self.points.len())
    }

    /// The ends of a side, and the normal of its face.
    #[inline]
    pub(crate) fn side(&self, side: u32) -> ([u32; 2], DVec3) {
        match self.arcs.get(side as usize) {
            Some(arc) => (arc.ends, self.pieces[arc.piece as usize].face.plane.normal),
            None => {
                let port = &self.ports[side as usize - self.arcs.len()];
                (port.ends, port.normal)
            }
        }
    }

    /// A direction square to a side that points into its face.
    pub(crate) fn inwards(&self, side: u32) -> DVec3 {
        let (ends, normal) = self.side(side);
        let [p, q] = self.segment(ends);
        normal.cross(q - p)
    }
}
