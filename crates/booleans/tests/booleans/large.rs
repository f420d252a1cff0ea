//! Single booleans and meshes that are large enough for every stage to be shared between threads.

use diedro_booleans::{Operation, combine, solid_from_triangles};
use diedro_kernel::{Progress, Solid, Style};

use crate::support::*;

const SIDE: usize = 25;
const HOLES: usize = SIDE * SIDE;

fn grid(part: &Solid, pitch: f64) -> impl Iterator<Item = Solid> {
    (0..HOLES).map(move |k| part.clone().moved([pitch * (k % SIDE) as f64, pitch * (k / SIDE) as f64, 0.0]))
}

fn on_any_threads(operation: Operation, operands: impl IntoIterator<Item = Solid>) -> Solid {
    let operands: Vec<Solid> = operands.into_iter().collect();
    made_on_any_threads(|| combine(operation, operands.clone(), &Progress::new()).unwrap())
}

/// The result, which must be valid and have the same records on one thread and on three.
fn made_on_any_threads(make: impl Fn() -> Solid + Sync) -> Solid {
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(&make)
    });
    let records = |solid: &Solid| -> Vec<_> {
        let halves = solid.faces().flat_map(|face| face.half_edges());
        halves.map(|half| (half.id(), half.face().id(), half.origin().id(), half.origin().point())).collect()
    };
    assert!(records(&one) == records(&three));
    assert_eq!(three.validate(), Ok(()));
    three
}

#[test]
fn many_drills_go_through_a_plate() {
    for (height, foot) in [(4.0, -1.0), (2.0, 0.0)] {
        let drill = cylinder(1.0, height, 32, [2.0, 2.0, foot]);
        let plate = block([76.0, 76.0, 2.0], [0.0; 3]);
        let drilled = on_any_threads(Operation::Subtract, [plate].into_iter().chain(grid(&drill, 3.0)));
        assert_eq!(counts(&drilled), [1, 1, 6 + 32 * HOLES, 2 * HOLES, 12 + 96 * HOLES, 8 + 64 * HOLES]);
        assert_close(volume(&drilled), 2.0 * (76.0 * 76.0 - HOLES as f64 * disc(1.0, 32)));
    }
}

#[test]
fn distant_rings_keep_their_faces_when_many_more_are_drilled() {
    let drills = |x: f64| grid(&cylinder(1.0, 4.0, 32, [x, 2.0, -1.0]), 3.0).collect::<Vec<_>>();
    let left = on_any_threads(Operation::Subtract, [vec![block([160.0, 76.0, 2.0], [0.0; 3])], drills(2.0)].concat());
    let saw = block([1.0, 80.0, 4.0], [80.0, -1.0, -1.0]);
    let halves = on_any_threads(Operation::Subtract, [vec![left, saw], drills(84.0)].concat());
    assert_eq!(counts(&halves), [2, 2, 12 + 64 * HOLES, 4 * HOLES, 24 + 192 * HOLES, 16 + 128 * HOLES]);
    assert_close(volume(&halves), 2.0 * (159.0 * 76.0 - 2.0 * HOLES as f64 * disc(1.0, 32)));
}

#[test]
fn rods_that_touch_a_comb_along_lines_stay_apart_from_it() {
    let rods = all(Operation::Union, grid(&cylinder(1.0, 2.0, 32, [0.0; 3]), 4.0));
    let walls = (0..SIDE).map(|k| block([1.0, 100.0, 2.0], [4.0 * k as f64 + 1.0, -2.0, 0.0]));
    let both = on_any_threads(Operation::Union, [rods, all(Operation::Union, walls)]);
    let lumps = HOLES + SIDE;
    assert_eq!(counts(&both), [lumps, lumps, 34 * HOLES + 6 * SIDE, 0, 96 * HOLES + 12 * SIDE, 64 * HOLES + 8 * SIDE]);
    assert_close(volume(&both), 2.0 * (HOLES as f64 * disc(1.0, 32) + 100.0 * SIDE as f64));
}

#[test]
fn a_fine_mesh_gives_back_its_faces() {
    let ball = diedro_modeling::sphere(10.0, 200, 100).unwrap();
    let cut = all(Operation::Subtract, [ball, cylinder(3.0, 30.0, 40, [1.0, 0.5, -15.0])]);
    let mesh = cut.to_mesh();
    let read = made_on_any_threads(|| {
        solid_from_triangles(&mesh, &[Style::default()], |_| 0, 0.0, &Progress::new()).unwrap().solid
    });
    assert_eq!(counts(&read), counts(&cut));
    assert_close(volume(&read), volume(&cut));
}
