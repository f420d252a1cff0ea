use diedro_booleans::{subtract, union};
use diedro_kernel::{DVec3, Progress, Solid};
use diedro_modeling::*;

use crate::{assert_close, assert_solid, disc, moved, skew, volume, xyz};

fn block() -> Solid {
    cuboid([10.0; 3]).unwrap()
}

fn pushed(solid: &Solid, at: DVec3, by: f64) -> Result<Solid, ModelingError> {
    push(solid, at, by, &Progress::new())
}

#[test]
fn push_and_pull_a_box_at_any_angle() {
    let (tilted, top) = (block().transformed(&skew()).unwrap(), skew().transform_point3(xyz(5, 5, 10)));
    assert_solid(&pushed(&tilted, top, 5.0).unwrap(), 1500.0, [8, 12, 6]);
    assert_solid(&pushed(&tilted, top, -4.0).unwrap(), 600.0, [8, 12, 6]);
    assert_eq!(pushed(&tilted, top, -12.0).unwrap_err(), ModelingError::SelfCrossing);
    assert_eq!(pushed(&tilted, top, -10.0).unwrap_err(), ModelingError::NothingLeft);
    assert_eq!(pushed(&block(), xyz(5, 5, 11), 1.0).unwrap_err().to_string(), "there is no face at (5, 5, 11)");
}

#[test]
fn pocket_floor_becomes_flush_a_boss_or_a_hole() {
    let pocket = subtract(block(), moved(cuboid([4.0; 3]).unwrap(), xyz(3, 3, 6))).unwrap();
    assert_solid(&pushed(&pocket, xyz(5, 5, 6), 4.0).unwrap(), 1000.0, [8, 12, 6]);
    assert_solid(&pushed(&pocket, xyz(5, 5, 6), 5.0).unwrap(), 1016.0, [16, 24, 11]);
    assert_solid(&pushed(&pocket, xyz(5, 5, 6), -6.0).unwrap(), 840.0, [16, 24, 10]);
    assert_eq!(pushed(&pocket, xyz(3, 5, 8), 5.0).unwrap_err(), ModelingError::SelfCrossing);
}

#[test]
fn slanted_neighbours_keep_their_planes() {
    let frustum = cone(3.0, 2.0, 1.0, 6).unwrap();
    assert_solid(&pushed(&frustum, DVec3::Z, 1.0).unwrap(), disc(1.0, 6) * 26.0 / 3.0, [12, 18, 8]);
    assert_solid(&pushed(&frustum, DVec3::Z, 2.0).unwrap(), disc(1.0, 6) * 9.0, [7, 12, 7]);
}

#[test]
fn moved_vertex_splits_only_the_face_that_bends() {
    let corner = xyz(10, 10, 10);
    assert_solid(&move_vertex(&block(), corner, xyz(0, 0, 6)).unwrap(), 1100.0, [8, 13, 7]);
    assert_solid(&move_vertex(&block(), corner, xyz(-1, -1, -1)).unwrap(), 950.0, [8, 15, 9]);
    assert_eq!(move_vertex(&block(), corner, xyz(-5, -5, -15)).unwrap_err(), ModelingError::SelfCrossing);
}

#[test]
fn moved_edge_makes_a_roof_or_a_wedge() {
    let edge = xyz(5, 0, 10);
    assert_solid(&move_edge(&block(), edge, xyz(0, 0, 4)).unwrap(), 1200.0, [8, 12, 6]);
    assert_solid(&move_edge(&block(), edge, xyz(0, 0, -10)).unwrap(), 500.0, [6, 9, 5]);
    assert_eq!(move_edge(&block(), edge, xyz(0, 5, -14)).unwrap_err(), ModelingError::SelfCrossing);
}

#[test]
fn cuts_keep_one_side_or_both() {
    let progress = Progress::new();
    assert_solid(&cut(&block(), xyz(5, 5, 5), DVec3::ONE, &progress).unwrap(), 500.0, [10, 15, 7]);
    let [behind, ahead] = split(&block(), xyz(0, 0, 0.3), DVec3::Z, &progress).unwrap();
    assert_eq!((behind.bounds().unwrap().max.z, ahead.bounds().unwrap().min.z), (0.3, 0.3));
    assert_close(volume(&behind), 30.0);
    assert!(cut(&block(), DVec3::ZERO, DVec3::X, &progress).unwrap().is_empty());
    assert_close(volume(&cut(&block(), xyz(1e9, 0, 0), DVec3::X, &progress).unwrap()), 1000.0);
}

#[test]
fn separated_lumps_keep_their_voids() {
    let hollow = subtract(block(), moved(cuboid([2.0; 3]).unwrap(), DVec3::ONE)).unwrap();
    let lumps = separate(&union(hollow, moved(block(), xyz(-20, 0, 0))).unwrap());
    assert_eq!(lumps.iter().map(volume).collect::<Vec<_>>(), [1000.0, 992.0]);
}

#[test]
fn patterns_unite_their_copies() {
    let progress = Progress::new();
    assert_solid(&linear_pattern(&block(), xyz(10, 0, 0), 3, &progress).unwrap(), 3000.0, [8, 12, 6]);
    let around = |angle, count| circular_pattern(&block(), xyz(10, 10, 0), DVec3::Z, angle, count, &progress);
    assert_solid(&around(360.0, 4).unwrap(), 4000.0, [8, 12, 6]);
    assert_solid(&around(180.0, 3).unwrap(), 3000.0, [12, 18, 8]);
    assert!(matches!(around(360.0, 1_000_000), Err(ModelingError::TooManyFacets(_))));
}
