//! Wavefront OBJ: its vertices and polygons.

use super::words::{Words, plain_text};
use crate::error::{Problem, quoted};
use crate::mesh::{Rounding, Soup};

/// Statements of the specification that do not change a solid.
const PASSED: &[&str] = &[
    "vt",
    "vn",
    "vp",
    "g",
    "s",
    "l",
    "p",
    "mg",
    "usemtl",
    "mtllib",
    "usemap",
    "maplib",
    "lod",
    "bevel",
    "c_interp",
    "d_interp",
    "shadow_obj",
    "trace_obj",
    "ctech",
    "stech",
    "cstype",
    "deg",
    "bmat",
    "step",
    "curv",
    "curv2",
    "parm",
    "end",
];

pub(crate) fn parse(bytes: &[u8]) -> Result<Soup, Problem> {
    let text = plain_text(bytes);
    let (mut words, mut soup) = (Words::new(&text), Soup::default());
    let (mut corners, mut unknown) = (Vec::new(), None);
    // A face may come before its vertices, so the highest index is checked last.
    let (mut highest, mut highest_line) = (None, 0);
    while let Some(word) = words.word() {
        match word {
            "v" | "V" => {
                soup.point(words.point(Words::on_line)?)?;
                words.skip_line();
            }
            "f" | "F" | "fo" => {
                face(&mut words, soup.points.len(), &mut corners)?;
                if let top @ Some(_) = corners.iter().copied().max()
                    && top > highest
                {
                    (highest, highest_line) = (top, words.line());
                }
                soup.face(&corners)?;
            }
            "o" | "O" => soup.name(words.rest_of_line()),
            "surf" | "SURF" => {
                return Err(Problem::unsupported("free-form surfaces are not read; export the model as polygons")
                    .on_line(words.line()));
            }
            _ => {
                if unknown.is_none() && !PASSED.iter().any(|known| word.eq_ignore_ascii_case(known)) {
                    unknown = Some((words.line(), quoted(word)));
                }
                words.rest_of_line();
            }
        }
    }
    if let Some(index) = highest.filter(|&index| index as usize >= soup.points.len()) {
        let message = format!("a face names vertex {}, but there are only {}", index + 1, soup.points.len());
        return Err(Problem::malformed(message).on_line(highest_line));
    }
    match unknown {
        Some((line, word)) if highest.is_none() => {
            return Err(Problem::malformed(format!("not an OBJ file: unknown statement {word}")).on_line(line));
        }
        Some((line, word)) => soup.note(Some(line), format!("ignored the unknown statement {word}")),
        None => {}
    }
    soup.rounding = Rounding::Printed(words.numbers.digits);
    Ok(soup)
}

/// Reads the corners of an `f` line, counted from 0.
fn face(words: &mut Words, vertices: usize, corners: &mut Vec<u32>) -> Result<(), Problem> {
    corners.clear();
    while let Some(word) = words.on_line() {
        let number = word.bytes().position(|byte| byte == b'/').map_or(word, |slash| &word[..slash]);
        let corner = match number.parse::<i32>() {
            Ok(0) => Err("a face names vertex 0, but vertices count from 1".to_owned()),
            Ok(index @ 1..) => Ok(index as u32 - 1),
            Ok(back) => (vertices as u32)
                .checked_add_signed(back)
                .ok_or_else(|| format!("a face names vertex {back}, but only {vertices} come before it")),
            Err(_) => Err(format!("expected a vertex number, found {}", quoted(word))),
        };
        corners.push(corner.map_err(|message| words.problem(message))?);
    }
    if corners.len() < 3 {
        words.needed(None, "a corner of the face")?;
    }
    Ok(())
}
