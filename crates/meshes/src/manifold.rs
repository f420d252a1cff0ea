//! Making a closed mesh a 2-manifold, with the same shape.
//!
//! An edge has more than two triangles where a solid touches itself, where two faces took the same diagonal, and
//! where rounding joined corners. Giving each lump its own vertices does not always part them, since material may be
//! pinched along an edge and whole at both its ends. Nor does it help a reader that joins corners by position. So
//! the triangles of such an edge are paired, and every pair but one gets a vertex of its own along the edge.

use diedro_kernel::{DVec3, Sets};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::edges::{Edges, next_side};
use crate::tagged::TaggedMesh;
use crate::tolerance::SPLIT_TRIES;
use crate::weld::position_key;

/// Takes a welded mesh whose edges are balanced. `round` gives the nearest point that the file can hold.
///
/// Afterwards each edge has one side each way, and each vertex one fan. The first also holds if corners are joined by
/// position, except along an edge too short to have a point between its ends.
pub(crate) fn make_manifold<T: Copy>(surface: &mut TaggedMesh<T>, round: impl Fn(DVec3) -> DVec3) {
    surface.drop_collapsed();
    drop_back_to_back(surface);
    let edges = Edges::of(&surface.mesh);
    let (mut fans, mut crowded) = (Sets::new(3 * surface.tags.len()), Vec::new());
    // A side's number is also that of the corner where it starts.
    let mut join = |[a, b]: [u32; 2]| {
        fans.join(a as usize, next_side(b) as usize);
        fans.join(b as usize, next_side(a) as usize);
    };
    for sides in edges.iter() {
        if let [a, b] = *sides {
            join([a, b]);
        } else {
            let pairs = pairs_across_material(&edges, &surface.mesh.points, sides);
            pairs.iter().copied().for_each(&mut join);
            crowded.extend(pairs.into_iter().skip(1));
        }
    }
    give_each_fan_a_vertex(surface, fans);
    split_pairs(surface, &crowded, round);
}

/// Drops pairs of triangles that have the same corners and face opposite ways. Their sides cancel.
fn drop_back_to_back<T: Copy>(surface: &mut TaggedMesh<T>) {
    let mut dropped = vec![false; surface.tags.len()];
    let mut unmatched = FxHashMap::<[u32; 3], Vec<usize>>::default();
    for (index, &triangle) in surface.mesh.triangles.iter().enumerate() {
        let mut corners = triangle;
        corners.rotate_left((0..3).min_by_key(|&k| triangle[k]).unwrap_or(0));
        match unmatched.get_mut(&[corners[0], corners[2], corners[1]]).and_then(Vec::pop) {
            Some(opposite) => (dropped[opposite], dropped[index]) = (true, true),
            None => unmatched.entry(corners).or_default().push(index),
        }
    }
    surface.retain(|index, _| !dropped[index]);
}

/// Each side with the one across the material behind it. Slivers may be out of order, but any pairing closes up.
fn pairs_across_material(edges: &Edges, points: &[DVec3], sides: &[u32]) -> Vec<[u32; 2]> {
    let mut sides = sides.to_vec();
    edges.sort_around(points, &mut sides);
    let first = sides.iter().position(|&side| edges.direction(side) < 0).unwrap_or(0);
    sides.rotate_left(first);
    let running = |direction: i64| sides.iter().copied().filter(move |&side| edges.direction(side) == direction);
    running(-1).zip(running(1)).map(Into::into).collect()
}

fn give_each_fan_a_vertex<T>(surface: &mut TaggedMesh<T>, fans: Sets) {
    let corners = surface.mesh.triangles.as_flattened_mut();
    let (fan_of, sizes) = fans.number(0..corners.len());
    let mut points = vec![DVec3::ZERO; sizes.len()];
    for (corner, fan) in corners.iter_mut().zip(fan_of) {
        points[fan as usize] = surface.mesh.points[*corner as usize];
        *corner = fan;
    }
    surface.mesh.points = points;
}

/// Puts a new vertex on each pair of sides, in a place that no other vertex has if there is one.
fn split_pairs<T: Copy>(surface: &mut TaggedMesh<T>, pairs: &[[u32; 2]], round: impl Fn(DVec3) -> DVec3) {
    if pairs.is_empty() {
        return;
    }
    let mut taken: FxHashSet<_> = surface.mesh.points.iter().map(|&point| position_key(point)).collect();
    let mut between = FxHashMap::default();
    for &[side, mate] in pairs {
        let corners = surface.mesh.triangles.as_flattened();
        let [from, to] = [side, mate].map(|side| surface.mesh.points[corners[side as usize] as usize]);
        let mut places = (1..=SPLIT_TRIES).map(|k| round(from + (to - from) * halving(k)));
        let point = places.find(|&point| taken.insert(position_key(point))).unwrap_or(from);
        between.extend([side, mate].map(|side| (side, vec![surface.mesh.points.len() as u32])));
        surface.mesh.points.push(point);
    }
    surface.split_sides(&between);
}

/// 1/2, 1/4, 3/4, 1/8, 5/8 and so on, from `k` = 1.
fn halving(k: u8) -> f64 {
    f64::from(k.reverse_bits()) / 256.0
}

#[cfg(test)]
mod tests {
    use diedro_kernel::TriangleMesh;

    use super::*;

    const TETRAHEDRON: [[u32; 3]; 4] = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]];

    fn manifold(points: &[DVec3], triangles: Vec<[u32; 3]>, round: fn(DVec3) -> DVec3) -> TaggedMesh<usize> {
        let tags = (0..triangles.len()).collect();
        let mut surface = TaggedMesh { mesh: TriangleMesh { points: points.to_vec(), triangles }, tags };
        make_manifold(&mut surface, round);
        assert!(Edges::of(&surface.mesh).are_simple());
        surface
    }

    #[test]
    fn a_fin_of_two_triangles_goes_with_its_tip() {
        let points = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z, DVec3::NEG_ONE];
        let surface = manifold(&points, [&[[0, 1, 4], [1, 0, 4]], &TETRAHEDRON[..]].concat(), |point| point);
        assert_eq!((surface.tags, surface.mesh.points.len()), (vec![2, 3, 4, 5], 4));
    }

    #[test]
    fn an_edge_with_no_point_between_its_ends_is_still_parted_by_index() {
        let points = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z, DVec3::NEG_Y, DVec3::NEG_Z];
        let turned = TETRAHEDRON.map(|corners| corners.map(|corner| if corner < 2 { corner } else { corner + 2 }));
        let surface = manifold(&points, [TETRAHEDRON, turned].concat(), DVec3::round);
        assert_eq!((surface.tags.len(), surface.mesh.points.len()), (10, 9));
    }
}
