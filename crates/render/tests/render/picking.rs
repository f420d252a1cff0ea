//! Picks at positions whose answers are plain from the geometry.

use diedro_kernel::{DAffine3, DVec2, DVec3, Plane};
use diedro_render::{Element, ElementKind, Hit, Mode, Scene, Settings, View};

use crate::{assert_near, block, camera, cube, handmade, hollow_cube, scene_of};

fn pick_from_top(scene: &Scene, settings: &Settings, cursor: [f64; 2], kind: ElementKind) -> Option<Hit> {
    scene.pick(&camera(View::Top), settings, cursor.into(), kind)
}

fn in_mode(mode: Mode) -> Settings {
    let mut settings = Settings::default();
    settings.mode = mode;
    settings
}

#[test]
fn the_nearest_solid_wins() {
    let scene = scene_of(&[cube(), block([0.0, 0.0, 15.0], [4.0; 3])]);
    let pick = |cursor| pick_from_top(&scene, &Settings::default(), cursor, ElementKind::Solid);
    assert_eq!(
        [[110.0, 90.0], [70.0, 90.0], [10.0, 10.0]].map(|at| Some(pick(at)?.item.body)),
        [Some(1), Some(0), None]
    );
    assert_near(pick([110.0, 90.0]).unwrap().point, [2.0, 2.0, 19.0]);
}

#[test]
fn each_view_picks_the_face_that_looks_at_it() {
    let scene = scene_of(&[cube()]);
    for (view, normal) in [(View::Top, DVec3::Z), (View::Front, DVec3::NEG_Y), (View::Side, DVec3::X)] {
        // The middle of the face, where its two triangles meet.
        let hit = scene.pick(&camera(view), &Settings::default(), DVec2::splat(100.0), ElementKind::Face).unwrap();
        let Element::Face(face) = hit.item.element else { panic!("{hit:?}") };
        assert_eq!((scene.bodies[0].mesh.solid().face(face).normal(), hit.normal), (normal, Some(normal)));
    }
}

#[test]
fn edges_and_vertices_allow_a_few_points_of_slack() {
    let scene = scene_of(&[cube()]);
    let pick = |cursor, kind| pick_from_top(&scene, &Settings::default(), cursor, kind).map(|hit| hit.point);
    assert_near(pick([154.0, 90.0], ElementKind::Edge).unwrap(), [10.0, 2.0, 10.0]);
    assert_near(pick([154.0, 46.0], ElementKind::Vertex).unwrap(), [10.0, 10.0, 10.0]);
    assert_eq!(pick([160.0, 90.0], ElementKind::Edge), None);
    assert_eq!(pick([150.0, 90.0], ElementKind::Vertex), None);
}

#[test]
fn hidden_edges_are_picked_only_in_wireframe() {
    let scene = scene_of(&[hollow_cube()]);
    assert_eq!(pick_from_top(&scene, &in_mode(Mode::HiddenLine), [125.0, 100.0], ElementKind::Edge), None);
    let hit = pick_from_top(&scene, &in_mode(Mode::Wireframe), [125.0, 100.0], ElementKind::Edge);
    assert_near(hit.unwrap().point, [5.0, 0.0, 5.0]);
}

#[test]
fn seven_corners_of_a_cube_are_seen_in_perspective_at_any_scale_and_place() {
    for (scale, shift) in [(1.0, 0.0), (1e-6, 0.0), (1e9, 0.0), (1.0, 1e9)] {
        let placing = DAffine3::from_translation(DVec3::splat(shift)) * DAffine3::from_scale(DVec3::splat(scale));
        let solid = cube().transformed(&placing).unwrap();
        let (scene, mut camera) = (scene_of(std::slice::from_ref(&solid)), camera(View::Perspective));
        camera.fit(solid.bounds().unwrap());
        for vertex in solid.vertices() {
            let hit =
                scene.pick(&camera, &Settings::default(), camera.project(vertex.point()).unwrap(), ElementKind::Vertex);
            let is_hidden = (vertex.point() - shift).signum() == DVec3::new(-1.0, 1.0, -1.0);
            assert_eq!(hit.map(|hit| hit.item.element), (!is_hidden).then_some(Element::Vertex(vertex.id())));
        }
    }
}

