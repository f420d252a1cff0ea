//! Sorting boxes along a curve that fills space.

use glam::{Vec3, Vec3A};

use super::Box32;
use crate::parallel::{sort_keys, tabulate};
use crate::tolerance::LEAST_SPAN;

/// The positions of the boxes, in an order that keeps neighbours together.
pub fn spatial_order(boxes: &[Box32]) -> Vec<usize> {
    morton_keys_in_parallel(boxes).into_iter().map(|key| key as u32 as usize).collect()
}

/// As [`morton_keys`], on all threads if there are many.
pub(super) fn morton_keys_in_parallel(boxes: &[Box32]) -> Vec<u64> {
    if boxes.len() <= 4 {
        return morton_keys(boxes);
    }
    let mut keys = tabulate(boxes.len(), morton_key(boxes));
    sort_keys(&mut keys, |&key| key);
    keys
}

/// The keys of all boxes, sorted.
pub(super) fn morton_keys(boxes: &[Box32]) -> Vec<u64> {
    if boxes.len() <= 4 {
        return (0..boxes.len() as u64).collect();
    }
    let mut keys: Vec<u64> = (0..boxes.len()).map(morton_key(boxes)).collect();
    keys.sort_unstable();
    keys
}

/// The key for a position: the Morton code of its box's centre above, the position below.
fn morton_key(boxes: &[Box32]) -> impl Fn(usize) -> u64 + Sync {
    let centre = |b: &Box32| b.min.max(Vec3A::MIN) * 0.25 + b.max.min(Vec3A::MAX) * 0.25;
    let span = boxes
        .iter()
        .filter(|b| !b.is_empty())
        .map(centre)
        .fold(Box32::EMPTY, |span, c| span.union(&Box32 { min: c, max: c }));
    let scale = 1023.0 / (span.max - span.min).max_element().max(LEAST_SPAN);
    let spread = |v: f32| {
        let v = (v as u32).min(1023);
        let v = (v | v << 16) & 0x0300_00ff;
        let v = (v | v << 8) & 0x0300_f00f;
        let v = (v | v << 4) & 0x030c_30c3;
        (v | v << 2) & 0x0924_9249
    };
    move |position| {
        let cell = Vec3::from((centre(&boxes[position]) - span.min) * scale);
        u64::from(spread(cell.x) << 2 | spread(cell.y) << 1 | spread(cell.z)) << 32 | position as u64
    }
}
