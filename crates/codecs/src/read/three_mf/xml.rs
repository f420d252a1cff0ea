//! A walk over the elements of an XML part. Entities that a document defines for itself are not expanded.

use std::borrow::Cow;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::error::{Problem, quoted};
use crate::limits::check_nesting;

pub(super) enum Step<'a> {
    Open(Element<'a>),
    /// The end of the element with this name.
    Close(&'a str),
}

/// A start tag. Names are given without their namespace prefix.
pub(super) struct Element<'a>(&'a BytesStart<'a>);

/// Calls `visit` for every tag. A problem is given the part's name and its line.
pub(super) fn walk(text: &str, part: &str, mut visit: impl FnMut(Step) -> Result<(), Problem>) -> Result<(), Problem> {
    let mut reader = Reader::from_str(text);
    let mut depth = 0;
    let mut run = || loop {
        match reader.read_event().map_err(|error| Problem::malformed(format!("bad XML: {error}")))? {
            Event::Start(tag) => {
                depth += 1;
                check_nesting(depth)?;
                visit(Step::Open(Element(&tag)))?;
            }
            Event::Empty(tag) => {
                visit(Step::Open(Element(&tag)))?;
                visit(Step::Close(tag.local_name().into_inner()))?;
            }
            Event::End(tag) => {
                depth = depth.saturating_sub(1);
                visit(Step::Close(tag.local_name().into_inner()))?;
            }
            Event::Eof if depth > 0 => return Err(Problem::malformed("the XML is truncated")),
            Event::Eof => return Ok(()),
            _ => {}
        }
    };
    run().map_err(|problem| {
        let read = &text.as_bytes()[..text.len().min(reader.buffer_position() as usize)];
        problem.within(format_args!("{part}, line {}", 1 + memchr::memchr_iter(b'\n', read).count()))
    })
}

impl<'a> Element<'a> {
    pub(super) fn name(&self) -> &'a str {
        self.0.local_name().into_inner()
    }

    /// Several attributes in one pass. A name may be given with its prefix.
    pub(super) fn get_all<const N: usize>(&self, names: [&str; N]) -> Result<[Option<Cow<'a, str>>; N], Problem> {
        let bad = |error: &dyn std::fmt::Display| Problem::malformed(format!("bad XML: {error}"));
        let mut values = [const { None }; N];
        for attribute in self.0.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| bad(&error))?;
            let (full, local) = (attribute.key.into_inner(), attribute.key.local_name().into_inner());
            if let Some(index) =
                names.iter().position(|&name| name == full || name == local && !full.starts_with("xmlns:"))
            {
                values[index] = Some(attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|error| bad(&error))?);
            }
        }
        Ok(values)
    }

    pub(super) fn get(&self, name: &str) -> Result<Option<Cow<'a, str>>, Problem> {
        self.get_all([name]).map(|[value]| value)
    }

    pub(super) fn needed<'v>(&self, name: &str, value: &'v Option<Cow<str>>) -> Result<&'v str, Problem> {
        value
            .as_deref()
            .map(str::trim)
            .ok_or_else(|| Problem::malformed(format!("a `{}` has no `{name}`", self.name())))
    }

    /// An id or an index that must be there.
    pub(super) fn whole(&self, name: &str, value: &Option<Cow<str>>) -> Result<u32, Problem> {
        let word = self.needed(name, value)?;
        word.parse().map_err(|_| Problem::malformed(format!("`{name}` must be a whole number, not {}", quoted(word))))
    }
}
