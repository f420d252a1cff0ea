//! STL, OBJ, OFF and PLY as real programs write them, and damaged.

use diedro_formats::{ReadErrorKind, ReadOptions, Unit, limits, read};
use diedro_kernel::{DQuat, DVec3, Progress};

use crate::support::*;

fn points(line: impl Fn(DVec3) -> String) -> String {
    corners(BRICK.0, BRICK.1).map(line).concat()
}

fn quads(line: impl Fn([i64; 4]) -> String, first: i64) -> String {
    SIDES.map(|side| line(side.map(|k| k as i64 + first))).concat()
}

fn obj_points() -> String {
    points(|p| format!("v {} {} {}\n", p.x, p.y, p.z))
}

fn plain_lists() -> String {
    points(|p| format!("{} {} {} 7\n", p.x, p.y, p.z)) + &quads(|[a, b, c, d]| format!("4 {a} {b} {c} {d}\n"), 0)
}

fn ply_header(format: &str, vertices: u64) -> String {
    format!(
        "ply\nformat {format} 1.0\ncomment not the end_header\nelement vertex {vertices}\nproperty float x\nproperty double y\n\
         property float z\nproperty short age\nelement face 6\nproperty list uchar uint vertex_index\nend_header\n"
    )
}

fn binary_ply(header: String, big: bool) -> Vec<u8> {
    let mut bytes = header.into_bytes();
    let mut put =
        |little: &[u8]| bytes.extend((0..little.len()).map(|k| little[if big { little.len() - 1 - k } else { k }]));
    for point in corners(BRICK.0, BRICK.1) {
        put(&(point.x as f32).to_le_bytes());
        put(&point.y.to_le_bytes());
        put(&(point.z as f32).to_le_bytes());
        put(&(-3i16).to_le_bytes());
    }
    for side in SIDES {
        put(&[4]);
        side.iter().for_each(|&corner| put(&(corner as u32).to_le_bytes()));
    }
    bytes
}

#[test]
fn every_spelling_of_text_stl_is_the_same_solid() {
    let plain = text_stl(&brick());
    let spellings = [
        plain.to_uppercase(),
        format!("\u{feff}{}", plain.replace('\n', "\r\n")),
        plain.replace('\n', "\r"),
        plain.replace('\n', " "),
        plain.replace('.', ","),
        plain.replace(' ', "\u{a0}"),
        plain.replace("normal 0 0 0", "normal 1.#INF -nan(ind) ?"),
        plain.replace("normal 0 0 0\n", "\n"),
        plain.replace("solid brick", "solid facet vertex #2"),
        plain.replace("endsolid brick\n", ""),
        plain.replace("endfacet", "endfacet 12 of the vertex list"),
        plain.replace("endfacet", "endfacet extra").replace('\n', " "),
        plain.replace("outer loop", "outer loop 1").replace("endloop", "endloop (a solid one)"),
        plain.replace("endloop", "end_loop;").replace("endfacet", "End-Facet").replace("outer loop", "OUTER_LOOP"),
        plain.replace("endloop", "end loop").replace("endfacet", "end facet").replace("endsolid", "end solid"),
        plain.replace("endsolid brick", "endsolidbrick").replace("facet normal", "facet_normal"),
        text_stl_with(&brick(), |number| format!("{number:+.5e}").replace('e', "D")),
    ];
    for text in spellings {
        let model = open("a.STL", &text);
        assert_solid(&model, 60.0, 6);
        assert_eq!(warnings(&model), "", "{text}");
    }
    assert_solid(&open("a.stl", plain.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>()), 60.0, 6);
}

#[test]
fn what_follows_a_vertex_is_ignored_with_a_warning() {
    let model = open("a.stl", text_stl(&brick()).replace("\nendloop", " 255 0 0\nendloop"));
    assert_solid(&model, 60.0, 6);
    assert!(warnings(&model).contains(":6: ignored what follows the three coordinates") && model.warnings.len() == 1);
}

#[test]
fn a_latin_1_name_is_kept() {
    let bytes: Vec<u8> = text_stl(&brick()).replace("brick", "eixo nº 2").chars().map(|c| c as u8).collect();
    assert_eq!(open("a.stl", bytes).parts[0].name, "eixo nº 2");
}

#[test]
fn binary_stl_is_read_whatever_its_header_says() {
    for count in [0, 5, 12, 13, u32::MAX] {
        for tail in [&b""[..], b"\n", &[0; 200], &[b'x'; 30]] {
            assert_solid(&open("a.stl", [&binary_stl(&brick(), "solid brick", count), tail].concat()), 60.0, 6);
        }
    }
    assert_solid(
        &open("a.stl", [binary_stl(&brick(), "", 12), b"saved by CAD; all rights reserved ".repeat(25)].concat()),
        60.0,
        6,
    );
}

