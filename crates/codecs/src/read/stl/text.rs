//! STL as text.

use crate::error::{Problem, counted, quoted};
use crate::read::parts::{PART, cut, side_by_side};
use crate::read::words::Words;
use crate::rounding::Rounding;
use crate::soup::{Indices, Soup};

pub(super) fn parse(text: &str) -> Result<Soup, Problem> {
    read_parts(cut(text, PART, ends_facet)).map_or_else(|| read_whole(text), Ok)
}

fn ends_facet(line: &str) -> bool {
    line.ends_with("endfacet")
}

fn read_whole(text: &str) -> Result<Soup, Problem> {
    let Reader { mut soup, stray, known, words, .. } = Reader::read(text, Place::Outside)?;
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

/// `None` if a part has anything to report, or did not end between two facets.
fn read_parts(parts: Vec<&str>) -> Option<Soup> {
    let last = parts.len() - 1;
    side_by_side(parts, Indices::OfPart, |index, text| {
        let reader = Reader::read(text, if index == 0 { Place::Outside } else { Place::Solid }).ok()?;
        let is_whole = index == last || reader.place == Place::Solid && !reader.ended_in_facet;
        (is_whole && reader.stray.is_none()).then_some((reader.soup, reader.words.numbers))
    })
}

/// Where in the file the reader is, which decides what an unknown word means.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Outside,
    Normal,
    Solid,
}

struct Reader<'a> {
    words: Words<'a>,
    soup: Soup,
    place: Place,
    /// Those of the open facet.
    corners: Vec<u32>,
    /// The first word outside any solid, and its line.
    stray: Option<(usize, &'a str)>,
    /// Whether a solid has been opened.
    known: bool,
    ended_in_facet: bool,
}

impl<'a> Reader<'a> {
    fn read(text: &'a str, place: Place) -> Result<Self, Problem> {
        let (words, soup) = (Words::new(text), Soup::default());
        let mut reader =
            Self { words, soup, place, corners: Vec::new(), stray: None, known: false, ended_in_facet: false };
        reader.read_words()?;
        if reader.place == Place::Normal || matches!(reader.corners.len(), 1 | 2) {
            return Err(reader.words.problem("the file is truncated: it ends inside a facet"));
        }
        reader.ended_in_facet = !reader.corners.is_empty();
        reader.end_facet()?;
        Ok(reader)
    }

    fn read_words(&mut self) -> Result<(), Problem> {
        while let Some(word) = self.words.word() {
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
            if is("vertex") {
                self.corners.push(self.soup.point(self.words.point(Words::word)?)?);
                self.place = Place::Solid;
            } else if is("facet") {
                self.end_facet()?;
                self.place = Place::Normal;
            } else if is("endloop") || is("endfacet") || is("end") {
                self.end_facet()?;
            } else if is("outer") || is("loop") || is("outerloop") {
                self.place = Place::Solid;
            } else if is("solid") {
                let name = solid_name(&mut self.words);
                self.soup.name(name);
                (self.place, self.known) = (Place::Solid, true);
            } else if is("endsolid") {
                self.end_facet()?;
                solid_name(&mut self.words);
                self.place = Place::Outside;
            } else if is("color") || word.starts_with(';') || word.starts_with("//") {
                self.words.rest_of_line();
            } else if self.place == Place::Outside {
                self.stray.get_or_insert((self.words.line(), word));
                self.words.rest_of_line();
            } else if self.place == Place::Solid {
                let last = self.words.clone().word().is_none();
                let cause = if last { "the file is truncated" } else { "expected `facet` or `vertex`" };
                return Err(self.words.problem(format!("{cause}: found {}", quoted(word))));
            }
        }
        Ok(())
    }

    fn end_facet(&mut self) -> Result<(), Problem> {
        match self.corners.len() {
            0 => {}
            count @ (1 | 2) => {
                return Err(self.words.problem(format!("the facet has only {}", counted(count, "corner"))));
            }
            _ => self.soup.face(&self.corners)?,
        }
        self.corners.clear();
        Ok(())
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    fn facet(k: usize, more: &str) -> String {
        format!(
            "facet normal 0 0 1\nouter loop\nvertex {k}.5 0 0\nvertex 1 {k} 0\nvertex 0 1 0\n{more}endloop\nendfacet\n"
        )
    }

    #[test]
    fn parts_add_up_to_the_whole() {
        let facets: String = (0..9).map(|k| facet(k, if k % 4 == 3 { "vertex 0 0 7\n" } else { "" })).collect();
        for (second, name) in [("", Some("a")), ("a", Some("a")), ("b", None)] {
            let text = format!("solid a\n{facets}endsolid\nsolid {second}\n{facets}endsolid\n");
            let parts = cut(&text, 150, ends_facet);
            assert!(parts.len() > 8 && parts.concat() == text);
            let (joined, whole) = (read_parts(parts).unwrap(), read_whole(&text).unwrap());
            assert!(joined.used_points().eq(whole.used_points()));
            assert_eq!((joined.facets(), joined.only_name()), (22, name));
        }
    }

    #[test]
    fn what_a_part_cannot_judge_is_left_to_the_whole() {
        let plain = facet(1, "");
        for odd in [
            facet(2, "# endfacet\nvertex 0 0 7\nvertex 0 0 8\nvertex 0 0 9\n"),
            "endsolid endfacet\nsolid\n".to_owned(),
            "endsolid\nstray\nsolid\n".to_owned(),
            facet(2, "").replace("2.5", "2,500"),
            facet(2, "").replace("2.5", "nan"),
        ] {
            let text = format!("solid\n{plain}{odd}{plain}endsolid\n");
            assert!(read_parts(text.split_inclusive("endfacet\n").collect()).is_none(), "{odd}");
        }
    }
}
