//! The parser, which builds a graph where equal subtrees are one node.
//!
//! Matrices and colours sit on the links between nodes, so the same part in two places is one node too.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use diedro_booleans::Operation as Boolean;
use diedro_codecs::limits::{check_facets, check_nesting};
use diedro_codecs::{Note, Problem};
use diedro_kernel::{Color, DAffine3, DMat3, DVec3};
use rustc_hash::{FxHashMap, FxHasher};

use crate::arguments::Arguments;
use crate::operation::{Call, Operation};
use crate::scanner::Scanner;

/// A use of a node, or of a task, with the matrix and the colour that it is given.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Link {
    pub(crate) target: usize,
    pub(crate) matrix: DAffine3,
    pub(crate) color: Option<Color>,
}

impl Link {
    pub(crate) fn to(target: usize) -> Self {
        Self { target, matrix: DAffine3::IDENTITY, color: None }
    }

    /// All that tells it from another link.
    pub(crate) fn key(&self) -> impl Hash + Eq + use<> {
        (self.target, self.color, self.matrix.to_cols_array().map(|entry| (entry + 0.0).to_bits()))
    }

    /// This link as seen from above `outer`. The outermost colour wins.
    pub(crate) fn under(self, outer: &Self) -> Self {
        Self { target: self.target, matrix: outer.matrix * self.matrix, color: outer.color.or(self.color) }
    }
}

pub(crate) struct Node {
    call: usize,
    children: Range<usize>,
    /// Whether it is two-dimensional.
    pub(crate) flat: bool,
    /// The links to it from other nodes.
    pub(crate) uses: usize,
    /// The facets of the primitives below it, every copy counted.
    pub(crate) facets: usize,
    /// Where it first stands.
    pub(crate) line: usize,
}

pub(crate) struct Tree {
    calls: Vec<Call>,
    links: Vec<Link>,
    pub(crate) nodes: Vec<Node>,
    pub(crate) root: Link,
    pub(crate) notes: Vec<Note>,
}

/// The first node, which is empty, and the first two calls.
const EMPTY: usize = 0;
const UNION: usize = 1;

impl Tree {
    pub(crate) fn parse(text: &str) -> Result<Self, Problem> {
        let tree = Self {
            calls: vec![Operation::Nothing.into(), Operation::Combine(Boolean::Union).into()],
            links: Vec::new(),
            nodes: vec![Node { call: EMPTY, children: 0..0, flat: false, uses: 0, facets: 0, line: 1 }],
            root: Link::to(EMPTY),
            notes: Vec::new(),
        };
        let parser = Parser {
            scanner: Scanner::new(text, 1),
            tree,
            arguments: Arguments::default(),
            known_calls: FxHashMap::default(),
            known_nodes: FxHashMap::default(),
            open: Vec::new(),
            children: Vec::new(),
            marked: None,
        };
        parser.run()
    }

    pub(crate) fn operation(&self, node: usize) -> &Operation {
        &self.calls[self.nodes[node].call].operation
    }

    pub(crate) fn children(&self, node: usize) -> &[Link] {
        &self.links[self.nodes[node].children.clone()]
    }
}

/// A node whose children are still being read.
#[derive(Clone, Copy, Default)]
struct Open {
    call: usize,
    line: usize,
    first_child: usize,
    /// Whether its parent wants two dimensions, and whether it wants them of its children.
    flat: [bool; 2],
    braced: bool,
    /// Marked `%` or `*`, or inside such a node.
    hidden: bool,
    /// Marked `*`, or inside such a node, where `!` has no effect.
    disabled: bool,
    /// The first node marked `!`.
    chosen: bool,
    /// A child was left out for having the wrong number of dimensions.
    misfit: bool,
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    tree: Tree,
    arguments: Arguments<'a>,
    /// By their text, so that the arguments of a repeated call are not read again.
    known_calls: FxHashMap<&'a str, usize>,
    /// By their hash.
    known_nodes: FxHashMap<u64, usize>,
    open: Vec<Open>,
    /// The finished children of every open node.
    children: Vec<Link>,
    /// The model, once a node marked `!` has been read; inside, `None` while it is still open or if it is flat.
    marked: Option<Option<Link>>,
}

