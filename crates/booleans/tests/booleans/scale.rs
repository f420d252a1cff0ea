//! Very small, very large and very thin.

use diedro_booleans::Operation::{Intersect, Subtract, Union};
use diedro_modeling::sphere;

use crate::support::*;

#[test]
fn results_scale_with_the_model() {
    for scale in [1e-6, 1e-3, 1e3, 1e9] {
        let parts = [cube(10.0, [0.0; 3]), cylinder(2.0, 4.0, 12, [5.0, 5.0, 6.0])];
        let pocket = all(Subtract, parts.map(|part| part.turned([1.0, 2.0, 3.0], 37.0).scaled(scale)));
        assert_eq!(counts(&pocket), [1, 1, 19, 1, 48, 32]);
        assert_close(volume(&pocket), (1000.0 - 4.0 * disc(2.0, 12)) * scale.powi(3));
    }
}

#[test]
fn a_real_foil_and_a_real_gap_stay() {
    for degrees in [0.0, 37.0] {
        let at = |part: diedro_kernel::Solid| part.turned([1.0, 2.0, 3.0], degrees);
        let foil = all(Subtract, [cube(100.0, [0.0; 3]), cube(100.0, [0.0, 0.0, 1e-6])].map(at));
        assert_eq!(counts(&foil), [1, 1, 6, 0, 12, 8]);
        assert!((volume(&foil) / 1e-2 - 1.0).abs() < 1e-6);
        let apart = all(Union, [cube(100.0, [0.0; 3]), cube(100.0, [0.0, 0.0, 100.000_001])].map(at));
        assert_eq!(counts(&apart), [2, 2, 12, 0, 24, 16]);
    }
}

#[test]
fn a_huge_box_is_a_half_space() {
    for huge in [1e6, 1e15, 1e38] {
        let ball = || sphere(1.0, 16, 7).unwrap().turned([0.0, 0.0, 1.0], 10.0);
        let whole = volume(&ball());
        for (corner, share) in [([-huge, -huge, 0.0], 0.5), ([0.0, -huge, 0.0], 0.25), ([0.0; 3], 0.125)] {
            let cutter = || block([2.0 * huge; 3], corner);
            assert_close(volume(&all(Intersect, [cutter(), ball()])), whole * share);
            assert_close(volume(&all(Subtract, [ball(), cutter()])), whole * (1.0 - share));
        }
        let foil =
            all(Subtract, [block([1.0, 1.0, 1.0], [0.0, 0.0, -1e-6]), block([2.0 * huge; 3], [-huge, -huge, 0.0])]);
        assert_close(volume(&foil), 1e-6);
    }
}

#[test]
fn huge_boxes_do_not_blur_each_other() {
    for huge in [1e9, 1e15, 1e38] {
        let beyond_x = || block([2.0 * huge; 3], [0.999, -huge, -huge]);
        let beyond_y = || block([2.0 * huge; 3], [-huge, 0.999, -huge]);
        let drill = || block([0.001, 0.001, 3.0], [0.998, 0.5, -1.0]);
        let expected = 0.999 * 0.999 - 1e-6;
        assert_close(volume(&all(Subtract, [cube(1.0, [0.0; 3]), beyond_x(), drill(), beyond_y()])), expected);
        assert_close(volume(&all(Intersect, [beyond_x(), beyond_y(), cube(1.0, [0.0; 3])])), 1e-6);
        let both = diedro_booleans::union(beyond_x(), beyond_y()).unwrap();
        assert_close(volume(&all(Subtract, [cube(1.0, [0.0; 3]), both, drill()])), expected);
    }
}

#[test]
fn a_large_turned_cutter_is_still_flush_with_a_small_part() {
    let parts = [cube(1.0, [0.0; 3]), block([2e7, 2e7, 1e7], [-1e7, -1e7, 0.0])];
    assert!(all(Subtract, parts.map(|part| part.turned([1.0, 2.0, 3.0], 37.0))).is_empty());
}

#[test]
fn a_part_brought_back_from_far_away_is_still_flush() {
    let turned = || cube(1.0, [0.0; 3]).turned([1.0, 2.0, 3.0], 37.0);
    assert!(all(Subtract, [turned(), turned().moved([1e7; 3]).moved([-1e7; 3])]).is_empty());
}
