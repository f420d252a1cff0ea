//! The two passes over the records, which trust no link before checking it.

use rayon::prelude::*;

use super::geometry::FaceMeasure;
use super::{Element, Invalid};
use crate::ids::NONE;
use crate::tolerance::MAX_LENGTH;
use crate::{FaceId, HalfEdgeId, LoopId, Solid, VertexId};

/// Records in one parallel task. A solid with fewer starts no threads.
const RUN: u32 = 16_384;

/// What a pass has reached.
#[derive(Default)]
struct Tally {
    /// Faces or vertices.
    visited: usize,
    loops: usize,
    halves: usize,
    unfinished: Option<Invalid>,
}

/// An error for a corrupt structure; otherwise the first face that is unfinished, if any.
pub(super) fn check(solid: &Solid) -> Result<Option<Invalid>, Invalid> {
    let by_face = pass(solid.faces.len(), |face, tally| walk_face(solid, face, tally))?;
    let loops = solid.loops.iter().filter(|record| record.face != NONE).count();
    let halves = solid.halves.iter().filter(|record| record.owner != NONE).count();
    if (loops, halves) != (by_face.loops, by_face.halves) {
        return Err(find_stray(solid));
    }
    let by_vertex = pass(solid.vertices.len(), |vertex, tally| walk_fan(solid, vertex, tally))?;
    if by_vertex.halves != halves {
        return Err(find_split_fan(solid));
    }
    let counts = [
        ("faces", solid.live.faces, by_face.visited),
        ("loops", solid.live.loops, loops),
        ("half-edges", solid.live.halves, halves),
        ("vertices", solid.live.vertices, by_vertex.visited),
    ];
    match counts.into_iter().find(|(_, recorded, found)| recorded != found) {
        Some((kind, recorded, found)) => Err(Invalid::WrongCount { kind, recorded, found }),
        None => Ok(by_face.unfinished),
    }
}

/// Visits every slot. The lowest slot's fault is the one reported, on any number of threads.
fn pass(slots: u32, visit: impl Fn(u32, &mut Tally) -> Result<(), Invalid> + Sync) -> Result<Tally, Invalid> {
    let run = |index: u32| {
        let mut tally = Tally::default();
        let start = index * RUN;
        (start..slots.min(start.saturating_add(RUN))).try_for_each(|slot| visit(slot, &mut tally)).map(|()| tally)
    };
    if slots <= RUN {
        return run(0);
    }
    let runs: Vec<_> = (0..slots.div_ceil(RUN)).into_par_iter().map(run).collect();
    runs.into_iter().try_fold(Tally::default(), |sum, run| {
        run.map(|run| Tally {
            visited: sum.visited + run.visited,
            loops: sum.loops + run.loops,
            halves: sum.halves + run.halves,
            unfinished: sum.unfinished.or(run.unfinished),
        })
    })
}

#[cold]
fn broken(element: Element, fault: &'static str) -> Invalid {
    Invalid::BrokenLink { element, fault }
}

fn walk_face(solid: &Solid, face: u32, tally: &mut Tally) -> Result<(), Invalid> {
    let record = &solid.faces[face];
    if record.outer == NONE {
        return Ok(());
    }
    let fail = |fault| Err(broken(Element::Face(FaceId(face)), fault));
    if record.style >= solid.styles.len() {
        return fail("has a style that does not exist");
    }
    let mut measure = FaceMeasure::new(FaceId(face), record.plane, solid.flatness);
    let (mut at, mut loops) = (record.outer, 0);
    while at != NONE {
        let Some(listed) = solid.loops.get(at).filter(|listed| listed.face == face) else {
            return fail("lists a loop that is not its own");
        };
        loops += 1;
        if loops > solid.loops.len() as usize {
            return fail("lists a loop twice");
        }
        tally.halves += walk_loop(solid, at, &mut measure)?;
        at = listed.next;
    }
    tally.visited += 1;
    tally.loops += loops;
    if tally.unfinished.is_none() {
        tally.unfinished = measure.finish();
    }
    Ok(())
}

