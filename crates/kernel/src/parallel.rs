//! Sharing work between threads only when there is enough of it, with results in a fixed order.
//!
//! Shared by Diedro's crates; not a stable interface. A waiting thread runs other
//! tasks, so none of this may be called while a lock that they need is held.

use std::ops::Range;

use rayon::prelude::*;

/// How many items of the lightest work, such as copying, repay a task of their own.
pub const LIGHT_GRAIN: usize = 16_384;
/// A list of more bytes than this is written on all threads.
const BYTES_FOR_THREADS: usize = 1 << 19;

/// Runs `work` on each part, side by side if there are several.
pub fn map_each<P: Send, T: Send>(parts: Vec<P>, work: impl Fn(P) -> T + Sync) -> Vec<T> {
    if parts.len() < 2 {
        return parts.into_iter().map(work).collect();
    }
    // Parts differ in cost, so no thread may claim several at once.
    parts.into_par_iter().with_max_len(1).map(&work).collect()
}

/// Runs `work` over `0..count` in runs of `grain`.
pub fn map_runs<T: Send>(count: usize, grain: usize, work: impl Fn(Range<usize>) -> T + Sync) -> Vec<T> {
    if count <= 2 * grain {
        return vec![work(0..count)];
    }
    map_each((0..count).step_by(grain).collect(), |start| work(start..count.min(start + grain)))
}

/// Runs `work` over `0..count` in a few runs for each thread, for light work in which each run costs
/// something to set up. Where the runs end depends on the threads, so the caller's result must not.
pub fn map_shares<T: Send>(count: usize, per_thread: usize, work: impl Fn(Range<usize>) -> T + Sync) -> Vec<T> {
    let threads = if count > 2 * LIGHT_GRAIN { rayon::current_num_threads() } else { 1 };
    if threads == 1 {
        return vec![work(0..count)];
    }
    let shares = (per_thread * threads.min(8)).min(count / LIGHT_GRAIN);
    map_each((0..shares).collect(), |k| work(k * count / shares..(k + 1) * count / shares))
}

/// What `work` pushes for each run of `grain` in `0..count`, as one list.
pub fn collect_runs<T: Clone + Send + Sync>(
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
        run(0..count)
    } else {
        concat(&map_runs(count, grain, run), |run| run, |_, item| item.clone())
    }
}

/// The first position in `0..count` that passes a light test.
pub fn first_where(count: usize, test: impl Fn(usize) -> bool + Sync) -> Option<usize> {
    map_runs(count, LIGHT_GRAIN, |mut run| run.find(|&position| test(position))).into_iter().flatten().next()
}

/// One list of what `map` makes of the `items` of each run. It is told the run's position.
pub fn concat<R: Sync, T, U: Send>(
    runs: &[R],
    items: impl Fn(&R) -> &[T] + Sync,
    map: impl Fn(usize, &T) -> U + Sync,
) -> Vec<U> {
    let count = runs.iter().map(|run| items(run).len()).sum();
    if count * size_of::<U>() <= BYTES_FOR_THREADS {
        let mut all = Vec::with_capacity(count);
        runs.iter().enumerate().for_each(|(k, run)| all.extend(items(run).iter().map(|item| map(k, item))));
        return all;
    }
    let starts = starts(runs.iter().map(|run| items(run).len()));
    let item = |run: &mut usize, index: usize| {
        if !(starts[*run]..starts[*run + 1]).contains(&index) {
            *run = starts.partition_point(|&start| start <= index) - 1;
        }
        map(*run, &items(&runs[*run])[index - starts[*run]])
    };
    (0..count).into_par_iter().with_min_len(LIGHT_GRAIN / 4).map_with(0, item).collect()
}

/// Where each of these lengths starts when they are laid end to end, and then where the last ends.
pub fn starts(lengths: impl Iterator<Item = usize>) -> Vec<usize> {
    let sums = [0].into_iter().chain(lengths).scan(0, |total, length| {
        *total += length;
        Some(*total)
    });
    sums.collect()
}

/// The list of `item(0)`, `item(1)` and so on, for light work.
pub fn tabulate<T: Send>(count: usize, item: impl Fn(usize) -> T + Sync) -> Vec<T> {
    if count * size_of::<T>() <= BYTES_FOR_THREADS {
        return (0..count).map(item).collect();
    }
    (0..count).into_par_iter().with_min_len(LIGHT_GRAIN / 4).map(&item).collect()
}

/// Cuts a list into runs for [`map_each`], never between neighbours that are of one group.
pub fn whole_groups<T>(mut items: &mut [T], same_group: impl Fn(&T, &T) -> bool) -> Vec<&mut [T]> {
    let mut runs = Vec::new();
    while items.len() > 2 * LIGHT_GRAIN {
        let Some(cut) = (LIGHT_GRAIN..items.len()).find(|&k| !same_group(&items[k - 1], &items[k])) else { break };
        let run;
        (run, items) = items.split_at_mut(cut);
        runs.push(run);
    }
    runs.push(items);
    runs
}

/// Frees many items on all threads.
pub fn drop_all<T: Send>(items: Vec<T>, grain: usize) {
    if items.len() > 2 * grain {
        items.into_par_iter().with_min_len(grain).for_each(drop);
    }
}

/// Runs both, side by side if `large`.
pub fn join_if<A: Send, B: Send>(large: bool, a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
    if large { rayon::join(a, b) } else { (a(), b()) }
}

/// Runs `work` for each of two operands.
pub fn for_both<T: Send>(large: bool, work: impl Fn(usize) -> T + Sync) -> [T; 2] {
    join_if(large, || work(0), || work(1)).into()
}

/// Sorts by keys that differ unless the items are equal, so the order is the same however it is done.
pub fn sort_keys<T: Send, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K + Sync) {
    if items.len() > 8192 { items.par_sort_unstable_by_key(key) } else { items.sort_unstable_by_key(key) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_runs_join_in_order_past_empty_ones() {
        let runs: Vec<Vec<usize>> = [0, 30_000, 0, 0, 1, 50_000, 0].map(|length| (0..length).collect()).into();
        let expected = runs.iter().enumerate().flat_map(|(k, run)| run.iter().map(move |&item| (k, item)));
        assert!(concat(&runs, |run| run, |k, &item| (k, item)).into_iter().eq(expected));
        assert_eq!(starts([2, 0, 3].into_iter()), [0, 2, 2, 5]);
    }

    #[test]
    fn no_group_is_cut() {
        let mut items: Vec<usize> = (0..100_000).map(|k| k / 7).collect();
        let runs = whole_groups(&mut items, |a, b| a == b);
        assert!(runs.len() > 2 && runs.windows(2).all(|pair| pair[0].last() < pair[1].first()));
        assert_eq!(runs.iter().map(|run| run.len()).sum::<usize>(), 100_000);
        assert_eq!(whole_groups(&mut items, |_, _| true).len(), 1);
    }
}
