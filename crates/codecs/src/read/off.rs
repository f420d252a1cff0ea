//! The Object File Format, with the variants that add colours, normals and texture coordinates.

use super::words::{Words, plain_text, whole_number};
use crate::error::{Problem, quoted};
use crate::limits::check_facets;
use crate::rounding::Rounding;
use crate::soup::Soup;

/// How the numbers after the counts of vertices and faces are laid out, which the file does not say.
#[derive(Clone, Copy)]
struct Layout {
    /// The number of edges comes first. It is often missing, and never needed.
    counts_edges: bool,
    /// Each vertex and face ends its line, so that colours and the like may follow it.
    lined: bool,
}

pub(crate) fn parse(bytes: &[u8]) -> Result<Soup, Problem> {
    let text = plain_text(bytes);
    let mut words = Words::new(&text);
    let (vertices, faces) = header(&mut words)?;
    check_facets(faces)?;
    let read = |layout| body(words.clone(), vertices, faces, layout);
    let is_exact = |outcome: &Result<Soup, Problem>| outcome.as_ref().is_ok_and(|soup| soup.notes.is_empty());
    let likeliest = read(Layout::likeliest(words.clone()));
    if is_exact(&likeliest) {
        return likeliest;
    }
    // Line ends may mean nothing. That is believed only if the numbers then come out even.
    let mut unlined = [true, false].into_iter().map(|counts_edges| read(Layout { counts_edges, lined: false }));
    unlined.find(is_exact).unwrap_or(likeliest)
}

impl Layout {
    fn likeliest(mut words: Words) -> Self {
        let beside = words.on_line().is_some();
        let mut ahead = words.clone();
        let alone = !beside && ahead.word().and_then(whole_number::<usize>).is_some() && ahead.on_line().is_none();
        words.word();
        words.skip_line();
        Self { counts_edges: beside || alone, lined: words.word().is_some() }
    }
}

fn body(mut words: Words, vertices: usize, faces: usize, layout: Layout) -> Result<Soup, Problem> {
    let (mut soup, Layout { counts_edges, lined }) = (Soup::default(), layout);
    if counts_edges {
        words.word();
    }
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
    let first = first.trim_end_matches([',', ';']);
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
    Ok((vertices, faces))
}
