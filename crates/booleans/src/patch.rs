//! The faces near a contact, lifted out of their solids while they are worked on.
//!
//! Here a face is only a plane and a bag of arcs, in which as many leave each
//! point as arrive. The surface is closed when the arcs and ports between any two
//! points balance too. Every step keeps both balances, whatever the geometry
//! says, so the patch can always be linked back into a closed surface.

use std::ops::Range;

use diedro_kernel::parallel::{concat, starts, tabulate};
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
    /// The styles of the faces that were lifted. Of faces that merge, the earliest gives its style.
    pub(crate) looks: Vec<diedro_kernel::StyleId>,
}

/// Consecutive pieces of a patch, and where their arcs and passengers are.
pub(crate) struct Span<'p> {
    patch: &'p Patch,
    pieces: Range<usize>,
    arcs: Range<usize>,
    passengers: Range<usize>,
}

impl Patch {
    #[inline]
    pub(crate) fn add_point(&mut self, point: DVec3, vertex: Option<VertexId>) -> u32 {
        self.points.push(point);
        self.vertices.push(vertex);
        self.points.len() as u32 - 1
    }

    /// Adds an arc to the open piece.
    #[inline]
    pub(crate) fn add_arc(&mut self, ends: [u32; 2], look: u32, suspect: bool, seam: bool) {
        self.arcs.push(Arc { ends, piece: self.pieces.len() as u32, suspect, seam, look });
    }

    /// Makes a piece of the arcs and passengers added since the last one, if there are any.
    #[inline]
    pub(crate) fn close_piece(&mut self, face: NewFace, suspect: bool) {
        let arcs = self.pieces.last().map_or(0, |piece| piece.arcs.end)..self.arcs.len() as u32;
        if !arcs.is_empty() {
            let passengers = self.pieces.last().map_or(0, |piece| piece.passengers.end)..self.passengers.len() as u32;
            self.pieces.push(Piece { face, arcs, suspect, passengers });
        }
    }

    /// A patch of just the pieces of these spans, with their arcs and passengers.
    pub(crate) fn of_spans(spans: &[Span<'_>]) -> Self {
        let first_pieces = starts(spans.iter().map(|span| span.pieces.len()));
        let first_arcs = starts(spans.iter().map(|span| span.arcs.len()));
        let first_passengers = starts(spans.iter().map(|span| span.passengers.len()));
        let moved = |index: u32, from: &Range<usize>, to: usize| (index as usize - from.start + to) as u32;
        let arc = |k: usize, arc: &Arc| Arc { piece: moved(arc.piece, &spans[k].pieces, first_pieces[k]), ..*arc };
        let piece = |k: usize, piece: &Piece| {
            let arc = |arc: u32| moved(arc, &spans[k].arcs, first_arcs[k]);
            let passenger = |passenger: u32| moved(passenger, &spans[k].passengers, first_passengers[k]);
            Piece {
                arcs: arc(piece.arcs.start)..arc(piece.arcs.end),
                passengers: passenger(piece.passengers.start)..passenger(piece.passengers.end),
                ..*piece
            }
        };
        Self {
            arcs: concat(spans, |span| &span.patch.arcs[span.arcs.clone()], arc),
            pieces: concat(spans, |span| &span.patch.pieces[span.pieces.clone()], piece),
            passengers: concat(spans, |span| &span.patch.passengers[span.passengers.clone()], |_, &ring| ring),
            ..Self::default()
        }
    }

    /// A run of its pieces.
    pub(crate) fn span(&self, pieces: Range<usize>) -> Span<'_> {
        let ends = self.pieces[pieces.clone()].first().zip(self.pieces[pieces.clone()].last());
        let range =
            |of: fn(&Piece) -> &Range<u32>| ends.map_or(0..0, |(a, b)| of(a).start as usize..of(b).end as usize);
        Span { patch: self, arcs: range(|piece| &piece.arcs), passengers: range(|piece| &piece.passengers), pieces }
    }

    /// Replaces the arcs, which must still come piece after piece.
    pub(crate) fn set_arcs(&mut self, arcs: Vec<Arc>) {
        let mut start = 0;
        for (index, piece) in (0..).zip(&mut self.pieces) {
            piece.arcs =
                start..start + arcs[start as usize..].iter().take_while(|arc| arc.piece == index).count() as u32;
            start = piece.arcs.end;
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
