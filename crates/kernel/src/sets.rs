//! Joining items into sets.

/// Items joined into sets, each known by its lowest item.
#[doc(hidden)]
pub struct Sets {
    /// Each item leads to a lower one of its set, or to itself.
    links: Vec<u32>,
}

impl Sets {
    /// So many items, each in a set of its own.
    pub fn new(items: usize) -> Self {
        Self { links: (0..items as u32).collect() }
    }

    /// The lowest item of this one's set.
    #[inline]
    pub fn find(&mut self, mut item: usize) -> usize {
        while self.links[item] as usize != item {
            self.links[item] = self.links[self.links[item] as usize];
            item = self.links[item] as usize;
        }
        item
    }

    /// Makes one set of those of two items.
    #[inline]
    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.find(a), self.find(b));
        self.links[a.max(b)] = a.min(b) as u32;
    }

    /// Numbers the sets of these items, which must ascend and be whole sets, in order of their lowest.
    /// Returns a table of each one's set, and the size of each set.
    pub fn number(self, items: impl Iterator<Item = usize>) -> (Vec<u32>, Vec<usize>) {
        let (mut table, mut sizes) = (self.links, Vec::new());
        for item in items {
            let lower = table[item] as usize;
            if lower == item {
                table[item] = sizes.len() as u32;
                sizes.push(0);
            } else {
                table[item] = table[lower];
            }
            sizes[table[item] as usize] += 1;
        }
        (table, sizes)
    }
}