/// Returns the number of half-edges. The walk ends, since no half-edge is entered but from its `prev`.
#[inline]
fn walk_loop(solid: &Solid, owner: u32, measure: &mut FaceMeasure) -> Result<usize, Invalid> {
    let record = solid.loops[owner];
    let fail = |fault| Err(broken(Element::Loop(LoopId(owner)), fault));
    if record.first == NONE {
        if solid.vertices.get(record.lone_vertex).is_none_or(|vertex| vertex.lone_loop != owner) {
            return fail("has neither half-edges nor a vertex of its own");
        }
        measure.note(Invalid::LoneVertex(VertexId(record.lone_vertex)));
        return Ok(0);
    }
    let Some(mut half) = solid.halves.get(record.first).filter(|half| half.owner == owner) else {
        return fail("starts at a half-edge that is not its own");
    };
    if record.lone_vertex != NONE {
        return fail("has both half-edges and a lone vertex");
    }
    let (mut at, mut length) = (record.first, 0);
    loop {
        let fail = |fault| Err(broken(Element::HalfEdge(HalfEdgeId(at)), fault));
        let Some(next) = solid.halves.get(half.next).filter(|next| next.prev == at && next.owner == owner) else {
            return fail("is not linked back from the next half-edge of its loop");
        };
        if !solid.halves.get(at ^ 1).is_some_and(|mate| mate.owner != NONE && mate.origin == next.origin) {
            return fail("has no mate that starts where it ends");
        }
        let Some(origin) = solid.vertices.get(half.origin).filter(|origin| origin.outgoing != NONE) else {
            return fail("starts at a vertex that does not exist");
        };
        if half.next == at ^ 1 {
            measure.note(Invalid::Wire(HalfEdgeId(at).edge()));
        }
        measure.corner(VertexId(half.origin), origin.point, length == 0);
        length += 1;
        (at, half) = (half.next, next);
        if at == record.first {
            measure.close_loop(LoopId(owner));
            return Ok(length);
        }
    }
}

/// Every loop is sound by now, so the half-edges around a vertex form cycles that share their origin.
fn walk_fan(solid: &Solid, vertex: u32, tally: &mut Tally) -> Result<(), Invalid> {
    let record = &solid.vertices[vertex];
    if !record.is_live() {
        return Ok(());
    }
    let id = VertexId(vertex);
    if !record.point.abs().cmple(glam::DVec3::splat(MAX_LENGTH)).all() {
        return Err(Invalid::BadPoint(id));
    }
    let sound = match (record.outgoing, record.lone_loop) {
        (half, NONE) => solid.halves.get(half).is_some_and(|half| half.owner != NONE && half.origin == vertex),
        (NONE, lone) => solid.loops.get(lone).is_some_and(|lone| lone.face != NONE && lone.lone_vertex == vertex),
        _ => false,
    };
    if !sound {
        return Err(broken(Element::Vertex(id), "names a half-edge or a loop that is not its own"));
    }
    tally.visited += 1;
    tally.halves += solid.vertex(id).outgoing().count();
    Ok(())
}

/// Names a loop or a half-edge that no face reaches.
#[cold]
fn find_stray(solid: &Solid) -> Invalid {
    let mut loops = vec![false; solid.loops.len() as usize];
    let mut halves = vec![false; solid.halves.len() as usize];
    for face_loop in solid.faces().flat_map(|face| face.loops()) {
        loops[face_loop.id().index()] = true;
        face_loop.half_edges().for_each(|half| halves[half.id().index()] = true);
    }
    match solid.loops.iter().zip(loops).position(|(record, seen)| record.face != NONE && !seen) {
        Some(index) => broken(Element::Loop(LoopId::from_index(index)), "is not listed by its face"),
        None => {
            let stray = solid.halves.iter().zip(halves).position(|(record, seen)| record.owner != NONE && !seen);
            broken(Element::HalfEdge(HalfEdgeId::from_index(stray.unwrap_or(0))), "is not in the loop that it names")
        }
    }
}

#[cold]
fn find_split_fan(solid: &Solid) -> Invalid {
    let mut seen = vec![false; solid.halves.len() as usize];
    solid.vertices().flat_map(|vertex| vertex.outgoing()).for_each(|half| seen[half.id().index()] = true);
    let stray = solid.halves.iter().zip(seen).find(|(record, seen)| record.owner != NONE && !seen);
    Invalid::SplitFan(VertexId(stray.map_or(0, |(record, _)| record.origin)))
}
