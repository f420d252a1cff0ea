//! The pages under `docs/`: their examples run, and what is drawn or listed from the program is up to date.
//!
//! With `DIEDRO_BLESS=1`, the reference and the figures are written instead of compared.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use diedro_document::{Kind, Spec};
use diedro_kernel::{Counts, DVec2, DVec3, Progress, Solid};

use crate::*;

fn docs(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs").join(name)
}

fn page(name: &str) -> String {
    fs::read_to_string(docs(name)).unwrap().replace("\r\n", "\n")
}

fn assert_current(name: &str, text: &str) {
    if std::env::var_os("DIEDRO_BLESS").is_some() {
        fs::write(docs(name), text).unwrap();
    }
    assert!(page(name) == text, "docs/{name} is out of date; run this test with DIEDRO_BLESS=1");
}

fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    page.split("```").filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

/// Runs lines one by one and checks what their comments claim. Returns the number of claims.
fn follow(document: &mut Document, block: &str) -> usize {
    let check = |line: &&str| {
        if let Some((name, value)) = line.strip_prefix("# volume of ").and_then(|claim| claim.split_once(": ")) {
            assert_close(volume(document, name), value.parse().unwrap());
        } else if line.starts_with("# V=") {
            let Counts { vertices, edges, faces, rings, shells, genus, .. } = document.bodies()[0].solid().counts();
            assert_eq!(*line, format!("# V={vertices} E={edges} F={faces} R={rings} S={shells} G={genus}"));
        } else {
            assert_eq!(run(document, line).warnings, [""; 0], "{line}");
            return false;
        }
        true
    };
    block.lines().filter(check).count()
}

#[test]
fn the_examples_give_the_volumes_they_state() {
    for name in ["scripts.md", "documents.md"] {
        let page = page(name);
        assert!(!blocks(&page, "dro").is_empty());
        for block in blocks(&page, "dro") {
            assert!(follow(&mut Document::new(), block) > 0, "{block}");
        }
    }
}

#[test]
fn the_sample_document_is_what_the_program_saves() {
    let path = saved::scratch("sample").join("sample.diedro");
    document("a = mvfs\nmev a from=v1 to=4,0,0\nmev a from=v2 to=0,3,0\nmef a from=v3 to=v1").save(&path).unwrap();
    assert_eq!(blocks(&page("documents.md"), "diedro"), [fs::read_to_string(path).unwrap()]);
}

#[test]
fn the_example_of_every_command_runs() {
    let ringed =
        "a = box size=4\nmev a from=v2 to=1,1,4\nkemr a edge=e13\nmev a from=v9 to=3,1,4\nmev a from=v10 to=1,3,4
        mef a from=v11 to=v9\n";
    let wire = "a = mvfs\nmev a from=v1 to=4,0,0\nmev a from=v2 to=0,3,0\n";
    for spec in Spec::all().filter(|spec| spec.name != "import") {
        let setting = match spec.name {
            "kvfs" | "mev" => "a = mvfs".to_owned(),
            "kev" => format!("{wire}mev a from=v3 to=1,1,1"),
            "mef" => wire.to_owned(),
            "kef" | "sweep" => format!("{wire}mef a from=v3 to=v1"),
            "kemr" => "a = box size=4\nmev a from=v2 to=1,1,4".to_owned(),
            "mekr" | "kfmrh" | "msfkr" => ringed.replace("from=v2 to=1,1,4", "from=v5 to=1,1,0").replace(",4", ",0"),
            "mfkrh" => format!("{ringed}sweep a face=f7 by=0,0,-4\nkfmrh a face=f7 into=f3"),
            "ksfmr" => "a = box size=4\nmvfs a at=1,0,1".to_owned(),
            _ => "a = box size=10\nb = box size=4 at=8,1,1\ns = sketch\nrectangle s size=4,3 at=2,0".to_owned(),
        };
        let mut document = Document::new();
        run(&mut document, &format!("{setting}\nlet spare = 1\nundo"));
        let result = document.run(spec.example, &Progress::new());
        assert!(result.is_ok(), "{}: {result:?}", spec.example);
    }
}

