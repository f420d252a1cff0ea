//! From XML to a list of elements.
//!
//! The walk that reads 3MF cannot serve: drawings define entities of their own, and `use` needs the whole tree.

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use rustc_hash::FxHashMap;

use super::Element;
use crate::error::{Problem, quoted};
use crate::limits::{ENTITY_BYTES, ENTITY_NESTING, check_curves, check_nesting};

/// The entities that the document type defines by their text. Those that name a file or an address stay undefined.
#[derive(Default)]
struct Entities {
    values: FxHashMap<String, String>,
    expanded: usize,
}

pub(super) fn elements(text: &str) -> Result<Vec<Element>, Problem> {
    let (mut reader, mut entities) = (Reader::from_str(text), Entities::default());
    let (mut elements, mut open) = (Vec::<Element>::new(), Vec::new());
    let (mut line, mut counted, mut prefix) = (1, 0, None);
    let mut run = || loop {
        let position = text.len().min(reader.buffer_position() as usize);
        line += memchr::memchr_iter(b'\n', &text.as_bytes()[counted..position]).count();
        counted = position;
        let event = reader.read_event().map_err(bad)?;
        if let Event::Start(tag) | Event::Empty(tag) = &event {
            // The prefix of the outermost element is that of SVG.
            let name = tag.name().into_inner();
            let prefix = prefix.get_or_insert_with(|| name[..name.find(':').map_or(0, |colon| colon + 1)].to_owned());
            let name = name.strip_prefix(prefix.as_str()).or(name.strip_prefix("svg:")).unwrap_or(name).to_owned();
            open.push(elements.len());
            elements.push(Element { name, line, attributes: entities.attributes(tag)?, ..Element::default() });
            check_nesting(open.len()).and(check_curves(elements.len()))?;
        }
        match event {
            Event::Empty(_) | Event::End(_) => open.pop().into_iter().for_each(|at| elements[at].end = elements.len()),
            Event::DocType(declarations) => entities.define(&declarations),
            Event::GeneralRef(name) if !name.is_char_ref() => entities.check_is_text(&name)?,
            Event::Eof if !open.is_empty() => return Err(Problem::malformed("the XML is truncated")),
            Event::Eof => return Ok(()),
            _ => {}
        }
        if open.is_empty() && elements.first().is_some_and(|root| root.end < elements.len()) {
            return Err(Problem::malformed("bad XML: there is more than one outermost element"));
        }
    };
    let outcome = run();
    outcome.map(|()| elements).map_err(|problem| problem.on_line(line))
}

fn bad(error: impl std::fmt::Display) -> Problem {
    Problem::malformed(format!("bad XML: {error}"))
}

impl Entities {
    fn define(&mut self, declarations: &str) {
        for declaration in declarations.split("<!ENTITY").skip(1) {
            if let Some((name, rest)) = declaration.trim_start().split_once(char::is_whitespace)
                && let Some((quote @ ("\"" | "'"), rest)) = rest.trim_start().split_at_checked(1)
                && let Some((value, _)) = rest.split_once(quote)
            {
                self.values.entry(name.to_owned()).or_insert_with(|| value.to_owned());
            }
        }
    }

    fn attributes(&mut self, tag: &BytesStart) -> Result<Vec<(String, String)>, Problem> {
        let mut attributes = Vec::new();
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(bad)?;
            let value = attribute.normalized_value_with(XmlVersion::Implicit1_0, ENTITY_NESTING, |name| {
                resolve_xml_entity(name).or_else(|| {
                    let value = self.values.get(name)?;
                    self.expanded += value.len();
                    (self.expanded <= ENTITY_BYTES).then_some(value)
                })
            });
            if self.expanded > ENTITY_BYTES {
                return Err(Problem::limit(format!(
                    "XML entities expand past the limit of {} MiB",
                    ENTITY_BYTES >> 20
                )));
            }
            attributes.push((attribute.key.into_inner().to_owned(), value.map_err(bad)?.into_owned()));
        }
        attributes.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(attributes)
    }

    /// Between tags, only an entity that could hold elements matters.
    fn check_is_text(&mut self, name: &str) -> Result<(), Problem> {
        let value = self.values.get(name).map(String::as_str).or(resolve_xml_entity(name).map(|_| ""));
        self.expanded += value.map_or(0, str::len);
        if self.expanded <= ENTITY_BYTES && value.is_some_and(|value| !value.contains(['<', '&'])) {
            return Ok(());
        }
        let cause = "between tags, only entities of plain text that the file itself defines are read";
        Err(Problem::unsupported(format!("the XML entity {} is not read: {cause}", quoted(name))))
    }
}
