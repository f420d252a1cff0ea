//! Finding the directed sides that lie on the same edge, without hashing.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::parallel::{concat, map_shares, starts, tabulate};

/// Positions in a list of sides, grouped by the unordered pair of points they join.
#[doc(hidden)]
#[derive(Default)]
pub struct EdgeGroups {
    sides: Vec<u32>,
    ends: Vec<u32>,
}

/// Which sides run against each other.
#[doc(hidden)]
pub struct Mates {
    /// The mate of each side whose edge has exactly one side each way.
    pub of_side: Vec<u32>,
    /// All other edges.
    pub unpaired: EdgeGroups,
}

impl Mates {
    /// Pairs `sides`, whose entries are below `points`, on all threads if there are many.
    pub fn new(sides: &[[u32; 2]], points: usize) -> Self {
        let mates = tabulate(sides.len(), |_| AtomicU32::new(0));
        let shares = map_shares(points, 1, |lower| {
            let mut unpaired = EdgeGroups::default();
            for group in EdgeGroups::with_lower_point(sides, lower).iter() {
                match *group {
                    [a, b] if sides[a as usize][0] == sides[b as usize][1] => {
                        mates[a as usize].store(b, Relaxed);
                        mates[b as usize].store(a, Relaxed);
                    }
                    _ => unpaired.push(group),
                }
            }
            unpaired
        });
        Self { of_side: mates.into_iter().map(AtomicU32::into_inner).collect(), unpaired: EdgeGroups::joined(shares) }
    }
}

impl EdgeGroups {
    /// Groups `sides`, whose entries are below `points`, on all threads if there are many.
    pub fn new(sides: &[[u32; 2]], points: usize) -> Self {
        Self::joined(map_shares(points, 1, |lower| Self::with_lower_point(sides, lower)))
    }

    fn joined(mut shares: Vec<Self>) -> Self {
        if shares.len() == 1 {
            return shares.remove(0);
        }
        let firsts = starts(shares.iter().map(|share| share.sides.len()));
        Self {
            sides: concat(&shares, |share| &share.sides, |_, &side| side),
            ends: concat(&shares, |share| &share.ends, |share, &end| end + firsts[share] as u32),
        }
    }

    /// Groups the sides whose lower point is in this range, by a counting sort on that point.
    fn with_lower_point(sides: &[[u32; 2]], lower: Range<usize>) -> Self {
        let points = lower.len();
        let bucket = |[a, b]: [u32; 2]| Some((a.min(b) as usize).wrapping_sub(lower.start)).filter(|&k| k < points);
        let mut next = vec![0u32; points + 1];
        sides.iter().filter_map(|&side| bucket(side)).for_each(|point| next[point + 1] += 1);
        for point in 0..points {
            next[point + 1] += next[point];
        }
        let mut keys = vec![0u64; next[points] as usize];
        for (index, &[a, b]) in sides.iter().enumerate() {
            let Some(point) = bucket([a, b]) else { continue };
            keys[next[point] as usize] = u64::from(a.max(b)) << 32 | index as u64;
            next[point] += 1;
        }
        let (mut ends, mut start) = (Vec::with_capacity(keys.len() / 2), 0);
        for &end in &next[..points] {
            let bucket = &mut keys[start as usize..end as usize];
            bucket.sort_unstable();
            for group in bucket.chunk_by(|a, b| a >> 32 == b >> 32) {
                start += group.len() as u32;
                ends.push(start);
            }
        }
        Self { sides: keys.iter().map(|&key| key as u32).collect(), ends }
    }

    fn push(&mut self, sides: &[u32]) {
        self.sides.extend_from_slice(sides);
        self.ends.push(self.sides.len() as u32);
    }

    /// The number of distinct edges.
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// The sides of one edge, in their original order.
    #[inline]
    pub fn get(&self, edge: usize) -> &[u32] {
        let start = edge.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.sides[start as usize..self.ends[edge] as usize]
    }

    /// The sides of each edge, with edges ordered by their lower and then their higher point.
    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.count()).map(|edge| self.get(edge))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_find_every_edge_of_a_long_path() {
        let there = (0..70_000).map(|point| [point, point + 1]);
        let back = (0..70_000).filter(|point| point % 10_000 != 0).map(|point| [point + 1, point]);
        let sides: Vec<[u32; 2]> = there.chain(back).collect();
        let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
        let (groups, mates) = pool.install(|| (EdgeGroups::new(&sides, 70_001), Mates::new(&sides, 70_001)));
        assert!(groups.iter().map(|group| group[0]).eq(0..70_000));
        assert!(mates.unpaired.iter().eq((0..7).map(|k| [k * 10_000])));
        for group in groups.iter().filter(|group| group.len() == 2) {
            assert_eq!([mates.of_side[group[1] as usize], mates.of_side[group[0] as usize]], group);
        }
    }
}
