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
