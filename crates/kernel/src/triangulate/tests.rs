use std::collections::BTreeMap;
use std::f64::consts::TAU;

use glam::DVec2;

use super::Triangulator;
use crate::orient2d;

type Loops = Vec<Vec<DVec2>>;

fn loops(coordinates: &[&[[i32; 2]]]) -> Loops {
    coordinates.iter().map(|points| points.iter().map(|&[x, y]| DVec2::new(x.into(), y.into())).collect()).collect()
}

fn circle(center: DVec2, radius: f64, sides: i32) -> Vec<DVec2> {
    (0..sides.abs()).map(|i| center + radius * DVec2::from_angle(TAU * f64::from(i) / f64::from(sides))).collect()
}

fn random(state: &mut u64, below: u64) -> u64 {
    *state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
    (*state >> 33) % below
}

/// Triangulates, asserts that the triangles' boundary is the loops, and returns the triangles' areas.
fn closed_areas(loops: &Loops) -> Vec<f64> {
    let points = loops.concat();
    let (mut ends, mut balance) = (Vec::new(), BTreeMap::new());
    let mut add = |a: usize, b: usize| *balance.entry((a.min(b), a.max(b))).or_insert(0) += a.cmp(&b) as i32;
    for corners in loops {
        let start = ends.last().copied().unwrap_or(0);
        (0..corners.len()).for_each(|i| add(start + (i + 1) % corners.len(), start + i));
        ends.push(start + corners.len());
    }
    let mut triangulator = Triangulator::default();
    let triangles = triangulator.run(&points, &ends, 1e-10).iter().map(|triangle| triangle.map(|i| i as usize));
    triangles.clone().for_each(|[a, b, c]| [(a, b), (b, c), (c, a)].into_iter().for_each(|(p, q)| add(p, q)));
    assert!(balance.values().all(|&uses| uses == 0), "not closed: {loops:?}");
    triangles.map(|[a, b, c]| orient2d(points[a], points[b], points[c]) / 2.0).collect()
}

/// A closed triangulation with no inverted triangle covers each point once. Returns how many have no area.
fn assert_covers(loops: &Loops, slack: f64) -> usize {
    let areas = closed_areas(loops);
    assert_eq!(areas.len(), loops.iter().map(|corners| corners.len() + 2).sum::<usize>() - 4, "{loops:?}");
    assert!(areas.iter().all(|&area| area >= -slack), "inverted: {loops:?}");
    areas.iter().filter(|&&area| area <= slack).count()
}

/// Exactly at quarter turns, and to rounding at other angles and with noise.
fn assert_covers_at_any_angle(loops: &Loops, flat: usize) {
    let mut seed = 1;
    let mut map = |turn: DVec2, noise: f64| -> Loops {
        let mut jitter = || noise * (random(&mut seed, 201) as f64 - 100.0);
        loops.iter().map(|l| l.iter().map(|&p| turn.rotate(p) + DVec2::new(jitter(), jitter())).collect()).collect()
    };
    for turn in [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y] {
        assert!(assert_covers(&map(turn, 0.0), 0.0) <= flat, "needless flat triangles: {loops:?}");
    }
    for degrees in (0..360).step_by(9) {
        assert_covers(&map(DVec2::from_angle(f64::from(degrees).to_radians()), 0.0), 1e-9);
        assert_covers(&map(DVec2::from_angle(f64::from(degrees).to_radians()), 1e-15), 1e-9);
    }
}

const SQUARE: &[[i32; 2]] = &[[0, 0], [10, 0], [10, 10], [0, 10]];

#[test]
fn convex_polygons_of_every_size() {
    for sides in 3..70 {
        assert_eq!(assert_covers(&vec![circle(DVec2::ZERO, 1.0, sides)], 0.0), 0);
    }
}

#[test]
fn darts_and_collinear_runs_have_no_flat_triangles() {
    assert_covers_at_any_angle(&loops(&[&[[0, 0], [4, 2], [0, 4], [1, 2]]]), 0);
    assert_covers_at_any_angle(&loops(&[&[[0, 0], [2, 0], [4, 0], [1, 2]]]), 0);
    assert_covers_at_any_angle(&loops(&[&[[0, 0], [1, 0], [2, 0], [3, 0], [3, 1], [3, 2], [0, 2], [0, 1]]]), 0);
}

