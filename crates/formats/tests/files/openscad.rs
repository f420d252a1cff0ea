//! OpenSCAD trees, against closed forms.

use diedro_formats::{Part, ReadOptions, limits, read, write};
use diedro_kernel::{DVec3, Progress};
use diedro_properties::MassProperties;

use crate::support::*;

fn moved([x, y, z]: [f64; 3], child: &str) -> String {
    format!("multmatrix([[1, 0, 0, {x}], [0, 1, 0, {y}], [0, 0, 1, {z}], [0, 0, 0, 1]]) {{\n{child}\n}}\n")
}

#[track_caller]
fn figures(text: &str) -> MassProperties {
    measure(&open("a.csg", text).parts[0].solid)
}

#[track_caller]
fn assert_volume(text: &str, volume: f64) {
    assert_near(figures(text).volume, volume, 1e-9);
}

#[test]
fn primitives_follow_the_rules_for_facets() {
    assert_eq!(
        figures("cylinder($fn = 0, $fa = 12, $fs = 2, h = 1, r1 = 0, r2 = 3, center = false);").counts.faces,
        11
    );
    assert_eq!(
        figures("cylinder($fn = 0, $fa = 12, $fs = 2, h = 1, r1 = 99, r2 = 99, center = true);").counts.faces,
        32
    );
    assert_eq!(figures("sphere($fn = 7, $fa = 12, $fs = 2, r = 1);").counts.vertices, 28);
    assert_eq!(figures("cube(size = [2, 4, 6], center = true);").bounds.unwrap().min, DVec3::new(-1.0, -2.0, -3.0));
    assert_volume(
        "cube(size = [1, 0, 1]); sphere(r = -1); cylinder(h = 1, r1 = -1, r2 = 2); cube(size = [inf, 1, 1]);",
        0.0,
    );
}

#[test]
fn an_empty_operand_keeps_its_place() {
    assert_volume("difference() { group(); cube(2); }", 0.0);
    assert_volume("intersection() { cube(2); cube(0); }", 0.0);
    assert_volume("difference() { %cube(9); cube(2); *cube(9); group(); #cube(1); }", 7.0);
}

#[test]
fn a_repeated_operand_counts_once_but_still_cuts() {
    assert_volume("cube(2); group() { cube(2); cube(2); }", 8.0);
    assert_volume("difference() { cube(2); cube(2); }", 0.0);
    assert_volume("minkowski() { cube(2); cube(2); }", 64.0);
}

#[test]
fn a_root_mark_drops_all_around_it() {
    let model = figures(&format!("text(text = \"(\"); {}", moved([9.0; 3], "cube(5); !cube(2); !cube(3);")));
    assert_eq!((model.volume, model.centroid), (8.0, Some(DVec3::ONE)));
    assert_volume("*group() { !cube(5); } %group() { !cube(3); } cube(1);", 27.0);
}

#[test]
fn chains_of_differences_flatten_to_the_same_solid() {
    let cutters = format!("union() {{ cube(1); {} }}", moved([3.0; 3], "cube(1);"));
    let inner = moved([10.0, 0.0, 0.0], &format!("difference() {{ cube(4); {cutters} }}"));
    assert_volume(&format!("difference() {{ {inner} {} }}", moved([13.0, 0.0, 0.0], "cube(1);")), 61.0);
    assert_volume("difference() { cube(4); difference() { cube(3); cube(2); } }", 64.0 - 27.0 + 8.0);
}

#[test]
fn a_repeated_subtree_appears_in_each_place_and_colour() {
    let part = "difference() { cube(2); cube(1); }";
    let mirrored = format!("multmatrix([[-2, 0, 0, -1], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]) {{ {part} }}");
    let model = open("a.csg", format!("color([1, 0, 0, 1]) {{ color([0, 0, 1, 1]) {{ {part} }} }} {mirrored}"));
    assert_solid(&model, 21.0, 18);
    let red = model.parts[0].solid.faces().filter(|face| face.style().color == Some([255, 0, 0, 255]));
    assert_eq!(red.count(), 9);
}

