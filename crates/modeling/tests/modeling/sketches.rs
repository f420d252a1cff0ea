use diedro_booleans::{subtract, union};
use diedro_kernel::{DVec2, Progress};
use diedro_modeling::SketchElement::{Curve as OnCurve, Face, Point};
use diedro_modeling::*;
use diedro_properties::MassProperties;

use crate::{area, assert_close, assert_solid, disc, random, skew, xy, xyz};

fn drawn(curves: impl IntoIterator<Item = Curve>) -> Sketch {
    let mut sketch = Sketch::new(ReferencePlane::Xy.frame());
    curves.into_iter().for_each(|curve| sketch.draw(&curve).unwrap());
    sketch
}

fn square(at: i32, side: i32) -> Curve {
    Curve::Rectangle { corner: xy(at, at), size: xy(side, side) }
}

fn line(from: [i32; 2], to: [i32; 2]) -> Curve {
    Curve::Polyline([from, to].map(|[x, y]| xy(x, y)).into())
}

fn filled(sketch: &Sketch) -> f64 {
    sketch.profile(&[]).map_or(0.0, |profile| area(&profile))
}

#[test]
fn tee_gets_its_face_with_the_last_line() {
    let tee = [[40, 0], [60, 0], [60, 80], [100, 80], [100, 100], [0, 100], [0, 80], [40, 80]];
    let mut sketch = drawn([3, 0, 5, 1, 6, 4, 2].map(|i| line(tee[i], tee[i + 1])));
    assert_eq!((sketch.counts(), sketch.profile(&[])), ([8, 7, 0], Err(ModelingError::OpenSketch)));
    sketch.draw(&line(tee[7], tee[0])).unwrap();
    assert_eq!(sketch.counts(), [8, 8, 1]);
    assert_solid(&sketch.extrude(&[], &Extrusion::new(1000.0), &Progress::new()).unwrap(), 3.6e6, [16, 24, 10]);
}

#[test]
fn points_and_crossings_split_edges() {
    assert_eq!(drawn([line([0, 0], [4, 0]), Curve::Point(xy(1, 0)), Curve::Point(xy(1, 1))]).counts(), [4, 2, 0]);
    assert_eq!(drawn([line([0, 0], [4, 4]), line([0, 4], [4, 0])]).counts(), [5, 4, 0]);
    assert_eq!(drawn([line([0, 0], [4, 0]), line([2, 0], [6, 0])]).counts(), [4, 3, 0]);
    let overlap = drawn([square(0, 4), square(2, 4)]);
    assert_eq!((overlap.counts(), filled(&overlap)), ([10, 12, 3], 28.0));
    assert_eq!(area(&overlap.profile(&[xy(3, 3), xy(1, 1)]).unwrap()), 16.0);
}

#[test]
fn loops_nest_as_holes_and_islands_in_any_order() {
    for order in [[0, 1, 2], [2, 1, 0], [1, 2, 0]] {
        let mut sketch = drawn(order.map(|i| square(i, 10 - 2 * i)));
        assert_eq!(filled(&sketch), 100.0 - 64.0 + 36.0);
        sketch.draw(&line([0, 0], [1, 1])).unwrap();
        assert_eq!(filled(&sketch), 72.0);
    }
}

#[test]
fn curves_flatten_to_their_areas() {
    assert_close(filled(&drawn([Curve::Circle { center: xy(3, 1), radius: 2.0, segments: 20 }])), disc(2.0, 20));
    assert_close(
        filled(&drawn([Curve::RegularPolygon { center: xy(0, 0), radius: 2.0, sides: 5, angle: 10.0 }])),
        disc(2.0, 5),
    );
    assert_close(
        filled(&drawn([Curve::arc_through(xy(0, 0), xy(2, 2), xy(4, 0), 32), line([0, 0], [4, 0])])),
        disc(2.0, 32) / 2.0,
    );
    let parabola = drawn([Curve::Bezier(vec![xy(0, 0), xy(3, 8), xy(6, 0)]), line([0, 0], [6, 0])]);
    assert!((filled(&parabola) / 16.0 - 1.0).abs() < 0.005);
    let cubic = drawn([Curve::Bezier(vec![xy(0, 0), xy(0, 5), xy(6, 5), xy(6, 0)]), line([0, 0], [6, 0])]);
    assert!((filled(&cubic) / 18.0 - 1.0).abs() < 0.005);
}

#[test]
fn moves_stretch_neighbours_and_find_crossings_anew() {
    let mut sketch = drawn([square(0, 10), Curve::Circle { center: xy(10, 5), radius: 2.0, segments: 7 }]);
    sketch.move_element(OnCurve(xy(12, 5)), xy(-5, 0)).unwrap();
    assert_eq!(sketch.counts(), [11, 11, 2]);
    sketch.move_element(OnCurve(xy(5, 10)), xy(0, 2)).unwrap();
    sketch.move_element(Point(xy(10, 0)), xy(2, 0)).unwrap();
    sketch.move_element(Face(xy(1, 1)), xy(100, 0)).unwrap();
    assert_eq!(sketch.counts(), [11, 11, 2]);
    assert_close(filled(&sketch), 132.0 - disc(2.0, 7));
    assert_eq!(sketch.pick(xy(112.1, 0), 0.2), Some(Point(xy(112, 0))));
    assert_eq!(
        sketch.move_element(Point(xy(1, 1)), DVec2::X).unwrap_err().to_string(),
        "the sketch has no point at (1, 1)"
    );
}

