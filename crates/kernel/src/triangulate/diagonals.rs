//! A polygon being divided: linked loops of half-edges, to which diagonals are added in pairs.

use glam::DVec2;

use crate::orient2d;

#[derive(Clone, Copy)]
pub(super) struct Half {
    /// The corner it starts at.
    pub(super) corner: u32,
    pub(super) next: u32,
    pub(super) prev: u32,
}

/// The polygon's own sides come first, one for each corner. The halves of diagonals follow, mate beside mate.
#[derive(Default)]
pub(super) struct Diagonals {
    pub(super) halves: Vec<Half>,
    /// The number of the polygon's own sides.
    pub(super) sides: u32,
    /// The half-edges that bound the area still to be swept.
    pub(super) boundary: Vec<u32>,
    expected_triangles: usize,
}

impl Diagonals {
    /// Links the loops. A side of no length has no direction to sweep by, so it is cut off at once.
    pub(super) fn reset(&mut self, points: &[DVec2], loop_ends: &[usize]) {
        self.halves.clear();
        self.boundary.clear();
        self.sides = points.len() as u32;
        let spans = || loop_ends.iter().scan(0, |start, &end| Some(std::mem::replace(start, end as u32)..end as u32));
        for span in spans() {
            self.halves.extend(span.clone().map(|corner| Half {
                corner,
                next: if corner + 1 == span.end { span.start } else { corner + 1 },
                prev: if corner == span.start { span.end - 1 } else { corner - 1 },
            }));
        }
        let mut angles = 0;
        for span in spans().filter(|span| span.len() >= 2) {
            angles += span.len() + 2;
            let (mut at, mut left) = (span.start, span.len());
            for _ in span {
                let next = self.next(at);
                if left > 3 && points[self.corner(at)] == points[self.corner(next)] {
                    (at, left) = (self.cut_ear(at), left - 1);
                } else {
                    at = next;
                }
            }
            for _ in 0..left {
                self.boundary.push(at);
                at = self.next(at);
            }
        }
        self.expected_triangles = angles.saturating_sub(4);
    }

    #[inline]
    pub(super) fn next(&self, half: u32) -> u32 {
        self.halves[half as usize].next
    }

    #[inline]
    pub(super) fn prev(&self, half: u32) -> u32 {
        self.halves[half as usize].prev
    }

    #[inline]
    pub(super) fn corner(&self, half: u32) -> usize {
        self.halves[half as usize].corner as usize
    }

    /// The other half of a diagonal.
    #[inline]
    pub(super) fn mate(&self, half: u32) -> u32 {
        ((half - self.sides) ^ 1) + self.sides
    }

    #[inline]
    pub(super) fn link(&mut self, from: u32, to: u32) {
        self.halves[from as usize].next = to;
        self.halves[to as usize].prev = from;
    }

    /// Adds a diagonal between the starts of two half-edges, which splits their
    /// loop or joins their loops. Returns the half that leads from `from` to `to`.
    #[inline]
    pub(super) fn connect(&mut self, from: u32, to: u32) -> u32 {
        let there = self.halves.len() as u32;
        let (a, b) = (self.halves[from as usize], self.halves[to as usize]);
        self.halves.extend([Half { next: to, ..a }, Half { next: from, ..b }]);
        self.link(a.prev, there);
        self.link(b.prev, there + 1);
        self.halves[to as usize].prev = there;
        self.halves[from as usize].prev = there + 1;
        there
    }

    /// Makes a triangle of a half-edge and the next. Returns the half that takes their place.
    #[inline]
    pub(super) fn cut_ear(&mut self, first: u32) -> u32 {
        self.connect(first, self.next(self.next(first)))
    }

    /// The corners of every loop that is a triangle.
    pub(super) fn triangles(&self) -> impl Iterator<Item = [u32; 3]> {
        (0..).zip(&self.halves).filter_map(|(index, half)| {
            let first = index < half.next && index < half.prev && half.next != half.prev;
            first.then(|| [index, half.next, half.prev].map(|half| self.halves[half as usize].corner))
        })
    }

    /// Whether a ring was left unjoined, and twice the area of the inverted triangles thicker than `tolerance`.
    pub(super) fn fault(&self, points: &[DVec2], tolerance: f64) -> (bool, f64) {
        let (mut count, mut inverted) = (0, 0.0);
        for [a, b, c] in self.triangles().map(|triangle| triangle.map(|corner| points[corner as usize])) {
            count += 1;
            let area = orient2d(a, b, c);
            if area < 0.0 && -area > tolerance * (a.distance(b) + a.distance(c)) {
                inverted -= area;
            }
        }
        (count != self.expected_triangles, inverted)
    }
}