#[test]
fn a_singular_matrix_leaves_nothing_but_points_for_a_hull() {
    let flat =
        "multmatrix([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 0], [0, 0, 0, 1]]) { difference() { cube(2); cube(1); } }";
    assert_volume(flat, 0.0);
    assert_volume(&format!("hull() {{ {flat} }}"), 0.0);
    assert_volume(&format!("hull() {{ {flat} {} }}", moved([0.0, 0.0, 3.0], flat)), 12.0);
}

#[test]
fn a_hull_takes_the_points_that_the_solids_would_have() {
    for primitive in ["sphere($fn = 9, r = 2);", "cylinder($fn = 7, h = 2, r1 = 0, r2 = 3, center = true);"] {
        let (plain, hull) = (figures(primitive), figures(&format!("hull() {{ {primitive} }}")));
        assert_near(hull.volume, plain.volume, 1e-12);
        assert_eq!(hull.counts, plain.counts);
    }
    assert_volume(
        "hull() { polyhedron(points = [[0,0,0], [6,0,0], [0,1,0], [0,0,1], [9,9,9]], faces = [[0, 1, 2, 3]]); }",
        1.0,
    );
}

#[test]
fn polyhedra_are_clockwise() {
    let text =
        "polyhedron(points = [[0,0,0], [6,0,0], [0,1,0], [0,0,1]], faces = [[0,1,2], [0,3,1], [0,2,3], [1,3,2]]);";
    let model = open("a.csg", text);
    assert_solid(&model, 1.0, 4);
    assert_eq!(warnings(&model), "");
}

#[test]
fn drawings_are_combined_and_extruded() {
    let frame =
        "polygon(points = [[0,0], [4,0], [4,4], [0,4], [1,1], [3,1], [3,3], [1,3]], paths = [[0,1,2,3], [4,5,6,7]]);";
    assert_volume(&format!("linear_extrude(height = 2) {{ difference() {{ {frame} square(size = [1, 1]); }} }}"), 22.0);
    assert_volume("linear_extrude(height = 3, scale = [0, 0]) { square(size = [2, 2], center = true); }", 4.0);
    assert_volume("linear_extrude(height = 2, scale = [3, 1]) { square(size = [1, 1]); }", 4.0);
    assert_volume("linear_extrude(height = 1) { offset(delta = 1, chamfer = false) { square(2); } }", 16.0);
    assert_volume("linear_extrude(height = 1) { offset(r = 1, $fn = 4) { square(2); } }", 14.0);
    assert_volume(
        &format!("linear_extrude(height = 1) {{ hull() {{ square(1); {} }} }}", moved([3.0, 0.0, 7.0], "square(1);")),
        4.0,
    );
}

#[test]
fn a_positive_twist_turns_clockwise() {
    let bounds = figures(&format!(
        "linear_extrude(height = 9, twist = 90, slices = 6) {{ {} }}",
        moved([5.0, 0.0, 0.0], "square(1);")
    ))
    .bounds;
    assert_near(bounds.unwrap().min.y, -6.0, 1e-12);
}

#[test]
fn revolutions_may_be_partial_and_left_handed() {
    for (angle, x, side) in [(90, 1.0, [1.0, 1.0]), (-90, 1.0, [1.0, -1.0]), (90, -2.0, [-1.0, -1.0])] {
        let quarter =
            figures(&format!("rotate_extrude(angle = {angle}, $fn = 4) {{ {} }}", moved([x, 0.0, 0.0], "square(1);")));
        assert_near(quarter.volume, 1.5, 1e-12);
        assert_eq!(quarter.centroid.unwrap().truncate().signum().to_array(), side);
    }
    assert_eq!(figures("rotate_extrude(angle = 360, $fn = 3) { square(2); }").bounds.unwrap().min.x, -2.0);
    assert_refused("a.csg", "\nrotate_extrude() { square(2, true); }", ":2: `rotate_extrude`: the profile crosses");
}

