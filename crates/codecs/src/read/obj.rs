//! Wavefront OBJ: its vertices and polygons.

use super::parts::{PART, cut, side_by_side};
use super::words::{Numbers, Words, plain_text, whole_number};
use crate::error::{Problem, quoted};
use crate::rounding::Rounding;
use crate::soup::{Indices, Soup};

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
    read_parts(cut(&text, PART, ends_statement)).map_or_else(|| read_whole(&text), Ok)
}

fn ends_statement(line: &str) -> bool {
    !line.contains('\\')
}

/// `None` if a part has anything to report, or counts back from a vertex whose number it does not know.
fn read_parts(parts: Vec<&str>) -> Option<Soup> {
    let soup = side_by_side(parts, Indices::OfFile, |_, text| {
        let Statements { soup, numbers, unknown, .. } = statements(text, false).ok()?;
        unknown.is_none().then_some((soup, numbers))
    });
    soup.filter(Soup::has_its_corners)
}

fn read_whole(text: &str) -> Result<Soup, Problem> {
    let Statements { mut soup, numbers, unknown, highest } = statements(text, true)?;
    // A face may come before its vertices, so the highest index is checked last.
    if let Some((index, line)) = highest.filter(|&(index, _)| index as usize >= soup.points.len()) {
        let message = format!("a face names vertex {}, but there are only {}", index + 1, soup.points.len());
        return Err(Problem::malformed(message).on_line(line));
    }
    match unknown {
        Some((line, word)) if highest.is_none() => {
            return Err(Problem::malformed(format!("not an OBJ file: unknown statement {word}")).on_line(line));
        }
        Some((line, word)) => soup.note(Some(line), format!("ignored the unknown statement {word}")),
        None => {}
    }
    soup.rounding = Rounding::Printed(numbers.digits);
    Ok(soup)
}

struct Statements {
    soup: Soup,
    numbers: Numbers,
    /// The line and the word of the first that is not known.
    unknown: Option<(usize, String)>,
    /// The highest corner of any face, and its first line.
    highest: Option<(u32, usize)>,
}

/// Faces may count their corners backwards only if the text `is_whole`.
fn statements(text: &str, is_whole: bool) -> Result<Statements, Problem> {
    let (mut words, mut soup) = (Words::new(text), Soup::default());
    let (mut corners, mut unknown, mut highest) = (Vec::new(), None, None::<(u32, usize)>);
    while let Some(word) = words.word() {
        match word {
            "v" | "V" => {
                soup.point(words.point(Words::on_line)?)?;
                words.skip_line();
            }
            "f" | "F" | "fo" => {
                face(&mut words, if is_whole { soup.points.len() } else { 0 }, &mut corners)?;
                if let Some(top) = corners.iter().copied().max()
                    && highest.is_none_or(|(index, _)| top > index)
                {
                    highest = Some((top, words.line()));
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
    Ok(Statements { soup, numbers: words.numbers, unknown, highest })
}

/// Reads the corners of an `f` line, counted from 0.
fn face(words: &mut Words, vertices: usize, corners: &mut Vec<u32>) -> Result<(), Problem> {
    corners.clear();
    while let Some(word) = words.on_line() {
        let number = word.bytes().position(|byte| byte == b'/').map_or(word, |slash| &word[..slash]);
        let corner = match whole_number::<i32>(number) {
            Some(0) => Err("a face names vertex 0, but vertices count from 1".to_owned()),
            Some(index @ 1..) => Ok(index as u32 - 1),
            Some(back) => (vertices as u32)
                .checked_add_signed(back)
                .ok_or_else(|| format!("a face names vertex {back}, but only {vertices} come before it")),
            None => Err(format!("expected a vertex number, found {}", quoted(word))),
        };
        corners.push(corner.map_err(|message| words.problem(message))?);
    }
    if corners.len() < 3 {
        words.needed(None, "a corner of the face")?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    const PLAIN: &str =
        "o a\nv 0 0 0\nv 1 0 0\nf 1 2 5\nv 0 \\\n1 0\nv 0 0 1\nf 1/1 3 \\ \n2 4\nv 2 2 2\nvn 0 0 1\nf 5 4 3\n";

    #[test]
    fn parts_add_up_to_the_whole() {
        let whole = read_whole(PLAIN).unwrap();
        for length in 0..50 {
            let joined = read_parts(cut(PLAIN, length, ends_statement)).unwrap();
            assert!(joined.used_points().eq(whole.used_points()), "{length}");
            assert_eq!((joined.facets(), joined.only_name()), (4, Some("a")));
        }
    }

    #[test]
    fn what_a_part_cannot_judge_is_left_to_the_whole() {
        for odd in ["v 3 3 3\nf -1 -1 -1", "f 1 2 6", "f 1 2 3 6", "what", "v 1,500 0 0", "surf"] {
            assert!(read_parts(cut(&format!("{PLAIN}{odd}\n"), 20, ends_statement)).is_none(), "{odd}");
        }
    }
}
