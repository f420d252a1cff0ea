use diedro_booleans::Operation::{Subtract, Union};
use diedro_kernel::{DVec2, Progress, Solid, SurfaceKind};
use diedro_modeling::*;

use crate::{assert_close, assert_solid, disc, moved, polygon, rectangle, volume, xy, xyz};

fn extruded(profile: &Profile, extrusion: Extrusion) -> Solid {
    extrude(profile, &extrusion, &Progress::new()).unwrap()
}

fn square(side: f64) -> Profile {
    rectangle(DVec2::splat(-side / 2.0), DVec2::splat(side))
}

fn frame() -> Profile {
    Profile::combine(Subtract, vec![square(10.0), square(4.0)])
}

#[test]
fn extrusions_go_either_way_with_holes() {
    assert_solid(&extruded(&frame(), Extrusion::new(2.0)), 168.0, [16, 24, 10]);
    let down = extruded(&frame(), Extrusion::new(-2.0));
    assert_solid(&down, 168.0, [16, 24, 10]);
    assert_eq!(down.bounds().unwrap().min.z, -2.0);
}

#[test]
fn extruded_circle_is_a_cylinder() {
    let circle = Profile::circle(2.0, 24).unwrap().transformed(&DAffine2::from_translation(xy(5, 1))).unwrap();
    let peg = extruded(&circle, Extrusion::new(3.0));
    let is_wall = |kind| matches!(kind, SurfaceKind::Cylinder { radius } if (radius - 2.0).abs() < 1e-9);
    assert_eq!(peg.faces().filter(|face| is_wall(face.style().surface.kind)).count(), 24);
}

#[test]
fn scaled_extrusions_end_in_a_face_a_ridge_or_a_point() {
    let scaled = |height, x, y| extruded(&square(2.0), Extrusion::new(height).scaled(xy(x, y)).slices(3));
    assert_solid(&scaled(3.0, 0.5, 0.5), 7.0, [8, 12, 6]);
    assert_solid(&scaled(3.0, 0.0, 0.0), 4.0, [5, 8, 5]);
    assert_solid(&scaled(-3.0, 0.0, 0.0), 4.0, [5, 8, 5]);
    assert_solid(&scaled(3.0, 1.0, 0.0), 6.0, [6, 9, 5]);
    assert_solid(&scaled(3.0, 2.0, 1.0), 18.0, [8, 12, 6]);
}

#[test]
fn taper_narrows_the_outside_and_widens_holes() {
    let tapered = |profile: &Profile, height| extrude(profile, &Extrusion::new(height).tapered(45.0), &Progress::new());
    assert_solid(&tapered(&frame(), 1.0).unwrap(), (244.0 - 76.0) / 3.0, [16, 24, 10]);
    assert_solid(&tapered(&square(2.0), -1.0).unwrap(), 4.0 / 3.0, [5, 8, 5]);
    // The walls meet in a ridge at height 1.5.
    assert_solid(&tapered(&frame(), 2.0).unwrap(), 84.0 * 1.5 / 2.0, [12, 20, 9]);
    assert_eq!(tapered(&square(2.0), 4.0).unwrap_err(), ModelingError::TaperCloses(1.0));
}

#[test]
fn twist_tends_to_the_straight_volume() {
    assert_close(volume(&extruded(&square(2.0), Extrusion::new(6.0).twisted(45.0).slices(1))), antiprism());
    let fine = volume(&extruded(&frame(), Extrusion::new(10.0).twisted(-90.0).slices(200)));
    assert!((fine / 840.0 - 1.0).abs() < 0.01, "{fine}");
}

/// A square antiprism of side 2 and height 6, by the prismatoid formula: its middle is an octagon of side 1.
fn antiprism() -> f64 {
    4.0 + 4.0 * 2.0 * (1.0 + 2f64.sqrt()) + 4.0
}

#[test]
fn squares_that_meet_at_a_corner_stay_two_lumps() {
    let chequer = Profile::combine(Union, vec![rectangle(xy(0, 0), xy(1, 1)), rectangle(xy(1, 1), xy(1, 1))]);
    let solid = extruded(&chequer, Extrusion::new(1.0));
    assert_solid(&solid, 2.0, [16, 24, 12]);
    assert_eq!(solid.counts().regions, 2);
}

