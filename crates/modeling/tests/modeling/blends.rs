use std::f64::consts::PI;

use diedro_booleans::{subtract, union};
use diedro_kernel::{DAffine3, DVec3, Progress, Solid, SurfaceKind};
use diedro_modeling::*;

use crate::{assert_close, assert_solid, disc, moved, polygon, skew, volume, xyz};

fn block() -> Solid {
    cuboid([10.0; 3]).unwrap()
}

fn bracket() -> Solid {
    extrude(&polygon(&[[0, 0], [10, 0], [10, 4], [4, 4], [4, 10], [0, 10]]), &Extrusion::new(5.0), &Progress::new())
        .unwrap()
}

fn every_edge(solid: &Solid) -> Vec<DVec3> {
    solid.edges().map(|edge| edge.points()[0].midpoint(edge.points()[1])).collect()
}

fn chamfered(solid: &Solid, at: &[DVec3], size: f64) -> Solid {
    chamfer(solid, at, size, &Progress::new()).unwrap()
}

fn filleted(solid: &Solid, at: &[DVec3], radius: f64, segments: usize) -> Solid {
    fillet(solid, at, radius, segments, &Progress::new()).unwrap()
}

#[test]
fn one_convex_edge() {
    assert_solid(&chamfered(&block(), &[xyz(5, 0, 10)], 2.0), 980.0, [10, 15, 7]);
    assert_solid(&chamfered(&block(), &[xyz(5, 0, 10)], 10.0), 500.0, [6, 9, 5]);
    assert_solid(&filleted(&block(), &[xyz(5, 0, 10)], 2.0, 4), 960.0 + 2.5 * disc(2.0, 16), [16, 24, 10]);
}

#[test]
fn one_concave_edge() {
    assert_solid(&chamfered(&bracket(), &[xyz(4, 4, 2)], 2.0), 330.0, [14, 21, 9]);
    assert_solid(&filleted(&bracket(), &[xyz(4, 4, 2)], 2.0, 4), 340.0 - 1.25 * disc(2.0, 16), [20, 30, 12]);
}

#[test]
fn edges_around_a_face_are_mitred() {
    let top: Vec<_> = every_edge(&bracket()).into_iter().filter(|point| point.z == 5.0).collect();
    // The section at depth d has area 64 - 40 d + 4 d².
    assert_solid(&chamfered(&bracket(), &top, 1.0), 320.0 - 20.0 + 4.0 / 3.0, [18, 30, 14]);
}

#[test]
fn all_twelve_edges_of_a_box_at_any_angle() {
    for matrix in [DAffine3::IDENTITY, skew()] {
        let cube = block().transformed(&matrix).unwrap();
        assert_solid(&chamfered(&cube, &every_edge(&cube), 2.0), 216.0 + 432.0 + 144.0 + 32.0 / 3.0, [24, 48, 26]);
        let rounded = filleted(&cube, &every_edge(&cube), 2.0, 6);
        let ball = volume(&rounded) - (216.0 + 432.0 + 18.0 * disc(2.0, 24));
        assert!((0.95..1.0).contains(&(ball / (32.0 * PI / 3.0))), "{ball}");
        assert_eq!(rounded.face_count(), 6 + 12 * 6 + 8 * 36);
    }
}

#[test]
fn one_point_takes_the_rim_of_a_hole_or_a_boss() {
    let peg = |z| moved(cylinder(2.0, 10.0, 16).unwrap(), xyz(5, 5, z));
    let (drilled, bossed) = (subtract(block(), peg(0)).unwrap(), union(block(), peg(10)).unwrap());
    // Each wall moves by 1, so the corners move by a little more.
    let wide = 2.0 + 1.0 / (PI / 16.0).cos();
    let ring = disc(1.0, 16) * ((4.0 + 2.0 * wide + wide * wide) / 3.0 - 4.0);
    let rim = [xyz(7, 5, 10).midpoint(xyz(5.0 + 2.0 * (PI / 8.0).cos(), 5.0 + 2.0 * (PI / 8.0).sin(), 10))];
    assert_solid(&chamfered(&drilled, &rim, 1.0), volume(&drilled) - ring, [56, 92, 38]);
    assert_close(volume(&chamfered(&bossed, &rim, 1.0)), volume(&bossed) + ring);
    let rounded = filleted(&drilled, &rim, 1.0, 8);
    let pappus = (1.0 - PI / 4.0) * 2.0 * PI * 2.2234;
    assert!(((volume(&drilled) - volume(&rounded)) / pappus - 1.0).abs() < 0.03);
    assert_eq!(rounded.face_count(), 22 + 16 * 8);
}

