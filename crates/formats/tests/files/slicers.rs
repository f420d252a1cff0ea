//! Slicers' projects, whose settings say which volumes are material.

use diedro_formats::Model;

use crate::support::*;
use crate::three_mf::{PRODUCTION, assembly, cube_object, mesh, model, package};

const ROOT: &str = "3D/3dmodel.model";
const PRUSA: &str = "Metadata/Slic3r_PE_model.config";
const ORCA: &str = "Metadata/model_settings.config";

fn body() -> Vec<Facet> {
    block([0.0; 3], [10.0; 3])
}

/// Of its volume of 160, half is in the body.
fn post() -> Vec<Facet> {
    block([2.0, 2.0, 5.0], [4.0, 4.0, 10.0])
}

fn volumes(model: &Model) -> Vec<f64> {
    model.parts.iter().map(|part| measure(&part.solid).volume.round()).collect()
}

fn prusa_volume(first: usize, last: usize, settings: &[(&str, &str)]) -> String {
    let setting = |(key, value): &(&str, &str)| format!(r#"<metadata type="volume" key="{key}" value="{value}"/>"#);
    format!(
        r#"<volume firstid="{first}" lastid="{last}">{}</volume>"#,
        settings.iter().map(setting).collect::<String>()
    )
}

/// One mesh in two instances, the second twice as wide.
fn prusa(facets: &[Vec<Facet>], volumes: &[String]) -> Vec<u8> {
    let objects = mesh(r#"id="1""#, &facets.concat(), |_| "") + &assembly(2, r#"<component objectid="1"/>"#);
    let build = r#"<item objectid="1"/><item objectid="2" transform="-2 0 0 0 1 0 0 0 1 90 0 0"/>"#;
    let settings = format!(r#"<config><object id="1">{}</object></config>"#, volumes.concat());
    package(&[(ROOT, &model("", &objects, build)), (PRUSA, &settings)])
}

#[test]
fn prusaslicer_volumes_are_added_subtracted_or_left_out() {
    for (settings, volume, said) in [
        (&[("volume_type", "ModelPart"), ("modifier", "0")][..], 1080.0, ""),
        (&[("volume_type", "NegativeVolume")], 920.0, ""),
        (&[("modifier", "1")], 1000.0, "left out a modifier of object 1"),
        (&[("modifier", "1"), ("volume_type", "SupportEnforcer")], 1000.0, "a support enforcer"),
        (&[("name", "a &amp; b"), ("volume_type", "SupportBlocker")], 1000.0, "the support blocker `a & b`"),
        (&[("volume_type", "ParameterModifier"), ("name", "a & b")], 1000.0, "a modifier"),
        (&[("volume_type", "SeamPosition")], 1000.0, "a `SeamPosition` volume"),
    ] {
        let model =
            open("a.3mf", prusa(&[post(), body()], &[prusa_volume(0, 11, settings), prusa_volume(12, 23, &[])]));
        assert_eq!(volumes(&model), [volume, 2.0 * volume], "{settings:?}");
        assert!(warnings(&model).contains(said) && model.warnings.len() == usize::from(!said.is_empty()));
    }
}

#[test]
fn a_modifier_need_not_be_closed() {
    let project = prusa(&[body(), post()[..5].to_vec()], &[prusa_volume(12, 16, &[("modifier", "1")])]);
    assert_eq!(volumes(&open("a.3mf", project)), [1000.0, 2000.0]);
}

#[test]
fn settings_that_do_not_fit_are_refused_only_if_they_matter() {
    let negative = |first, last| prusa_volume(first, last, &[("volume_type", "NegativeVolume")]);
    let facets = [body(), post()];
    assert_refused("a.3mf", prusa(&facets, &[negative(12, 24)]), "object 1 has only 24 triangles");
    assert_refused("a.3mf", prusa(&facets, &[prusa_volume(0, 12, &[]), negative(12, 23)]), "share triangles");
    assert_refused("a.3mf", prusa(&facets, &[negative(12, 23) + "<cut"]), "Slic3r_PE_model.config, line 1");
    assert_refused("a.3mf", prusa(&facets, &[negative(0, 23)]), "no object that has a mesh of material");
    for harmless in [prusa_volume(0, 99, &[]), "<cut".to_owned()] {
        assert_eq!(volumes(&open("a.3mf", prusa(&facets, &[harmless]))), [1080.0, 2160.0]);
    }
}

/// Objects 3 and 4 share their meshes, as copies do, and each has the post twice.
fn orca(kinds: [[&str; 2]; 2]) -> Model {
    let meshes = mesh(r#"id="1""#, &body(), |_| "") + &mesh(r#"id="2" type="other""#, &post(), |_| "");
    let component = |id, x| {
        format!(r#"<component p:path="/3D/Objects/a.model" objectid="{id}" transform="1 0 0 0 1 0 0 0 1 {x} 0 0"/>"#)
    };
    let components = [component(1, 0), component(2, 0), component(2, 6)].concat();
    let objects = assembly(3, &components) + &assembly(4, &components);
    let root = model(PRODUCTION, &objects, r#"<item objectid="3"/><item objectid="4"/>"#);
    let object = |id, [first, second]: [&str; 2]| {
        let parts = format!(r#"<part id="2" subtype="{first}"/><part id="2" subtype="{second}"></part>"#);
        format!(r#"<object id="{id}"><part id="1" subtype="normal_part"/>{parts}</object>"#)
    };
    let settings = format!("<config>{}{}<plate/></config>", object(3, kinds[0]), object(4, kinds[1]));
    let parts = [(ROOT, &root[..]), ("3D/Objects/a.model", &model("", &meshes, "")), (ORCA, &settings)];
    open("a.3mf", package(&parts))
}

#[test]
fn orca_and_bambu_parts_that_share_a_mesh_each_have_their_own_role() {
    let model = orca([["negative_part", "support_blocker"], ["modifier_part", "negative_part"]]);
    assert_eq!(volumes(&model), [920.0, 960.0]);
    assert!(["a support blocker of object 3", "a modifier of object 4"].iter().all(|s| warnings(&model).contains(s)));
    assert_eq!(volumes(&orca([["negative_part"; 2], ["support_enforcer"; 2]])), [880.0, 1000.0]);
}

#[test]
fn prusaslicer_3_keeps_roles_in_json() {
    let wrapping = |id, inner| assembly(id, &format!(r#"<component objectid="{inner}"/>"#));
    let objects = [
        mesh(r#"id="1""#, &body(), |_| ""),
        mesh(r#"id="2""#, &post(), |_| ""),
        wrapping(3, 1),
        wrapping(4, 2),
        wrapping(5, 1),
        assembly(6, r#"<component objectid="3"/><component objectid="4"/><component objectid="5"/>"#),
    ];
    let project = r#"{"objects": [{"id": 6, "volumes": [{"id": 3, "type": "ModelPart"},
        {"id": 4, "type": "NegativeVolume"}, {"id": 5, "type": "SupportBlocker"}]}]}"#;
    let root = model("", &objects.concat(), r#"<item objectid="6"/>"#);
    let model = open("a.3mf", package(&[(ROOT, &root), ("Metadata/PrusaSlicer3_project.json", project)]));
    assert_solid(&model, 920.0, 11);
    assert!(warnings(&model).contains("a support blocker of object 6"));
}

#[test]
fn cura_marks_its_aids_in_metadata() {
    let marked = |id, value| {
        let group =
            format!(r#"<metadatagroup><metadata name="cura:anti_overhang_mesh">{value}</metadata></metadatagroup>"#);
        cube_object(&format!(r#"id="{id}""#)).replace("<mesh>", &(group + "<mesh>"))
    };
    let root = model("", &(marked(1, "False") + &marked(2, "True")), r#"<item objectid="1"/><item objectid="2"/>"#);
    let model = open("a.3mf", package(&[(ROOT, &root)]));
    assert_solid(&model, 8.0, 6);
    assert!(warnings(&model).contains("object 2, which is a support blocker"));
}
