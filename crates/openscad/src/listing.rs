//! The parser, which lists the nodes of the model in the order of the text.

use diedro_codecs::limits::check_nesting;
use diedro_codecs::{Note, Problem};
use rustc_hash::FxHashMap;

use crate::arguments::Arguments;
use crate::interpret::interpret;
use crate::operation::{Call, Operation, UNION};
use crate::scanner::Scanner;
use crate::version::Version;

/// The first two calls of every listing.
pub(crate) const NOTHING: usize = 0;
pub(crate) const GROUP: usize = 1;

/// The nodes that make the model: none that is marked `%` or `*`, and if one is marked `!`, only those inside it.
pub(crate) struct Listing {
    /// Nodes with the same text share a call.
    pub(crate) calls: Vec<Call>,
    /// Each after its parent and its elder siblings' descendants. The first is a group of the whole model.
    pub(crate) entries: Vec<Entry>,
    pub(crate) version: Version,
    pub(crate) notes: Vec<Note>,
}

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) call: usize,
    pub(crate) parent: usize,
    pub(crate) line: usize,
}

impl Listing {
    /// A node of the model that cannot be read is an error, even where the rest of the model would hide it.
    pub(crate) fn parse(text: &str) -> Result<Self, Problem> {
        let listing = Self {
            calls: vec![Operation::Nothing(None).into(), UNION.into()],
            entries: vec![Entry { call: GROUP, parent: 0, line: 1 }],
            version: Version::Release2021,
            notes: Vec::new(),
        };
        let parser = Parser {
            scanner: Scanner::new(text, 1),
            listing,
            arguments: Arguments::default(),
            known_calls: FxHashMap::default(),
            open: Vec::new(),
            marked: false,
            refusal: None,
        };
        parser.run()
    }
}

/// A node whose children are still being read.
#[derive(Clone, Copy)]
struct Open {
    /// `None` if it is no part of the model.
    entry: Option<usize>,
    line: usize,
    braced: bool,
    /// Marked `*`, or inside such a node, where `!` has no effect.
    disabled: bool,
}

/// A call, and that of the child which it implies.
type Calls = (usize, Option<usize>);

struct Parser<'a> {
    scanner: Scanner<'a>,
    listing: Listing,
    arguments: Arguments<'a>,
    /// By their text, so that the arguments of a repeated call are not read again.
    known_calls: FxHashMap<&'a str, Result<Calls, Problem>>,
    open: Vec<Open>,
    /// Whether a node marked `!` has been met.
    marked: bool,
    /// The first node of the model that cannot be read. A later `!` may yet leave it out.
    refusal: Option<Problem>,
}

impl Parser<'_> {
    fn run(mut self) -> Result<Listing, Problem> {
        while let Some(byte) = self.scanner.peek() {
            if byte == b'}' && self.open.last().is_some_and(|open| open.braced) {
                self.scanner.take(byte);
                self.close();
            } else if !self.open.last().is_none_or(|open| open.braced) || !self.scanner.take(b';') {
                self.node()?;
            }
        }
        if let Some(open) = self.open.last() {
            return Err(Problem::malformed("the file is truncated: this node is never closed").on_line(open.line));
        }
        let Listing { calls, entries, notes, .. } = &mut self.listing;
        notes.extend(entries.iter().filter_map(|entry| Some((Some(entry.line), calls[entry.call].warning.take()?))));
        self.refusal.map_or(Ok(self.listing), Err)
    }

    fn node(&mut self) -> Result<(), Problem> {
        let (mut parent, mut disabled) =
            self.open.last().map_or(((!self.marked).then_some(0), false), |open| (open.entry, open.disabled));
        let mut chosen = false;
        while let Some(mark @ (b'%' | b'*' | b'#' | b'!')) = self.scanner.peek() {
            self.scanner.take(mark);
            parent = parent.filter(|_| !matches!(mark, b'%' | b'*'));
            disabled |= mark == b'*';
            chosen |= mark == b'!';
        }
        if chosen && !disabled && !self.marked {
            self.forget_all();
            parent = Some(0);
        }
        let line = self.scanner.line;
        let calls = self.calls()?;
        let entry = parent.and_then(|parent| self.enter(calls, parent, line));
        let braced = self.scanner.take(b'{');
        self.open.push(Open { entry, line, braced, disabled });
        check_nesting(self.open.len()).map_err(|problem| problem.on_line(line))?;
        if !braced && self.scanner.take(b';') {
            self.close();
        }
        Ok(())
    }

    /// Takes all that was read, and all that follows the next node, out of the model.
    fn forget_all(&mut self) {
        self.open.iter_mut().for_each(|open| open.entry = None);
        self.listing.entries.truncate(1);
        (self.marked, self.refusal) = (true, None);
    }

    /// The outer error is one of syntax, and the inner one is in the node's meaning.
    fn calls(&mut self) -> Result<Result<Calls, Problem>, Problem> {
        let line = self.scanner.line;
        let text = self.scanner.call()?;
        if text == "group()" || text == "union()" {
            return Ok(Ok((GROUP, None)));
        }
        if let Some(known) = self.known_calls.get(text) {
            return Ok(known.clone());
        }
        let mut scanner = Scanner::new(text, line);
        let name = scanner.word();
        self.arguments.parse(&mut scanner)?;
        self.listing.version = self.listing.version.max(Version::of(name, &self.arguments));
        let mut add = |call: Call| {
            self.listing.calls.push(call);
            self.listing.calls.len() - 1
        };
        let calls = interpret(name, &self.arguments).map(|(call, child)| (add(call), child.map(add)));
        self.known_calls.insert(text, calls.clone());
        Ok(calls)
    }

    fn enter(&mut self, calls: Result<Calls, Problem>, parent: usize, line: usize) -> Option<usize> {
        let (call, child) = calls.map_err(|problem| _ = self.refusal.get_or_insert(problem.on_line(line))).ok()?;
        let entry = self.listing.entries.len();
        self.listing.entries.push(Entry { call, parent, line });
        self.listing.entries.extend(child.map(|call| Entry { call, parent: entry, line }));
        Some(entry)
    }

    /// Ends the innermost node, and those around it that have no braces.
    fn close(&mut self) {
        while self.open.pop().is_some() && self.open.last().is_some_and(|parent| !parent.braced) {}
    }
}
