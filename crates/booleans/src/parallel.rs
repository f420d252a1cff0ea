//! Sharing work between threads only when there is enough of it, with results in a fixed order.

use std::ops::Range;

use rayon::prelude::*;

/// Runs `work` over `0..count` in runs of `grain`, and gives what each run pushes, in order.
pub(crate) fn map_runs<T: Send>(
    count: usize,
    grain: usize,
    work: impl Fn(Range<usize>, &mut Vec<T>) + Sync,
) -> Vec<Vec<T>> {
    let run = |range: Range<usize>| {
        let mut found = Vec::new();
        work(range, &mut found);
        found
    };
    if count <= 2 * grain {
        return vec![run(0..count)];
    }
    (0..count.div_ceil(grain)).into_par_iter().map(|k| run(k * grain..count.min((k + 1) * grain))).collect()
}

/// As [`map_runs`], joined into one list.
pub(crate) fn collect_runs<T: Send>(
    count: usize,
    grain: usize,
    work: impl Fn(Range<usize>, &mut Vec<T>) + Sync,
) -> Vec<T> {
    let mut runs = map_runs(count, grain, work).into_iter();
    let mut all = runs.next().unwrap_or_default();
    all.reserve_exact(runs.as_slice().iter().map(Vec::len).sum());
    runs.for_each(|run| all.extend(run));
    all
}

/// Runs both, side by side if `large`.
pub(crate) fn join_if<A: Send, B: Send>(
    large: bool,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if large { rayon::join(a, b) } else { (a(), b()) }
}

/// Runs `work` for each of the two operands.
pub(crate) fn for_both<T: Send>(large: bool, work: impl Fn(usize) -> T + Sync) -> [T; 2] {
    join_if(large, || work(0), || work(1)).into()
}

/// Sorts by keys that differ unless the items are equal, so the order is the same however it is done.
pub(crate) fn sort_keys<T: Send, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K + Sync) {
    if items.len() > 8192 { items.par_sort_unstable_by_key(key) } else { items.sort_unstable_by_key(key) }
}