#[test]
fn damaged_stl_is_refused_with_its_place() {
    let (text, binary) = (text_stl(&brick()), binary_stl(&brick(), "solid", 12));
    assert_refused("a.stl", "", "empty");
    assert_refused("a.stl", "<html>gone</html>", ":1: not an STL file");
    assert_refused("a.stl", &binary[..334], "truncated: the header counts 12 facets, but it ends at byte 334");
    assert_refused("a.stl", &text[..70], "truncated");
    assert_refused("a.stl", text.replacen("vertex", "vortex", 1), ":4: expected `facet` or `vertex`: found `vortex`");
    assert_refused("a.stl", text.replacen("0.25", "inf", 1), ":4: the coordinate `inf`");
    assert_refused("a.stl", text.replacen("3.25", "3,250", 1), "`3,250` is ambiguous");
    assert_refused("a.stl", binary_stl(&[[DVec3::NAN; 3]], "", 1), "facet 1 at byte 84");
}

#[test]
fn obj_faces_come_in_many_forms() {
    let forms = [
        obj_points() + &quads(|[a, b, c, d]| format!("f {a}/1/1 {b}//1 {c}/1 {d} # side\n"), 1),
        obj_points() + &quads(|[a, b, c, d]| format!("f {a}.0, {b}, +{c}, {d}e0\n"), 1),
        obj_points() + &quads(|[a, b, c, d]| format!("g side\nF {a} {b}\\\n{c} \\ \n {d}\n"), -8),
        quads(|[a, b, c, d]| format!("f {a} {b} {c} {d}\n"), 1)
            + &points(|p| format!("v {} {} {} 1 .5 0\n", p.x, p.y, p.z)),
    ];
    for text in forms {
        let model = open("a.obj", text);
        assert_solid(&model, 60.0, 6);
        assert_eq!(warnings(&model), "");
    }
}

#[test]
fn a_concave_polygon_is_not_fanned() {
    let outline = [(2, 1), (1, 1), (1, 2), (0, 2), (0, 0), (2, 0)];
    let mut text: String = [0, 3].iter().flat_map(|z| outline.map(|(x, y)| format!("v {x} {y} {z}\n"))).collect();
    text += "f 6 5 4 3 2 1\nf 7 8 9 10 11 12\n";
    text.extend((1..=6).map(|k| format!("f {k} {} {} {}\n", k % 6 + 1, k % 6 + 7, k + 6)));
    let model = open("a.obj", text);
    assert_solid(&model, 9.0, 8);
    assert_eq!(warnings(&model), "");
}

#[test]
fn bad_obj_names_the_line() {
    assert_refused("a.obj", obj_points() + "f 1 2 3\nf 1 2 9\nf 1 2 4\n", ":10: a face names vertex 9");
    assert_refused("a.obj", obj_points() + "f 1 2 -9\n", ":9: a face names vertex -9");
    assert_refused("a.obj", obj_points() + "f 1 2 3.5\n", ":9: expected a vertex number");
    assert_refused("a.obj", "v 1 2\nv 1 2 3\n", ":1: the line ends");
    assert_refused("a.obj", obj_points(), "no faces");
    assert_refused("a.obj", "Not found\n", "not an OBJ file");
}

#[test]
fn off_headers_vary() {
    for header in [
        "OFF\n8 6 12\n",
        "# made by hand\ncoff 8 6 0\n",
        "OFF8 6 0\n",
        "8 6\n",
        "OFF\n8\n6\n12\n",
        "OFF 8\n6 # faces\n\n0\n",
        "OFF\n8\n6\n",
        "OFF\n8, 6, 12\n",
    ] {
        assert_solid(&open("a.off", header.to_owned() + &plain_lists()), 60.0, 6);
    }
    assert_refused("a.off", "OFF\n4000000000 6 0\n1 2 3\n", "truncated");
    assert_refused("a.off", "OFF\n8 4000000000 0\n", "limit");
    assert_refused("a.off", "OFF\n1 1 0\n0 0 0\n3 0 0 1\n", ":4: a face names vertex 1");
}

