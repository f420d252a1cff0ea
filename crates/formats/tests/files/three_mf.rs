//! 3MF packages as slicers write them, and damaged.

use std::io::{Cursor, Write};

use diedro_kernel::DVec3;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::support::*;

const PRODUCTION: &str =
    r#"xmlns:p="http://schemas.microsoft.com/3dmanufacturing/production/2015/06" requiredextensions="p""#;

fn package(entries: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in entries {
        zip.start_file(*name, SimpleFileOptions::DEFAULT).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn model(attributes: &str, resources: &str, build: &str) -> String {
    format!("<model {attributes}>\n<resources>{resources}</resources>\n<build>{build}</build></model>")
}

fn single(attributes: &str, resources: &str, build: &str) -> Vec<u8> {
    package(&[("3D/3dmodel.model", &model(attributes, resources, build))])
}

/// A cube of side 2.
fn cube(attributes: &str) -> String {
    let points =
        corners([0.0; 3], [2.0; 3]).map(|p| format!(r#"<vertex z="{}" y="{}" x="{}"/>"#, p.z, p.y, p.x)).concat();
    let side = |[a, b, c, d]: [usize; 4]| {
        format!(r#"<triangle v1="{a}" v2="{b}" v3="{c}"/><triangle v1="{a}" v2="{c}" v3="{d}"/>"#)
    };
    format!(
        "<object {attributes}><mesh><vertices>{points}</vertices><triangles>{}</triangles></mesh></object>",
        SIDES.map(side).concat()
    )
}

fn assembly(id: usize, components: &str) -> String {
    format!(r#"<object id="{id}"><components>{components}</components></object>"#)
}

#[test]
fn components_compose_with_their_item_in_the_files_unit() {
    let pair = assembly(2, r#"<component objectid="1"/><component objectid="1" transform="1 0 0 0 1 0 0 0 1 1 0 0"/>"#);
    let item = r#"<item objectid="2" transform="0 1 0 1 0 0 0 0 1 0 0 5"/>"#;
    let model = open("a.3mf", single(r#"unit="centimeter""#, &(cube(r#"id="1""#) + &pair), item));
    assert_solid(&model, 12_000.0, 6);
    assert_eq!(model.parts[0].solid.bounds().unwrap().max, DVec3::new(20.0, 30.0, 70.0));
}

#[test]
fn each_item_is_a_part_with_its_name_and_colour() {
    let palette = r##"<m:colorgroup id="9"><m:color color="#000000"/><m:color color="#FF800040"/></m:colorgroup>"##;
    let objects = [
        palette,
        &cube(r#"id="1" name="a &lt;b&gt;" pid="9" pindex="1""#),
        &cube(r#"id="2""#),
        &cube(r#"id="3" type="support""#),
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
    let other = model(PRODUCTION, &cube(r#"id="1""#), "");
    assert_solid(&open("a.3mf", package(&[("3D/Objects/my part.model", &other), ("3D/3dmodel.model", &root)])), 8.0, 6);
}

#[test]
fn damaged_packages_are_refused() {
    let (item, object) = (r#"<item objectid="1"/>"#, cube(r#"id="1""#));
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
    let sound = single("", &cube(r#"id="1""#), r#"<item objectid="1"/>"#);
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
    assert_refused("a.3mf", single("", &(cube(r#"id="1""#) + &doubling), r#"<item objectid="63"/>"#), "limit");
}
