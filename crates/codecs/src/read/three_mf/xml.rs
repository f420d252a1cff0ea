//! A walk over the elements of an XML part. Entities that a document defines for itself are not expanded.
//!
//! Names are resolved to their namespaces. An element of a foreign one is passed over with all that it holds, and so is
//! an attribute, as the specification demands.

use std::borrow::Cow;
use std::fmt::Display;

use quick_xml::events::{BytesStart, Event};
use quick_xml::name::{NamespaceResolver, QName, ResolveResult};
use quick_xml::{Reader, XmlVersion};

use super::namespace::Space;
use crate::error::{Problem, quoted};
use crate::limits::check_nesting;

pub(super) enum Step<'a> {
    Open(Element<'a>),
    Text(&'a str),
    /// The end of the element with this name.
    Close(Space, &'a str),
}

/// A start tag. Names are given without their prefix.
pub(super) struct Element<'a> {
    pub(super) space: Space,
    tag: &'a BytesStart<'a>,
    scope: &'a Scope,
}

/// The open elements, and the namespaces that they declare.
#[derive(Default)]
struct Scope {
    /// For each element its namespace, and whether it declares any.
    open: Vec<(Space, bool)>,
    /// Only elements that declare a namespace are pushed, which spares a second pass over every vertex.
    resolver: NamespaceResolver,
    /// The root element's namespace, which counts as the core whichever version of it is named.
    own: String,
}

/// Calls `visit` for every tag and text. A problem is given the part's name and its line.
pub(super) fn walk(text: &str, part: &str, mut visit: impl FnMut(Step) -> Result<(), Problem>) -> Result<(), Problem> {
    let (mut reader, mut scope) = (Reader::from_str(text), Scope::default());
    let mut run = || loop {
        match reader.read_event().map_err(bad)? {
            Event::Start(tag) => scope.open(&tag, &mut visit)?,
            Event::Empty(tag) => {
                scope.open(&tag, &mut visit)?;
                scope.close(tag.name(), &mut visit)?;
            }
            Event::End(tag) => scope.close(tag.name(), &mut visit)?,
            Event::Text(text) if !scope.is_foreign() => visit(Step::Text(&text))?,
            Event::Eof if !scope.open.is_empty() => return Err(Problem::malformed("the XML is truncated")),
            Event::Eof => return Ok(()),
            _ => {}
        }
    };
    run().map_err(|problem| {
        let read = &text.as_bytes()[..text.len().min(reader.buffer_position() as usize)];
        problem.within(format_args!("{part}, line {}", 1 + memchr::memchr_iter(b'\n', read).count()))
    })
}

fn bad(error: impl Display) -> Problem {
    Problem::malformed(format!("bad XML: {error}"))
}

impl Scope {
    fn is_foreign(&self) -> bool {
        matches!(self.open.last(), Some((Space::Foreign, _)))
    }

    fn open(&mut self, tag: &BytesStart, visit: &mut impl FnMut(Step) -> Result<(), Problem>) -> Result<(), Problem> {
        check_nesting(self.open.len() + 1)?;
        if self.is_foreign() {
            self.open.push((Space::Foreign, false));
            return Ok(());
        }
        let declares = tag.attributes_raw().contains("xmlns");
        if declares {
            self.resolver.push(tag).map_err(bad)?;
        }
        let namespace = self.resolver.resolve_element(tag.name()).0;
        if let (true, ResolveResult::Bound(uri)) = (self.open.is_empty(), &namespace) {
            uri.into_inner().clone_into(&mut self.own);
        }
        let space = self.space(namespace);
        self.open.push((space, declares));
        if space == Space::Foreign { Ok(()) } else { visit(Step::Open(Element { space, tag, scope: self })) }
    }

    fn close(&mut self, name: QName, visit: &mut impl FnMut(Step) -> Result<(), Problem>) -> Result<(), Problem> {
        let Some((space, declares)) = self.open.pop() else { return Ok(()) };
        if declares {
            self.resolver.pop();
        }
        if space == Space::Foreign { Ok(()) } else { visit(Step::Close(space, name.local_name().into_inner())) }
    }

    fn space(&self, namespace: ResolveResult) -> Space {
        match namespace {
            ResolveResult::Unbound => Space::Core,
            ResolveResult::Bound(uri) if uri.into_inner() == self.own => Space::Core,
            ResolveResult::Bound(uri) => Space::of(uri.into_inner()),
            ResolveResult::Unknown(prefix) => Space::of_undeclared(&prefix),
        }
    }
}

impl<'a> Element<'a> {
    pub(super) fn name(&self) -> &'a str {
        self.tag.local_name().into_inner()
    }

    /// The namespace that a prefix stands for here.
    pub(super) fn namespace_of(&self, prefix: &str) -> Option<&'a str> {
        match self.scope.resolver.resolve_attribute(QName(&format!("{prefix}:any"))).0 {
            ResolveResult::Bound(uri) => Some(uri.into_inner()),
            _ => None,
        }
    }

    /// Several attributes in one pass, which have no prefix or one for `space`.
    pub(super) fn get_in<const N: usize>(
        &self,
        space: Space,
        names: [&str; N],
    ) -> Result<[Option<Cow<'a, str>>; N], Problem> {
        let mut values = [const { None }; N];
        for attribute in self.tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(bad)?;
            let (local, prefix) = attribute.key.decompose();
            if let Some(index) = names.iter().position(|&name| name == local.into_inner())
                && (prefix.is_none() || self.scope.space(self.scope.resolver.resolve_prefix(prefix, false)) == space)
            {
                values[index] = Some(attribute.normalized_value(XmlVersion::Implicit1_0).map_err(bad)?);
            }
        }
        Ok(values)
    }

    /// Several of the element's own attributes in one pass.
    pub(super) fn get_all<const N: usize>(&self, names: [&str; N]) -> Result<[Option<Cow<'a, str>>; N], Problem> {
        self.get_in(self.space, names)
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
