//! The arguments of one node, in buffers that serve every node in turn.

use std::cell::Cell;

use diedro_codecs::limits::check_nesting;
use diedro_codecs::{Problem, quoted};
use diedro_kernel::{DVec2, DVec3};

use crate::scanner::Scanner;

/// A value, or the head of a list whose items follow it.
#[derive(Clone, Copy)]
enum Item<'a> {
    Undefined,
    Number(f64),
    /// A string with its escapes.
    Text(&'a str),
    /// A string in which a backslash is a backslash.
    Verbatim(&'a str),
    /// How many items, at any depth, belong to the list.
    List(usize),
}

#[derive(Default)]
pub(crate) struct Arguments<'a> {
    items: Vec<Item<'a>>,
    arguments: Vec<Argument<'a>>,
    open_lists: Vec<usize>,
}

struct Argument<'a> {
    /// Empty if it has none.
    name: &'a str,
    first_item: usize,
    /// Whether the node's interpretation has asked for it.
    read: Cell<bool>,
}

/// Arguments that shape nothing, or that any node may be given to pass on.
const HARMLESS: [&str; 5] = ["convexity", "timestamp", "$fn", "$fa", "$fs"];

/// One argument, or part of one.
#[derive(Clone, Copy)]
pub(crate) struct Value<'v> {
    name: &'static str,
    items: &'v [Item<'v>],
}

impl<'a> Arguments<'a> {
    /// Reads from the opening parenthesis to the closing one.
    pub(crate) fn parse(&mut self, scanner: &mut Scanner<'a>) -> Result<(), Problem> {
        self.items.clear();
        self.arguments.clear();
        self.open_lists.clear();
        scanner.take(b'(');
        while !scanner.take(b')') {
            let mut ahead = scanner.clone();
            let name = Some(ahead.word()).filter(|_| ahead.take(b'='));
            if name.is_some() {
                *scanner = ahead;
            }
            let name = name.unwrap_or("");
            self.arguments.push(Argument { name, first_item: self.items.len(), read: Cell::new(false) });
            match (name == "text").then(|| scanner.unescaped_text()).flatten() {
                Some(text) => self.items.push(Item::Verbatim(text)),
                None => self.value(scanner)?,
            }
            if !scanner.take(b',') && scanner.peek() != Some(b')') {
                return Err(scanner.expected("`,` or `)`"));
            }
        }
        Ok(())
    }

    fn value(&mut self, scanner: &mut Scanner<'a>) -> Result<(), Problem> {
        loop {
            if scanner.take(b'[') {
                self.open_lists.push(self.items.len());
                self.items.push(Item::List(0));
                check_nesting(self.open_lists.len())?;
                continue;
            }
            match self.open_lists.last() {
                Some(&head) if scanner.take(b']') => {
                    self.items[head] = Item::List(self.items.len() - head - 1);
                    self.open_lists.pop();
                }
                _ => self.items.push(literal(scanner)?),
            }
            if self.open_lists.is_empty() {
                return Ok(());
            }
            if !scanner.take(b',') && scanner.peek() != Some(b']') {
                return Err(scanner.expected("`,` or `]`"));
            }
        }
    }

