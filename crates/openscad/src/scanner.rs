//! A cursor over the text of a tree.

use diedro_codecs::{Problem, quoted};
use memchr::memmem;

const TEXT_NODE: &str = "text(text = \"";

#[derive(Clone)]
pub(crate) struct Scanner<'a> {
    text: &'a str,
    at: usize,
    pub(crate) line: usize,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(text: &'a str, line: usize) -> Self {
        Self { text, at: 0, line }
    }

    /// The next byte after blanks and comments, not taken.
    #[inline]
    pub(crate) fn peek(&mut self) -> Option<u8> {
        let bytes = self.text.as_bytes();
        loop {
            match *bytes.get(self.at)? {
                b'\t' if bytes[self.at..].starts_with(b"\t\t\t\t\t\t\t\t") => self.at += 8,
                byte @ ..=b' ' => {
                    self.line += usize::from(byte == b'\n');
                    self.at += 1;
                }
                b'/' if bytes.get(self.at + 1) == Some(&b'/') => self.pass("\n"),
                b'/' if bytes.get(self.at + 1) == Some(&b'*') => self.pass("*/"),
                0xc2 if bytes.get(self.at + 1) == Some(&0xa0) => self.at += 2,
                byte => return Some(byte),
            }
        }
    }

    fn pass(&mut self, end: &str) {
        let rest = &self.text[self.at..];
        self.advance(rest[2..].find(end).map_or(rest.len(), |found| 2 + found + end.len()));
    }

    fn advance(&mut self, length: usize) -> &'a str {
        let passed = &self.text[self.at..self.at + length];
        self.line += memchr::memchr_iter(b'\n', passed.as_bytes()).count();
        self.at += length;
        passed
    }

    /// Takes the byte if it comes next.
    #[inline]
    pub(crate) fn take(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    /// A name, a number or a keyword; empty if none comes next.
    #[inline]
    pub(crate) fn word(&mut self) -> &'a str {
        self.peek();
        let rest = &self.text[self.at..];
        let part = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$' | b'.' | b'+' | b'-');
        let word = &rest[..rest.bytes().position(|byte| !part(byte)).unwrap_or(rest.len())];
        self.at += word.len();
        word
    }

    /// The inside of a string whose opening quote was taken, with its escapes as they stand.
    pub(crate) fn string(&mut self) -> Result<&'a str, Problem> {
        let (rest, mut end) = (&self.text.as_bytes()[self.at..], 0);
        while let Some(found) = rest.get(end..).and_then(|rest| memchr::memchr2(b'"', b'\\', rest)) {
            end += found;
            if rest[end] == b'"' {
                return Ok(&self.advance(end + 1)[..end]);
            }
            end += 2;
        }
        Err(Problem::malformed("a string is never closed").on_line(self.line))
    }

    /// The string that comes next, if it is that of a `text` node as OpenSCAD writes it: with no escapes, so that
    /// only the argument after it shows where it ends.
    pub(crate) fn unescaped_text(&mut self) -> Option<&'a str> {
        let rest = self.text[self.at..].strip_prefix(" \"")?;
        // Looking no further than the next such node keeps the search linear.
        let until_next = &rest[..memmem::find(rest.as_bytes(), TEXT_NODE.as_bytes()).unwrap_or(rest.len())];
        let text = &rest[..memmem::find(until_next.as_bytes(), b"\", size = ")?];
        // By hand, a node may have no size, or other arguments before it.
        let is_several = text.contains("\", font = ") || text.contains("\");");
        (!is_several).then(|| &self.advance(text.len() + 3)[2..2 + text.len()])
    }

    /// A node's text from its name to the end of its arguments, which are not looked into.
    pub(crate) fn call(&mut self) -> Result<&'a str, Problem> {
        let (start, line) = (self.at, self.line);
        if self.word().is_empty() {
            return Err(self.expected("a node such as `cube(...)`"));
        }
        if !self.take(b'(') {
            return Err(self.expected("`(`"));
        }
        if self.text[start..].starts_with(TEXT_NODE) {
            self.at = start + "text(text =".len();
            self.unescaped_text();
        }
        while let Some(found) = memchr::memchr3(b')', b'"', b'\n', &self.text.as_bytes()[self.at..]) {
            self.at += found + 1;
            match self.text.as_bytes()[self.at - 1] {
                b')' => return Ok(&self.text[start..self.at]),
                b'"' => _ = self.string()?,
                _ => self.line += 1,
            }
        }
        Err(Problem::malformed("the file is truncated: it ends inside the arguments of a node").on_line(line))
    }

    pub(crate) fn expected(&self, what: &str) -> Problem {
        let message = match self.text[self.at..].split_whitespace().next() {
            Some(found) => format!("expected {what}, found {}", quoted(found)),
            None => format!("the file is truncated: it ends where {what} should be"),
        };
        Problem::malformed(message).on_line(self.line)
    }
}
