//! Sharing work between threads only when there is enough of it, with results in a fixed order.

use std::ops::Range;

use rayon::prelude::*;

/// Runs `work` over `0..count` in runs of `grain`, and joins what the runs push, in order.
pub(crate) fn collect_runs<T: Send>(
    count: usize,
    grain: usize,
    work: impl Fn(Range<usize>, &mut Vec<T>) + Sync,
) -> Vec<T> {
    let run = |range: Range<usize>| {
        let mut found = Vec::new();
        work(range, &mut found);
        found
    };
    if count <= 2 * grain {
        return run(0..count);
    }
    let runs: Vec<Vec<T>> =
        (0..count.div_ceil(grain)).into_par_iter().map(|k| run(k * grain..count.min((k + 1) * grain))).collect();
    let mut all = Vec::with_capacity(runs.iter().map(Vec::len).sum());
    runs.into_iter().for_each(|run| all.extend(run));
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