#[test]
fn revolutions_whole_partial_and_on_the_axis() {
    let turned = |x: i32, angle, steps| revolve(&rectangle(xy(x, 0), xy(1, 1)), 0.0, angle, steps, &Progress::new());
    assert_solid(&turned(2, 360.0, 32).unwrap(), 5.0 * disc(1.0, 32), [128, 192, 66]);
    assert_solid(&turned(-3, -90.0, 8).unwrap(), 1.25 * disc(1.0, 32), [36, 54, 20]);
    assert_solid(&turned(0, 360.0, 8).unwrap(), disc(1.0, 8), [16, 24, 10]);
    assert_solid(&turned(0, 270.0, 6).unwrap(), 0.75 * disc(1.0, 8), [16, 24, 10]);
    assert_solid(&turned(0, 180.0, 4).unwrap(), 0.5 * disc(1.0, 8), [10, 15, 7]);
    assert_eq!(turned(-3, -90.0, 8).unwrap().bounds().unwrap().min, xyz(-3, 0, 0));
    assert_eq!(revolve(&square(2.0), 0.0, 360.0, 8, &Progress::new()).unwrap_err(), ModelingError::CrossesAxis);
}

#[test]
fn profile_that_meets_the_axis_at_a_point() {
    let spool = revolve(&polygon(&[[0, 0], [1, -1], [1, 1]]), 0.0, 360.0, 8, &Progress::new()).unwrap();
    assert_solid(&spool, disc(1.0, 8) * 4.0 / 3.0, [18, 40, 24]);
}

#[test]
fn mitred_sweeps_have_the_volume_of_their_centre_line() {
    let swept = |path: &[[i32; 3]]| {
        sweep(&square(2.0), &path.iter().map(|&[x, y, z]| xyz(x, y, z)).collect::<Vec<_>>(), &Progress::new())
    };
    assert_solid(&swept(&[[0, 0, 0], [0, 0, 4], [0, 0, 10], [10, 0, 10]]).unwrap(), 80.0, [12, 18, 8]);
    assert_close(volume(&swept(&[[0, 0, 0], [0, 0, -10], [10, 0, -10], [10, 10, -10]]).unwrap()), 120.0);
    assert_solid(&swept(&[[0, 0, 0], [0, 0, 10], [10, 0, 10], [10, 0, 0], [0, 0, 0]]).unwrap(), 160.0, [16, 24, 10]);
    // The last leg passes through the first, and the cube that they share counts once.
    assert_close(volume(&swept(&[[0, 0, 0], [0, 0, 10], [5, 0, 10], [5, 0, 5], [-5, 0, 5]]).unwrap()), 112.0);
    assert!(matches!(swept(&[[0, 0, 0], [0, 0, 5], [1, 0, 5], [1, 0, 0]]), Err(ModelingError::TightBend(_))));
    assert_eq!(swept(&[[0, 0, 0], [5, 0, 0]]).unwrap_err(), ModelingError::BadPath);
}

#[test]
fn helix_follows_pappus_and_unites_its_coils() {
    let coil =
        |pitch, turns| volume(&helix(&rectangle(xy(4, 0), xy(2, 2)), pitch, turns, 24, &Progress::new()).unwrap());
    let ring = 2.0 * (disc(6.0, 24) - disc(4.0, 24));
    assert_close(coil(5.0, 2.5), 2.5 * ring);
    assert_close(coil(-5.0, -2.5), 2.5 * ring);
    assert_close(coil(2.0, 3.0), 3.0 * ring);
    assert_close(coil(1.0, 3.0), 2.0 * ring);
}

#[test]
fn minkowski_sums_of_convex_and_other_solids() {
    let sum = |a: &Solid, b: &Solid| minkowski(a, b, &Progress::new()).unwrap();
    let (cube, ell) = (cuboid([2.0; 3]).unwrap(), polygon(&[[0, 0], [10, 0], [10, 4], [4, 4], [4, 10], [0, 10]]));
    let ell = extruded(&ell, Extrusion::new(5.0));
    assert_solid(&sum(&cube, &cylinder(1.0, 1.0, 8).unwrap()), 3.0 * (12.0 + disc(1.0, 8)), [24, 36, 14]);
    assert_solid(&sum(&moved(cube, xyz(9, 9, 9)), &ell), 7.0 * 108.0, [12, 18, 8]);
    assert_solid(&sum(&ell, &ell), 10.0 * 292.0, [16, 24, 10]);
}
