//! Which way a face that is not flat folds. The choice changes the volume, so it has to be OpenSCAD's.
//!
//! OpenSCAD looks at the face along the coordinate axis nearest its normal. It makes triangles in a sweep from the
//! right, and flips each diagonal that is clearly not Delaunay. So in a rectangle the sweep decides.

use std::f64::consts::PI;

use diedro_kernel::tolerance::ROUNDING;
use diedro_kernel::{Bounds, DVec2, DVec3, Triangulator, orient2d, triangulate_polygon};
use rustc_hash::FxHashMap;

use crate::tolerance::FLIP_MARGIN;

/// Bounds the work on a face with very many corners, which could take a quadratic number.
const FLIPS_PER_CORNER: usize = 64;

/// Appends the triangles of a polygon.
pub(super) fn split(points: &[DVec3], corners: &[u32], triangles: &mut Vec<[u32; 3]>) {
    let mut corners = corners.to_vec();
    corners.dedup_by_key(|corner| points[*corner as usize]);
    if corners.len() > 1
        && corners.first().map(|&at| points[at as usize]) == corners.last().map(|&at| points[at as usize])
    {
        corners.pop();
    }
    let outline: Vec<DVec3> = corners.iter().map(|&corner| points[corner as usize]).collect();
    let local = match normal_if_bent(&outline) {
        Some(normal) => fold(&seen_along(normal.abs().max_position(), &outline)),
        None => triangulate_polygon(&[outline]),
    };
    triangles.extend(local.into_iter().map(|triangle| triangle.map(|k| corners[k as usize])));
}

/// That of the largest triangle on the two corners that are furthest apart along an axis.
fn normal_if_bent(outline: &[DVec3]) -> Option<DVec3> {
    let bounds = Bounds::of(outline.iter().copied())?;
    let axis = bounds.size().max_position();
    let at = |level: f64| outline.iter().copied().find(|point| point[axis] == level);
    let (low, high) = (at(bounds.min[axis])?, at(bounds.max[axis])?);
    let normals = outline.iter().rev().map(|&point| (low - high).cross(point - high));
    let normal = normals.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))?.try_normalize()?;
    outline.iter().any(|&point| normal.dot(point - high).abs() > ROUNDING * bounds.magnitude()).then_some(normal)
}

/// The outline without one coordinate, mirrored if need be to run anticlockwise.
fn seen_along(axis: usize, outline: &[DVec3]) -> Vec<DVec2> {
    let mut flat: Vec<_> =
        outline.iter().map(|point| DVec2::new(point[(axis + 1) % 3], point[(axis + 2) % 3])).collect();
    if flat.windows(2).map(|side| orient2d(flat[0], side[0], side[1])).sum::<f64>() < 0.0 {
        flat.iter_mut().for_each(|point| point.y = -point.y);
    }
    flat
}

fn fold(flat: &[DVec2]) -> Vec<[u32; 3]> {
    let mut triangles = strip(flat).unwrap_or_else(|| Triangulator::default().run(flat, &[flat.len()], 0.0).to_vec());
    flip_to_delaunay(flat, &mut triangles);
    triangles
}

/// Joins each corner, from right to left, to the last ones above and below. `None` if that does not cover the outline.
fn strip(flat: &[DVec2]) -> Option<Vec<[u32; 3]>> {
    let count = flat.len();
    let is_left_of = |a: usize, b: usize| flat[a].to_array() <= flat[b].to_array();
    let rightmost = (0..count).reduce(|best, next| if is_left_of(next, best) { best } else { next })?;
    let (mut upper, mut lower, mut triangles) = (rightmost, rightmost, Vec::new());
    for _ in 1..count {
        let (above, below) = ((upper + 1) % count, (lower + count - 1) % count);
        let next = if is_left_of(above, below) { below } else { above };
        if upper != lower {
            (orient2d(flat[lower], flat[upper], flat[next]) > 0.0).then_some(())?;
            triangles.push([lower, upper, next].map(|corner| corner as u32));
        }
        *(if next == below { &mut lower } else { &mut upper }) = next;
    }
    Some(triangles)
}

fn flip_to_delaunay(flat: &[DVec2], triangles: &mut [[u32; 3]]) {
    let sides = |[a, b, c]: [u32; 3]| [([a, b], c), ([b, c], a), ([c, a], b)];
    // For each directed side, its triangle and the corner that faces it.
    let mut beside: FxHashMap<[u32; 2], (usize, u32)> = FxHashMap::default();
    let mut waiting = Vec::new();
    for (index, &triangle) in triangles.iter().enumerate() {
        beside.extend(sides(triangle).map(|(side, apex)| (side, (index, apex))));
        waiting.extend(sides(triangle).map(|(side, _)| side));
    }
    let mut budget = FLIPS_PER_CORNER * flat.len();
    while let Some([a, b]) = waiting.pop().filter(|_| budget > 0) {
        let (Some(&(first, c)), Some(&(second, d))) = (beside.get(&[a, b]), beside.get(&[b, a])) else { continue };
        let [p, q, r, s] = [a, b, c, d].map(|corner| flat[corner as usize]);
        let angle = |apex: DVec2| (p - apex).perp_dot(q - apex).abs().atan2((p - apex).dot(q - apex));
        if angle(r) + angle(s) < PI + FLIP_MARGIN {
            continue;
        }
        budget -= 1;
        beside.remove(&[a, b]);
        beside.remove(&[b, a]);
        for (index, triangle) in [(first, [c, a, d]), (second, [d, b, c])] {
            triangles[index] = triangle;
            beside.extend(sides(triangle).map(|(side, apex)| (side, (index, apex))));
        }
        waiting.extend([[c, a], [a, d], [d, b], [b, c]]);
    }
}
