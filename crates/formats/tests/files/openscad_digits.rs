//! OpenSCAD trees whose numbers are rounded to six digits: what was flush stays flush, and thin features stay.

use std::f64::consts::{E, PI, SQRT_2, TAU};

use diedro_kernel::{DMat3, DVec3};
use diedro_properties::MassProperties;

use crate::support::*;

fn printed<const N: usize>(numbers: [f64; N]) -> [f64; N] {
    numbers.map(|number| format!("{number:.5e}").parse().unwrap())
}

fn placed(axes: DMat3, origin: impl Into<DVec3>, child: &str) -> String {
    let origin = origin.into();
    let rows = [0, 1, 2].map(|k| printed([axes.row(k).x, axes.row(k).y, axes.row(k).z, origin[k]]));
    format!("multmatrix({rows:?}) {{ {child} }}")
}

fn moved(origin: [f64; 3], child: &str) -> String {
    placed(DMat3::IDENTITY, origin, child)
}

fn turned(radians: f64, child: &str) -> String {
    placed(DMat3::from_rotation_z(radians), DVec3::ZERO, child)
}

fn cube(size: [f64; 3]) -> String {
    format!("cube(size = {:?});", printed(size))
}

fn prism(corners: &[[f64; 2]]) -> String {
    let corners: Vec<_> = corners.iter().copied().map(printed).collect();
    format!("linear_extrude(height = 9) {{ polygon(points = {corners:?}); }}")
}

#[track_caller]
fn figures(text: &str) -> MassProperties {
    measure(&open("a.csg", text).parts[0].solid)
}

#[track_caller]
fn assert_shells_and_faces(text: &str, shells: usize, faces: usize) {
    let counts = figures(text).counts;
    assert_eq!((counts.shells, counts.faces), (shells, faces), "{text}");
}

/// Four bricks in a row, with a pocket whose top is `lid` below theirs.
fn wall(width: f64, height: f64, lid: f64, brick: impl Fn([f64; 3], [f64; 3]) -> String) -> String {
    let row: String = (0..4).map(|k| brick([f64::from(k) * width, 0.0, 0.0], [width, 20.0, height])).collect();
    let pocket = brick([width / 2.0, 5.0, height / 2.0], [width, 10.0, height / 2.0 - lid]);
    format!("difference() {{ union() {{ {row} }} {pocket} }}")
}

fn upright(origin: [f64; 3], size: [f64; 3]) -> String {
    moved(origin, &cube(size))
}

/// Fractions and irrational numbers from 0.07 to 1,300.
fn sizes() -> impl Iterator<Item = f64> {
    let factors = [1.0 / 3.0, 1.0 / 7.0, 25.4 / 23.0, SQRT_2, PI, E];
    factors.into_iter().flat_map(|factor| [0.5, 4.0, 20.0, 43.0, 110.0, 400.0].map(|size| size * factor))
}

#[test]
fn thirds_come_back_exactly() {
    let model = open("a.csg", wall(40.0 / 3.0, 20.0 / 3.0, 0.0, upright));
    assert_solid(&model, 160.0 / 3.0 * 20.0 * 20.0 / 3.0 - 40.0 / 3.0 * 10.0 * 10.0 / 3.0, 11);
    assert_eq!(model.parts[0].solid.precision(), 0.0);
}

#[test]
fn a_row_holds_together_and_its_pocket_stays_open() {
    for size in sizes() {
        let text = wall(size, 1.7 * size, 0.0, upright);
        assert_shells_and_faces(&text, 1, 11);
        assert_near(figures(&text).volume, (80.0 - 5.0) * 1.7 * size * size, 3e-5);
    }
}

#[test]
fn a_half_space_hides_no_contact() {
    let slab = upright([-1e30, -1e30, 1.0], [2e30, 2e30, 1.0]);
    assert_shells_and_faces(&format!("difference() {{ {} {slab} }}", wall(PI, 43.0 * E, 0.0, upright)), 2, 17);
}

#[test]
fn so_it_does_with_any_rotation_multiplied_into_each_brick() {
    for (size, step) in sizes().zip(1..) {
        let axes = DMat3::from_axis_angle(DVec3::new(1.0, f64::from(step), -3.0).normalize(), f64::from(step));
        let brick = |origin: [f64; 3], size| placed(axes, axes * DVec3::from(origin) + PI, &cube(size));
        assert_shells_and_faces(&wall(size, 1.7 * size, 0.0, brick), 1, 11);
    }
}

#[test]
fn a_lid_of_a_thousandth_stays_over_a_row_that_needs_correcting() {
    for height in [20.0 / 3.0, 10.0 * PI, 400.0 / 3.0, 900.0 / 7.0, 200.0, 125.5] {
        assert_shells_and_faces(&wall(110.0 * SQRT_2, height, 0.001, upright), 2, 12);
    }
}

#[test]
fn a_foil_far_thinner_than_the_rounding_stays_if_its_faces_share_their_numbers() {
    let block = cube([100.0 * PI; 3]);
    let foil = format!("difference() {{ {block} {} }}", moved([0.0, 0.0, -1e-6], &block));
    let foil = figures(&turned(1.0, &moved([100.0 * E; 3], &foil)));
    assert_near(foil.volume, 1e-6 * 314.159 * 314.159, 1e-4);
}

