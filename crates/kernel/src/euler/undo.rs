//! Taking an operator back by its inverse, so that the solid is numbered as it was.
//!
//! The inverse restores the links. Left to itself it would give new ids to what it makes, leave gaps for what it
//! kills and start loops elsewhere, and later commands, which name elements by id, would mean something else.
//! So it is handed the ids that the operator freed, and the few choices that links do not fix are noted.

use super::{EulerError, EulerOp};
use crate::Solid;
use crate::bvh::Box32;
use crate::ids::NONE;
use crate::solid::{FaceRecord, LoopRecord};

/// The dead records that an operator is to bring back, instead of appending new ones.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Freed {
    pub(super) vertex: Option<u32>,
    /// The half that starts at the operator's `from`.
    pub(super) half: Option<u32>,
    pub(super) face_loop: Option<u32>,
    pub(super) face: Option<u32>,
}

impl Freed {
    fn between(before: &Solid, after: &Solid, inverse: &EulerOp) -> Self {
        fn first<T>(mut records: impl Iterator<Item = (u32, T)>) -> Option<u32> {
            records.next().map(|(id, _)| id)
        }
        let start = match inverse {
            EulerOp::Mev { from, .. } | EulerOp::Mef { from, .. } | EulerOp::Mekr { from, .. } => from.vertex.0,
            _ => NONE,
        };
        Self {
            vertex: first(before.vertices.changes(&after.vertices, |a, b| a.is_live() && !b.is_live())),
            half: first(
                before.halves.changes(&after.halves, |a, b| a.owner != NONE && a.origin == start && b.owner == NONE),
            ),
            face_loop: first(before.loops.changes(&after.loops, |a, b| a.face != NONE && b.face == NONE)),
            face: first(before.faces.changes(&after.faces, |a, b| a.outer != NONE && b.outer == NONE)),
        }
    }

    fn revive(self, solid: &mut Solid, inverse: &EulerOp) -> Result<(), EulerError> {
        solid.edit(|editor| {
            editor.freed = self;
            editor.apply(inverse).map(drop)
        })
    }
}

/// The inverse of one use of an operator. It fits only the solid as that use left it.
#[derive(Clone)]
pub struct EulerUndo {
    inverse: EulerOp,
    freed: Freed,
    /// The lengths of the tables of vertices, half-edges, loops, faces and styles.
    slots: [u32; 5],
    /// Each of these lists is of the records that the inverse alone leaves otherwise, as they were.
    outgoing: Vec<(u32, u32)>,
    loops: Vec<(u32, LoopRecord)>,
    faces: Vec<(u32, FaceRecord, Box32)>,
    flatness: f64,
}

impl std::fmt::Debug for EulerUndo {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.inverse.fmt(f)
    }
}

impl EulerUndo {
    /// How to take back `operator` once it has been applied to `before`.
    pub fn of(before: &Solid, operator: &EulerOp) -> Result<Self, EulerError> {
        let mut solid = before.clone();
        let inverse = solid.apply(operator)?.inverse;
        let freed = Freed::between(before, &solid, &inverse);
        freed.revive(&mut solid, &inverse)?;
        let Solid { vertices, halves, loops, faces, styles, hierarchy, flatness, .. } = before;
        let outgoing = vertices.changes(&solid.vertices, |a, b| a.outgoing != b.outgoing);
        let refitted =
            faces.changes(&solid.faces, |a, b| (a.plane, a.style, a.touching) != (b.plane, b.style, b.touching));
        Ok(Self {
            inverse,
            freed,
            slots: [vertices.len(), halves.len(), loops.len(), faces.len(), styles.len()],
            outgoing: outgoing.map(|(id, record)| (id, record.outgoing)).collect(),
            loops: loops.changes(&solid.loops, |a, b| (a.next, a.first) != (b.next, b.first)).collect(),
            faces: refitted.map(|(id, record)| (id, record, *hierarchy.get(id))).collect(),
            flatness: *flatness,
        })
    }

    /// Applies the inverse.
    pub fn apply(&self, solid: &mut Solid) -> Result<(), EulerError> {
        self.freed.revive(solid, &self.inverse)?;
        let [vertices, halves, loops, faces, styles] = self.slots;
        solid.vertices.truncate(vertices);
        solid.halves.truncate(halves);
        solid.loops.truncate(loops);
        solid.faces.truncate(faces);
        solid.styles.truncate(styles);
        solid.hierarchy.truncate(faces);
        for &(id, outgoing) in &self.outgoing {
            solid.vertices[id].outgoing = outgoing;
        }
        for &(id, LoopRecord { next, first, .. }) in &self.loops {
            solid.loops[id] = LoopRecord { next, first, ..solid.loops[id] };
        }
        for &(id, record, bounds) in &self.faces {
            solid.faces[id] = FaceRecord { outer: solid.faces[id].outer, ..record };
            solid.hierarchy.set(id, bounds);
        }
        solid.flatness = self.flatness;
        Ok(())
    }
}
