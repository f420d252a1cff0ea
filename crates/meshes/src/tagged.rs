//! A mesh whose triangles each carry a value through every edit.

use diedro_kernel::TriangleMesh;
use rustc_hash::FxHashMap;

use crate::edges::triangle_of;

/// Triangles with a tag each, such as a colour or the face that it came from.
#[doc(hidden)]
pub struct TaggedMesh<T> {
    pub mesh: TriangleMesh,
    pub tags: Vec<T>,
}

impl<T: Copy> TaggedMesh<T> {
    /// Drops the triangles whose index is not kept. Returns how many.
    pub(crate) fn retain(&mut self, mut keep: impl FnMut(usize, [u32; 3]) -> bool) -> usize {
        let (before, mut kept) = (self.tags.len(), 0);
        for index in 0..before {
            if keep(index, self.mesh.triangles[index]) {
                (self.mesh.triangles[kept], self.tags[kept]) = (self.mesh.triangles[index], self.tags[index]);
                kept += 1;
            }
        }
        self.mesh.triangles.truncate(kept);
        self.tags.truncate(kept);
        before - kept
    }

    /// Drops the triangles that repeat a corner, whose sides cancel. Returns how many.
    pub(crate) fn drop_collapsed(&mut self) -> usize {
        self.retain(|_, [a, b, c]| a != b && b != c && c != a)
    }

    /// Makes a triangle face the other way.
    pub(crate) fn turn(&mut self, triangle: usize) {
        self.mesh.triangles[triangle].swap(1, 2);
    }

    /// Divides triangles at points on their sides. `between` lists those of each side, in the side's direction.
    pub(crate) fn split_sides(&mut self, between: &FxHashMap<u32, Vec<u32>>) {
        let mut split: Vec<usize> = between.keys().map(|&side| triangle_of(side)).collect();
        split.sort_unstable();
        split.dedup();
        for triangle in split {
            let corners = self.mesh.triangles[triangle];
            let mut pieces = vec![corners];
            for k in 0..3 {
                if let Some(points) = between.get(&((3 * triangle + k) as u32)) {
                    fan(&mut pieces, &[&[corners[k]], &points[..], &[corners[(k + 1) % 3]]].concat());
                }
            }
            self.mesh.triangles[triangle] = pieces[0];
            self.mesh.triangles.extend(&pieces[1..]);
            self.tags.resize(self.mesh.triangles.len(), self.tags[triangle]);
        }
    }
}

/// Replaces the piece that has the chain's ends as a side by a fan from its third corner.
fn fan(pieces: &mut Vec<[u32; 3]>, chain: &[u32]) {
    let side = [chain[0], chain[chain.len() - 1]];
    let apex = |piece: &[u32; 3]| (0..3).find(|&k| [piece[k], piece[(k + 1) % 3]] == side).map(|k| piece[(k + 2) % 3]);
    if let Some((index, apex)) = pieces.iter().enumerate().find_map(|(index, piece)| Some((index, apex(piece)?))) {
        pieces.swap_remove(index);
        pieces.extend(chain.windows(2).map(|pair| [pair[0], pair[1], apex]));
    }
}
