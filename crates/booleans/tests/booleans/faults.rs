//! Well-linked surfaces that are not solids.

use diedro_booleans::{GeometricFault, geometric_faults};
use diedro_kernel::{DAffine3, DVec3, Solid, SolidBuilder, Style};

use crate::support::*;

fn add_triangles(builder: &mut SolidBuilder, solid: &Solid, inside_out: bool) {
    let (mesh, style) = (solid.to_mesh(), builder.style(Style::default()));
    let points: Vec<u32> = mesh.points.iter().map(|&point| builder.point(point)).collect();
    for [a, b, c] in mesh.triangles {
        builder.face(if inside_out { [a, c, b] } else { [a, b, c] }.map(|corner| points[corner as usize]), style);
    }
}

/// The solids' triangles as they are, in one solid.
pub(crate) fn unresolved(solids: &[Solid]) -> Solid {
    let mut builder = SolidBuilder::new();
    solids.iter().for_each(|solid| add_triangles(&mut builder, solid, false));
    builder.build().unwrap()
}

#[test]
fn crossing_faces_are_found_where_they_cross() {
    let faults = geometric_faults(&unresolved(&[cube(2.0, [0.0; 3]), cube(2.0, [1.0, 1.2, 1.4])]));
    assert!(!faults.is_empty());
    for fault in faults {
        let GeometricFault::Crossing(_, _, point) = fault else { panic!("{fault}") };
        assert!(point.cmpge(DVec3::new(1.0, 1.2, 1.4)).all() && point.cmple(DVec3::splat(2.0)).all());
    }
}

#[test]
fn touching_is_no_fault() {
    assert_eq!(geometric_faults(&unresolved(&[cube(2.0, [0.0; 3]), cube(2.0, [2.0, 2.0, 1.0])])), []);
}

#[test]
fn wrongly_nested_shells_are_found() {
    let buried = geometric_faults(&unresolved(&[cube(3.0, [0.0; 3]), cube(1.0, [1.0; 3])]));
    assert!(matches!(buried[..], [GeometricFault::Buried(..)]));
    let mut builder = SolidBuilder::new();
    add_triangles(&mut builder, &cube(3.0, [0.0; 3]), false);
    add_triangles(&mut builder, &cube(1.0, [5.0; 3]), true);
    assert!(
        matches!(geometric_faults(&builder.build().unwrap())[..], [GeometricFault::VoidOutside(_, point)] if point.x >= 5.0)
    );
}

#[test]
fn a_ring_outside_its_face_is_found() {
    let pocket = all(diedro_booleans::Operation::Subtract, [cube(10.0, [0.0; 3]), cube(2.0, [4.0, 4.0, 8.0])]);
    let (mut builder, aside) = (SolidBuilder::new(), DAffine3::from_translation(DVec3::X * 20.0));
    let style = builder.style(Style::default());
    let mut points = vec![0; pocket.vertex_slots()];
    for vertex in pocket.vertices() {
        let in_pocket = (1.0..9.0).contains(&vertex.point().x);
        points[vertex.id().index()] =
            builder.point(if in_pocket { aside.transform_point3(vertex.point()) } else { vertex.point() });
    }
    for face in pocket.faces() {
        builder.face(face.outer().vertices().map(|vertex| points[vertex.id().index()]), style);
        face.rings().for_each(|ring| builder.ring(ring.vertices().map(|vertex| points[vertex.id().index()])));
    }
    assert!(
        matches!(geometric_faults(&builder.build().unwrap())[..], [GeometricFault::RingOutside(_, point)] if point.x >= 24.0)
    );
}
