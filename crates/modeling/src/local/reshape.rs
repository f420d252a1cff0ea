//! Moving vertices. Faces that stop being flat are split, and what then shares a plane is merged.

use diedro_kernel::tolerance::ARITHMETIC;
use diedro_kernel::{Face, Progress, Solid, Vertex, VertexId};
use diedro_properties::MassProperties;
use glam::DVec3;
use rustc_hash::FxHashMap;

use super::{edge_at, vertex_at};
use crate::sweep::Soup;
use crate::tolerance::REFOLDED_VOLUME;
use crate::{ModelingError, Result};

/// The new places of some vertices.
pub(super) type Moves = FxHashMap<VertexId, DVec3>;

/// Moves the vertex at a point. It is refused if the solid would pass through itself.
pub fn move_vertex(solid: &Solid, at: DVec3, by: DVec3) -> Result<Solid> {
    shift(solid, &[vertex_at(solid, at)?], by)
}

/// Moves both ends of the edge at a point. It is refused if the solid would pass through itself.
pub fn move_edge(solid: &Solid, at: DVec3, by: DVec3) -> Result<Solid> {
    shift(solid, &edge_at(solid, at)?.vertices(), by)
}

fn shift(solid: &Solid, vertices: &[Vertex<'_>], by: DVec3) -> Result<Solid> {
    reshape(solid, &vertices.iter().map(|vertex| (vertex.id(), vertex.point() + by)).collect(), &Progress::new())
}

pub(super) fn reshape(solid: &Solid, moves: &Moves, progress: &Progress) -> Result<Solid> {
    let mut soup = Soup::default();
    let mut point_of = vec![0; solid.vertex_slots()];
    for vertex in solid.vertices() {
        point_of[vertex.id().index()] = soup.point(moves.get(&vertex.id()).copied().unwrap_or(vertex.point()));
    }
    let mut styles = FxHashMap::default();
    for face in solid.faces() {
        let style = *styles.entry(face.style_id()).or_insert_with(|| soup.style(*face.style()));
        for triangle in fold(face, moves, &soup, &point_of) {
            soup.triangle(triangle, style);
        }
    }
    // A surface that crosses itself winds around some space twice or backwards, and so encloses another volume.
    let (signed, gross) = soup.signed_volume();
    unless_crossed(soup.resolve(solid.precision(), progress)?, signed, gross)
}

/// Accepts the result of an edit if it has the volume expected, which was summed from parts as large as `gross`.
pub(super) fn unless_crossed(result: Solid, expected: f64, gross: f64) -> Result<Solid> {
    let kept = MassProperties::of(&result);
    let rounding = ARITHMETIC * kept.bounds.map_or(0.0, |bounds| bounds.magnitude());
    if (kept.volume - expected).abs()
        > REFOLDED_VOLUME * gross + kept.area * (result.precision() + result.flatness() + rounding)
    {
        Err(ModelingError::SelfCrossing)
    } else if result.is_empty() {
        Err(ModelingError::NothingLeft)
    } else {
        Ok(result)
    }
}

/// Triangulates a face. If it can, it folds the moved corners along one line and leaves the rest flat.
fn fold(face: Face<'_>, moves: &Moves, soup: &Soup, point_of: &[u32]) -> Vec<[u32; 3]> {
    let mut loops: Vec<Vec<_>> = face.loops().map(|face_loop| face_loop.vertices().map(Vertex::id).collect()).collect();
    let triangulate = |loops: &[Vec<VertexId>]| {
        soup.triangulate(
            &loops.iter().map(|ids| ids.iter().map(|id| point_of[id.index()]).collect()).collect::<Vec<_>>(),
        )
    };
    let whole = triangulate(&loops);
    let Some(flap) = loops.iter_mut().find_map(|ids| take_flap(ids, moves)) else {
        return whole;
    };
    let folded = [triangulate(&loops), triangulate(&[flap])].concat();
    let faces_out = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|corner| soup.place(corner));
        (b - a).cross(c - a).dot(face.normal()) > 0.0
    };
    if folded.iter().all(faces_out) { folded } else { whole }
}

/// Removes a run of moved corners from a loop, and returns it between the corners on either side.
fn take_flap(ids: &mut Vec<VertexId>, moves: &Moves) -> Option<Vec<VertexId>> {
    let is_moved = |id: &VertexId| moves.contains_key(id);
    let before = (0..ids.len()).find(|&i| !is_moved(&ids[i]) && is_moved(&ids[(i + 1) % ids.len()]))?;
    ids.rotate_left(before);
    let run = ids[1..].iter().take_while(|id| is_moved(id)).count();
    let flap = (ids.len() >= run + 3).then(|| ids[..run + 2].to_vec())?;
    ids.drain(1..=run);
    Some(flap)
}
