//! The Object File Format, with the variants that add colours, normals and texture coordinates.

use super::words::{Words, plain_text};
use crate::error::{Problem, quoted};
use crate::limits::check_facets;
use crate::rounding::Rounding;
use crate::soup::Soup;

pub(crate) fn parse(bytes: &[u8]) -> Result<Soup, Problem> {
    let text = plain_text(bytes);
    let (mut words, mut soup) = (Words::new(&text), Soup::default());
    let (vertices, faces) = header(&mut words)?;
    check_facets(faces)?;
    // Colours and the like are known only by the end of their line, which a file on one line does not have.
    let mut ahead = words.clone();
    ahead.word();
    ahead.skip_line();
    let lined = ahead.word().is_some();
    for _ in 0..vertices {
        soup.point(words.point(Words::word)?)?;
        if lined {
            words.skip_line();
        }
    }
    let mut corners = Vec::new();
    for _ in 0..faces {
        corners.clear();
        for _ in 0..words.whole("a face's number of corners")? {
            let index = words.whole("a vertex number")?;
            corners.push(Soup::corner(index as f64, vertices).map_err(|problem| problem.on_line(words.line()))?);
        }
        soup.face(&corners)?;
        if lined {
            words.skip_line();
        }
    }
    if words.word().is_some() {
        soup.note(Some(words.line()), format!("ignored what follows the {faces} faces that the header counts"));
    }
    soup.rounding = Rounding::Printed(words.numbers.digits);
    Ok(soup)
}

/// The numbers of vertices and faces. The keyword is optional, and some files join the first number to it.
fn header(words: &mut Words) -> Result<(usize, usize), Problem> {
    let first = words.word();
    let first = words.needed(first, "`OFF`")?;
    let (keyword, joined) = first.split_at(first.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    match keyword.to_ascii_uppercase().strip_suffix("OFF") {
        _ if keyword.is_empty() => {}
        Some(prefix) if prefix.chars().all(|c| "STCN".contains(c)) && !keyword.starts_with('n') => {}
        Some(_) => return Err(Problem::unsupported("only three-dimensional OFF is read").on_line(words.line())),
        None => return Err(words.problem(format!("not an OFF file: expected `OFF`, found {}", quoted(first)))),
    }
    if words.clone().on_line().is_some_and(|word| word.eq_ignore_ascii_case("binary")) {
        return Err(Problem::unsupported("binary OFF is not read; save it as text").on_line(words.line()));
    }
    let vertices = joined.parse().or_else(|_| words.whole("the number of vertices"))?;
    let faces = words.whole("the number of faces")?;
    // The number of edges is often wrong or missing.
    words.on_line();
    Ok((vertices, faces))
}
