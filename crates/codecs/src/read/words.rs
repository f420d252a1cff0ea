//! The words and numbers of a text mesh, with the line that each is on.

use std::borrow::Cow;
use std::str::FromStr;

use diedro_kernel::DVec3;

use crate::encoding::decode_text;
use crate::error::{Problem, quoted};
use crate::rounding::Digits;

/// The text of a mesh, with the typographic blanks and signs that editors put in made plain.
pub(crate) fn plain_text(bytes: &[u8]) -> Cow<'_, str> {
    let text = decode_text(bytes);
    if text.is_ascii() {
        text
    } else {
        text.replace(['\u{a0}', '\u{202f}', '\u{2009}'], " ").replace('\u{2212}', "-").into()
    }
}

/// A cursor over words. `#` starts a comment, and a backslash continues a line.
#[derive(Clone)]
pub(crate) struct Words<'a> {
    text: &'a str,
    at: usize,
    line: usize,
    pub(crate) numbers: Numbers,
}

impl<'a> Words<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, at: 0, line: 1, numbers: Numbers::default() }
    }

    pub(crate) fn line(&self) -> usize {
        self.line
    }

    /// The bytes not read yet.
    pub(crate) fn remaining(&self) -> usize {
        self.text.len() - self.at
    }

    pub(crate) fn problem(&self, message: impl ToString) -> Problem {
        Problem::malformed(message).on_line(self.line)
    }

    /// The next word of this line.
    #[inline]
    pub(crate) fn on_line(&mut self) -> Option<&'a str> {
        let bytes = self.text.as_bytes();
        loop {
            match *bytes.get(self.at)? {
                b'\n' | b'#' => return None,
                0..=b' ' => self.at += 1,
                b'\\' if self.continues(self.at) => self.pass_line_end(),
                _ => break,
            }
        }
        let start = self.at;
        let length = bytes[start..].iter().position(|&byte| byte <= b' ' || byte == b'#');
        self.at = length.map_or(bytes.len(), |length| start + length);
        if bytes[self.at - 1] == b'\\' && self.continues(self.at - 1) {
            self.at -= 1;
        }
        Some(&self.text[start..self.at])
    }

    /// The next word, on any line.
    #[inline]
    pub(crate) fn word(&mut self) -> Option<&'a str> {
        loop {
            if let Some(word) = self.on_line() {
                return Some(word);
            }
            if self.remaining() == 0 {
                return None;
            }
            self.pass_line_end();
        }
    }

    /// The rest of this line as it stands, for a name.
    pub(crate) fn rest_of_line(&mut self) -> &'a str {
        let rest = &self.text[self.at..];
        let rest = rest.split_once('\n').map_or(rest, |(line, _)| line);
        self.at += rest.len();
        rest.trim_matches(|c: char| c <= ' ')
    }

    /// Passes the words left on this line.
    pub(crate) fn skip_line(&mut self) {
        while self.on_line().is_some() {}
    }

    fn continues(&self, backslash: usize) -> bool {
        self.text.as_bytes()[backslash + 1..].iter().find(|&&byte| byte != b' ' && byte != b'\t') == Some(&b'\n')
    }

    fn pass_line_end(&mut self) {
        self.rest_of_line();
        if self.remaining() > 0 {
            self.at += 1;
            self.line += usize::from(self.remaining() > 0);
        }
    }

    /// The word that was read, or a problem that says what is missing.
    #[inline]
    pub(crate) fn needed(&self, word: Option<&'a str>, what: &str) -> Result<&'a str, Problem> {
        word.ok_or_else(|| match self.clone().word() {
            Some(_) => self.problem(format!("the line ends where {what} should be")),
            None => self.problem(format!("the file is truncated: it ends where {what} should be")),
        })
    }

    /// Three coordinates, each taken by `next`.
    #[inline]
    pub(crate) fn point(&mut self, next: fn(&mut Self) -> Option<&'a str>) -> Result<DVec3, Problem> {
        let mut point = [0.0; 3];
        for coordinate in &mut point {
            let word = next(self);
            *coordinate = self.coordinate(self.needed(word, "a coordinate")?)?;
        }
        Ok(point.into())
    }

    #[inline]
    pub(crate) fn coordinate(&mut self, word: &str) -> Result<f64, Problem> {
        self.numbers.coordinate(word).map_err(|problem| problem.on_line(self.line))
    }

    /// The next word as a count or an index.
    pub(crate) fn whole(&mut self, what: &str) -> Result<usize, Problem> {
        let word = self.word();
        let word = self.needed(word, what)?;
        whole_number(word).ok_or_else(|| self.problem(format!("expected {what}, found {}", quoted(word))))
    }
}

/// A count or an index. It may have a comma after it, or be printed as a decimal, as from an array of floats.
#[inline]
pub(crate) fn whole_number<T: FromStr + TryFrom<i64>>(word: &str) -> Option<T> {
    word.parse().ok().or_else(|| {
        let value: f64 = word.strip_suffix([',', ';']).unwrap_or(word).parse().ok()?;
        T::try_from(value as i64).ok().filter(|_| value.fract() == 0.0 && value.abs() <= f64::from(u32::MAX))
    })
}

/// Reads coordinates, and remembers how they were printed.
#[derive(Clone, Default)]
pub(crate) struct Numbers {
    pub(crate) digits: Digits,
    point_seen: bool,
    /// A number such as `1,234`, whose comma may separate thousands if others have a point.
    doubtful: Option<String>,
}

impl Numbers {
    #[inline]
    pub(crate) fn coordinate(&mut self, word: &str) -> Result<f64, Problem> {
        let value = match word.parse::<f64>() {
            Ok(value) => {
                self.point_seen = self.point_seen || word.contains('.');
                Some(value)
            }
            Err(_) => self.unusual(word),
        };
        let Some(value) = value.filter(|value| value.is_finite()) else {
            return Err(Problem::malformed(format!("the coordinate {} is not a finite number", quoted(word))));
        };
        if let (true, Some(doubtful)) = (self.point_seen, &self.doubtful) {
            return Err(Problem::malformed(format!(
                "{doubtful} is ambiguous, since other numbers have a decimal point; write them all one way"
            )));
        }
        self.digits.note(word, value);
        Ok(value)
    }

    /// Whether a decimal point in any other number would make one of these ambiguous.
    pub(crate) fn has_doubts(&self) -> bool {
        self.doubtful.is_some()
    }

    /// A decimal comma, a comma between coordinates, or Fortran's exponent.
    fn unusual(&mut self, word: &str) -> Option<f64> {
        let word = word.strip_suffix([',', ';']).unwrap_or(word);
        if let (None, Some((whole, fraction))) = (&self.doubtful, word.split_once(','))
            && fraction.len() == 3
            && !whole.trim_start_matches(['-', '+', '0']).is_empty()
        {
            self.doubtful = Some(quoted(word));
        }
        word.replace(',', ".").replace(['d', 'D'], "e").parse().ok()
    }
}
