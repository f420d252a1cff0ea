//! Finding the directed sides that lie on the same edge, without hashing.

/// Positions in a list of sides, grouped by the unordered pair of points they join.
#[doc(hidden)]
pub struct EdgeGroups {
    sides: Vec<u32>,
    ends: Vec<u32>,
}

impl EdgeGroups {
    /// Groups `sides`, whose entries are below `points`, by a counting sort on the lower point.
    pub fn new(sides: &[[u32; 2]], points: usize) -> Self {
        let mut next = vec![0u32; points + 1];
        for &[a, b] in sides {
            next[a.min(b) as usize + 1] += 1;
        }
        for point in 0..points {
            next[point + 1] += next[point];
        }
        let mut keys = vec![0u64; sides.len()];
        for (index, &[a, b]) in sides.iter().enumerate() {
            let slot = &mut next[a.min(b) as usize];
            keys[*slot as usize] = u64::from(a.max(b)) << 32 | index as u64;
            *slot += 1;
        }
        let (mut ends, mut start) = (Vec::with_capacity(sides.len() / 2), 0);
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