#[test]
fn deleting_merges_faces_and_heals_lines() {
    let mut sketch = drawn([square(0, 4), line([2, -1], [2, 5])]);
    [xy(2, 2), xy(2, -0.5), xy(2, 4.5)].into_iter().for_each(|at| sketch.delete(OnCurve(at)).unwrap());
    assert_eq!((sketch.counts(), filled(&sketch)), ([4, 4, 1], 16.0));
    sketch.delete(Point(xy(4, 4))).unwrap();
    assert_eq!(sketch.counts(), [3, 2, 0]);

    let mut nest = drawn([square(0, 10), square(2, 6), square(4, 2)]);
    nest.delete(Face(xy(5, 5))).unwrap();
    nest.delete(OnCurve(xy(2, 5))).unwrap();
    assert_eq!(filled(&nest), 100.0);

    let mut grid = drawn((0..4).flat_map(|i| [line([i, 0], [i, 3]), line([0, i], [3, i])]));
    grid.delete(Face(xy(1.5, 1.5))).unwrap();
    grid.delete(Face(xy(0.5, 0.5))).unwrap();
    assert_eq!(filled(&grid), 7.0);
    grid.delete(Face(xy(1.5, 1.5))).unwrap();
    assert_eq!(filled(&grid), 8.0);
}

#[test]
fn random_edits_keep_a_planar_subdivision() {
    let mut seed = 5;
    for _ in 0..60 {
        let mut sketch = drawn([]);
        for _ in 0..30 {
            let choice = random(&mut seed);
            let mut point = || xy((random(&mut seed) * 7.0).floor(), (random(&mut seed) * 7.0).floor()) * 0.1;
            match sketch.pick(point() + 0.013, 0.02) {
                Some(element) if choice < 0.2 => sketch.delete(element).unwrap(),
                Some(element) if choice < 0.4 => sketch.move_element(element, point() - 0.3).unwrap(),
                _ => sketch.draw(&Curve::Polyline(vec![point(), point(), point()])).unwrap(),
            }
        }
        let segments: Vec<_> = sketch.segments().collect();
        let parts = |[a, b]: [DVec2; 2], [c, d]: [DVec2; 2]| (b - a).perp_dot(c - a) * (b - a).perp_dot(d - a) < -1e-16;
        assert!(segments.iter().all(|&s| segments.iter().all(|&t| !(parts(s, t) && parts(t, s)))));
        // Drawn afresh, the same edges enclose the same faces.
        let again = Sketch::from_parts(&sketch.parts()).unwrap();
        assert_eq!((again.counts(), again.parts().crossings.len()), (sketch.counts(), sketch.parts().crossings.len()));
        assert_close(filled(&again), filled(&sketch));
    }
}

#[test]
fn reference_planes_extrude_and_revolve_along_their_axes() {
    for (plane, centroid) in [(ReferencePlane::Xz, xyz(2, 3, 1)), (ReferencePlane::Yz, xyz(3, 2, 1))] {
        let mut sketch = Sketch::new(plane.frame());
        sketch.draw(&Curve::Rectangle { corner: xy(1, 0), size: xy(2, 2) }).unwrap();
        let bar = sketch.extrude(&[], &Extrusion::new(6.0), &Progress::new()).unwrap();
        assert_eq!(MassProperties::of(&bar).centroid, Some(centroid));
        let washer = sketch.revolve(&[], 360.0, 8, &Progress::new()).unwrap();
        assert_solid(&washer, 16.0 * disc(1.0, 8), [32, 48, 18]);
        assert_eq!(washer.bounds().unwrap().max, xyz(3, 3, 2));
    }
}

#[test]
fn boss_and_pocket_on_a_slanted_face_leave_no_film_or_seam() {
    let block = cuboid([10.0; 3]).unwrap().transformed(&skew()).unwrap();
    let top = skew().transform_point3(xyz(5, 5, 10));
    let mut sketch = Sketch::on_face(face_at(&block, top).unwrap());
    let center = sketch.frame().inverse().transform_point3(top).truncate();
    sketch.draw(&Curve::Circle { center, radius: 2.0, segments: 12 }).unwrap();
    let tool = |height| sketch.extrude(&[], &Extrusion::new(height), &Progress::new()).unwrap();
    assert_solid(&union(block.clone(), tool(3.0)).unwrap(), 1036.0, [32, 48, 19]);
    assert_solid(&subtract(block.clone(), tool(-3.0)).unwrap(), 964.0, [32, 48, 19]);
    assert_solid(&subtract(block, tool(-10.0)).unwrap(), 880.0, [32, 48, 18]);
}
