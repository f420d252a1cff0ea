//! 3MF packages as the specification allows them, and damaged.

use std::io::{Cursor, Write};

use diedro_booleans::subtract;
use diedro_formats::{Format, Part, write_to_bytes};
use diedro_kernel::{Color, DAffine3, DVec3};
use diedro_modeling::cuboid;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::support::*;

pub(crate) const PRODUCTION: &str =
    r#"xmlns:p="http://schemas.microsoft.com/3dmanufacturing/production/2015/06" requiredextensions="p""#;

const ITEM: &str = r#"<item objectid="1"/>"#;
const PALETTES: &str = r##"<basematerials id="8"><base name="r" displaycolor="#FF0000"/><base name="g" displaycolor="#00FF00"/>
    </basematerials><c:colorgroup xmlns:c="http://schemas.microsoft.com/3dmanufacturing/material/2015/02" id="9">
    <c:color color="#0000FF"/><c:color color="#FF0000"/></c:colorgroup>"##;
const RED: Option<Color> = Some([255, 0, 0, 255]);
const GREEN: Option<Color> = Some([0, 255, 0, 255]);
const BLUE: Option<Color> = Some([0, 0, 255, 255]);

pub(crate) fn package(entries: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in entries {
        zip.start_file(*name, SimpleFileOptions::DEFAULT).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub(crate) fn model(attributes: &str, resources: &str, build: &str) -> String {
    format!("<model {attributes}>\n<resources>{resources}</resources>\n<build>{build}</build></model>")
}

fn single(attributes: &str, resources: &str, build: &str) -> Vec<u8> {
    package(&[("3D/3dmodel.model", &model(attributes, resources, build))])
}

/// An object of these facets. `properties` gives more attributes to a facet by its index.
pub(crate) fn mesh(attributes: &str, facets: &[Facet], properties: impl Fn(usize) -> &'static str) -> String {
    let mut points: Vec<DVec3> = Vec::new();
    let mut number = |point: DVec3| {
        points.iter().position(|&known| known == point).unwrap_or_else(|| {
            points.push(point);
            points.len() - 1
        })
    };
    let triangle = |(index, facet): (usize, &Facet)| {
        let [a, b, c] = facet.map(&mut number);
        format!(r#"<triangle v1="{a}" v2="{b}" v3="{c}" {}/>"#, properties(index))
    };
    let triangles: String = facets.iter().enumerate().map(triangle).collect();
    let points: String = points.iter().map(|p| format!(r#"<vertex z="{}" y="{}" x="{}"/>"#, p.z, p.y, p.x)).collect();
    format!(
        "<object {attributes}><mesh><vertices>{points}</vertices><triangles>{triangles}</triangles></mesh></object>"
    )
}

/// A cube of side 2.
pub(crate) fn cube_object(attributes: &str) -> String {
    mesh(attributes, &block([0.0; 3], [2.0; 3]), |_| "")
}

pub(crate) fn assembly(id: usize, components: &str) -> String {
    format!(r#"<object id="{id}"><components>{components}</components></object>"#)
}

#[test]
fn components_compose_with_their_item_in_the_files_unit() {
    let pair = assembly(2, r#"<component objectid="1"/><component objectid="1" transform="1 0 0 0 1 0 0 0 1 1 0 0"/>"#);
    let item = r#"<item objectid="2" transform="0 1 0 1 0 0 0 0 1 0 0 5"/>"#;
    let model = open("a.3mf", single(r#"unit="centimeter""#, &(cube_object(r#"id="1""#) + &pair), item));
    assert_solid(&model, 12_000.0, 6);
    assert_eq!(model.parts[0].solid.bounds().unwrap().max, DVec3::new(20.0, 30.0, 70.0));
}

#[test]
fn each_item_is_a_part_with_its_name_and_colour() {
    let palette = r##"<m:colorgroup id="9"><m:color color="#000000"/><m:color color="#FF800040"/></m:colorgroup>"##;
    let objects = [
        palette,
        &cube_object(r#"id="1" name="a &lt;b&gt;" pid="9" pindex="1""#),
        &cube_object(r#"id="2""#),
        &cube_object(r#"id="3" type="support""#),
    ];
    let model =
        open("a.3mf", single("", &objects.concat(), r#"<item objectid="1"/><item objectid="2"/><item objectid="3"/>"#));
    let parts: Vec<_> = model.parts.iter().map(|part| (&part.name[..], part.color)).collect();
    assert_eq!(parts, [("a <b>", Some([255, 128, 0, 64])), ("a 2", None)]);
    assert!(warnings(&model).contains("left out object 3"));
}

#[test]
fn the_production_extension_reaches_into_other_parts() {
    let root = model(
        PRODUCTION,
        &assembly(1, r#"<component p:path="/3D/Objects/My%20Part.model" objectid="1"/>"#),
        r#"<item objectid="1"/>"#,
    );
    let other = model(PRODUCTION, &cube_object(r#"id="1""#), "");
    assert_solid(&open("a.3mf", package(&[("3D/Objects/my part.model", &other), ("3D/3dmodel.model", &root)])), 8.0, 6);
}

#[test]
fn damaged_packages_are_refused() {
    let (item, object) = (r#"<item objectid="1"/>"#, cube_object(r#"id="1""#));
    assert_refused("a.3mf", "sorry", "not a ZIP archive");
    assert_refused("a.3mf", &single("", &object, item)[..100], "truncated");
    assert_refused("a.3mf", package(&[("notes.txt", "")]), "holds no 3D model");
    assert_refused("a.3mf", single("", "", item), "no object with the id 1");
    assert_refused(
        "a.3mf",
        single("", &object.replace(r#"v3="7""#, r#"v3="8""#), item),
        "line 2: a face names vertex 8",
    );
    assert_refused("a.3mf", single(r#"unit="cubit""#, &object, item), "unknown unit `cubit`");
    assert_refused(
        "a.3mf",
        single(r#"requiredextensions="b" xmlns:b="beams""#, &object, item),
        "requires the extension `beams`",
    );
    assert_refused("a.3mf", single("", &assembly(1, r#"<component objectid="1"/>"#), item), "contain themselves");
}

#[test]
fn an_archive_that_unpacks_too_far_is_refused_and_so_is_one_that_lies() {
    let sound = single("", &cube_object(r#"id="1""#), r#"<item objectid="1"/>"#);
    let directory = sound.windows(4).rposition(|mark| mark == b"PK\x01\x02").unwrap();
    for (size, said) in [(1u32 << 30, "limit"), (10, "cannot be unpacked")] {
        let mut bytes = sound.clone();
        bytes[directory + 24..][..4].copy_from_slice(&size.to_le_bytes());
        assert_refused("a.3mf", bytes, said);
    }
}

#[test]
fn components_that_multiply_without_end_are_refused() {
    let doubling: String =
        (2..64).map(|id| assembly(id, &format!(r#"<component objectid="{}"/>"#, id - 1).repeat(2))).collect();
    assert_refused("a.3mf", single("", &(cube_object(r#"id="1""#) + &doubling), r#"<item objectid="63"/>"#), "limit");
}

#[test]
fn foreign_attributes_and_elements_are_ignored() {
    let spaces = r#"xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02" xmlns:v="urn:vendor" v:unit="inch"
        xmlns:p="urn:not-production" v:requiredextensions="v""#;
    let object = cube_object(r#"id="1" v:id="7" v:type="support" v:name="theirs""#)
        .replace("<vertices>", r#"<v:beamlattice/><vertices><v:vertex x="9" y="9" z="9"/>"#)
        .replace("<triangles>", r#"<triangles><v:extra><triangle v1="0" v2="1" v3="99"/></v:extra><v:object/>"#)
        .replace("</triangles>", r#"<triangle xmlns="urn:vendor" v1="a"/></triangles>"#)
        .replace("<vertex ", r#"<vertex v:x="5" "#)
        .replace(r#" x="2"/>"#, r#" x="2" v:y="5"/>"#);
    let build = r#"<v:item objectid="1"/><item objectid="1" p:path="/gone" v:transform="2 0 0 0 2 0 0 0 2 0 0 0"/>"#;
    let model = open("a.3mf", single(spaces, &object, build));
    assert_solid(&model, 8.0, 6);
    assert_eq!((&model.parts[0].name[..], &warnings(&model)[..]), ("a", ""));
}

#[test]
fn namespaces_count_and_prefixes_do_not() {
    let spaces = r#"xmlns:q="http://schemas.microsoft.com/3dmanufacturing/production/2015/06" requiredextensions="q"
        xmlns:k="http://schemas.microsoft.com/3dmanufacturing/core/2015/02""#;
    let root = model(spaces, "", r#"<item q:path="/3D/b.model" objectid="1"/>"#);
    let prefixed = model(spaces, &cube_object(r#"id="1""#), "").replace('<', "<k:").replace("<k:/", "</k:");
    assert_solid(&open("a.3mf", package(&[("3D/3dmodel.model", &root), ("3D/b.model", &prefixed)])), 8.0, 6);
}

#[test]
fn a_required_extension_is_judged_by_its_whole_name() {
    let requiring =
        |uri: &str| single(&format!(r#"xmlns:m="{uri}" requiredextensions="m""#), &cube_object(r#"id="1""#), ITEM);
    assert_solid(&open("a.3mf", requiring("http://schemas.microsoft.com/3dmanufacturing/material/2015/02")), 8.0, 6);
    assert_refused("a.3mf", requiring("http://vendor.test/material/2015/02"), "requires the extension");
    assert_refused("a.3mf", requiring("http://schemas.microsoft.com/3dmanufacturing/slice/2015/07"), "`slice/2015/07`");
    let beams = r#"<x:beamlattice xmlns:x="http://schemas.microsoft.com/3dmanufacturing/beamlattice/2017/02"/></mesh>"#;
    assert_refused(
        "a.3mf",
        single("", &cube_object(r#"id="1""#).replace("</mesh>", beams), ITEM),
        "`beamlattice` is not read",
    );
}

#[test]
fn only_a_positive_winding_number_is_material() {
    let with = |other: Vec<Facet>| {
        let facets = [block([0.0; 3], [10.0; 3]), other].concat();
        open("a.3mf", single("", &mesh(r#"id="1""#, &facets, |_| ""), ITEM))
    };
    assert_solid(&with(reversed(&block([2.0, 2.0, 5.0], [6.0, 6.0, 10.0]))), 1000.0 - 180.0, 11);
    assert_solid(&with(reversed(&block([-9.0, -9.0, 5.0], [30.0; 3]))), 500.0, 6);
    assert_solid(&with(block([2.0, 2.0, 5.0], [6.0, 6.0, 10.0])), 1000.0 + 180.0, 11);
    let apart = with(reversed(&block([20.0; 3], [2.0; 3])));
    assert_solid(&apart, 1000.0, 6);
    assert_ne!(warnings(&apart), "");
}

#[test]
fn a_mesh_that_is_wholly_inside_out_is_turned() {
    let model = open("a.3mf", single("", &mesh(r#"id="1""#, &reversed(&brick()), |_| ""), ITEM));
    assert_solid(&model, 60.0, 6);
    assert!(warnings(&model).contains("inside-out"));
}

/// The colour that shows on the face that holds a point.
fn color_at(part: &Part, point: [f64; 3]) -> Option<Color> {
    let point = DVec3::from(point);
    let face = part.solid.faces().find(|face| face.plane().distance(point).abs() < 1e-9 && face.covers(point));
    face.unwrap().style().color.or(part.color)
}

/// Of a cube of side 2, in the order of [`SIDES`].
fn side_colors(part: &Part) -> [Option<Color>; 6] {
    [[1, 1, 0], [1, 1, 2], [1, 0, 1], [1, 2, 1], [0, 1, 1], [2, 1, 1]].map(|at| color_at(part, at.map(f64::from)))
}

#[test]
fn triangles_take_colours_from_their_own_group_or_the_objects() {
    let sides = ["", r#"p1="1""#, r#"pid="9" p1="0""#, r#"pid="9" p1="0" p2="0" p3="1""#, r#"p1="7""#, r#"pid="9""#];
    let object = mesh(r#"id="1" pid="8" pindex="0""#, &block([0.0; 3], [2.0; 3]), |index| sides[index / 2]);
    let model = open("a.3mf", single("", &(PALETTES.to_owned() + &object), ITEM));
    assert_eq!(side_colors(&model.parts[0]), [RED, GREEN, BLUE, Some([85, 0, 170, 255]), RED, RED]);
}

#[test]
fn triangles_of_one_colour_colour_the_part() {
    let object = mesh(r#"id="1" pid="8" pindex="0""#, &brick(), |_| r#"p1="1""#);
    assert_eq!(open("a.3mf", single("", &(PALETTES.to_owned() + &object), ITEM)).parts[0].color, GREEN);
}

#[test]
fn colours_come_through_repairs() {
    let mut facets = block([0.0; 3], [2.0; 3]);
    facets[2].swap(0, 1);
    facets.splice(0..0, [[DVec3::ZERO; 3], facets[0]]);
    let sides = ["", "", r#"pid="8" p1="1""#, "", r#"pid="9" p1="0""#, "", r#"pid="8" p1="0""#];
    let object = mesh(r#"id="1""#, &facets, |index| sides[index / 2]);
    let model = open("a.3mf", single("", &(PALETTES.to_owned() + &object), ITEM));
    assert!(warnings(&model).contains("flipped"));
    assert_eq!(side_colors(&model.parts[0]), [None, GREEN, None, BLUE, None, RED]);
}

#[test]
fn our_own_coloured_file_comes_back_coloured() {
    let mut tool = cuboid([1.0; 3]).unwrap().transformed(&DAffine3::from_translation(DVec3::splat(1.0))).unwrap();
    tool.set_color(RED);
    let part = Part::new("notched", subtract(cuboid([2.0; 3]).unwrap(), tool).unwrap()).with_color(BLUE);
    let model = open("a.3mf", write_to_bytes(Format::ThreeMf, &[part]).unwrap());
    assert_solid(&model, 7.0, 9);
    let shown = [[1.5, 1.5, 1.0], [1.0, 1.5, 1.5], [0.5, 0.5, 2.0], [1.0, 1.0, 0.0]];
    assert_eq!(shown.map(|point| color_at(&model.parts[0], point)), [RED, RED, BLUE, BLUE]);
}
