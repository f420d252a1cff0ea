//! The laws of set algebra, on seeded random models.
//!
//! `DIEDRO_SOAK=20000` runs that many cases of each test, and `DIEDRO_SEED` sets the first seed.

use std::panic::catch_unwind;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use diedro_booleans::Operation::{self, Intersect, Subtract, Union};
use diedro_booleans::{combine, solid_from_triangles, stages};
use diedro_kernel::{DVec3, Progress, Solid, Style};
use diedro_properties::MassProperties;
use rayon::prelude::*;

use crate::random::{Model, Random};
use crate::support::{Posed, counts, flaw, volume};
use crate::wedges::disagreement;

type Verdict = Result<(), String>;

static BOOLEANS: AtomicUsize = AtomicUsize::new(0);

pub(crate) fn setting(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| value.parse().expect("a whole number"))
}

fn checked(operation: Operation, a: &Solid, b: &Solid) -> Result<Solid, String> {
    BOOLEANS.fetch_add(1, Relaxed);
    let result = combine(operation, vec![a.clone(), b.clone()], &Progress::new())
        .map_err(|error| format!("{operation:?}: {error}"))?;
    flaw(&result).map_or(Ok(result), |flaw| Err(format!("{operation:?}: {flaw}")))
}

/// Two solids, and how closely figures must agree at their size.
struct Pair {
    a: Solid,
    b: Solid,
    size: f64,
    slack: f64,
    compares_counts: bool,
}

impl Pair {
    fn new(a: &Model, b: &Model) -> Result<Self, String> {
        let (a, b) = (a.solid().map_err(|error| error.to_string())?, b.solid().map_err(|error| error.to_string())?);
        let size =
            [&a, &b].iter().filter_map(|solid| solid.bounds()).map(|bounds| bounds.size().length()).fold(0.0, f64::max);
        Ok(Self { a, b, size, slack: 1e-8, compares_counts: true })
    }

    fn same_volume(&self, law: &str, left: f64, right: f64) -> Verdict {
        if (left - right).abs() <= self.slack * self.size.powi(3) {
            Ok(())
        } else {
            Err(format!("{law}: volumes {left} and {right}"))
        }
    }

    fn same_solid(&self, law: &str, left: &Solid, right: &Solid) -> Verdict {
        let [l, r] = [left, right].map(MassProperties::of);
        self.same_volume(law, l.volume, r.volume)?;
        let same_counts = !self.compares_counts || counts(left) == counts(right);
        let same = same_counts && (l.area - r.area).abs() <= 1e-8 * self.size * self.size;
        if same {
            Ok(())
        } else {
            Err(format!("{law}: {:?} of area {} and {:?} of area {}", counts(left), l.area, counts(right), r.area))
        }
    }

    /// At every intersection edge, the dihedral test must say what was kept.
    fn wedges_agree(&self, operation: Operation) -> Verdict {
        let record =
            stages(operation, &self.a, &self.b).map_err(|error| format!("stages of {operation:?}: {error}"))?;
        disagreement(&record, [&self.a, &self.b], self.size)
            .map_or(Ok(()), |why| Err(format!("wedges of {operation:?}: {why}")))
    }

    /// The union, difference and intersection, which must add up and hold the right points.
    fn three_results(&self) -> Result<[Solid; 3], String> {
        let Self { a, b, .. } = self;
        let [sum, rest, common] = [checked(Union, a, b)?, checked(Subtract, a, b)?, checked(Intersect, a, b)?];
        self.same_volume("A+B and A&B make A and B", volume(&sum) + volume(&common), volume(a) + volume(b))?;
        self.same_volume("A-B and A&B make A", volume(&rest) + volume(&common), volume(a))?;
        let mut random = Random(1);
        for bounds in [a, b, &common]
            .iter()
            .filter_map(|solid| solid.bounds())
            .filter(|bounds| bounds.size().min_element() > 1e-3 * self.size)
        {
            for point in [(); 8].map(|()| bounds.center() + bounds.size() * DVec3::from(random.vector(0.5))) {
                let (in_a, in_b) = (a.contains(point), b.contains(point));
                if [&sum, &rest, &common].map(|solid| solid.contains(point))
                    != [in_a || in_b, in_a && !in_b, in_a && in_b]
                {
                    return Err(format!("the results disagree with the operands about {point}"));
                }
            }
        }
        Ok([sum, rest, common])
    }
}

pub(crate) fn exact_laws(a: &Model, b: &Model) -> Verdict {
    algebra(&Pair::new(a, b)?)
}

fn algebra(pair: &Pair) -> Verdict {
    let (Pair { a, b, size, .. }, [sum, rest, common]) = (pair, pair.three_results()?);
    pair.same_solid("A+B = B+A", &sum, &checked(Union, b, a)?)?;
    pair.same_solid("A&B = B&A", &common, &checked(Intersect, b, a)?)?;
    pair.same_solid("(A-B)+(A&B) = A", &checked(Union, &rest, &common)?, a)?;
    pair.same_solid("A+A = A", &checked(Union, &rest, &rest)?, &rest)?;
    pair.same_solid("A&A = A", &checked(Intersect, &sum, &sum)?, &sum)?;
    pair.same_solid("A-A = 0", &checked(Subtract, &common, &common)?, &Solid::empty())?;
    pair.wedges_agree(Random(size.to_bits()).pick(&[Union, Subtract, Intersect]))?;
    let mut random = Random(size.to_bits());
    let (axis, degrees, by) = (random.vector(1.0), 360.0 * random.unit(), random.vector(10.0 * size));
    let [a, b] = [a, b].map(|solid| solid.clone().turned(axis, degrees).moved(by));
    for (operation, result) in [(Union, &sum), (Subtract, &rest), (Intersect, &common)] {
        pair.same_solid(&format!("{operation:?} after a rigid motion"), &checked(operation, &a, &b)?, result)?;
    }
    Ok(())
}