#[test]
fn off_numbers_may_be_laid_out_in_any_way() {
    for (origin, edges) in [(0.0, "12 "), (0.0, ""), (0.25, "0 "), (0.25, "")] {
        let points = corners([origin; 3], BRICK.1).map(|p| format!("{} {} {} ", p.x, p.y, p.z)).concat();
        let text = format!("OFF 8 6 {edges}{points}{}", quads(|[a, b, c, d]| format!("4 {a} {b}.0 {c} {d} "), 0));
        let words: Vec<&str> = text.split_whitespace().collect();
        for per_line in (1..12).chain([words.len()]) {
            let text: String = words.chunks(per_line).map(|line| line.join(" ") + "\n").collect();
            let model = open("a.off", &text);
            assert_solid(&model, 60.0, 6);
            assert_eq!(warnings(&model), "", "{text}");
        }
    }
}

#[test]
fn ply_is_read_in_every_encoding() {
    assert_solid(&open("a.ply", ply_header("ascii", 8) + &plain_lists()), 60.0, 6);
    for end in ["\n", "\r\n", "\r"] {
        for (format, big) in [("binary_little_endian", false), ("binary_big_endian", true)] {
            assert_solid(&open("a.ply", binary_ply(ply_header(format, 8).replace('\n', end), big)), 60.0, 6);
        }
    }
    assert_refused("a.ply", binary_ply(ply_header("binary_big_endian", 1 << 60), true), "truncated");
}

#[test]
fn units_scale_a_file_that_has_none() {
    let mut options = ReadOptions::default();
    options.units = "Inches".parse::<Unit>().unwrap();
    assert_solid(&read_with("a.stl", text_stl(&brick()), &options).unwrap(), 60.0 * 25.4 * 25.4 * 25.4, 6);
}

#[test]
fn faces_that_rounding_has_bent_are_whole() {
    let turn = DQuat::from_axis_angle(DVec3::new(1.0, 2.0, 2.0) / 3.0, 0.7);
    let turned: Vec<Facet> = brick().iter().map(|facet| facet.map(|point| turn * point + 20.0)).collect();
    let printed = [
        text_stl_with(&turned, |number| format!("{number:.5e}")),
        text_stl_with(&turned, |number| format!("{number:.6}")),
        text_stl_with(&turned, |number| (number as f32).to_string()),
        text_stl_with(&turned, |number| f64::from(number as f32).to_string()),
        text_stl(&turned),
    ];
    for bytes in printed.map(String::into_bytes).into_iter().chain([binary_stl(&turned, "", 12)]) {
        let figures = measure(&open("a.stl", bytes).parts[0].solid);
        assert_eq!((figures.counts.faces, figures.counts.edges), (6, 12));
        assert_near(figures.volume, 60.0, 1e-4);
    }
}

#[test]
fn one_coordinate_with_a_digit_more_does_not_hide_the_rounding() {
    let turn = DQuat::from_axis_angle(DVec3::new(1.0, 2.0, 2.0) / 3.0, 0.7);
    let furthest = corners(BRICK.0, BRICK.1).map(|corner| (turn * corner).x).into_iter().fold(0.0, f64::max);
    let shift = DVec3::new(100.012_345 - furthest, 20.0, 20.0);
    let turned: Vec<Facet> = brick().iter().map(|facet| facet.map(|point| turn * point + shift)).collect();
    assert_eq!(open("a.stl", text_stl_with(&turned, |number| format!("{number:.6}"))).parts[0].solid.face_count(), 6);
}

#[test]
fn short_numbers_are_exact() {
    let foil = block([100.001, 100.002, 100.003], [0.001, 50.0, 50.0]);
    let model = open("a.stl", text_stl_with(&foil, |number| format!("{number:.3}")));
    assert_eq!(model.parts[0].solid.precision(), 0.0);
    assert_solid(&model, 2.5, 6);
}

#[test]
fn a_huge_file_is_refused_unread() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.stl");
    std::fs::File::create(&path).unwrap().set_len(limits::FILE_BYTES + 1).unwrap();
    assert_eq!(read(path, &ReadOptions::default(), &Progress::new()).unwrap_err().kind(), ReadErrorKind::Limit);
}

#[test]
fn reading_can_be_cancelled() {
    let (folder, progress) = (tempfile::tempdir().unwrap(), Progress::new());
    progress.cancel();
    for (name, text) in [("a.stl", text_stl(&brick())), ("a.csg", "cube(1);".to_owned())] {
        std::fs::write(folder.path().join(name), text).unwrap();
        let error = read(folder.path().join(name), &ReadOptions::default(), &progress).unwrap_err();
        assert_eq!(error.kind(), ReadErrorKind::Cancelled);
    }
}
