//! Splitting sides at T-junctions, until as many run each way along every edge.
//!
//! Each triangle finds its outline alone. Together they close up as sets of points, but where three or more
//! meet in a special way, one may have a corner that another passes straight through.

use diedro_kernel::EdgeGroups;
use diedro_kernel::bvh::{Box32, Bvh};
use diedro_kernel::tolerance::ARITHMETIC;

use super::Side;
use super::rational::Point;

/// The ends of the sides are places in `points`, which are sorted and distinct.
pub(super) fn split_at_junctions(sides: &mut Vec<Side>, points: &[Point<3>]) {
    let ends: Vec<[u32; 2]> = sides.iter().map(|side| side.ends).collect();
    let groups = EdgeGroups::new(&ends, points.len());
    let rises = |side: u32| ends[side as usize][0] < ends[side as usize][1];
    let unbalanced: Vec<&[u32]> =
        groups.iter().filter(|group| 2 * group.iter().filter(|&&side| rises(side)).count() != group.len()).collect();
    let mut corners: Vec<u32> = unbalanced.iter().flat_map(|group| ends[group[0] as usize]).collect();
    corners.sort_unstable();
    corners.dedup();
    let at = |point: u32| &points[point as usize];
    let tree = Bvh::new(&corners.iter().map(|&corner| Box32::of([at(corner).near()])).collect::<Vec<_>>());
    for group in unbalanced {
        let [a, b] = ends[group[0] as usize];
        let (p, q, mut stops) = (at(a).near(), at(b).near(), vec![a, b]);
        tree.along(p, q, ARITHMETIC * p.abs().max(q.abs()).max_element(), |corner| {
            let corner = corners[corner];
            if a.min(b) < corner && corner < a.max(b) && at(corner).is_in_line_with(at(a), at(b)) {
                stops.push(corner);
            }
        });
        stops.sort_unstable();
        for &side in group {
            let whole = sides[side as usize];
            let directed = |pair: &[u32]| if rises(side) { [pair[0], pair[1]] } else { [pair[1], pair[0]] };
            let mut parts = stops.windows(2).map(directed).map(|ends| Side { ends, ..whole });
            sides[side as usize] = parts.next().unwrap_or(whole);
            sides.extend(parts);
        }
    }
}