#[test]
fn projection_resize_and_minkowski() {
    let steps = format!("cube(size = [2, 2, 2], center = true); {}", moved([0.0, 0.0, 3.0], "cube(3);"));
    assert_volume(&format!("linear_extrude(height = 1) {{ projection(cut = true) {{ {steps} }} }}"), 4.0);
    assert_volume(&format!("linear_extrude(height = 1) {{ projection(cut = false) {{ {steps} }} }}"), 12.0);
    assert_volume("resize(newsize = [4,0,0], auto = [0,1,0]) { cube(size = [2, 3, 5]); }", 4.0 * 6.0 * 5.0);
    assert_volume("minkowski() { difference() { cube(4); cube(2); } cube(1); }", 125.0 - 8.0);
}

#[test]
fn every_mesh_format_is_imported_from_beside_the_tree() {
    let folder = tempfile::tempdir().unwrap();
    for extension in ["stl", "obj", "off", "ply", "3mf"] {
        write(
            folder.path().join(format!("a (b).{extension}")),
            &[Part::new("", diedro_modeling::cuboid(DVec3::splat(2.0)).unwrap())],
        )
        .unwrap();
        std::fs::write(
            folder.path().join("a.csg"),
            format!("difference() {{ import(file = \"a (b).{extension}\"); cube(1); }}"),
        )
        .unwrap();
        assert_solid(&read(folder.path().join("a.csg"), &ReadOptions::default(), &Progress::new()).unwrap(), 7.0, 9);
    }
}

#[test]
fn the_first_child_decides_the_dimension_and_others_are_empty_operands() {
    let model = open("a.csg", "difference() {\ncube(2);\ngroup() { circle(1); }\n}");
    assert_solid(&model, 8.0, 6);
    assert!(warnings(&model).contains(":3: left out a 2D shape"));
    assert_volume("intersection() { cube(2); square(1); }", 0.0);
    assert_volume("cube(1); difference() { square(5); cube(3); }", 1.0);
    assert_volume("difference() { cube(2); union() { square(0); cube(1); } }", 8.0);
    assert_volume("difference() { cube(2); union() { group() { square(0); } cube(1); } }", 7.0);
    assert_volume("linear_extrude(height = 1) { cube(1); square(2); }", 4.0);
    assert_volume("linear_extrude(height = 1) { union() { cube(1); square(2); } }", 0.0);
    assert_volume("linear_extrude(height = 1) { projection() { square(3); cube(2); } }", 4.0);
    assert_volume("square(5); cube(2);", 8.0);
    assert_refused("a.csg", "group() { square(1); cube(1); }", "two-dimensional");
}

#[test]
fn a_sum_of_drawings_needs_its_first_operand_and_another() {
    let sum = |operands: &str| format!("linear_extrude(height = 1) {{ minkowski() {{ {operands} }} }}");
    assert_volume(&sum("square(2);"), 4.0);
    assert_volume(&sum("group(); square(2); square(1);"), 0.0);
    assert_volume(&sum("square(2); circle(r = 0);"), 0.0);
    assert_volume(&sum("square(2); difference() { square(1); square(3); }"), 0.0);
    assert_volume(&sum("square(2); circle(r = 0); square(1);"), 9.0);
    assert_volume("minkowski() { cube(0); cube(2); }", 8.0);
}