    /// The argument of this name, unless it is missing or `undef`. Of several, the last counts.
    pub(crate) fn named(&self, name: &'static str) -> Option<Value<'_>> {
        let same = self.arguments.iter().filter(|argument| argument.name == name);
        same.fold(None, |_, argument| self.read(name, argument))
    }

    /// The argument of this name, or else the one at this place among those with no name.
    pub(crate) fn placed(&self, name: &'static str, place: usize) -> Option<Value<'_>> {
        let unnamed = self.arguments.iter().filter(|argument| argument.name.is_empty()).nth(place);
        self.named(name).or(unnamed.and_then(|argument| self.read(name, argument)))
    }

    /// Where an argument stands, which tells some versions of OpenSCAD apart.
    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        self.arguments.iter().position(|argument| argument.name == name)
    }

    /// Refuses the first argument that nothing has asked for: it may have been meant to change the shape.
    pub(crate) fn check_all_read(&self) -> Result<(), Problem> {
        let is_unread = |argument: &Argument| !argument.read.get() && !HARMLESS.contains(&argument.name);
        let Some(place) = self.arguments.iter().position(is_unread) else { return Ok(()) };
        Err(Problem::unsupported(match self.arguments[place].name {
            "" => format!("argument {} has no name, and is not read", place + 1),
            name => format!("the argument {} is not read", quoted(name)),
        }))
    }

    fn read(&self, name: &'static str, argument: &Argument) -> Option<Value<'_>> {
        argument.read.set(true);
        let items = &self.items[argument.first_item..];
        (!matches!(items[0], Item::Undefined)).then(|| Value { name, items: &items[..extent(items[0])] })
    }
}

pub(crate) fn number(value: Option<Value>, default: f64) -> Result<f64, Problem> {
    value.map_or(Ok(default), Value::number)
}

pub(crate) fn flag(value: Option<Value>) -> Result<bool, Problem> {
    Ok(number(value, 0.0)? != 0.0)
}

fn extent(item: Item) -> usize {
    if let Item::List(inside) = item { inside + 1 } else { 1 }
}

#[inline]
fn literal<'a>(scanner: &mut Scanner<'a>) -> Result<Item<'a>, Problem> {
    if scanner.take(b'"') {
        return scanner.string().map(Item::Text);
    }
    match scanner.word() {
        "0" | "false" => Ok(Item::Number(0.0)),
        "1" | "true" => Ok(Item::Number(1.0)),
        "undef" => Ok(Item::Undefined),
        "" => Err(scanner.expected("a value")),
        word => word.parse().map(Item::Number).map_err(|_| {
            let message =
                format!("expected a number, found {}; a program with variables belongs in a .scad file", quoted(word));
            Problem::malformed(message).on_line(scanner.line)
        }),
    }
}

impl<'v> Value<'v> {
    pub(crate) fn wrong(self, wanted: &str) -> Problem {
        Problem::malformed(format!("`{}` must hold {wanted}", self.name))
    }

    /// A number, which may be infinite or NaN. `true` is 1.
    pub(crate) fn number(self) -> Result<f64, Problem> {
        if let Item::Number(number) = self.items[0] { Ok(number) } else { Err(self.wrong("a number")) }
    }

    pub(crate) fn text(self) -> Result<String, Problem> {
        let escaped = match self.items[0] {
            Item::Text(escaped) => escaped,
            Item::Verbatim(text) => return Ok(text.to_owned()),
            _ => return Err(self.wrong("a string")),
        };
        let (mut text, mut chars) = (String::new(), escaped.chars());
        while let Some(c) = chars.next() {
            text.push(match (c == '\\').then(|| chars.next()).flatten() {
                Some('n') => '\n',
                Some('t') => '\t',
                Some('r') => '\r',
                other => other.unwrap_or(c),
            });
        }
        Ok(text)
    }

    pub(crate) fn list(self) -> Result<impl Iterator<Item = Value<'v>>, Problem> {
        let [Item::List(_), rest @ ..] = self.items else { return Err(self.wrong("a list")) };
        let mut rest = rest;
        Ok(std::iter::from_fn(move || {
            let items = rest.split_off(..extent(*rest.first()?))?;
            Some(Value { name: self.name, items })
        }))
    }

    /// The first numbers of a list, with `rest` for those it lacks. A lone number stands for all of them.
    pub(crate) fn numbers<const N: usize>(self, mut rest: [f64; N]) -> Result<[f64; N], Problem> {
        if let Item::Number(number) = self.items[0] {
            return Ok([number; N]);
        }
        for (slot, item) in rest.iter_mut().zip(self.list()?) {
            *slot = item.number()?;
        }
        Ok(rest)
    }

    /// A list of two finite numbers, or of up to `most`.
    pub(crate) fn point(self, most: usize) -> Option<DVec3> {
        let point = DVec3::from(self.numbers([0.0; 3]).ok()?);
        ((2..=most).contains(&(self.items.len() - 1)) && point.is_finite()).then_some(point)
    }

    pub(crate) fn pair(self) -> Result<DVec2, Problem> {
        self.numbers([1.0; 2]).map(DVec2::from)
    }
}
