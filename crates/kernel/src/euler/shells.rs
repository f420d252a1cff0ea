//! Which faces are connected, kept up through a run of operators.

use rustc_hash::FxHashSet;

use crate::{Face, FaceId, Loop, Solid};

/// A union-find over the faces, built when first asked.
#[derive(Clone, Debug, Default)]
pub(super) struct Shells(Option<Vec<u32>>);

impl Shells {
    pub(super) fn same(&mut self, solid: &Solid, a: FaceId, b: FaceId) -> bool {
        if self.0.is_none() {
            self.0 = Some((0..solid.faces.len()).collect());
            for [left, right] in solid.edges().map(|edge| edge.faces()) {
                self.join(left.id().0, right.id().0);
            }
        }
        self.root(a.0) == self.root(b.0)
    }

    /// Adds the next face, in a shell of its own.
    pub(super) fn add(&mut self) {
        if let Some(parents) = &mut self.0 {
            parents.push(parents.len() as u32);
        }
    }

    pub(super) fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.root(a), self.root(b));
        if let Some(parents) = &mut self.0 {
            parents[a.max(b) as usize] = a.min(b);
        }
    }

    /// A shell was split, which a union-find cannot follow.
    pub(super) fn forget(&mut self) {
        self.0 = None;
    }

    fn root(&mut self, mut face: u32) -> u32 {
        while let Some(parents) = &mut self.0
            && parents[face as usize] != face
        {
            parents[face as usize] = parents[parents[face as usize] as usize];
            face = parents[face as usize];
        }
        face
    }
}

/// Whether the shell would fall in two if the ring left its face.
pub(super) fn separates(ring: Loop<'_>) -> bool {
    let mut seen = FxHashSet::from_iter([ring.face().id()]);
    let mut pending = vec![ring];
    while let Some(current) = pending.pop() {
        for across in current.half_edges().map(|half| half.mate().face_loop()) {
            if across != ring && across.face() == ring.face() {
                return false;
            }
            if seen.insert(across.face().id()) {
                pending.extend(across.face().loops());
            }
        }
    }
    true
}

/// The faces of the shell of `start`, if `accept` takes them all.
pub(super) fn shell_where<'s>(start: Face<'s>, accept: impl Fn(Face<'s>) -> bool) -> Option<Vec<Face<'s>>> {
    let (mut seen, mut faces) = (FxHashSet::from_iter([start.id()]), vec![start]);
    let mut done = 0;
    while let Some(&face) = faces.get(done) {
        if !accept(face) {
            return None;
        }
        faces.extend(face.neighbors().filter(|neighbor| seen.insert(neighbor.id())));
        done += 1;
    }
    Some(faces)
}
