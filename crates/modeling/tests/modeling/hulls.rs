use diedro_kernel::{DAffine3, DVec3, Solid};
use diedro_modeling::*;

use crate::{assert_close, assert_solid, disc, random, skew, volume, xyz};

fn points(solid: &Solid, matrix: DAffine3) -> Vec<DVec3> {
    solid.vertices().map(|vertex| matrix.transform_point3(vertex.point())).collect()
}

#[test]
fn noisy_lattice_gives_a_box() {
    let mut seed = 1;
    for round in 0..200 {
        let turn = if round % 4 == 0 { DAffine3::IDENTITY } else { rotation(xyz(1, 2, 3), f64::from(round)).unwrap() };
        let noise = if round % 3 == 0 { 0.0 } else { 1e-14 };
        let mut lattice = Vec::new();
        for i in 0..250 {
            let jitter = xyz(random(&mut seed), random(&mut seed), random(&mut seed)) * noise;
            lattice.push(turn.transform_point3(xyz(i % 5, i / 5 % 5, i / 25 % 5)) + jitter);
        }
        assert_solid(&hull(&lattice).unwrap(), 64.0, [8, 12, 6]);
    }
}

#[test]
fn convex_primitives_are_their_own_hulls() {
    for solid in [sphere(2.0, 48, 24), ring_sphere(3.0, 31), cylinder(1.0, 50.0, 500), cone(2.0, 0.0, 1.0, 300)] {
        let solid = solid.unwrap();
        for matrix in [DAffine3::IDENTITY, skew(), DAffine3::from_translation(xyz(100.1, 0.3, 7)) * skew()] {
            let counts = [solid.vertex_count(), solid.edge_count(), solid.face_count()];
            assert_solid(&hull(&points(&solid, matrix)).unwrap(), volume(&solid), counts);
        }
    }
}

#[test]
fn two_cylinders_make_a_slot() {
    let peg = cylinder(1.0, 2.0, 16).unwrap();
    let both = [0.0, 5.0].map(|x| points(&peg, skew() * DAffine3::from_translation(DVec3::X * x))).concat();
    assert_solid(&hull(&both).unwrap(), 2.0 * (disc(1.0, 16) + 10.0), [36, 54, 20]);
}

#[test]
fn random_points_end_up_inside() {
    let mut seed = 2;
    let cloud: Vec<_> = (0..2000).map(|_| xyz(random(&mut seed), random(&mut seed), random(&mut seed))).collect();
    let solid = hull(&cloud).unwrap();
    assert!(volume(&solid) > 0.9);
    assert!(solid.faces().all(|face| cloud.iter().all(|&point| face.plane().distance(point) < 1e-10)));
}

#[test]
fn flat_points_give_nothing_but_a_foil_stays() {
    let square = |z: f64| [xyz(0, 0, z), xyz(100, 0, z), xyz(100, 100, z), xyz(0, 100, z)];
    assert!(hull(&square(0.0).map(|point| skew().transform_point3(point))).unwrap().is_empty());
    assert!(hull(&[DVec3::ONE; 9]).unwrap().is_empty() && hull(&[]).unwrap().is_empty());
    assert_close(volume(&hull(&[square(0.0), square(1e-6)].concat()).unwrap()), 0.01);
}