#[test]
fn what_openscad_skips_is_skipped_with_a_warning() {
    let corners = "[0, 0, 0], [6, 0, 0], [0, 1, 0]";
    for (node, said) in [
        ("linear_extrude(height = 1) { polygon(points = [[0, 0], [9, 0], [nan, 9]]); }", "`polygon`: left out"),
        ("linear_extrude(height = 1) { polygon(points = [[0, 0], [9, 0], [undef, 9]]); }", "point 2 is not"),
        ("linear_extrude(height = 1) { offset(r = inf) { square(9); } }", "`offset`: left out"),
        ("import(file = \"\", layer = \"\");", "it names no file"),
        ("multmatrix([[1, 0, 0, nan]]) { cube(9); }", "its matrix is not finite"),
        ("rotate_extrude() { square(9, true); }", "left out `rotate_extrude`"),
        (&format!("polyhedron(points = [{corners}, [0, 0, inf]], faces = [[0, 1, 3]]);"), "point 3 is not"),
        (&format!("polyhedron(points = [{corners}, [0, 0, 1]], faces = [[0,1,2], [0,3,1], [0,2,3]]);"), "--fill-holes"),
        (&format!("polyhedron(points = [{corners}], faces = [[0, 1, 2], [2, 1, 0]]);"), "left out `polyhedron`"),
    ] {
        let model = open("a.csg", format!("cube(2);\n{node}"));
        assert_solid(&model, 8.0, 6);
        assert!(warnings(&model).contains(":2: ") && warnings(&model).contains(said), "{}", warnings(&model));
    }
    let model = open("a.csg", "linear_extrude(1) { polygon([[0, 0], [2, 0], [2, 2]], [[0, 1, 7, 2]]); }");
    assert_solid(&model, 2.0, 5);
    assert!(warnings(&model).contains("left out point 7"));
    // An index is rounded towards zero, and there may be no point 0.
    for node in ["polyhedron([], [[-0.5, 1, 2]]);", "linear_extrude(1) { polygon([], [[-0.5, 1, 2]]); }"] {
        assert_solid(&open("a.csg", format!("cube(2);\n{node}")), 8.0, 6);
    }
}

#[test]
fn nothing_unread_is_dropped() {
    let roof = "roof(method = \"voronoi\") { square(5); }";
    for around in ["@", "difference() { group(); @ }", "linear_extrude(height = 0) { @ }", "union() { square(1); @ }"] {
        assert_refused("a.csg", format!("cube(1);\n{}", around.replace('@', roof)), ":2: `roof`");
    }
    assert_refused("a.csg", "cube(size = 1, radius = 2);", "`cube`: the argument `radius` is not read");
    assert_refused("a.csg", "cube(0, true, 3);", "`cube`: argument 3 has no name");
    assert_refused("a.csg", "hull(tight = true) { cube(1); }", "`tight`");
    assert_refused("a.csg", "sphere($fn = 0, $fe = 0.1, r = 1);", "`$fe`");
    assert_volume(&format!("cube(size = 0, center = true); cube(size = 1, $fn = 3); %{roof}"), 1.0);
}

#[test]
fn an_extrusion_leans_along_its_direction() {
    let leaning = "linear_extrude(height = 22.3607, v = [ 0.447214, 0, 0.894427], center = true) { square(2); }";
    let bounds = figures(leaning).bounds.unwrap();
    assert!(bounds.min.abs_diff_eq(DVec3::new(-5.0, 0.0, -10.0), 1e-12));
    assert!(bounds.max.abs_diff_eq(DVec3::new(7.0, 2.0, 10.0), 1e-12));
    assert_volume("linear_extrude(v = [1, 2, 3]) { square(2); }", 12.0);
    assert_volume("linear_extrude(height = 5, v = [1, 0, 0]) { square(2); }", 0.0);
}

#[test]
fn only_development_versions_divide_a_twisted_outline() {
    let corners = |arguments: &str| {
        let text = format!("linear_extrude(height = 9, {arguments}) {{ square(size = [8, 2], center = true); }}");
        let model = open("a.csg", text);
        model.parts[0].solid.vertices().filter(|vertex| vertex.point().z == 4.5).count()
    };
    let fineness = "$fn = 0, $fa = 12, $fs = 2";
    assert_eq!(corners(&format!("center = false, convexity = 1, twist = 90, scale = [1, 1], {fineness}")), 4);
    assert_eq!(corners("twist = 90, slices = 2"), 4);
    assert_eq!(corners(&format!("twist = 90, slices = 2, {fineness}, convexity = 2")), 4 + 1 + 4 + 1);
    assert_eq!(corners("twist = 90, slices = 2, segments = 20"), 8 + 2 + 8 + 2);
    assert_eq!(corners("twist = 90, slices = 2, segments = 0"), 4);
    assert_refused("a.csg", "linear_extrude(twist = 9, segments = 1e12) { square(1); }", "limit");
}

