//! A hierarchy of boxes that turn with their faces.
//!
//! The axis-aligned box of a long, slanted facet is mostly empty and meets those of very many others,
//! so two fine cylinders at an angle would have every pair of their facets tried.

use diedro_kernel::bvh::Box32;
use diedro_kernel::parallel::join_if;
use diedro_kernel::tolerance::ARITHMETIC;
use diedro_kernel::{Bounds, DMat3, DVec3, Face};

const FACES_FOR_A_THREAD: usize = 2048;

#[derive(Clone, Copy, Default)]
pub(super) struct OrientedBox {
    /// From the model's coordinates to its own, in which it is longest along X.
    turn: DMat3,
    center: DVec3,
    half: DVec3,
}

impl OrientedBox {
    /// Along the face's longest side, and in its plane.
    pub(super) fn of(face: Face<'_>, margin: f64) -> Self {
        let sides = face.outer().half_edges().map(|half| half.target().point() - half.origin().point());
        let longest = sides.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared())).unwrap_or_default();
        let along = longest.try_normalize().unwrap_or(DVec3::X);
        let across = Some(face.normal().cross(along)).filter(|across| across.length_squared() > 0.25);
        let across = across.map_or_else(|| along.any_orthonormal_vector(), DVec3::normalize);
        let turn = DMat3::from_cols(along, across, along.cross(across)).transpose();
        let extent = Bounds::of(face.vertices().map(|vertex| turn * vertex.point()));
        extent.map_or_else(Self::default, |extent| Self::around(turn, extent, margin))
    }

    /// `extent` is in the box's own coordinates.
    fn around(turn: DMat3, extent: Bounds, margin: f64) -> Self {
        let half = extent.size() / 2.0 + margin + ARITHMETIC * extent.magnitude();
        Self { turn, center: turn.transpose() * extent.center(), half }
    }

    /// The box around both, turned like the longer.
    fn union(&self, other: &Self) -> Self {
        let turn = if self.half.x >= other.half.x { self.turn } else { other.turn };
        let extent = |part: &Self| {
            let (center, half) = (turn * part.center, (turn * part.turn.transpose()).abs() * part.half);
            Bounds { min: center - half, max: center + half }
        };
        Self::around(turn, extent(self).union(extent(other)), 0.0)
    }

    /// False only if the boxes are apart along an axis of either, or across the lengths of both.
    #[inline]
    fn may_meet(&self, other: &Self) -> bool {
        let (apart, relative) = (other.center - self.center, (self.turn * other.turn.transpose()).abs());
        let across = self.turn.row(0).cross(other.turn.row(0));
        let reach = |part: &Self| (part.turn * across).abs().dot(part.half);
        (self.turn * apart).abs().cmple(self.half + relative * other.half).all()
            && (other.turn * apart).abs().cmple(other.half + relative.transpose() * self.half).all()
            && apart.dot(across).abs() <= reach(self) + reach(other)
    }
}

#[derive(Clone, Copy)]
struct Node {
    aligned: Box32,
    oriented: OrientedBox,
    /// Of a leaf only.
    item: usize,
}

/// A balanced binary tree. Each subtree is one stretch of the list, with its root in the middle of its leaves.
pub(super) struct OrientedTree {
    nodes: Vec<Node>,
}

impl OrientedTree {
    /// There must be at least one box. Queries report positions in `boxes`.
    pub(super) fn new(boxes: &[Box32], oriented: impl Fn(usize) -> OrientedBox + Sync) -> Self {
        let mut items: Vec<_> = boxes.iter().map(|bounds| bounds.bounds().center()).zip(0..).collect();
        let leaf = |item: usize| Node { aligned: boxes[item], oriented: oriented(item), item };
        let mut nodes = vec![leaf(0); 2 * boxes.len() - 1];
        build(&mut nodes, &mut items, &leaf);
        Self { nodes }
    }

    /// Visits the items whose oriented boxes may meet `query`, and whose aligned ones `enter` accepts.
    pub(super) fn query(&self, query: &OrientedBox, enter: impl Fn(&Box32) -> bool, mut visit: impl FnMut(usize)) {
        descend(&self.nodes, &|node: &Node| enter(&node.aligned) && node.oriented.may_meet(query), &mut visit);
    }
}

/// Where the root of a subtree of this many nodes is: after the first half of its leaves.
#[inline]
fn root(nodes: usize) -> usize {
    (2 * (nodes.div_ceil(2) / 2)).saturating_sub(1)
}

/// Each item comes after the centre of its box. Returns the root.
fn build(nodes: &mut [Node], items: &mut [(DVec3, usize)], leaf: &(impl Fn(usize) -> Node + Sync)) -> Node {
    let (middle, count) = (root(nodes.len()), items.len());
    nodes[middle] = if count == 1 {
        leaf(items[0].1)
    } else {
        let axis = Bounds::of(items.iter().map(|item| item.0)).map_or(0, |span| span.size().max_position());
        items.select_nth_unstable_by(count / 2, |a, b| a.0[axis].total_cmp(&b.0[axis]).then(a.1.cmp(&b.1)));
        let ((low, high), (before, after)) = (items.split_at_mut(count / 2), nodes.split_at_mut(middle));
        let (a, b) =
            join_if(count > FACES_FOR_A_THREAD, || build(before, low, leaf), || build(&mut after[1..], high, leaf));
        Node { aligned: a.aligned.union(&b.aligned), oriented: a.oriented.union(&b.oriented), ..a }
    };
    nodes[middle]
}

fn descend(nodes: &[Node], enter: &impl Fn(&Node) -> bool, visit: &mut impl FnMut(usize)) {
    let middle = root(nodes.len());
    if !enter(&nodes[middle]) {
        return;
    }
    if nodes.len() == 1 {
        return visit(nodes[0].item);
    }
    descend(&nodes[..middle], enter, visit);
    descend(&nodes[middle + 1..], enter, visit);
}

#[cfg(test)]
mod tests {
    use diedro_kernel::{DAffine3, Solid};

    use super::*;

    /// A unit cylinder of length 6 about the origin.
    fn rod(sides: usize, axis: DVec3, degrees: f64) -> Solid {
        let place = diedro_modeling::rotation(axis, degrees).unwrap() * DAffine3::from_translation(DVec3::Z * -3.0);
        diedro_modeling::cylinder(1.0, 6.0, sides).unwrap().transformed(&place).unwrap()
    }

    #[test]
    fn a_facet_of_a_slanted_rod_finds_its_neighbours_and_few_others() {
        let rod = rod(1001, DVec3::new(1.0, 2.0, 0.0), 50.0);
        let faces: Vec<Face<'_>> = rod.faces().collect();
        let boxes: Vec<Box32> = faces.iter().map(|face| *face.loose_box()).collect();
        let tree = OrientedTree::new(&boxes, |k| OrientedBox::of(faces[k], 0.0));
        for &face in faces.iter().filter(|face| face.vertices().count() == 4) {
            let mut found = Vec::new();
            tree.query(&OrientedBox::of(face, 0.0), |_| true, |k| found.push(faces[k]));
            assert!(found.len() == 5 && face.neighbors().all(|neighbor| found.contains(&neighbor)), "{found:?}");
        }
    }
}
