//! The true curves of drawings, before anything divides them.

use std::f64::consts::FRAC_1_SQRT_2;

use diedro_codecs::curves::Segment;
use diedro_codecs::read::dxf::{Content, Dxf};
use diedro_codecs::read::svg::Svg;
use glam::DVec2;

fn dxf(entity: &str) -> Vec<Segment> {
    let text = format!("0 SECTION 2 ENTITIES {entity} 0 ENDSEC").replace(' ', "\n");
    let Content::Path(path) = Dxf::parse(text.as_bytes()).unwrap().entities.remove(0).content else { panic!() };
    path.segments
}

fn svg(data: &str) -> Vec<Segment> {
    Svg::parse(format!("<svg><path d='{data}'/></svg>").as_bytes()).unwrap().elements.remove(1).paths.remove(0).segments
}

#[track_caller]
fn assert_near(got: DVec2, wanted: [f64; 2]) {
    assert!(got.abs_diff_eq(wanted.into(), 1e-12), "{got}, expected {wanted:?}");
}

#[track_caller]
fn assert_arc(segments: &[Segment], center: [f64; 2], start: f64, sweep: f64) {
    let [Segment::Arc(arc)] = segments else { panic!("{segments:?}") };
    assert_near(arc.center, center);
    assert_near(DVec2::new((arc.start - start + 180.0).rem_euclid(360.0), arc.sweep), [180.0, sweep]);
}

#[test]
fn a_bulge_is_the_tangent_of_a_quarter_of_the_turn() {
    let side = |bulge: f64| dxf(&format!("0 LWPOLYLINE 10 2 20 0 42 {bulge} 10 0 20 2"));
    assert_arc(&side(2f64.sqrt() - 1.0), [0.0, 0.0], 0.0, 90.0);
    assert_arc(&side(-2f64.sqrt() - 1.0), [0.0, 0.0], 0.0, -270.0);
}

#[test]
fn the_flags_of_an_arc_choose_one_of_four() {
    let arc = |flags: &str| svg(&format!("M4 0A4 2 0 {flags} 0 2"));
    assert_arc(&arc("0 1"), [0.0, 0.0], 0.0, 90.0);
    assert_arc(&arc("1 0"), [0.0, 0.0], 0.0, -270.0);
    assert_arc(&arc("0 0"), [4.0, 2.0], -90.0, -90.0);
    assert_arc(&arc("1 1"), [4.0, 2.0], -90.0, 270.0);
    assert_arc(&svg("M0 4A4 2 90 0 1 -2 0"), [0.0, 0.0], 0.0, 90.0);
}

#[test]
fn a_smooth_curve_mirrors_the_last_control_point() {
    let points = [[5.0, 0.0], [6.0, 1.0], [7.0, 2.0]].map(DVec2::from);
    assert_eq!(svg("m1 1c1 0 2 1 3 0s2 0 3 1")[1], Segment::Cubic(points));
}

#[test]
fn a_rational_spline_can_be_a_circle() {
    let weights = format!("41 1 41 {FRAC_1_SQRT_2} 41 1 41 {FRAC_1_SQRT_2} 41 1");
    let points = "10 3 20 0 10 3 20 3 10 0 20 3 10 -3 20 3 10 -3 20 0";
    let segments = dxf(&format!("0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 5 40 5 40 5 {weights} {points}"));
    let [Segment::Spline(spline)] = &segments[..] else { panic!() };
    assert_eq!(spline.spans().collect::<Vec<_>>(), [2, 4]);
    assert_near([(2, 0.3), (4, 0.9)].map(|(span, share)| spline.point(span, share).length()).into(), [3.0; 2]);
    assert_near(segments[0].end(), [-3.0, 0.0]);
}

#[test]
fn fit_points_give_the_natural_spline() {
    // Over the top the slope is level, and at a free end one and a half times the chord's.
    let Segment::Cubic([first, second, _]) = dxf("0 SPLINE 11 0 21 0 11 3 21 4 11 6 21 0")[0] else { panic!() };
    assert_near(first, [1.0, 2.0]);
    assert_near(second, [2.0, 4.0]);
    // Through the corners of a square, each handle is half the way from the middle to a corner.
    let ring = dxf("0 SPLINE 70 1 11 2 21 0 11 0 21 2 11 -2 21 0 11 0 21 -2");
    let Segment::Cubic([first, ..]) = ring[0] else { panic!() };
    assert_near(first, [2.0, 1.0]);
}
