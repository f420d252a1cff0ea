//! Long runs of booleans and rigid moves on one solid.

use diedro_booleans::Operation::{Subtract, Union};
use diedro_booleans::combine;
use diedro_kernel::{DAffine3, DVec3, Progress, Solid};

use crate::laws::setting;
use crate::random::{Model, Random};
use crate::support::*;

fn rigid_move(random: &mut Random) -> DAffine3 {
    DAffine3::from_translation(random.vector(1.0).into())
        * diedro_modeling::rotation(random.vector(1.0).into(), 360.0 * random.unit()).unwrap()
}

/// Runs 1,000 steps. Tools follow the solid as it moves, so they stay flush with what earlier ones left.
fn run_chain(seed: u64, mut tool: impl FnMut(&mut Random, bool) -> Solid, mut after_step: impl FnMut(&Solid)) {
    let (mut random, mut solid, mut frame) = (Random(seed), Solid::empty(), DAffine3::IDENTITY);
    for step in 0..1000 {
        if random.below(5) == 0 {
            let motion = rigid_move(&mut random);
            solid.transform(&motion).unwrap();
            frame = motion * frame;
        } else {
            let adds = random.below(2) == 0;
            let tool = tool(&mut random, adds).transformed(&frame).unwrap();
            solid = combine(if adds { Union } else { Subtract }, vec![solid, tool], &Progress::new()).unwrap();
        }
        assert_eq!(solid.validate().err().map(|invalid| invalid.to_string()), None, "seed {seed}, step {step}");
        assert!(solid.flatness() < 1e-10, "seed {seed}, step {step}");
        after_step(&solid);
    }
    assert_eq!(flaw(&solid), None, "seed {seed}");
}

fn seeds() -> std::ops::Range<u64> {
    let first = setting("DIEDRO_SEED").unwrap_or(0);
    first..first + setting("DIEDRO_SOAK").unwrap_or(0) / 1000 + 1
}

#[test]
fn a_chain_on_a_lattice_always_has_the_volume_of_its_cells_and_no_slivers() {
    for seed in seeds() {
        let cells = std::cell::RefCell::new(std::collections::HashSet::new());
        let tool = |random: &mut Random, adds: bool| {
            let (size, low) = ([(); 3].map(|()| 1 + random.below(3)), [(); 3].map(|()| random.below(4)));
            for k in 0..size[0] * size[1] * size[2] {
                let cell = [low[0] + k % size[0], low[1] + k / size[0] % size[1], low[2] + k / size[0] / size[1]];
                let _ = if adds { cells.borrow_mut().insert(cell) } else { cells.borrow_mut().remove(&cell) };
            }
            block(size.map(|n| n as f64 * 0.3), low.map(|n| n as f64 * 0.3))
        };
        run_chain(seed, tool, |solid| {
            assert_close(volume(solid), cells.borrow().len() as f64 * 0.027);
            assert!(solid.edges().all(|edge| edge.length() > 0.299));
        });
    }
}

fn run_curved_chain(seed: u64) {
    let tool = |random: &mut Random, _| Model::primitive(random, 1.0).solid().unwrap();
    run_chain(seed, tool, |solid| {
        assert!(solid.face_count() < 3000 && solid.face_slots() < 10_000);
        assert!(solid.edges().all(|edge| edge.length() > 1e-9), "seed {seed}");
    });
}

#[test]
fn a_chain_of_curved_tools_stays_valid_and_small() {
    seeds().for_each(run_curved_chain);
}

/// Here three planes are 1e-5 from sharing a line, so rounding puts their common point 13 tolerances astray.
#[test]
fn the_tip_of_a_needle_leaves_no_short_edge() {
    run_curved_chain(8_100_001);
}

#[test]
fn a_small_cut_leaves_distant_faces_and_earlier_states_alone() {
    let ball = diedro_modeling::sphere(10.0, 64, 32).unwrap();
    let cut = all(Subtract, [ball.clone(), cube(0.5, [9.8, 0.2, 0.2])]);
    let is_distant =
        |face: &diedro_kernel::Face<'_>| face.vertices().all(|vertex| vertex.point().distance(DVec3::X * 10.0) > 2.0);
    for face in ball.faces().filter(is_distant) {
        assert!(cut.face(face.id()).outer().points().eq(face.outer().points()));
    }
    assert_eq!((flaw(&ball), ball.face_count()), (None, 64 * 32));
}
