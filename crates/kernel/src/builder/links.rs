//! Linking a builder's corners into half-edges and vertices.

use super::{BuildError, SolidBuilder};
use crate::arena::Arena;
use crate::ids::NONE;
use crate::parallel::join_if;
use crate::solid::{HalfRecord, Live, LoopRecord, VertexRecord};
use crate::{Mates, Solid};

/// A corner stands for the side that starts at it.
pub(super) struct Links {
    /// For each corner, its loop, half-edge and vertex.
    loops: Vec<u32>,
    halves: Vec<u32>,
    vertices: Vec<u32>,
    /// A corner for each half-edge, and for each vertex.
    half_corners: Vec<u32>,
    vertex_corners: Vec<u32>,
}

impl Links {
    pub(super) fn new(builder: &SolidBuilder) -> Result<Self, BuildError> {
        let count = builder.corners.len();
        let (mut sides, mut loops) = (Vec::with_capacity(count), Vec::with_capacity(count));
        for index in 0..builder.loop_ends.len() {
            let corners = &builder.corners[builder.span(index)];
            sides.extend(corners.windows(2).map(|pair| [pair[0], pair[1]]));
            sides.push([corners[corners.len() - 1], corners[0]]);
            loops.resize(sides.len(), index as u32);
        }
        let Mates { of_side: mates, unpaired } = Mates::new(&sides, builder.points.len());
        if let Some(group) = unpaired.iter().next() {
            let [from, to] = sides[group[0] as usize].map(|point| builder.points[point as usize]);
            return Err(BuildError::Unpaired(from, to));
        }
        drop(sides);
        let ((vertices, vertex_corners), (halves, half_corners)) =
            join_if(builder.is_large(), || number_fans(builder, &loops, &mates), || number_halves(&mates));
        Ok(Self { loops, halves, vertices, half_corners, vertex_corners })
    }

    pub(super) fn write(&self, builder: &SolidBuilder, solid: &mut Solid) {
        let (vertices, halves, loops) = (self.vertex_corners.len(), self.halves.len(), builder.loop_ends.len());
        solid.live = Live { vertices, halves, loops, faces: builder.faces.len() };
        let vertex = |vertex: u32| {
            let corner = self.vertex_corners[vertex as usize] as usize;
            VertexRecord {
                point: builder.points[builder.corners[corner] as usize],
                outgoing: self.halves[corner],
                lone_loop: NONE,
            }
        };
        let half = |half: u32| {
            let corner = self.half_corners[half as usize] as usize;
            let [prev, next] = neighbors(builder, &self.loops, corner);
            HalfRecord {
                origin: self.vertices[corner],
                next: self.halves[next],
                prev: self.halves[prev],
                owner: self.loops[corner],
            }
        };
        (solid.loops, (solid.vertices, solid.halves)) = join_if(
            builder.is_large(),
            || self.loop_records(builder),
            || (Arena::from_fn(vertices as u32, vertex), Arena::from_fn(halves as u32, half)),
        );
    }

    fn loop_records(&self, builder: &SolidBuilder) -> Arena<LoopRecord> {
        let mut records = Arena::default();
        for face in 0..builder.faces.len() {
            let loops = builder.loops_of(face);
            for index in loops.clone() {
                let next = if index + 1 < loops.end { index as u32 + 1 } else { NONE };
                let first = self.halves[builder.span(index).start];
                records.push(LoopRecord { face: face as u32, next, first, lone_vertex: NONE });
            }
        }
        records
    }
}

/// The half-edge of each corner, and the corner of each half-edge.
fn number_halves(mates: &[u32]) -> (Vec<u32>, Vec<u32>) {
    let (mut halves, mut corners) = (vec![0; mates.len()], Vec::with_capacity(mates.len()));
    for (corner, &mate) in (0..).zip(mates).filter(|&(corner, &mate)| corner < mate) {
        let half = corners.len() as u32;
        (halves[corner as usize], halves[mate as usize]) = (half, half + 1);
        corners.extend([corner, mate]);
    }
    (halves, corners)
}

/// The vertex of each corner, and a corner of each vertex.
fn number_fans(builder: &SolidBuilder, loops: &[u32], mates: &[u32]) -> (Vec<u32>, Vec<u32>) {
    let (mut vertices, mut corners) = (vec![NONE; mates.len()], Vec::with_capacity(builder.points.len()));
    for corner in 0..mates.len() {
        if vertices[corner] == NONE {
            let mut at = corner;
            while vertices[at] == NONE {
                vertices[at] = corners.len() as u32;
                at = mates[neighbors(builder, loops, at)[0]] as usize;
            }
            corners.push(corner as u32);
        }
    }
    (vertices, corners)
}

/// The corners before and after this one in its loop.
#[inline]
fn neighbors(builder: &SolidBuilder, loops: &[u32], corner: usize) -> [usize; 2] {
    let span = builder.span(loops[corner] as usize);
    [
        if corner == span.start { span.end } else { corner } - 1,
        if corner + 1 == span.end { span.start } else { corner + 1 },
    ]
}
