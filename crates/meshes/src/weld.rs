//! Making equal points one, by hashing on all threads. The kernel's `Welder` searches for near ones, which costs more.

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use diedro_kernel::parallel::tabulate;
use diedro_kernel::{DVec3, TriangleMesh};
use rustc_hash::FxBuildHasher;

const NONE: u32 = u32::MAX;

/// Leaves one of each point that a triangle uses, in order of first use. Returns how many were merged away.
pub(crate) fn weld(mesh: &mut TriangleMesh) -> usize {
    let twins = twins(&mesh.points);
    renumber(mesh, &twins)
}

/// Leaves the points that a triangle uses, in order of first use, whether or not they are equal.
pub(crate) fn drop_unused_points(mesh: &mut TriangleMesh) {
    renumber(mesh, &Vec::from_iter(0..mesh.points.len() as u32));
}

/// Makes one point of those that have the same twin. Returns how many were merged away.
fn renumber(mesh: &mut TriangleMesh, twins: &[u32]) -> usize {
    let (mut renamed, mut is_used) = (vec![0; twins.len()], vec![false; twins.len()]);
    let mut kept = Vec::new();
    for corner in mesh.triangles.as_flattened_mut() {
        is_used[*corner as usize] = true;
        // One more than the new index, or zero.
        let new = &mut renamed[twins[*corner as usize] as usize];
        if *new == 0 {
            kept.push(*corner);
            *new = kept.len() as u32;
        }
        *corner = *new - 1;
    }
    mesh.points = tabulate(kept.len(), |k| without_signed_zeros(mesh.points[kept[k] as usize]));
    is_used.into_iter().filter(|&is_used| is_used).count() - kept.len()
}

#[inline]
fn without_signed_zeros(point: DVec3) -> DVec3 {
    point + 0.0
}

/// Equal for equal points.
#[inline]
pub(crate) fn position_key(point: DVec3) -> [u64; 3] {
    without_signed_zeros(point).to_array().map(f64::to_bits)
}

/// Whether any two of the points are equal.
pub(crate) fn has_twins(points: &[DVec3]) -> bool {
    twins(points).into_iter().zip(0..).any(|(twin, point)| twin != point)
}

/// For each point, one that stands for all that equal it. Which one that is depends on the threads.
fn twins(points: &[DVec3]) -> Vec<u32> {
    let size = (points.len() + points.len() / 4 + 2).next_power_of_two();
    let table = tabulate(size, |_| AtomicU32::new(NONE));
    let bits = |point: u32| position_key(points[point as usize]);
    tabulate(points.len(), |point| {
        let (point, key) = (point as u32, bits(point as u32));
        // The top bits of a product depend on all of its factors' bits.
        let mut slot =
            (FxBuildHasher.hash_one(key).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - size.ilog2())) as usize;
        loop {
            let holder = match table[slot].load(Relaxed) {
                NONE => table[slot].compare_exchange(NONE, point, Relaxed, Relaxed).err().unwrap_or(point),
                holder => holder,
            };
            if bits(holder) == key {
                return holder;
            }
            slot = (slot + 1) & (size - 1);
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_points_are_numbered_in_order_of_first_use() {
        let point = |k: u32| DVec3::new(f64::from(k % 50_000), if k < 100_000 { 0.0 } else { -0.0 }, 1.0);
        let triangles = (0..100_000).rev().map(|k| [3 * k + 2, 3 * k + 1, 3 * k]).collect();
        let mut mesh = TriangleMesh { points: (0..300_007).map(point).collect(), triangles };
        assert_eq!(weld(&mut mesh), 250_000);
        assert!(mesh.points.iter().map(|point| point.x as u32).eq((0..50_000).rev()));
        assert!(mesh.triangles.as_flattened().iter().copied().eq((0..300_000).map(|k| k % 50_000)));
    }
}
