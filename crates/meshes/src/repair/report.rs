//! What was done to a mesh, and the sentence that says so.

use diedro_codecs::counted;

#[derive(Default)]
pub(crate) struct Repairs {
    pub(super) duplicate_vertices: usize,
    pub(super) zero_area: usize,
    pub(super) repeated: usize,
    pub(super) back_to_back: usize,
    pub(super) walls: usize,
    pub(super) junctions: usize,
    pub(super) flipped: usize,
    pub(super) holes: usize,
    pub(super) inside_out: usize,
    /// Shells that face inwards outside any lump, under the positive fill rule.
    pub(super) negative: usize,
    pub(crate) overlaps: bool,
    /// The furthest that a repair moved the surface.
    pub(crate) widest_gap: f64,
}

impl Repairs {
    /// One sentence that names each repair, if there was any.
    pub(crate) fn describe(&self) -> Option<String> {
        let counts = [
            ("merged", self.duplicate_vertices, "duplicate vertex"),
            ("removed", self.zero_area, "zero-area facet"),
            ("removed", self.repeated, "repeated facet"),
            ("removed", self.back_to_back, "back-to-back facet"),
            ("removed", self.walls, "inner-wall facet"),
            ("closed", self.junctions, "T-junction"),
            ("turned", self.flipped, "flipped facet"),
            ("filled", self.holes, "hole"),
            ("turned", self.inside_out, "inside-out shell"),
            ("subtracted", self.negative, "inside-out shell"),
        ];
        let done = counts
            .iter()
            .filter(|row| row.1 > 0)
            .map(|&(verb, count, noun)| format!("{verb} {}", counted(count, noun)));
        let overlaps = self.overlaps.then(|| "resolved overlapping or self-intersecting surfaces".to_owned());
        let list: Vec<String> = done.chain(overlaps).collect();
        (!list.is_empty()).then(|| format!("repaired the mesh: {}", list.join(", ")))
    }
}
