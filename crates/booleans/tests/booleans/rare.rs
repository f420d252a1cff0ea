//! Rare arrangements, shrunk from random models, that must obey the laws.

use diedro_booleans::Operation::{Subtract, Union};

use crate::laws::{exact_laws, rounded_laws, volume_laws};
use crate::random::Model;

#[test]
fn near_misses_leave_no_specks_or_spurs() {
    let tube = Model::Tube { radius: 0.1, inner: 0.05, height: 0.1, segments: 6 }.moved([0.05, 0.0, 0.1]);
    let torus = Model::Torus { major: 0.6, minor: 0.3, segments: 6, sides: 3 }
        .turned([0.0, 1.0, 0.0], 45.0)
        .moved([0.3, -0.3, 0.3]);
    for (model, axis, degrees) in [
        (tube, [0.2111825936502698, -0.9281821111940789, 0.9159983638620284], 1.1952024329192496e-6),
        (torus, [-0.8084770831991455, -0.14835903888650992, 0.13499977696035503], 1.41796000549949e-7),
    ] {
        assert_eq!(volume_laws(&model, &model.clone().turned(axis, degrees)), Ok(()));
    }
}

#[test]
fn a_shallow_crossing_that_grazes_the_corner_of_a_ring_does_not_cut_it_off() {
    let prism = Model::Cone { radius: 5.08, top: 5.08, height: 5.08, segments: 6 }.moved([0.0, 1.27, -2.54]);
    let post = Model::Box([2.54, 2.54, 7.62]).turned([0.0, 0.0, 1.0], 270.0);
    let model = Model::Combined(Union, Box::new([prism, post]));
    let turned =
        model.clone().turned([-0.2539816679683031, -0.6068948877068727, 0.6371311344631936], 5.590729206687044e-7);
    assert_eq!(volume_laws(&model, &turned), Ok(()));
}

#[test]
fn a_ring_within_the_tolerance_of_its_outer_loop_is_in_its_face() {
    let ball =
        Model::Sphere { radius: 5.08, segments: 12, bands: 4 }.turned([1.0, 0.0, 0.0], 90.0).moved([0.0, 1.27, 0.0]);
    let moved = ball.clone().moved([3.661576551887141e-9, -2.1178433858080474e-9, -5.5217513348267003e-11]);
    assert_eq!(volume_laws(&ball, &moved), Ok(()));
}

#[test]
fn a_thin_wedge_keeps_its_edges_off_the_face_behind_it() {
    let axis = [-0.28273345296785535, 0.09273195150591107, 0.31202038399497445];
    let leaning = Model::Box([5.08, 10.16, 5.08]).turned(axis, 358.3356456682155).moved([-2.54, 1.27, -2.54]);
    assert_eq!(exact_laws(&leaning, &Model::Box([5.08; 3]).moved([-2.54, -2.54, 1.27])), Ok(()));
}

#[test]
fn a_distant_ring_is_measured_against_the_plane_that_its_face_merges_into() {
    let turned =
        |model: Model| model.turned([0.11869190525843276, 0.6575199899732636, -0.6600311986354368], 41.16776623421231);
    let block = turned(Model::Box([2.0, 4.0, 4.0]).moved([0.0, 0.5, -1.0]));
    let tube = turned(Model::Tube { radius: 2.0, inner: 1.0, height: 3.0, segments: 3 }.moved([-1.0, 0.0, 0.0]));
    assert_eq!(rounded_laws(&block, &tube), Ok(()));
}

#[test]
fn a_row_of_points_along_one_edge_all_go() {
    let prism = Model::Cone { radius: 0.2, top: 0.2, height: 0.2, segments: 12 }.moved([0.1, -0.1, 0.05]);
    let torus = Model::Torus { major: 0.2, minor: 0.1, segments: 3, sides: 6 }
        .turned([0.9310602116552984, 0.6175482314281031, 0.5612685759653395], 162.2006348528484);
    let tube = Model::Tube { radius: 0.1, inner: 0.05, height: 0.30000000000000004, segments: 8 }
        .turned([0.0, 1.0, 0.0], 90.0)
        .moved([0.0, 0.1, 0.05]);
    let cut = Model::Combined(Subtract, Box::new([torus, tube]));
    let tool = Model::Combined(Union, Box::new([cut, Model::Box([0.1, 0.2, 0.2]).moved([-0.1, 0.0, 0.0])]));
    let [prism, tool] = [prism, tool]
        .map(|model| model.turned([0.4884654214048716, 0.7008308211193088, 0.30366401525202225], 152.20789712510927));
    assert_eq!(exact_laws(&prism, &tool), Ok(()));
}

#[test]
fn a_loop_that_only_grazes_a_face_is_not_its_ring() {
    let model = |tilt: f64| {
        let block = Model::Box([0.2; 3]).turned([1.0, 0.0, 0.0], 180.0).moved([0.0, -0.1, 0.0]);
        let cone = Model::Cone { radius: 0.2, top: 0.0, height: 0.1, segments: 12 }.turned([1.0, 0.0, 0.0], tilt);
        let torus = Model::Torus { major: 0.2, minor: 0.1, segments: 8, sides: 4 }.moved([-0.1, 0.0, -0.1]);
        let both = Model::Combined(Union, Box::new([block, cone.moved([-0.1, 0.0, 0.0])]));
        Model::Combined(Union, Box::new([both, torus]))
    };
    let moved = model(270.0).moved([-2.93603842170381e-10, -1.6000952010262986e-10, 1.5454720559670592e-10]);
    assert_eq!(volume_laws(&model(0.0), &moved), Ok(()));
}

#[test]
fn a_ring_that_shrinks_to_one_edge_goes() {
    let ball = Model::Sphere { radius: 2.0, segments: 4, bands: 5 }.moved([0.5, 1.0, -1.0]);
    let model =
        Model::Combined(Union, Box::new([ball, Model::Cone { radius: 1.0, top: 1.0, height: 2.0, segments: 5 }]));
    let axis = [0.8527261343187018, -0.06116992650223829, -0.5747793080327128];
    assert_eq!(volume_laws(&model, &model.clone().turned(axis, 5.192525834240326e-8)), Ok(()));
}

#[test]
fn a_film_across_a_hole_does_not_turn_its_shell_into_a_void() {
    let tube = Model::Tube { radius: 0.3, inner: 0.15, height: 0.3, segments: 12 }.moved([0.0, -0.3, 0.3]);
    let block = Model::Box([1.2, 0.6, 0.3]).turned([0.0, 1.0, 0.0], 30.0).moved([0.0, 0.0, -0.3]);
    let model = Model::Combined(Union, Box::new([tube, block]))
        .turned([-0.6409299319403265, 0.7590784299908298, -0.5342131226716329], 333.6257210975745);
    let axis = [-0.7563261374667658, -0.45589310303736186, -0.1516397668689582];
    assert_eq!(volume_laws(&model, &model.clone().turned(axis, 9.92394179984745e-8)), Ok(()));
}
