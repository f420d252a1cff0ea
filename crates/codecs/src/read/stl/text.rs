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
    line.split_ascii_whitespace().any(|word| word.eq_ignore_ascii_case("endfacet"))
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
        (is_whole && reader.stray.is_none() && reader.soup.notes.is_empty())
            .then_some((reader.soup, reader.words.numbers))
    })
}

/// Where in the file the reader is, which decides what an unknown word means.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Outside,
    Normal,
    Solid,
}

#[derive(Clone, Copy, PartialEq)]
enum Keyword {
    Solid,
    Facet,
    Loop,
    Vertex,
    /// Of a loop or a facet.
    End,
    EndSolid,
}

impl Keyword {
    /// The commonest come first.
    const SPELLINGS: [(&str, Self); 11] = [
        ("vertex", Self::Vertex),
        ("facet", Self::Facet),
        ("outer", Self::Loop),
        ("loop", Self::Loop),
        ("endloop", Self::End),
        ("endfacet", Self::End),
        ("end", Self::End),
        ("outerloop", Self::Loop),
        ("facetnormal", Self::Facet),
        ("solid", Self::Solid),
        ("endsolid", Self::EndSolid),
    ];

    /// In any case, and with any punctuation, as in `END_FACET;`. A name may be joined to `endsolid`.
    #[inline]
    fn of(word: &str) -> Option<Self> {
        if !word.as_bytes().first().is_some_and(u8::is_ascii_alphabetic) {
            return None;
        }
        let letters = || word.bytes().filter(|byte| !b"_-:;,".contains(byte)).map(|byte| byte.to_ascii_lowercase());
        let mut spellings = Self::SPELLINGS.into_iter();
        let found = spellings.clone().find(|(known, _)| word.eq_ignore_ascii_case(known)).or_else(|| {
            let length = |known: &str, keyword| if keyword == Self::EndSolid { known.len() } else { usize::MAX };
            spellings.find(|&(known, keyword)| letters().take(length(known, keyword)).eq(known.bytes()))
        });
        found.map(|(_, keyword)| keyword)
    }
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
        let mut last = None;
        loop {
            let beside = self.words.on_line();
            let Some(word) = beside.or_else(|| self.words.word()) else { return Ok(()) };
            let follows = std::mem::replace(&mut last, Keyword::of(word)).filter(|_| beside.is_some());
            match last {
                Some(Keyword::Vertex) => {
                    self.corners.push(self.soup.point(self.words.point(Words::word)?)?);
                    self.place = Place::Solid;
                }
                Some(Keyword::Facet) => {
                    self.end_facet()?;
                    self.place = Place::Normal;
                }
                Some(Keyword::Loop) => self.place = Place::Solid,
                Some(Keyword::End) => self.end_facet()?,
                Some(Keyword::Solid) => {
                    let name = remark(&mut self.words);
                    self.soup.name(name);
                    (self.place, self.known) = (Place::Solid, true);
                }
                Some(Keyword::EndSolid) => {
                    self.end_facet()?;
                    remark(&mut self.words);
                    self.place = Place::Outside;
                }
                None => self.pass(word, follows)?,
            }
        }
    }

    /// Deals with a word that is no keyword. `follows` is the keyword just before it on its line.
    fn pass(&mut self, word: &'a str, follows: Option<Keyword>) -> Result<(), Problem> {
        if word.eq_ignore_ascii_case("color") || word.starts_with(';') || word.starts_with("//") {
            self.words.rest_of_line();
        } else if self.place == Place::Outside {
            self.stray.get_or_insert((self.words.line(), word));
            self.words.rest_of_line();
        } else if self.place == Place::Normal {
            // Normals are not used, and are often no numbers.
        } else if let Some(keyword) = follows {
            // A coordinate with a blank in it would look like this too.
            if keyword == Keyword::Vertex && self.soup.notes.is_empty() {
                let message = format!("ignored what follows the three coordinates of a vertex: {}", quoted(word));
                self.soup.note(Some(self.words.line()), message);
            }
            remark(&mut self.words);
        } else {
            let last = self.words.clone().word().is_none();
            let cause = if last { "the file is truncated" } else { "expected `facet` or `vertex`" };
            return Err(self.words.problem(format!("{cause}: found {}", quoted(word))));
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

/// The rest of the line, which is a name or a remark, unless the facets go on in it.
fn remark<'a>(words: &mut Words<'a>) -> &'a str {
    let mut ahead = words.clone();
    loop {
        let start = ahead.clone();
        let Some(word) = ahead.on_line() else { return words.rest_of_line() };
        let mut after = ahead.clone();
        let goes_on = match Keyword::of(word) {
            Some(Keyword::Facet) => after.on_line().is_some_and(|next| next.eq_ignore_ascii_case("normal")),
            Some(Keyword::Vertex) => after.point(Words::on_line).is_ok(),
            Some(Keyword::End) => !word.eq_ignore_ascii_case("end"),
            _ => false,
        };
        if goes_on {
            *words = start;
            return "";
        }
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
            facet(2, "").replace("2.5", "2 500"),
        ] {
            let text = format!("solid\n{plain}{odd}{plain}endsolid\n");
            assert!(read_parts(text.split_inclusive("endfacet\n").collect()).is_none(), "{odd}");
        }
    }
}