#[test]
fn fill_closes_holes_and_swallows_islands() {
    let frame = "difference() { square(6, true); square(4, true); } square(2, true);";
    assert_solid(&open("a.csg", format!("linear_extrude(height = 1) {{ fill() {{ {frame} }} }}")), 36.0, 6);
}

#[test]
fn a_bent_face_folds_as_in_openscad() {
    // A block whose top has one corner raised by 3. A fold through that corner raises both triangles.
    let block = |far_corner: [i32; 2], raised: usize| {
        let base = [[0, 0], [6, 0], far_corner, [0, 6]];
        let point = |k: usize| [base[k % 4][0], base[k % 4][1], i32::from(k >= 4) + 3 * i32::from(k == raised + 4)];
        let faces = "[[0, 1, 2, 3], [4, 5, 1, 0], [7, 6, 5, 4], [5, 6, 2, 1], [6, 7, 3, 2], [7, 4, 0, 3]]";
        format!("polyhedron(points = {:?}, faces = {faces});", (0..8).map(point).collect::<Vec<_>>())
    };
    // Over a square, the fold goes through the second corner from the left, (0, 6).
    assert_volume(&block([6, 6], 0), 36.0 + 18.0);
    assert_volume(&block([6, 6], 2), 36.0 + 18.0);
    // Otherwise it is Delaunay, which here is the short diagonal.
    assert_volume(&block([5, 5], 0), 30.0 + 30.0);
    assert_volume(&block([8, 8], 0), 48.0 + 18.0);
}

#[test]
fn errors_name_the_node_and_its_line() {
    assert_refused("a.csg", "cube(1);\n/* two\nlines */ surface(file = \"a.dat\");", ":3: `surface`");
    assert_refused("a.csg", "cube(1);\nimport(file = \"part.amf\");", ":2: `import`: `part.amf`");
    assert_refused("a.csg", "import(file = \"gone.stl\");", "gone.stl: no such file");
    assert_refused("a.csg", "group() {\ncube(1);", ":1: the file is truncated");
    assert_refused("a.csg", "cube(1);\n}", ":2: expected a node");
    assert_refused("a.csg", "\ncube(size = \"big\");", ":2: `cube`: `size` must hold");
    assert_refused("a.csg", "\nsphere($fn = 1e9, r = 1);", ":2: the model is past the limit");
}

#[test]
fn deep_trees_need_no_deep_stack() {
    let shifts = "multmatrix([[1, 0, 0, 1], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]) {".repeat(50_000);
    assert_eq!(figures(&format!("{shifts} cube(2); {}", "}".repeat(50_000))).centroid.unwrap().x, 50_001.0);
    let alternating = "intersection() { cube(2); union() { cube(1);".repeat(1000);
    assert_volume(&format!("{alternating} cube(3); {}", "}}".repeat(1000)), 8.0);
    assert_refused("a.csg", "group() {".repeat(limits::NESTING + 1), "nesting");
}

#[test]
fn a_program_is_read_through_openscad_or_says_how_to_get_it() {
    let installed = std::process::Command::new("openscad").arg("--version").output().is_ok();
    let program = "for (x = [0, 3]) translate([x, 0, 0]) cube(2);";
    if installed {
        assert_solid(&open("-a.scad", program), 16.0, 12);
        assert_refused("a.scad", "cube(2;", "OpenSCAD says: Parser error");
    } else {
        assert_refused("a.scad", program, "install");
    }
}
