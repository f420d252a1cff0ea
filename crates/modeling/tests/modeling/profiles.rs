use diedro_booleans::Operation::{Intersect, Subtract, Union};
use diedro_kernel::DVec3;
use diedro_modeling::*;

use crate::{area, assert_close, disc, polygon, rectangle, xy, xyz};

fn ell() -> Profile {
    polygon(&[[0, 0], [10, 0], [10, 4], [4, 4], [4, 10], [0, 10]])
}

#[test]
fn loops_fill_even_odd_and_lose_straight_corners() {
    assert_eq!(polygon(&[[0, 0], [0, 2], [1, 2], [2, 2], [2, 2], [2, 0]]).points().count(), 4);
    assert_close(area(&polygon(&[[0, 0], [2, 2], [2, 0], [0, 2]])), 2.0);
    assert!(polygon(&[[0, 0], [1, 1], [2, 2]]).is_empty());
}

#[test]
fn coordinates_survive_a_boolean_exactly() {
    let (plate, slot) = (rectangle(xy(0, 0), xy(1000.1, 7.7)), rectangle(xy(0.001, -1), xy(5, 1.0003)));
    let originals: Vec<_> = plate.points().chain(slot.points()).collect();
    let cut = Profile::combine(Subtract, vec![plate, slot]);
    assert_eq!(cut.points().count(), 8);
    assert!(cut.points().all(|p| originals.iter().any(|o| o.x == p.x) && originals.iter().any(|o| o.y == p.y)));
}

#[test]
fn sides_that_differ_by_rounding_are_flush() {
    for degrees in 0..90 {
        let turn = DAffine2::from_angle(f64::from(degrees).to_radians());
        let turned = |corner, size| rectangle(corner, size).transformed(&turn).unwrap();
        let glued = Profile::combine(Union, vec![turned(xy(0, 0), xy(0.3, 1)), turned(xy(3.0 * 0.1, 0.2), xy(1, 0.5))]);
        assert_eq!((glued.loops().len(), glued.points().count()), (1, 8));
        let notched =
            Profile::combine(Subtract, vec![turned(xy(0, 0), xy(3.0 * 0.1, 1)), turned(xy(0.1, 0.2), xy(0.2, 0.5))]);
        assert_eq!((notched.loops().len(), notched.points().count()), (1, 8));
    }
}

#[test]
fn huge_half_plane_spares_a_small_part() {
    let half = rectangle(xy(0, -1e30), xy(1e30, 2e30));
    assert_close(
        area(&Profile::combine(Intersect, vec![half, Profile::circle(0.01, 8).unwrap()])),
        disc(0.01, 8) / 2.0,
    );
}

#[test]
fn offsets_by_each_join() {
    assert_close(area(&ell().offset(1.0, Join::Miter).unwrap()), 144.0 - 36.0);
    assert_close(area(&ell().offset(-1.0, Join::Miter).unwrap()), 64.0 - 36.0);
    assert_close(area(&ell().offset(1.0, Join::Round { segments: 16 }).unwrap()), 103.0 + 1.25 * disc(1.0, 16));
    assert_close(area(&ell().offset(1.0, Join::Chamfer).unwrap()), 103.0 + 5.0 * (2.0 * 2f64.sqrt() - 2.0));
    assert!(ell().offset(-2.0, Join::Miter).unwrap().is_empty());
    assert!(Profile::circle(1.0, 40).unwrap().offset(-3.0, Join::Miter).unwrap().is_empty());
}

#[test]
fn hull_and_minkowski_sum() {
    assert_close(area(&Profile::hull(&ell().points().collect::<Vec<_>>()).unwrap()), 82.0);
    assert_close(area(&ell().minkowski(&rectangle(xy(5, 5), xy(2, 2))).unwrap()), 108.0);
    assert_close(area(&ell().minkowski(&ell()).unwrap()), 400.0 - 3.0 * 36.0);
    let frame = Profile::combine(Subtract, vec![rectangle(xy(0, 0), xy(5, 5)), rectangle(xy(2, 2), xy(1, 1))]);
    assert_close(area(&frame.minkowski(&rectangle(xy(0, 0), xy(3, 3))).unwrap()), 64.0);
}

#[test]
fn sections_and_shadows() {
    let section = |solid, point, normal| area(&Profile::section(solid, &plane_frame(point, normal).unwrap()));
    let (cube, pipe) = (cuboid([2.0; 3]).unwrap(), tube(3.0, 2.0, 5.0, 12).unwrap());
    assert_close(section(&cube, DVec3::ONE, DVec3::ONE), 3.0 * 3f64.sqrt());
    assert_close(section(&cube, DVec3::ZERO, DVec3::Z), 4.0);
    assert_close(section(&cube, xyz(0, 0, 2), DVec3::Z), 4.0);
    assert_close(section(&pipe, DVec3::ONE, DVec3::Z), disc(3.0, 12) - disc(2.0, 12));
    assert_close(section(&pipe, DVec3::ZERO, DVec3::Y), 10.0);
    assert_close(area(&Profile::shadow(&torus(5.0, 1.0, 24, 12).unwrap())), disc(6.0, 24) - disc(4.0, 24));
    assert!(cube.faces().all(|face| area(&Profile::of_face(face)) == 4.0));
}
