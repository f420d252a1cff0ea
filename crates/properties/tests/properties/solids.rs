use diedro_kernel::{DAffine3, DMat3, DVec3, Solid, SolidBuilder, Style};
use diedro_properties::{MassProperties, center_of_mass, face_area, face_centroid};

use crate::assert_close;

/// Boxes given by two opposite corners. One given from high to low is a void.
fn boxes(corners: impl IntoIterator<Item = ([f64; 3], [f64; 3])>) -> Solid {
    let mut builder = SolidBuilder::new();
    let style = builder.style(Style::default());
    for (from, to) in corners {
        let corner = |i: usize| DVec3::from([0, 1, 2].map(|axis| [from, to][i >> axis & 1][axis]));
        let points: [u32; 8] = std::array::from_fn(|i| builder.point(corner(i)));
        for face in [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]] {
            builder.face(face.map(|i| points[i]), style);
        }
    }
    builder.build().unwrap()
}

#[test]
fn brick() {
    let solid = boxes([([1.0; 3], [3.0, 5.0, 7.0])]);
    let brick = MassProperties::of(&solid);
    assert_eq!((brick.volume, brick.area, brick.centroid), (48.0, 88.0, Some(DVec3::new(2.0, 3.0, 4.0))));
    assert_eq!(brick.inertia, DMat3::from_diagonal(DVec3::new(208.0, 160.0, 80.0)));
    assert_eq!(brick.principal_moments(), [80.0, 160.0, 208.0]);
    assert_eq!(brick.principal_axes(), Some([DVec3::Z, DVec3::Y, DVec3::NEG_X]));
    assert_close(brick.mass(2.5), 0.12);
    assert_close(brick.mass_inertia(2.5).z_axis.z, 0.2);
    let bottom = solid.faces().next().unwrap();
    assert_eq!((face_area(bottom), face_centroid(bottom)), (8.0, Some(DVec3::new(2.0, 3.0, 1.0))));
}

#[test]
fn turned_brick_keeps_its_principal_moments() {
    let turn = DAffine3::from_axis_angle(DVec3::new(1.0, 2.0, 3.0).normalize(), 0.7);
    let brick = MassProperties::of(&boxes([([1.0; 3], [3.0, 5.0, 7.0])]).transformed(&turn).unwrap());
    let expected = [(80.0, DVec3::Z), (160.0, DVec3::Y), (208.0, DVec3::X)];
    for (i, (moment, axis)) in expected.into_iter().enumerate() {
        assert_close(brick.principal_moments()[i], moment);
        assert_close(brick.principal_axes().unwrap()[i].dot(turn.transform_vector3(axis)).abs(), 1.0);
    }
}

#[test]
fn void_counts_against_the_solid() {
    let hollow = MassProperties::of(&boxes([([0.0; 3], [4.0; 3]), ([3.0; 3], [1.0; 3])]));
    assert_eq!((hollow.volume, hollow.area, hollow.counts.regions), (56.0, 120.0, 1));
    assert_close(hollow.inertia.x_axis.x, (1024.0 - 32.0) / 6.0);
}

#[test]
fn lumps_far_apart_lose_no_digits() {
    let pair = MassProperties::of(&boxes([([0.1; 3], [0.4; 3]), ([1e12; 3], [1e12 + 1.0; 3])]));
    assert_close(pair.volume, 1.027);
}

#[test]
fn separate_bodies_sum_by_parallel_axes() {
    let cubes = [0.0, 2.0].map(|at| MassProperties::of(&boxes([([at, at, 0.0], [at + 1.0, at + 1.0, 1.0])])));
    let both: MassProperties = cubes.iter().sum();
    assert_eq!((both.volume, both.centroid, both.counts.faces), (2.0, Some(DVec3::new(1.5, 1.5, 0.5)), 12));
    assert_close(both.inertia.z_axis.z, 2.0 / 6.0 + 4.0);
    assert_close(both.inertia.x_axis.y, -2.0);
    assert_eq!(center_of_mass([(cubes[0], 3.0), (cubes[1], 1.0)]), Some(DVec3::new(1.0, 1.0, 0.5)));
}

#[test]
fn nothing_has_no_centroid() {
    let nothing = MassProperties::of(&Solid::empty());
    assert_eq!((nothing.volume, nothing.centroid, nothing.bounds, nothing.principal_axes()), (0.0, None, None, None));
}

#[test]
fn threads_do_not_change_a_bit() {
    let solid = boxes((0..6000).map(f64::from).map(|i| ([i, 0.1, 0.0], [i + 0.3, 0.7, 1.0 + i / 7.0])));
    let on = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    assert_eq!(on(1).install(|| MassProperties::of(&solid)), on(3).install(|| MassProperties::of(&solid)));
}