#[test]
fn rings_that_touch() {
    assert_covers_at_any_angle(&loops(&[SQUARE, &[[0, 5], [3, 7], [3, 3]]]), 1);
    assert_covers_at_any_angle(&loops(&[SQUARE, &[[0, 0], [3, 7], [7, 3]]]), 2);
    assert_covers_at_any_angle(&loops(&[SQUARE, &[[5, 5], [8, 7], [8, 3]], &[[5, 5], [2, 3], [2, 7]]]), 2);
    assert_covers_at_any_angle(&loops(&[SQUARE, &[[5, 5], [8, 7], [8, 6]], &[[5, 5], [8, 4], [8, 3]]]), 2);
    assert_covers_at_any_angle(&loops(&[SQUARE, &[[5, 5], [8, 7], [8, 3]], &[[5, 2], [2, 5], [5, 8]]]), 1);
}

#[test]
fn loops_that_visit_a_point_twice() {
    assert_covers_at_any_angle(&loops(&[&[[0, 0], [5, 0], [3, 4], [7, 4], [5, 0], [10, 0], [10, 10], [0, 10]]]), 0);
    assert_covers_at_any_angle(&loops(&[SQUARE, &[[5, 5], [8, 7], [8, 3], [5, 5], [2, 3], [2, 7]]]), 0);
}

#[test]
fn slits_and_repeated_corners() {
    assert_covers_at_any_angle(&loops(&[SQUARE, &[[3, 5], [7, 5]]]), 0);
    assert_covers_at_any_angle(&loops(&[SQUARE, &[[3, 5], [5, 5], [7, 5], [5, 5]], &[[1, 1], [2, 3]]]), 0);
    assert_covers_at_any_angle(&loops(&[&[[0, 0], [5, 0], [5, 6], [5, 0], [10, 0], [10, 10], [0, 10]]]), 0);
    assert_covers_at_any_angle(&loops(&[&[[0, 0], [0, 0], [9, 0], [4, 4], [4, 4], [0, 9], [0, 0]]]), 3);
}

#[test]
fn chequered_holes_touch_at_their_corners() {
    let mut seed = 7;
    for _ in 0..20 {
        let mut face = loops(&[SQUARE]);
        for (x, y) in (1..9).flat_map(|x| (1..9).map(move |y| (x, y))).filter(|(x, y)| (x + y) % 2 == 0) {
            if random(&mut seed, 2) == 0 {
                face.extend(loops(&[&[[x, y], [x, y + 1], [x + 1, y + 1], [x + 1, y]]]));
            }
        }
        assert_covers_at_any_angle(&face, usize::MAX);
    }
}

#[test]
fn tangled_loops_still_close() {
    let mut seed = 3;
    for _ in 0..3000 {
        let mut next = |below| random(&mut seed, below);
        let mut tangle = || (0..2 + next(9)).map(|_| DVec2::new(next(5) as f64, next(5) as f64)).collect();
        closed_areas(&vec![tangle(), tangle(), tangle()]);
    }
}

#[test]
fn plate_with_2500_rings() {
    let mut face = loops(&[&[[-1, -1], [50, -1], [50, 50], [-1, 50]]]);
    face.extend((0..2500).map(|i| circle(DVec2::new(f64::from(i % 50), f64::from(i / 50)), 0.3, -32)));
    assert_eq!(assert_covers(&face, 1e-9), 0);
}

#[test]
fn comb_of_100_000_corners() {
    let tooth = |y: i32| [[9, 2 * y], [9, 2 * y + 1], [1, 2 * y + 1], [1, 2 * y + 2]];
    let comb: Vec<_> = (0..25_000).flat_map(tooth).chain([[0, 50_000], [0, 0]]).collect();
    for turn in [DVec2::X, DVec2::Y, DVec2::NEG_X] {
        let turned = loops(&[&comb])[0].iter().map(|&point| turn.rotate(point)).collect();
        assert_eq!(assert_covers(&vec![turned], 0.0), 0);
    }
}
