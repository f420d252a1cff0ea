//! Linking a builder's corners into half-edges and vertices.

use super::{BuildError, SolidBuilder};
use crate::arena::Arena;
use crate::ids::NONE;
use crate::solid::{HalfRecord, Live, LoopRecord, VertexRecord};
use crate::{EdgeGroups, Solid};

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
        let mut mates = vec![0; count];
        for group in EdgeGroups::new(&sides, builder.points.len()).iter() {
            let [from, to] = sides[group[0] as usize];
            match *group {
                [a, b] if sides[b as usize][0] == to => (mates[a as usize], mates[b as usize]) = (b, a),
                _ => return Err(BuildError::Unpaired(builder.points[from as usize], builder.points[to as usize])),
            }
        }
        drop(sides);

        let mut links = Self {
            loops,
            halves: vec![0; count],
            vertices: vec![NONE; count],
            half_corners: Vec::with_capacity(count),
            vertex_corners: Vec::new(),
        };
        for (corner, &mate) in mates.iter().enumerate() {
            if corner < mate as usize {
                let half = links.half_corners.len() as u32;
                (links.halves[corner], links.halves[mate as usize]) = (half, half + 1);
                links.half_corners.extend([corner as u32, mate]);
            }
            if links.vertices[corner] == NONE {
                let mut at = corner;
                while links.vertices[at] == NONE {
                    links.vertices[at] = links.vertex_corners.len() as u32;
                    at = mates[links.neighbors(builder, at)[0]] as usize;
                }
                links.vertex_corners.push(corner as u32);
            }
        }
        Ok(links)
    }

    /// The corners before and after this one in its loop.
    #[inline]
    fn neighbors(&self, builder: &SolidBuilder, corner: usize) -> [usize; 2] {
        let span = builder.span(self.loops[corner] as usize);
        [
            if corner == span.start { span.end } else { corner } - 1,
            if corner + 1 == span.end { span.start } else { corner + 1 },
        ]
    }

    pub(super) fn write(&self, builder: &SolidBuilder, solid: &mut Solid) {
        let (vertices, halves, loops) = (self.vertex_corners.len(), self.halves.len(), builder.loop_ends.len());
        solid.live = Live { vertices, halves, loops, faces: builder.faces.len() };
        solid.vertices = Arena::from_fn(vertices as u32, |vertex| {
            let corner = self.vertex_corners[vertex as usize] as usize;
            VertexRecord {
                point: builder.points[builder.corners[corner] as usize],
                outgoing: self.halves[corner],
                lone_loop: NONE,
            }
        });
        solid.halves = Arena::from_fn(halves as u32, |half| {
            let corner = self.half_corners[half as usize] as usize;
            let [prev, next] = self.neighbors(builder, corner);
            HalfRecord {
                origin: self.vertices[corner],
                next: self.halves[next],
                prev: self.halves[prev],
                owner: self.loops[corner],
            }
        });
        for face in 0..builder.faces.len() {
            let loops = builder.loops_of(face);
            for index in loops.clone() {
                let next = if index + 1 < loops.end { index as u32 + 1 } else { NONE };
                solid.loops.push(LoopRecord {
                    face: face as u32,
                    next,
                    first: self.halves[builder.span(index).start],
                    lone_vertex: NONE,
                });
            }
        }
    }
}
