//! Projection and navigation.

use diedro_kernel::{Bounds, DVec2, DVec3, Plane};
use diedro_render::{Camera, View};

use crate::{assert_near, camera};

#[test]
fn standard_views_follow_their_axes() {
    let point = DVec3::new(2.0, 4.0, 6.0);
    for (view, expected) in [(View::Top, [110.0, 80.0]), (View::Front, [110.0, 70.0]), (View::Side, [120.0, 70.0])] {
        assert!(camera(view).project(point).unwrap().distance(expected.into()) < 1e-12, "{view:?}");
    }
}

#[test]
fn a_projected_point_comes_back_on_its_plane() {
    let (camera, point) = (camera(View::Perspective), DVec3::new(7.0, -3.0, 5.0));
    let found = camera.unproject_onto(camera.project(point).unwrap(), Plane::through(point, DVec3::Z));
    assert_near(found.unwrap(), point.into());
}

#[test]
fn nothing_behind_the_eye_is_projected() {
    let camera = camera(View::Perspective);
    assert_eq!(camera.project(camera.ray(DVec2::splat(100.0)).at(-1.0)), None);
}

#[test]
fn zoom_and_orbit_keep_their_pivot_under_the_cursor() {
    for view in View::ALL {
        let (mut camera, cursor) = (camera(view), DVec2::new(30.0, 170.0));
        let pivot = camera.unproject(cursor);
        camera.zoom(cursor, 4.0);
        assert_eq!(camera.height, 10.0);
        camera.orbit_about(pivot, DVec2::new(40.0, -25.0));
        camera.pan(DVec2::new(3.0, 4.0));
        let expected = cursor + DVec2::new(3.0, 4.0);
        let slack = if camera.perspective { 1e-6 } else { 1e-9 };
        assert!(camera.project(pivot).unwrap().distance(expected) < slack, "{view:?}");
    }
}

#[test]
fn fit_shows_the_whole_box_at_any_scale() {
    for (view, size) in View::ALL.into_iter().flat_map(|view| [1e-6, 1.0, 1e9].map(|size| (view, size))) {
        let bounds = Bounds { min: DVec3::splat(1e3 * size), max: DVec3::new(1009.0, 1002.0, 1001.0) * size };
        let mut camera = Camera::new(view);
        camera.fit(bounds);
        let corner = |k: usize| DVec3::select([k & 1 != 0, k & 2 != 0, k & 4 != 0].into(), bounds.min, bounds.max);
        let reach = |k| (camera.project(corner(k)).unwrap() / camera.size * 2.0 - 1.0).abs().max_element();
        let furthest = (0..8).map(reach).fold(0.0, f64::max);
        assert!((0.7..0.9).contains(&furthest), "{view:?} at {size}: {furthest}");
    }
}

#[test]
fn fitting_a_point_keeps_the_scale() {
    let mut camera = camera(View::Perspective);
    camera.fit(Bounds { min: DVec3::ONE, max: DVec3::ONE });
    assert_eq!((camera.target, camera.height), (DVec3::ONE, 40.0));
}

#[test]
fn the_grid_step_follows_the_zoom() {
    let mut camera = camera(View::Top);
    assert_eq!(camera.grid_step(), 10.0);
    camera.zoom(DVec2::ZERO, 2.0);
    assert_eq!(camera.grid_step(), 1.0);
}
