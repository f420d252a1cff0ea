//! The bounding hierarchy that a solid keeps between edits.
//!
//! Faces are only ever appended, and an edit appends faces that lie near each
//! other, so runs of consecutive faces make good groups with no sorting and no
//! rebuilding. A group's box never shrinks; compacting the solid tightens it.

use crate::arena::Arena;
use crate::bvh::Box32;

const LEVELS: usize = 4;
const FAN_BITS: usize = 4;

/// Level 0 has a box for each face, and each further level one for every 16 below it.
#[derive(Clone, Default)]
pub struct Hierarchy {
    levels: [Arena<Box32>; LEVELS],
}

impl Hierarchy {
    /// The hierarchy over a box for each face.
    pub(crate) fn over(faces: Arena<Box32>) -> Self {
        let mut hierarchy = Self::default();
        hierarchy.levels[0] = faces;
        hierarchy.regroup(0);
        hierarchy
    }

    /// Appends the faces of other solids.
    pub(crate) fn append<'h>(&mut self, others: impl Iterator<Item = &'h Self>) {
        let first = self.levels[0].len();
        others.for_each(|other| self.levels[0].extend_from(&other.levels[0], |&bounds| bounds));
        self.regroup(first);
    }

    /// Appends a face for each source, with the box that `bounds` gives it.
    pub(crate) fn extend_mapped<S: Sync>(&mut self, sources: &[S], bounds: impl Fn(&S) -> Box32 + Sync) {
        let first = self.levels[0].len();
        self.levels[0].extend_mapped(sources, |_, source| bounds(source));
        self.regroup(first);
    }

    /// Drops the faces from `count` on.
    pub(crate) fn truncate(&mut self, count: u32) {
        for (level, boxes) in self.levels.iter_mut().enumerate() {
            boxes.truncate(count.div_ceil(1 << (level * FAN_BITS)));
        }
    }

    /// Works out the groups that hold the faces from `first` on.
    fn regroup(&mut self, first: u32) {
        for level in 1..LEVELS {
            let (lower, upper) = self.levels.split_at_mut(level);
            let (below, groups) = (&lower[level - 1], &mut upper[0]);
            groups.truncate(first >> (level * FAN_BITS));
            groups.grow(below.len().div_ceil(1 << FAN_BITS), |group| {
                let members = group << FAN_BITS..below.len().min((group + 1) << FAN_BITS);
                members.fold(Box32::EMPTY, |bounds, member| bounds.union(&below[member]))
            });
        }
    }

    /// Sets the box of an existing face, or of the next new one.
    #[inline]
    pub fn set(&mut self, face: u32, bounds: Box32) {
        for (level, boxes) in self.levels.iter_mut().enumerate() {
            let index = face >> (level * FAN_BITS);
            if index == boxes.len() {
                boxes.push(bounds);
            } else {
                let group = &mut boxes[index];
                *group = if level == 0 { bounds } else { group.union(&bounds) };
            }
        }
    }

    #[inline]
    pub(crate) fn clear(&mut self, face: u32) {
        self.levels[0][face] = Box32::EMPTY;
    }

    #[inline]
    pub(crate) fn get(&self, face: u32) -> &Box32 {
        &self.levels[0][face]
    }

    pub(crate) fn whole(&self) -> Box32 {
        self.levels[LEVELS - 1].iter().fold(Box32::EMPTY, |whole, group| whole.union(group))
    }

    /// Visits in order the faces whose boxes, and whose groups' boxes, `enter` accepts.
    pub fn visit(&self, enter: &impl Fn(&Box32) -> bool, visit: &mut impl FnMut(u32)) {
        self.descend(LEVELS - 1, 0..u32::MAX, enter, visit);
    }

    fn descend(
        &self,
        level: usize,
        run: std::ops::Range<u32>,
        enter: &impl Fn(&Box32) -> bool,
        visit: &mut impl FnMut(u32),
    ) {
        let boxes = &self.levels[level];
        for index in run.start..run.end.min(boxes.len()) {
            if !enter(&boxes[index]) {
                continue;
            }
            match level {
                0 => visit(index),
                _ => self.descend(level - 1, index << FAN_BITS..(index + 1) << FAN_BITS, enter, visit),
            }
        }
    }
}
