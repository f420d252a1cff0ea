//! `import` of SVG.

use super::*;

const PAGE: &str = "width='100mm' height='100mm' viewBox='0 0 100 100'";
const TILE: &str = "<rect width='10' height='10'/>";

fn attempt(nodes: &str, page: &str, content: &str) -> Result<Outcome, ReadError> {
    evaluate(&extruded(nodes), "a.svg", format!("<svg xmlns='http://www.w3.org/2000/svg' {page}>\n{content}</svg>"))
}

#[track_caller]
fn on_page(page: &str, arguments: &str, content: &str) -> Outcome {
    attempt(&format!("import(file = \"a.svg\", {arguments});"), page, content).unwrap()
}

#[track_caller]
fn import(content: &str) -> Outcome {
    on_page(PAGE, "", content)
}

#[track_caller]
fn later(arguments: &str, content: &str) -> Outcome {
    attempt(&format!("import(file = \"a.svg\", {arguments}); {LATER}"), PAGE, content).unwrap()
}

#[test]
fn the_page_gives_the_size_and_the_place() {
    on_page("width='2in' height='4cm' viewBox='0 0 20 20'", "", TILE).spans([5.4, 20.0], [25.4, 40.0], 1e-9).is_quiet();
    on_page("viewBox='0 0 10 10'", "dpi = 254", TILE).spans([0.0; 2], [1.0; 2], 1e-9);
    on_page("width='96px' height='72'", "", TILE).spans([0.0, 15.4], [10.0, 25.4], 1e-9);
    let stretched = "width='20mm' height='40mm' viewBox='0 0 10 10' preserveAspectRatio='none'";
    on_page(stretched, "center = true", TILE).spans([-10.0, -20.0], [10.0, 20.0], 1e-9);
    import(&format!("<g transform='translate(50 5) rotate(90)'><g transform='scale(2,3)'>{TILE}</g></g>")).spans(
        [20.0, 75.0],
        [50.0, 95.0],
        1e-9,
    );
}

#[test]
fn each_element_is_even_odd_and_together_they_unite() {
    import("<path d='M0 0h20v20H0zM5 5h10v10H5z'/>").has(300.0, 1e-12).is_quiet();
    import(&format!("{TILE}<polygon points='5,5 15,5 15,15 5,15'/>")).has(175.0, 1e-12);
}

#[test]
fn curves_have_the_chords_of_each_version() {
    let (circle, arch) = ("<circle r='10'/>", "<path d='M0 0Q6 18 12 0z'/>");
    on_page(PAGE, "$fn = 96", circle).has(polygon_area(40, 10.0), 1e-12);
    later("$fn = 96", circle).has(polygon_area(96, 10.0), 1e-12);
    // Equal chords of a parabola lose one part in the square of their number.
    import(arch).has(72.0 * (1.0 - 1.0 / 400.0), 1e-12);
    later("$fn = 50", arch).has(72.0 * (1.0 - 1.0 / 2500.0), 1e-12);
    import("<path d='M0 0a1 1 0 0120 0z'/>").has(polygon_area(28, 10.0) / 2.0, 1e-12).spans(
        [0.0, 100.0],
        [20.0, 110.0],
        1e-9,
    );
    import("<rect width='20' height='10' rx='2'/>").has(200.0 - 16.0 + polygon_area(36, 2.0), 1e-12);
}

#[test]
fn open_paths_are_stroked() {
    let corner = |style: &str| format!("<path d='M0 0h10v10' style='stroke-width:2;{style}'/>");
    import(&corner("")).has(44.0, 1e-12).is_quiet();
    later("", &corner("")).has(40.0, 1e-12);
    import(&corner("stroke-linecap:butt;stroke-linejoin:bevel")).has(40.0 - (2f64.sqrt() - 1.0).powi(2), 1e-12);
    import(&corner("stroke-linecap:round;stroke-linejoin:round")).has(39.0 + 1.25 * std::f64::consts::PI, 1e-5);
    import("<polyline points='0 5 10 5 5 5 5 0' stroke-linecap='butt' stroke-linejoin='round'/>").spans(
        [0.0, 94.5],
        [10.5, 100.0],
        1e-3,
    );
}

#[test]
fn later_versions_choose_hide_and_copy() {
    let content = "<defs><rect id='tile' width='1' height='1'/></defs>
        <g inkscape:groupmode='layer' inkscape:label='top'><rect id='a' x='10' width='2' height='1'/>
        <use xlink:href='#tile' x='20' transform='scale(2)'/></g>
        <rect id='b' x='30' width='8' height='1' style='display:none'/>";
    later("", content).has(6.0, 1e-12).spans([10.0, 98.0], [42.0, 100.0], 1e-9).is_quiet();
    later("id = \"b\"", content).has(8.0, 1e-12).is_quiet();
    later("layer = \"top\", id = \"a\"", content).has(2.0, 1e-12);
    later("layer = \"top\", id = \"b\"", content).has(0.0, 0.0).says("no element has the id `b` in the layer `top`");
    import(content).has(10.0, 1e-12).says("left out: `use` on line 4").says("hides");
}

#[test]
fn what_is_not_drawn_is_named() {
    let content = "<title>a</title><text>b<tspan>c</tspan></text><image href='b.png'/><use href='b.svg#c'/>
        <rect width='100%' height='100%'/><path clip-path='url(#c)' d='M0 0h10v10H0zM9 x'/>";
    let outcome = import(content).has(100.0, 1e-12).says("outline: `image` on line 2 and `text` on line 2\n");
    outcome.says("not in the file: `use`").says("units").says("`clip-path`").says("attribute: `d` on line 3");
    on_page("width='0' height='9' viewBox='0 0 9 9'", "", TILE).has(0.0, 0.0).says("no area");
}

#[test]
fn entities_and_copies_are_bounded() {
    let tree = extruded("import(file = \"a.svg\");");
    let with = |entities: &str, content: &str| {
        evaluate(&tree, "a.svg", format!("<!DOCTYPE svg [{entities}]><svg>{content}</svg>"))
    };
    let sized = "<rect width='&e0;' height='2'/>";
    with("<!ENTITY e0 '1&e1;'><!ENTITY e1 \"5\">", sized).unwrap().has(30.0, 1e-12);
    assert_fails(with("<!ENTITY e0 SYSTEM 'a.csg'>", sized), "e0");
    assert_fails(with("<!ENTITY e0 SYSTEM 'a.csg'>", "&e0;"), "`e0` is not read");
    let tenfold = |k: u32| format!("<!ENTITY e{k} '{}'>", format!("&e{};", k + 1).repeat(10));
    let entities = (0..9).map(tenfold).collect::<String>() + &format!("<!ENTITY e9 '{}'>", "1".repeat(1000));
    assert_fails(with(&entities, sized), "limit of 16 MiB");

    let doubling = |k: u32| format!("<g id='g{k}'><use href='#g{0}'/><use href='#g{0}'/></g>", k + 1);
    assert_fails(with("", &(0..60).map(doubling).collect::<String>()), "million copies");
    assert_fails(with("", "<g id='a'><use href='#a'/></g>"), "`use` of itself");
    assert_fails(with("", &"<g>".repeat(100_001)), "nesting");
    assert_fails(evaluate(&tree, "a.svg", "<svg><g>"), "truncated");
}