#[test]
fn a_section_opens_the_void_and_its_cap_hides_the_rest() {
    let (scene, mut settings) = (scene_of(&[hollow_cube(), block([6.0, -2.0, -8.0], [2.0; 3])]), Settings::default());
    settings.section = Some(Plane::through(DVec3::ZERO, DVec3::Z));
    let pick = |cursor, kind| pick_from_top(&scene, &settings, cursor, kind).map(|hit| hit.point);
    assert_near(pick([100.0, 100.0], ElementKind::Face).unwrap(), [0.0, 0.0, -5.0]);
    assert_near(pick([135.0, 105.0], ElementKind::Solid).unwrap(), [7.0, -1.0, 0.0]);
    assert_eq!(pick([135.0, 105.0], ElementKind::Face), None);
    assert_eq!(pick([140.0, 110.0], ElementKind::Vertex), None);
}

#[test]
fn a_dragged_body_is_picked_where_it_is_drawn_and_a_preview_is_not() {
    let mut scene = scene_of(&[block([0.0; 3], [2.0; 3]), cube()]);
    scene.bodies[0].transform = DAffine3::from_translation(DVec3::X * 4.0) * DAffine3::from_scale(DVec3::splat(2.0));
    scene.bodies[1].pickable = false;
    let pick = |cursor| pick_from_top(&scene, &Settings::default(), cursor, ElementKind::Face);
    assert_near(pick([135.0, 85.0]).unwrap().point, [7.0, 3.0, 4.0]);
    assert_eq!(pick([105.0, 95.0]), None);
}

#[test]
fn a_rim_wins_over_the_facet_edges_that_end_on_it() {
    let scene = scene_of(&[diedro_modeling::cylinder(10.0, 10.0, 64).unwrap()]);
    let height = |y| {
        let hit = scene.pick(&camera(View::Front), &Settings::default(), DVec2::new(100.0, y), ElementKind::Edge);
        hit.unwrap().point.z
    };
    assert_eq!([53.0, 75.0].map(height), [10.0, 5.0]);
}

#[test]
fn a_box_takes_what_is_visible_and_enclosed() {
    let scene = scene_of(&[cube()]);
    let count = |mode, corners: [[f64; 2]; 2]| {
        let kinds = [ElementKind::Solid, ElementKind::Face, ElementKind::Edge, ElementKind::Vertex];
        kinds.map(|kind| {
            scene.pick_box(&camera(View::Perspective), &in_mode(mode), corners.map(DVec2::from), kind).len()
        })
    };
    assert_eq!(count(Mode::Shaded, [[200.0, 200.0], [0.0, 0.0]]), [1, 3, 9, 7]);
    assert_eq!(count(Mode::Wireframe, [[0.0, 0.0], [200.0, 200.0]]), [1, 6, 12, 8]);
    assert_eq!(count(Mode::Shaded, [[80.0, 110.0], [84.0, 114.0]]), [1, 0, 0, 0]);
    assert_eq!(count(Mode::Shaded, [[0.0, 0.0], [9.0, 9.0]]), [0; 4]);
}

#[test]
fn a_lone_vertex_and_a_wire_are_picked_in_every_mode_that_they_have() {
    let found = |solid, cursor| {
        let scene = scene_of(&[solid]);
        let kinds = [ElementKind::Solid, ElementKind::Face, ElementKind::Edge, ElementKind::Vertex];
        kinds.map(|kind| pick_from_top(&scene, &Settings::default(), cursor, kind).is_some())
    };
    assert_eq!(found(handmade(&[], false), [103.0, 98.0]), [true, true, false, true]);
    assert_eq!(
        found(handmade(&[[10.0, 0.0, 0.0], [10.0, 10.0, 0.0]], false), [125.0, 103.0]),
        [true, true, true, false]
    );
}

#[test]
fn the_side_of_a_lamina_that_is_seen_is_picked() {
    for lift in [0.0, 3.0] {
        let scene = scene_of(&[handmade(&[[10.0, 0.0, 0.0], [10.0, 10.0, lift], [0.0, 10.0, 0.0]], true)]);
        let mut camera = camera(View::Top);
        for side in [1.0, -1.0] {
            camera.pitch = side * 1.5;
            let cursor = camera.project(DVec3::new(4.0, 3.0, 0.0)).unwrap();
            let hit = scene.pick(&camera, &Settings::default(), cursor, ElementKind::Face).unwrap();
            assert!(hit.normal.unwrap().z * side > 0.9, "{lift} {side}");
        }
    }
}
