//! How the blends of the chosen edges at one vertex end, or meet.

use diedro_kernel::tolerance::PARALLEL;
use diedro_kernel::{Face, Vertex};
use glam::DVec3;

use super::wedge::{Wedge, with_ends};
use super::{continues, is_convex};

/// Each list of offsets from the vertex is the end of one wedge, from its left face to its right.
pub(super) enum Corner {
    /// Each wedge is closed by a flat end.
    Ends(Vec<Vec<DVec3>>),
    /// Two wedges share one section, given as the first sees it.
    Joint { section: Vec<DVec3>, smooth: bool },
    /// Every edge is chosen. The wedges stop short, and a patch fills the gap between them.
    Patch(Vec<Vec<DVec3>>),
}

impl Corner {
    /// The wedges are those of the chosen edges, anticlockwise around the vertex.
    pub(super) fn new(vertex: Vertex<'_>, wedges: &[Wedge<'_>]) -> Self {
        match wedges {
            [first, second] => joint(vertex, first, second),
            [_, _, _, ..] if wedges.len() == vertex.outgoing().count() => patch(wedges),
            _ => Self::Ends(wedges.iter().map(|wedge| run_out(vertex, wedge)).collect()),
        }
    }
}

/// A wedge runs on to the plane of the face that closes its edge.
fn run_out(vertex: Vertex<'_>, wedge: &Wedge<'_>) -> Vec<DVec3> {
    let squareness = |normal: &DVec3| normal.dot(wedge.along).abs();
    let closing = vertex.faces().map(Face::normal).max_by(|a, b| squareness(a).total_cmp(&squareness(b)));
    wedge.section(closing.filter(|normal| squareness(normal) > 0.1).unwrap_or(wedge.along))
}

fn joint(vertex: Vertex<'_>, first: &Wedge<'_>, second: &Wedge<'_>) -> Corner {
    let mitre = first.along - second.along;
    let (mine, mut theirs) = (first.section(mitre), second.section(mitre));
    theirs.reverse();
    let smooth = continues(first.half.mate(), second.half);
    if mine.iter().zip(&theirs).all(|(a, b)| a.distance(*b) <= PARALLEL * a.length()) {
        return Corner::Joint { section: mine, smooth };
    }
    if smooth {
        let middle: Vec<_> = mine.iter().zip(&theirs).map(|(a, b)| a.midpoint(*b)).collect();
        let ends =
            [meeting(first, second).unwrap_or(middle[0]), meeting(second, first).unwrap_or(middle[middle.len() - 1])];
        return Corner::Joint { section: with_ends(&middle, ends), smooth };
    }
    if vertex.edges().all(|edge| is_convex(edge) == is_convex(first.half.edge())) {
        // Past such a corner there is nothing for a wedge to harm, and crossing wedges meet cleanly.
        return Corner::Ends(vec![run_out(vertex, first), run_out(vertex, second)]);
    }
    theirs.reverse();
    Corner::Ends(vec![mine, theirs])
}

/// Where the left border of one blend meets the right border of the next, anticlockwise:
/// within the face that they share, or on the one edge between them.
fn meeting(wedge: &Wedge<'_>, next: &Wedge<'_>) -> Option<DVec3> {
    let between = wedge.half.prev().mate();
    let (left, right) = (wedge.left(), next.right());
    if between == next.half {
        let sine = wedge.along.dot(right.normalize());
        let share = (right.length() - left.dot(right.normalize())) / sine;
        return Some(left + wedge.along * share).filter(|point| point.length() < 1e3 * left.length());
    }
    let rail = super::heading(between);
    let reach = [left, right].map(|offset| offset.length_squared() / offset.dot(rail));
    let sound =
        between.prev().mate() == next.half && reach.iter().all(|reach| (0.0..3.0 * left.length()).contains(reach));
    sound.then(|| rail * (reach[0] + reach[1]) / 2.0)
}

fn patch(wedges: &[Wedge<'_>]) -> Corner {
    let count = wedges.len();
    let meet = |index: usize| meeting(&wedges[index], &wedges[(index + 1) % count]).unwrap_or(wedges[index].left());
    let section = |index: usize| with_ends(&wedges[index].offsets, [meet(index), meet((index + count - 1) % count)]);
    Corner::Patch((0..count).map(section).collect())
}