impl Parser<'_> {
    fn run(mut self) -> Result<Tree, Problem> {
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
        let top = Open { call: UNION, line: 1, misfit: !self.tree.notes.is_empty(), ..Open::default() };
        let root = self.marked.unwrap_or_else(|| self.finish(&top));
        self.tree.root = root.ok_or_else(|| {
            Problem::geometry("the model is two-dimensional; `linear_extrude` or `rotate_extrude` makes a solid of it")
        })?;
        check_facets(self.tree.nodes[self.tree.root.target].facets).map_err(|problem| self.blame_densest(problem))?;
        Ok(self.tree)
    }

    /// Names the first node that is past the limit by itself.
    fn blame_densest(&self, problem: Problem) -> Problem {
        let dense = self.tree.nodes.iter().find(|node| check_facets(node.facets).is_err());
        problem.on_line(dense.map_or(1, |node| node.line))
    }

    fn node(&mut self) -> Result<(), Problem> {
        let parent = self.open.last().copied().unwrap_or_default();
        let mut open = Open {
            first_child: self.children.len(),
            hidden: parent.hidden,
            disabled: parent.disabled,
            ..Open::default()
        };
        while let Some(mark @ (b'%' | b'*' | b'#' | b'!')) = self.scanner.peek() {
            self.scanner.take(mark);
            open.hidden |= matches!(mark, b'%' | b'*');
            open.disabled |= mark == b'*';
            open.chosen |= mark == b'!' && self.marked.is_none();
        }
        open.chosen &= !open.disabled;
        if open.chosen {
            open.hidden = false;
            self.marked = Some(None);
        }
        open.line = self.scanner.line;
        open.call = self.call()?;
        let wanted = parent.flat[1] && !open.chosen;
        open.flat = [wanted, self.tree.calls[open.call].operation.flatness().map_or(wanted, |flat| flat[1])];
        open.braced = self.scanner.take(b'{');
        self.open.push(open);
        check_nesting(self.open.len()).map_err(|problem| problem.on_line(open.line))?;
        if !open.braced && self.scanner.take(b';') {
            self.close();
        }
        Ok(())
    }

    fn call(&mut self) -> Result<usize, Problem> {
        let line = self.scanner.line;
        let text = self.scanner.call()?;
        if text == "group()" || text == "union()" {
            return Ok(UNION);
        }
        let next = self.tree.calls.len();
        let call = *self.known_calls.entry(text).or_insert(next);
        if call == next {
            let mut scanner = Scanner::new(text, line);
            let name = scanner.word();
            self.arguments.parse(&mut scanner)?;
            self.tree.calls.push(Call::new(name, &self.arguments));
        }
        Ok(call)
    }

    /// Ends the innermost node, and those around it that have no braces.
    fn close(&mut self) {
        while let Some(open) = self.open.pop() {
            let link = if open.hidden { None } else { self.finish(&open) };
            self.children.truncate(open.first_child);
            self.children.extend(link);
            if open.chosen {
                self.marked = Some(link);
            }
            let Some(parent) = self.open.last_mut() else { break };
            parent.misfit |= link.is_none() && !open.hidden;
            if parent.braced {
                break;
            }
        }
    }

    /// The link that stands for a node and its children, or `None` if its dimensions do not suit its parent.
    fn finish(&mut self, open: &Open) -> Option<Link> {
        let Call { operation, matrix, color } = &self.tree.calls[open.call];
        let flatness = operation.flatness();
        if flatness.is_some_and(|[flat, _]| flat != open.flat[0]) {
            let (own, other) = if open.flat[0] { (3, 2) } else { (2, 3) };
            self.tree.notes.push((Some(open.line), format!("left out a {own}D shape that stands among {other}D ones")));
            return None;
        }
        if flatness.is_none() && open.misfit && self.children.len() == open.first_child {
            return None;
        }
        let placement =
            Link { target: EMPTY, matrix: if open.flat[0] { flattened(matrix) } else { *matrix }, color: *color };
        if !placement.matrix.is_finite() {
            self.tree.notes.push((Some(open.line), "left out a node whose matrix is not finite".to_owned()));
            return Some(Link::to(EMPTY));
        }
        let link = match *operation {
            Operation::Nothing => Link::to(EMPTY),
            Operation::Combine(Boolean::Union) => self.combine(UNION, Boolean::Union, open),
            Operation::Combine(boolean) => self.combine(open.call, boolean, open),
            _ if operation.facets().is_some() => {
                self.children.truncate(open.first_child);
                self.intern(open.call, open)
            }
            _ => {
                self.drop_empty_children(open);
                if self.children.len() == open.first_child { Link::to(EMPTY) } else { self.intern(open.call, open) }
            }
        };
        Some(if open.call == UNION { link } else { link.under(&placement) })
    }

    fn combine(&mut self, call: usize, boolean: Boolean, open: &Open) -> Link {
        let children = &self.children[open.first_child..];
        let vital = match boolean {
            Boolean::Union => &[],
            Boolean::Subtract => &children[..children.len().min(1)],
            Boolean::Intersect => children,
        };
        if vital.iter().any(|child| child.target == EMPTY) {
            return Link::to(EMPTY);
        }
        self.drop_empty_children(open);
        match self.children[open.first_child..] {
            [] => Link::to(EMPTY),
            [only] => only,
            _ => self.intern(call, open),
        }
    }

    fn drop_empty_children(&mut self, open: &Open) {
        self.children.extract_if(open.first_child.., |child| child.target == EMPTY).for_each(drop);
    }

    /// The node with this call and these children, made only if there is none yet.
    fn intern(&mut self, call: usize, open: &Open) -> Link {
        let (tree, children, flat) = (&mut self.tree, &self.children[open.first_child..], open.flat[0]);
        let mut hasher = FxHasher::default();
        (call, flat).hash(&mut hasher);
        children.iter().for_each(|child| child.key().hash(&mut hasher));
        let new = tree.nodes.len();
        let known = *self.known_nodes.entry(hasher.finish()).or_insert(new);
        if tree
            .nodes
            .get(known)
            .is_some_and(|node| (node.call, node.flat) == (call, flat) && tree.children(known) == children)
        {
            return Link::to(known);
        }
        let mut facets = tree.calls[call].operation.facets().unwrap_or(0);
        for child in children {
            tree.nodes[child.target].uses += 1;
            facets = facets.saturating_add(tree.nodes[child.target].facets);
        }
        let first = tree.links.len();
        tree.links.extend_from_slice(children);
        tree.nodes.push(Node { call, children: first..tree.links.len(), flat, uses: 0, facets, line: open.line });
        Link::to(new)
    }
}

/// What a matrix does to a drawing: all that concerns z is dropped.
fn flattened(matrix: &DAffine3) -> DAffine3 {
    let linear = DMat3::from_cols(matrix.x_axis.with_z(0.0), matrix.y_axis.with_z(0.0), DVec3::Z);
    DAffine3::from_mat3_translation(linear, matrix.translation.with_z(0.0))
}