#[test]
fn the_reference_lists_every_command_as_the_program_has_it() {
    let page = page("scripts.md");
    let mut text = page[..page.find("-->\n").unwrap() + 4].to_owned();
    for family in Spec::all().collect::<Vec<_>>().chunk_by(|a, b| a.group == b.group) {
        writeln!(text, "\n### {}", family[0].group).unwrap();
        for spec in family {
            writeln!(
                text,
                "\n#### {}\n\n{}\n\n```text\n{}\n{}\n```",
                spec.name,
                spec.summary,
                spec.usage(),
                spec.example
            )
            .unwrap();
            if !spec.parameters.is_empty() {
                text += "\n| Key | Default | Meaning |\n|---|---|---|\n";
            }
            for parameter in spec.parameters {
                let default = parameter.default.unwrap_or(if parameter.required { "required" } else { "" });
                let choices = if let Kind::Choice(words) = parameter.kind {
                    format!(" ({})", words.join(", "))
                } else {
                    String::new()
                };
                writeln!(text, "| `{}` | {default} | {}{choices} |", parameter.key, parameter.help).unwrap();
            }
        }
    }
    assert_current("scripts.md", &text);
}

#[test]
fn the_tutorial_builds_a_cube_with_a_hole_as_its_figures_show() {
    let (page, mut document) = (page("topology.md"), Document::new());
    let mut before = Solid::empty();
    for (number, block) in (1..).zip(blocks(&page, "dro")) {
        assert!(follow(&mut document, block) > 0, "{block}");
        let (after, name) = (document.bodies()[0].solid().clone(), format!("topology/{number}.svg"));
        if page.contains(&name) {
            assert_current(&name, &figure(&before, &after));
        }
        before = after;
    }
    let cube = measure(&document, "cube");
    assert_eq!((cube.volume, cube.counts.genus), (40.0 * (1600.0 - 400.0), 1));
}

/// An oblique view with the faces see-through. What `before` lacks is orange.
fn figure(before: &Solid, solid: &Solid) -> String {
    let height = solid.bounds().unwrap().max.z * 3.4 + 100.0;
    let place = |p: DVec3| DVec2::new(30.0 + 4.0 * p.x + 1.7 * p.y, height - 24.0 - 3.4 * p.z - 1.3 * p.y).round();
    let path = |points: &mut dyn Iterator<Item = DVec3>| {
        let corners: Vec<String> = points.map(place).map(|p| format!("{} {}", p.x, p.y)).collect();
        format!("M{}Z", corners.join("L"))
    };
    let ink = |new: bool| if new { "#e07a1f" } else { "#33415c" };
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"300\" height=\"{height}\" font-family=\"sans-serif\" font-size=\"11\">\n\
         <rect width=\"300\" height=\"{height}\" rx=\"6\" fill=\"#fff\"/>\n"
    );
    let is_flat = |face: &diedro_kernel::Face<'_>| face.vertices().all(|v| face.plane().distance(v.point()) == 0.0);
    for face in solid.faces().filter(is_flat) {
        let outline: String = face.loops().map(|ring| path(&mut ring.points())).collect();
        let fill = if before.get_face(face.id()).is_none() { "#f2a65a" } else { "#7aa6d6" };
        writeln!(svg, "<path d=\"{outline}\" fill=\"{fill}\" fill-opacity=\"0.16\" fill-rule=\"evenodd\"/>").unwrap();
    }
    for edge in solid.edges() {
        let old = before.get_edge(edge.id());
        let new = old.is_none_or(|old| old.faces().iter().any(|face| solid.get_face(face.id()).is_none()));
        let (line, width) = (path(&mut edge.points().into_iter()), if new { 2 } else { 1 });
        writeln!(svg, "<path d=\"{line}\" stroke=\"{}\" stroke-width=\"{width}\"/>", ink(new)).unwrap();
    }
    for vertex in solid.vertices() {
        let (DVec2 { x, y }, ink) = (place(vertex.point()), ink(before.get_vertex(vertex.id()).is_none()));
        let (label, anchor) = if vertex.point().x < 20.0 { (x - 5.0, "end") } else { (x + 5.0, "start") };
        writeln!(svg, "<circle cx=\"{x}\" cy=\"{y}\" r=\"2.5\" fill=\"{ink}\"/>").unwrap();
        writeln!(
            svg,
            "<text x=\"{label}\" y=\"{}\" text-anchor=\"{anchor}\" fill=\"{ink}\">{}</text>",
            y - 3.0,
            vertex.id()
        )
        .unwrap();
    }
    svg + "</svg>\n"
}
