//! STL, text and binary.

use std::hash::BuildHasher;

use diedro_kernel::DVec3;
use rustc_hash::FxBuildHasher;

use super::words::{Words, plain_text};
use crate::decode_text;
use crate::error::{Problem, counted, quoted};
use crate::limits::check_facets;
use crate::mesh::{Rounding, Soup};

const HEADER: usize = 84;
const RECORD: usize = 50;

pub(crate) fn parse(bytes: &[u8]) -> Result<Soup, Problem> {
    let soup = if is_text(bytes) { parse_text(&plain_text(bytes)) } else { parse_binary(bytes) }?;
    Ok(soup.unshared())
}

/// The first word says nothing, since many binary headers start with `solid` too.
fn is_text(bytes: &[u8]) -> bool {
    if stated_count(bytes).is_some_and(|count| (bytes.len() - HEADER) as u64 == count as u64 * RECORD as u64) {
        return false;
    }
    let head = decode_text(&bytes[..bytes.len().min(1024)]).to_ascii_lowercase();
    let printable = !head.contains(|c: char| c < ' ' && !c.is_whitespace());
    printable || head.contains("vertex") && head.contains("endloop")
}

fn stated_count(bytes: &[u8]) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(HEADER - 4..)?.first_chunk()?) as usize)
}

fn parse_binary(bytes: &[u8]) -> Result<Soup, Problem> {
    let Some(stated) = stated_count(bytes) else {
        return Err(Problem::malformed(format!(
            "the file is truncated: it ends at byte {}, in the header",
            bytes.len()
        )));
    };
    let body = &bytes[HEADER..];
    let count = true_count(body, stated)?;
    check_facets(count)?;
    let mut soup = Soup::default();
    soup.rounding = Rounding::Single;
    if count != stated {
        soup.note(None, format!("the header counts {}, but the file holds {count}", counted(stated, "facet")));
    }
    if let Some(extra @ 1..) = body.len().checked_sub(count * RECORD) {
        soup.note(None, format!("ignored {} after the last facet", counted(extra, "byte")));
    }
    soup.points.reserve_exact(3 * count);
    for (index, corners) in facets(body).take(count).enumerate() {
        if !corners.iter().all(|corner| corner.is_finite()) {
            let (facet, byte) = (index + 1, HEADER + index * RECORD);
            return Err(Problem::malformed(format!(
                "facet {facet} at byte {byte} has a coordinate that is not a finite number"
            )));
        }
        let first = soup.points.len() as u32;
        soup.points.extend(corners);
        soup.face(&[first, first + 1, first + 2])?;
    }
    Ok(soup)
}

/// The corners in each record. The last one may lack its two bytes of attributes.
fn facets(body: &[u8]) -> impl Iterator<Item = [DVec3; 3]> {
    body.chunks(RECORD).filter(|record| record.len() >= RECORD - 2).map(|record| {
        let number = |index: usize| f64::from(f32::from_le_bytes(record.as_chunks().0[index]));
        [3, 6, 9].map(|first| DVec3::new(number(first), number(first + 1), number(first + 2)))
    })
}

/// Where the header and the size disagree, believes the one that closes the surface.
fn true_count(body: &[u8], stated: usize) -> Result<usize, Problem> {
    let held = (body.len() + 2) / RECORD;
    let padded = || body[stated * RECORD..].iter().all(|&byte| byte == 0);
    if stated == held || stated < held && padded() {
        Ok(stated)
    } else if held > 0 && (stated == 0 || closes(body, held)) {
        Ok(held)
    } else if stated > held {
        Err(Problem::malformed(format!(
            "the file is truncated: the header counts {}, but it ends at byte {} after {held}",
            counted(stated, "facet"),
            HEADER + body.len()
        )))
    } else if body.len().is_multiple_of(RECORD) && !closes(body, stated) {
        Ok(held)
    } else {
        Ok(stated)
    }
}

/// Whether every edge of the first facets is used an even number of times, so that its hashes cancel.
fn closes(body: &[u8], count: usize) -> bool {
    let bits = |point: DVec3| (point + 0.0).to_array().map(f64::to_bits);
    let edge = |a, b| if a == b { 0 } else { FxBuildHasher.hash_one([Ord::min(a, b), Ord::max(a, b)]) };
    let sides = facets(body).take(count).map(|corners| corners.map(bits));
    sides.fold(0, |sum, [a, b, c]| sum ^ edge(a, b) ^ edge(b, c) ^ edge(c, a)) == 0
}

/// Where in the file the text reader is, which decides what an unknown word means.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Outside,
    Normal,
    Solid,
}

fn parse_text(text: &str) -> Result<Soup, Problem> {
    let (mut words, mut soup) = (Words::new(text), Soup::default());
    let (mut place, mut corners, mut stray, mut known) = (Place::Outside, Vec::new(), None, false);
    while let Some(word) = words.word() {
        let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
        if is("vertex") {
            corners.push(soup.point(words.point(Words::word)?)?);
            place = Place::Solid;
        } else if is("facet") {
            end_facet(&mut soup, &mut corners, &words)?;
            place = Place::Normal;
        } else if is("endloop") || is("endfacet") || is("end") {
            end_facet(&mut soup, &mut corners, &words)?;
        } else if is("outer") || is("loop") || is("outerloop") {
            place = Place::Solid;
        } else if is("solid") {
            let name = solid_name(&mut words);
            soup.name(name);
            (place, known) = (Place::Solid, true);
        } else if is("endsolid") {
            end_facet(&mut soup, &mut corners, &words)?;
            solid_name(&mut words);
            place = Place::Outside;
        } else if is("color") || word.starts_with(';') || word.starts_with("//") {
            words.rest_of_line();
        } else if place == Place::Outside {
            stray.get_or_insert((words.line(), word));
            words.rest_of_line();
        } else if place == Place::Solid {
            let last = words.clone().word().is_none();
            let cause = if last { "the file is truncated" } else { "expected `facet` or `vertex`" };
            return Err(words.problem(format!("{cause}: found {}", quoted(word))));
        }
    }
    if place == Place::Normal || matches!(corners.len(), 1 | 2) {
        return Err(words.problem("the file is truncated: it ends inside a facet"));
    }
    end_facet(&mut soup, &mut corners, &words)?;
    match stray {
        Some((line, word)) if !known && soup.points.is_empty() => {
            return Err(
                Problem::malformed(format!("not an STL file: expected `solid`, found {}", quoted(word))).on_line(line)
            );
        }
        Some((line, _)) => soup.note(Some(line), "ignored text outside `solid` and `endsolid`"),
        None => {}
    }
    soup.rounding = Rounding::Printed(words.numbers.digits);
    Ok(soup)
}

fn end_facet(soup: &mut Soup, corners: &mut Vec<u32>, words: &Words) -> Result<(), Problem> {
    match corners.len() {
        0 => {}
        count @ (1 | 2) => return Err(words.problem(format!("the facet has only {}", counted(count, "corner")))),
        _ => soup.face(corners)?,
    }
    corners.clear();
    Ok(())
}

/// The rest of the line, unless the facets follow on it.
fn solid_name<'a>(words: &mut Words<'a>) -> &'a str {
    let mut ahead = words.clone();
    let mut before = (ahead.clone(), "");
    loop {
        let start = ahead.clone();
        let Some(word) = ahead.on_line() else { return words.rest_of_line() };
        if before.1.eq_ignore_ascii_case("facet") && word.eq_ignore_ascii_case("normal") {
            *words = before.0;
            return "";
        }
        before = (start, word);
    }
}
