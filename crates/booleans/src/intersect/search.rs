//! The search for faces that may meet another.

use std::sync::OnceLock;

use diedro_kernel::bvh::{Box32, Bvh};
use diedro_kernel::parallel::{LIGHT_GRAIN, drop_all, tabulate};
use diedro_kernel::{Face, Plane};

use super::oriented::{OrientedBox, OrientedTree};
use super::{Nearby, Polygon};

/// If most faces find more than this many others, their boxes are too loose.
const MANY_CANDIDATES: usize = 32;
/// How many faces are asked, to tell that.
const SAMPLES: usize = 9;

enum Tree {
    Aligned(Bvh),
    Oriented(OrientedTree),
}

/// Nearby faces, readied for many searches.
pub(crate) struct Search<'n, 's> {
    nearby: &'n Nearby<'s>,
    margin: f64,
    reach: f64,
    tree: Tree,
    /// Each is copied out of the solid when first needed.
    polygons: Vec<OnceLock<Box<Polygon>>>,
}

impl<'n, 's> Search<'n, 's> {
    /// For finding those of `nearby` that come within `margin` of each of `queries`. `reach` is that of the polygons.
    pub(crate) fn new(nearby: &'n Nearby<'s>, queries: &Nearby<'_>, margin: f64, reach: f64) -> Self {
        let count = nearby.faces.len();
        let boxes = tabulate(count, |position| nearby.face(position).loose_box().grown(margin));
        let (tree, polygons) = (Tree::Aligned(Bvh::in_parallel(&boxes)), tabulate(count, |_| OnceLock::new()));
        let mut search = Self { nearby, margin, reach, tree, polygons };
        if count.min(queries.faces.len()) > 3 * MANY_CANDIDATES && search.finds_too_many(queries) {
            let oriented = |position: usize| OrientedBox::of(nearby.face(position), margin);
            search.tree = Tree::Oriented(OrientedTree::new(&boxes, oriented));
        }
        search
    }

    fn finds_too_many(&self, queries: &Nearby<'_>) -> bool {
        let finds_many = |&sample: &usize| {
            let mut found = 0;
            self.around(queries.face((2 * sample + 1) * queries.faces.len() / (2 * SAMPLES)), true, |_| found += 1);
            found > MANY_CANDIDATES
        };
        (0..SAMPLES).filter(finds_many).count() > SAMPLES / 2
    }

    /// Visits at least the positions of the faces within the margin. Testing `by_plane` too costs more, and finds fewer.
    #[inline]
    pub(crate) fn around(&self, face: Face<'_>, by_plane: bool, visit: impl FnMut(usize)) {
        let (plane, around) = (face.plane(), face.loose_box());
        let enter = |bounds: &Box32| !by_plane || straddles(bounds, &plane, self.margin);
        match &self.tree {
            Tree::Aligned(tree) => tree.query_where(around, enter, visit),
            Tree::Oriented(tree) => {
                tree.query(&OrientedBox::of(face, 0.0), |bounds| bounds.meets(around) && enter(bounds), visit);
            }
        }
    }

    #[inline]
    pub(crate) fn get(&self, position: usize) -> (&Polygon, Face<'s>) {
        let polygon = self.polygons[position].get_or_init(|| Box::new(self.nearby.polygon(position, self.reach)));
        (polygon, self.nearby.face(position))
    }
}

impl Drop for Search<'_, '_> {
    fn drop(&mut self) {
        drop_all(std::mem::take(&mut self.polygons), LIGHT_GRAIN);
    }
}

/// Whether the box comes within `margin` of the plane.
#[inline]
pub(crate) fn straddles(bounds: &Box32, plane: &Plane, margin: f64) -> bool {
    let bounds = bounds.bounds();
    let (a, b) = (bounds.min * plane.normal, bounds.max * plane.normal);
    !(a.min(b).element_sum() - plane.offset > margin || a.max(b).element_sum() - plane.offset < -margin)
}