/// Where a gap is about as wide as the tolerance, either answer is right, so counts are not compared.
pub(crate) fn volume_laws(a: &Model, b: &Model) -> Verdict {
    let pair = Pair::new(a, b)?;
    let [sum, rest, common] = pair.three_results()?;
    pair.same_volume("(A-B)+(A&B) = A", volume(&checked(Union, &rest, &common)?), volume(&pair.a))?;
    pair.same_volume("(A+B)-(A-B) = B", volume(&checked(Subtract, &sum, &rest)?), volume(&pair.b))
}

/// Runs the laws on each seed's pair, and shrinks failures to scripts.
fn hold(quick: u64, draw: fn(&mut Random) -> [Model; 2], laws: fn(&Model, &Model) -> Verdict) {
    let judge = |a: &Model, b: &Model| catch_unwind(|| laws(a, b)).unwrap_or_else(|_| Err("a panic".into())).err();
    let (first, cases) = (setting("DIEDRO_SEED").unwrap_or(0), setting("DIEDRO_SOAK").unwrap_or(quick));
    let failing = |seed: u64| {
        let [a, b] = draw(&mut Random(seed));
        judge(&a, &b).map(|why| (seed, why, a, b))
    };
    let failures: Vec<_> = (first..first + cases).into_par_iter().filter_map(failing).collect();
    println!("{cases} cases, {} failures; {} checked booleans so far", failures.len(), BOOLEANS.load(Relaxed));
    for (seed, mut why, mut a, mut b) in failures.iter().take(8).cloned() {
        loop {
            let first = a.simpler().into_iter().map(|a| (a, b.clone()));
            let mut simpler = first.chain(b.simpler().into_iter().map(|b| (a.clone(), b)));
            let Some(found) = simpler.find_map(|(a, b)| Some((judge(&a, &b)?, a, b))) else { break };
            (why, a, b) = found;
        }
        println!("# seed {seed}: {why}\n{}{}", a.script("a"), b.script("b"));
    }
    assert!(failures.is_empty(), "{} of {cases} cases broke a law", failures.len());
}

fn touching_pair(random: &mut Random) -> [Model; 2] {
    let unit = random.pick(&[1.0, 0.1, 0.3, 2.54]);
    let pair = [(); 2].map(|()| Model::tree(random, unit, 2));
    let (axis, degrees) = (random.vector(1.0), 360.0 * random.unit());
    if random.below(2) == 0 { pair } else { pair.map(|model| model.turned(axis, degrees)) }
}

#[test]
fn solids_in_contact_obey_every_law() {
    hold(300, touching_pair, exact_laws);
}

/// Small angles make needles whose tips are narrower than the tolerance, so counts are not compared.
#[test]
fn solids_at_small_angles_obey_the_laws_of_volume_and_area() {
    let leaning = |random: &mut Random| {
        let [a, b] = touching_pair(random);
        let b = if random.below(4) == 0 { a.clone() } else { b };
        let axes = [random.vector(1.0), [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]];
        [a, b.turned(random.pick(&axes), 0.3 + 3.0 * random.unit())]
    };
    hold(150, leaning, |a, b| algebra(&Pair { compares_counts: false, ..Pair::new(a, b)? }));
}

/// As [`volume_laws`], after both solids have been through a single-precision mesh.
pub(crate) fn rounded_laws(a: &Model, b: &Model) -> Verdict {
    let exact = Pair::new(a, b)?;
    let rounded = |solid: &Solid| {
        let mut mesh = solid.to_mesh();
        mesh.points.iter_mut().for_each(|point| *point = point.as_vec3().as_dvec3());
        let precision = solid.bounds().map_or(0.0, |bounds| bounds.magnitude()) * f64::from(f32::EPSILON);
        let resolved = solid_from_triangles(&mesh, &[Style::default()], |_| 0, precision, &Progress::new());
        let solid = resolved.map_err(|error| format!("reading: {error}"))?.solid;
        flaw(&solid).map_or(Ok(solid), |flaw| Err(format!("reading: {flaw}")))
    };
    let pair =
        Pair { a: rounded(&exact.a)?, b: rounded(&exact.b)?, size: exact.size, slack: 1e-5, compares_counts: false };
    for (got, expected) in pair.three_results()?.iter().zip(&exact.three_results()?) {
        pair.same_volume("rounding changes little", volume(got), volume(expected))?;
    }
    Ok(())
}

#[test]
fn meshes_rounded_to_single_precision_obey_the_laws_of_volume() {
    hold(200, touching_pair, rounded_laws);
}

pub(crate) fn nudged_pair(random: &mut Random) -> [Model; 2] {
    let [a, b] = touching_pair(random);
    let b = if random.below(4) == 0 { a.clone() } else { b };
    let amount = 10f64.powf(-14.0 + 10.0 * random.unit());
    match random.below(2) {
        0 => [a, b.moved(random.vector(amount))],
        _ => [a, b.turned(random.vector(1.0), amount.to_degrees())],
    }
}

#[test]
fn solids_that_nearly_touch_obey_the_laws_of_volume() {
    hold(300, nudged_pair, volume_laws);
}
