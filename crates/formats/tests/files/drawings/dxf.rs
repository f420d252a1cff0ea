//! `import` of DXF.

use std::f64::consts::PI;

use super::*;

/// What OpenSCAD's grid of 1/1024 may do to an area here.
const SNAP: f64 = 2e-4;

const SQUARE: &str = "0 LWPOLYLINE 8 cut 70 1 10 0 20 0 10 10 20 0 10 10 20 10 10 0 20 10";
/// Half circles of radius 5 on two sides of that square.
const SLOT: &str = "0 LWPOLYLINE 70 1 10 0 20 0 10 10 20 0 42 1 10 10 20 10 10 0 20 10 42 1";

fn attempt(arguments: &str, blocks: &str, entities: &str) -> Result<Outcome, ReadError> {
    let words = format!("0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF");
    let lines: Vec<_> = words.split_whitespace().collect();
    evaluate(&extruded(&format!("import(file = \"a.dxf\", {arguments});")), "a.dxf", lines.join("\r\n"))
}

#[track_caller]
fn import(arguments: &str, entities: &str) -> Outcome {
    attempt(arguments, "", entities).unwrap()
}

#[test]
fn lines_and_arcs_join_in_any_order_and_direction() {
    let entities = "0 LINE 10 0 20 0 11 0 21 20  0 ARC 10 30 20 10 40 10 50 270 51 90  0 LINE 10 30 20 0 11 0 21 0.0004
                    0 CIRCLE 10 30 20 10 40 4  0 LINE 10 0 20 20 11 30 21 20";
    import("$fn = 12", entities).has(600.0 + 150.0 - 48.0, SNAP).is_quiet();
    // A circle of radius 4 is 12.6 times `$fs` around.
    import("", "0 CIRCLE 10 0 20 0 40 4").has(polygon_area(13, 4.0), SNAP);
    import("$fn = 12", "0 ELLIPSE 10 0 20 0 11 0 21 8 40 0.5").has(96.0, SNAP).spans([-4.0, -8.0], [4.0, 8.0], 0.0);
}

#[test]
fn a_layer_is_moved_scaled_and_centred() {
    let entities = format!("{SQUARE} 0 CIRCLE 8 marks 10 5 20 5 40 2");
    import("$fn = 4", &entities).has(92.0, 0.0);
    import("layer = \"cut\", origin = [1, 2], scale = 3", &entities).spans([-3.0, -6.0], [27.0, 24.0], 0.0).is_quiet();
    import("center = true", SQUARE).spans([-5.0; 2], [5.0; 2], 0.0);
    import("layer = \"Cut\"", &entities).has(0.0, 0.0).says("no layer `Cut`, only `cut` and `marks`");
}

#[test]
fn blocks_are_scaled_turned_and_nested() {
    let blocks = format!("0 BLOCK 2 tile {SQUARE} 0 ENDBLK 0 BLOCK 2 outer 0 INSERT 2 Tile 10 1 20 0 0 ENDBLK");
    let outcome = attempt("layer = \"a\"", &blocks, "0 INSERT 8 a 2 outer 10 100 20 0 41 2 42 3 50 90").unwrap();
    outcome.has(600.0, 1e-12).spans([70.0, 2.0], [100.0, 22.0], 0.0).is_quiet();
}

#[test]
fn what_openscad_passes_over_is_named() {
    import("", SLOT).has(100.0, 0.0).says("arcs (bulges) of: `LWPOLYLINE` on line 12");
    let entities = format!("{SQUARE} 0 TEXT 1 a 0 HATCH 0 TEXT 1 b 0 INSERT 2 lost");
    import("", &entities).has(100.0, 0.0).says("`HATCH` on line").says("`TEXT` 2 times").says("`LOST`");
    import("", &SQUARE.replace("70 1", "70 0")).has(100.0, 0.0).says("1 open outline");
    import("$fn = 4", "0 CIRCLE 10 5 20 0 40 1 230 -1").spans([4.0, -1.0], [6.0, 1.0], 0.0).says("mirrored");
}

#[test]
fn a_drawing_with_splines_or_old_polylines_is_read_as_it_says() {
    // A parabola covers two thirds of its box.
    let arch =
        "0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 20 20 0 10 26 20 18 10 32 20 0 0 LINE 10 20 20 0 11 32 21 0";
    import("$fn = 360", &format!("{arch} {SLOT}")).has(72.0 + 100.0 + 25.0 * PI, 3e-4).says("`SPLINE`");

    let half_disc = "0 POLYLINE 70 1 230 -1 0 VERTEX 10 0 20 0 42 1 0 VERTEX 10 10 20 0 0 SEQEND";
    import("$fn = 12", half_disc).has(37.5, SNAP).spans([-10.0, -5.0], [0.0, 0.0], 0.0);
    let blocks = format!("0 BLOCK 2 b 10 1 20 1 {half_disc} 0 ENDBLK");
    let array = attempt("$fn = 12", &blocks, "0 INSERT 2 b 70 3 71 2 44 20 45 30").unwrap();
    array.has(6.0 * 37.5, SNAP).spans([-11.0, -6.0], [39.0, 29.0], 0.0);
}

#[test]
fn damage_and_excess_are_refused() {
    assert_fails(attempt("", "", "0 CIRCLE 10 0 20 x 40 1"), "a.dxf:16: the coordinate `x`");
    assert_fails(attempt("", "", "0 LINE 10 0 20 0"), "`LINE` lacks its group 11");
    assert_fails(attempt("", "0 BLOCK 2 b 0 INSERT 2 b 0 ENDBLK", "0 INSERT 2 b"), "`B` inserts itself");
    assert_fails(attempt("$fn = 1e7", "", "0 CIRCLE 10 0 20 0 40 1"), "limit");
    let doubling = |k: u32| format!("0 BLOCK 2 b{k} 0 INSERT 2 b{0} 0 INSERT 2 b{0} 0 ENDBLK ", k + 1);
    assert_fails(attempt("", &(0..60).map(doubling).collect::<String>(), "0 INSERT 2 b0"), "million copies");
    let tree = extruded("import(file = \"a.dxf\");");
    assert_fails(evaluate(&tree, "a.dxf", "0\nSECTION\n2\nENTITIES\n0\nLINE\n10\n"), "truncated");
    assert_fails(evaluate(&tree, "a.dxf", "AutoCAD Binary DXF\r\n\x1a\0"), "binary DXF");
    assert_fails(evaluate(&tree, "b.dxf", ""), "a.dxf: no such file");
}

#[test]
fn an_extrusion_sweeps_its_file() {
    let file = format!("0 SECTION 2 ENTITIES {SQUARE} 0 ENDSEC").replace(' ', "\n");
    let swept = |tree: &str| evaluate(tree, "a.dxf", &file).unwrap();
    swept("linear_extrude(file = \"a.dxf\", layer = \"cut\", origin = [0, 0], height = 3);")
        .has(300.0, 1e-12)
        .is_quiet();
    // The difference of two square prisms, with corners 30 and 10 from the axis.
    swept("rotate_extrude(file = \"a.dxf\", origin = [-5, 0], scale = 2, $fn = 4);").has(1600.0 * 20.0, 1e-12);
}
