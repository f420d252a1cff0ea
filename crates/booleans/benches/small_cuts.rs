//! Small cuts into large solids, each finished before the next. Prints a name and seconds on each line.
//!
//! Every earlier state is kept, as undo would keep it. `scripts/benchmark/run` puts Manifold beside the sphere.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use diedro_booleans::subtract;
use diedro_kernel::{DAffine3, DVec3, Solid};
use diedro_modeling::{cuboid, cylinder, ring_sphere};

type Outcome<T> = Result<T, Box<dyn Error>>;

/// The `k`th of `count` points spread evenly over the unit sphere.
fn spiral(k: u32, count: u32) -> DVec3 {
    let (z, angle) = (1.0 - (2.0 * f64::from(k) + 1.0) / f64::from(count), 2.399_963_229_728_653 * f64::from(k));
    DVec3::new(angle.cos(), angle.sin(), 0.0) * (1.0 - z * z).sqrt() + DVec3::Z * z
}

fn copies(tool: &Solid, places: impl Iterator<Item = DVec3>) -> Outcome<Vec<Solid>> {
    Ok(places.map(|place| tool.clone().transformed(&DAffine3::from_translation(place))).collect::<Result<_, _>>()?)
}

fn time_cuts(name: &str, solid: &Solid, tools: &[Solid], after_each: impl Fn(&Solid) -> usize) -> Outcome<()> {
    let mut best = f64::INFINITY;
    for _ in 0..3 {
        let (mut solid, mut history, start) = (solid.clone(), Vec::new(), Instant::now());
        for tool in tools {
            history.push(solid.clone());
            solid = subtract(solid, tool.clone())?;
            black_box(after_each(&solid));
        }
        best = best.min(start.elapsed().as_secs_f64());
        solid.validate()?;
    }
    println!("{name} {best:.6}");
    Ok(())
}

fn main() -> Outcome<()> {
    let ball = ring_sphere(10.0, 512)?;
    let cubes = copies(&cuboid(DVec3::splat(0.4))?, (0..200).map(|k| spiral(k, 200) * 10.0 - 0.2))?;
    time_cuts("sphere", &ball, &cubes, Solid::face_count)?;
    time_cuts("sphere-with-regions", &ball, &cubes, |solid| solid.regions().len())?;

    for side in [16, 50] {
        let places =
            (0..side * side).map(|k| DVec3::new(f64::from(k % side * 4 + 3), f64::from(k / side * 4 + 3), -1.0));
        let plate = cuboid(DVec3::new(202.0, 202.0, 3.0))?;
        time_cuts(
            &format!("plate-{}", side * side),
            &plate,
            &copies(&cylinder(1.5, 5.0, 32)?, places)?,
            Solid::face_count,
        )?;
    }
    Ok(())
}