#[test]
fn convex_and_concave_edges_together() {
    let rounded = filleted(&bracket(), &every_edge(&bracket()), 1.0, 4);
    assert!((295.0..305.0).contains(&volume(&rounded)));
    assert!(rounded.edges().all(|edge| (edge.dihedral_angle() - 180.0).abs() < 35.0));
    assert!((270.0..290.0).contains(&volume(&chamfered(&bracket(), &every_edge(&bracket()), 1.0))));
}

#[test]
fn rim_of_a_slanted_cut_and_apex_of_a_pyramid() {
    let slanted = cut(&cylinder(5.0, 20.0, 32).unwrap(), xyz(0, 0, 10), xyz(1, 0, 2), &Progress::new()).unwrap();
    let rim = every_edge(&slanted).into_iter().find(|point| point.z > 12.0).unwrap();
    let bevelled = chamfered(&slanted, &[rim], 0.5);
    assert!((3.0..4.5).contains(&(volume(&slanted) - volume(&bevelled))) && bevelled.face_count() <= 34 + 64);
    let pyramid = cone(10.0, 0.0, 10.0, 4).unwrap();
    assert_eq!(chamfered(&pyramid, &every_edge(&pyramid), 0.5).face_count(), 5 + 8 + 5);
    assert!(volume(&filleted(&pyramid, &every_edge(&pyramid), 0.5, 4)) < volume(&pyramid));
}

#[test]
fn fillet_as_large_as_the_curve_it_follows() {
    let uprights: Vec<_> = every_edge(&block()).into_iter().filter(|point| point.z == 5.0).collect();
    let twice = filleted(&filleted(&block(), &uprights, 2.0, 6), &[xyz(5, 0, 10)], 2.0, 6);
    let smooth = 8.0 * (84.0 + 4.0 * PI) + 72.0 + 24.0 * PI + 16.0 * PI / 3.0;
    assert!((volume(&twice) / smooth - 1.0).abs() < 0.004);
    assert_eq!(twice.counts().shells, 1);
}

#[test]
fn rims_where_two_curved_surfaces_meet() {
    let shaft = cylinder(5.0, 20.0, 48).unwrap();
    for (radius, sides) in [(2.0, 32), (2.7, 23), (1.5, 48)] {
        let place = DAffine3::from_translation(xyz(0, 0.3, 10)) * rotation(DVec3::Y, 90.0).unwrap();
        let pin = cylinder(radius, 9.0, sides).unwrap().transformed(&place).unwrap();
        for (solid, sign) in [(subtract(shaft.clone(), pin.clone()), -1.0), (union(shaft.clone(), pin), 1.0)] {
            let solid = solid.unwrap();
            let on_rim = |edge: &diedro_kernel::Edge<'_>| {
                let is_curved = |face: diedro_kernel::Face<'_>| face.style().surface.kind != SurfaceKind::Plane;
                edge.faces().into_iter().all(is_curved) && (edge.dihedral_angle() - 180.0).abs() > 40.0
            };
            let rim: Vec<_> = solid.edges().filter(on_rim).collect();
            let at = [rim[0].points()[0].midpoint(rim[0].points()[1])];
            // To first order, a blend is a prism along each edge, whose section follows from the bend there.
            let bevel: fn(f64) -> f64 = |bend| bend.sin() / 2.0;
            let round: fn(f64) -> f64 = |bend| (bend / 2.0).tan() - 2.0 * (bend / 4.0).sin();
            for (blended, section) in [(chamfered(&solid, &at, 0.4), bevel), (filleted(&solid, &at, 0.4, 4), round)] {
                let prisms =
                    rim.iter().map(|edge| edge.length() * section((edge.dihedral_angle() - 180.0).abs().to_radians()));
                let ratio = (volume(&blended) - volume(&solid)) / (sign * 0.16 * prisms.sum::<f64>());
                assert!((0.85..1.2).contains(&ratio), "radius {radius}, sign {sign}: {ratio}");
                assert_eq!((blended.counts().shells, blended.counts().genus), (1, 0));
            }
        }
    }
}

#[test]
fn blend_without_room_is_refused() {
    let refusal = |at: &[DVec3], size| chamfer(&block(), at, size, &Progress::new()).unwrap_err();
    assert_eq!(refusal(&[xyz(5, 0, 10)], 11.0), ModelingError::BlendTooLarge(xyz(5, 0, 10)));
    assert!(matches!(refusal(&every_edge(&block()), 5.1), ModelingError::BlendTooLarge(_)));
    for (radius, height) in [(3.0, 10.0), (10.0, 3.0)] {
        let peg = cylinder(radius, height, 32).unwrap();
        let rim: Vec<_> = every_edge(&peg).into_iter().filter(|point| point.z == 0.0).take(1).collect();
        assert!(matches!(chamfer(&peg, &rim, 4.0, &Progress::new()), Err(ModelingError::BlendTooLarge(_))));
    }
    assert_eq!(refusal(&[xyz(5, 5, 10)], 1.0).to_string(), "there is no edge at (5, 5, 10)");
}
