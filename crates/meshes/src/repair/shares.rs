//! What patches of triangles add to the edges between them.

/// What one patch of triangles adds to one edge.
pub(super) struct Share {
    pub(super) patch: usize,
    pub(super) edge: usize,
    pub(super) sides: i64,
    pub(super) excess: i64,
}

/// Sums the shares of single sides by patch and edge, and sorts them in that order.
pub(super) fn sum_shares(mut shares: Vec<Share>) -> Vec<Share> {
    shares.sort_unstable_by_key(|share| (share.patch, share.edge));
    shares.dedup_by(|next, kept| {
        let same = (next.patch, next.edge) == (kept.patch, kept.edge);
        if same {
            kept.sides += next.sides;
            kept.excess += next.excess;
        }
        same
    });
    shares
}