#[test]
fn a_tree_with_longer_numbers_is_exact() {
    let text = format!("cube(size = [6.66667, 1, 1]); {}", moved([0.0, 5.0, 0.0], "cube(size = [1.000001, 1, 1]);"));
    assert_near(figures(&text).volume, 7.666671, 1e-12);
}

#[test]
fn hexagons_and_slices_of_a_ring_close_up() {
    let cell = |degrees: u32| {
        let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
        moved([7.0 * 3f64.sqrt() * cos, 7.0 * 3f64.sqrt() * sin, 0.0], "cylinder($fn = 6, h = 1, r = 7);")
    };
    assert_shells_and_faces(&(30..360).step_by(60).map(cell).collect::<String>(), 1, 18 + 6 + 2);
    for count in [7, 23, 24] {
        let step = TAU / f64::from(count);
        let ring = |slice: &str| (0..count).map(|k| turned(step * f64::from(k), slice)).collect::<String>();
        let corners = [(9.0, -0.5), (14.0, -0.5), (14.0, 0.5), (9.0, 0.5)];
        let slice =
            prism(&corners.map(|(radius, at): (f64, f64)| [radius * (step * at).cos(), radius * (step * at).sin()]));
        assert_shells_and_faces(&ring(&slice), 1, 2 * count as usize + 2);
        let [angle] = printed([step.to_degrees()]);
        let sector = format!("rotate_extrude(angle = {angle}, $fn = 3) {{ {} }}", moved([9.0, 0.0, 0.0], "square(5);"));
        assert_shells_and_faces(&ring(&sector), 1, 2 * count as usize + 2);
    }
}

#[test]
fn a_block_turned_by_a_slope_lies_on_it() {
    for [run, rise] in [[40.0, 20.0], [81.3, 37.7], [20.0 * PI, 10.0 * E]] {
        let block = turned(f64::atan2(rise, run), &upright([10.0, 0.0, 2.0], [20.0, 3.0, 3.0]));
        assert_shells_and_faces(&format!("{block} {}", prism(&[[0.0, 0.0], [run, 0.0], [run, rise]])), 1, 10);
    }
}

#[test]
fn faces_that_an_offset_or_a_sum_has_moved_are_flush() {
    for size in sizes().filter(|&size| size > 4.0) {
        let ([side, rim], whole) = (printed([size, size / PI]), size + size / PI);
        let plate = format!("linear_extrude(height = 3) {{ offset(delta = {rim}) {{ square({side}); }} }}");
        assert_shells_and_faces(&format!("{plate} {}", upright([whole, 1.0, 1.0], [1.0; 3])), 1, 11);
        let block = format!("minkowski() {{ cube({side}); cylinder($fn = 4, h = {rim}, r = 1); }}");
        let pocket = upright([1.0, 1.0, whole / E], [2.0, 2.0, whole - whole / E]);
        assert_shells_and_faces(&format!("difference() {{ {block} {pocket} }}"), 1, 10 + 5);
    }
}

#[test]
fn two_turns_match_their_sum() {
    let nested = turned(0.3, &turned(0.4, &cube([20.0, 10.0, 5.0])));
    assert_shells_and_faces(&format!("{nested} {}", turned(0.7, &upright([0.0, 10.0, 0.0], [20.0, 10.0, 5.0]))), 1, 6);
}

#[test]
fn polyhedra_keep_and_share_the_faces_that_rounding_has_bent() {
    let block = |axes: DMat3, floor: f64| {
        let points = corners([1.0, 1.0, floor], [30.0, 40.0, 50.0]).map(|point| printed((axes * point).to_array()));
        format!("polyhedron(points = {points:?}, faces = {:?});", SIDES.map(|[a, b, c, d]| [d, c, b, a]))
    };
    for radians in 1..6 {
        let axes = DMat3::from_axis_angle(DVec3::new(1.0, 2.0, 3.0).normalize(), radians.into());
        assert_shells_and_faces(&block(axes, 0.0), 1, 6);
        assert_shells_and_faces(&(block(axes, 0.0) + &block(axes, -50.0)), 1, 6);
    }
}

#[test]
fn a_polyhedron_that_is_not_bent_blurs_nothing() {
    let points =
        [[0.0, 0.0, 0.0], [100.0 * PI, 0.0, 0.0], [0.0, 100.0 * E, 0.0], [SQRT_2, 10.0 * E, 10.0 * PI]].map(printed);
    let model = open("a.csg", format!("polyhedron({points:?}, [[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]]);"));
    assert_eq!(model.parts[0].solid.precision(), 0.0);
}

#[test]
fn a_long_row_closes_every_joint() {
    let row: String = (0..500).map(|k| upright([f64::from(k) * SQRT_2, 0.0, 0.0], [SQRT_2, 1.0, 1.0])).collect();
    assert_shells_and_faces(&row, 1, 6);
    assert_near(figures(&row).volume, 500.0 * SQRT_2, 1e-5);
}
