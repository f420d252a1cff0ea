//! The model as a graph in which equal subtrees are one node, and nothing is left that is known to be empty.
//!
//! Matrices and colours sit on the links between nodes, so the same part in two places is one node too.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use diedro_booleans::Operation as Boolean;
use diedro_codecs::limits::check_facets;
use diedro_codecs::{Note, Problem};
use diedro_kernel::{Color, DAffine3, DMat3, DVec3};
use rustc_hash::{FxHashMap, FxHasher};

use crate::listing::{Entry, GROUP, Listing, NOTHING};
use crate::operation::Dimension::{self, Three, Two};
use crate::operation::{Call, Operation};
use crate::version::Version;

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
    /// That of its operands.
    pub(crate) dimension: Dimension,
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
    pub(crate) version: Version,
    pub(crate) notes: Vec<Note>,
}

/// The first node.
const EMPTY: usize = 0;

impl Tree {
    pub(crate) fn of(Listing { calls, entries, version, notes }: Listing) -> Result<Self, Problem> {
        let empty = Node { call: NOTHING, children: 0..0, dimension: Three, uses: 0, facets: 0, line: 1 };
        let tree = Self { calls, links: Vec::new(), nodes: vec![empty], root: Link::to(EMPTY), version, notes };
        // Only a solid can be the result, so drawings are left out at the top even if one stands first.
        let top = Open { index: 0, entry: entries[0], first_child: 0, operands: Some(Three), misfit: false };
        let mut builder = Builder { tree, known_nodes: FxHashMap::default(), open: vec![top], children: Vec::new() };
        for (index, &entry) in entries.iter().enumerate().skip(1) {
            builder.close_up_to(entry.parent);
            builder.open(index, entry);
        }
        builder.close_up_to(0);
        builder.into_tree()
    }

    pub(crate) fn operation(&self, node: usize) -> &Operation {
        &self.calls[self.nodes[node].call].operation
    }

    pub(crate) fn children(&self, node: usize) -> &[Link] {
        &self.links[self.nodes[node].children.clone()]
    }

    /// Names the first node that is past the limit by itself.
    fn blame_densest(&self, problem: Problem) -> Problem {
        let dense = self.nodes.iter().find(|node| check_facets(node.facets).is_err());
        problem.on_line(dense.map_or(1, |node| node.line))
    }
}

/// A node whose children are not all finished.
#[derive(Clone, Copy)]
struct Open {
    index: usize,
    entry: Entry,
    first_child: usize,
    /// The dimension that its operation asks for, or else that of its first child that has one.
    operands: Option<Dimension>,
    /// A child of the other dimension was left out.
    misfit: bool,
}

struct Builder {
    tree: Tree,
    /// By their hash.
    known_nodes: FxHashMap<u64, usize>,
    open: Vec<Open>,
    /// The finished children of every open node.
    children: Vec<Link>,
}

impl Builder {
    fn open(&mut self, index: usize, entry: Entry) {
        let operands = self.tree.calls[entry.call].operation.dimensions().map(|[_, operands]| operands);
        self.open.push(Open { index, entry, first_child: self.children.len(), operands, misfit: false });
    }

    /// Finishes the open nodes inside the entry of this index.
    fn close_up_to(&mut self, index: usize) {
        while let Some(open) = self.open.pop_if(|open| open.index != index) {
            let (link, dimension) = self.finish(&open);
            self.children.truncate(open.first_child);
            self.adopt(link, dimension, open.entry.line);
        }
    }

    /// Gives the innermost open node a child. As in OpenSCAD, one of the wrong dimension is an empty operand.
    fn adopt(&mut self, mut link: Link, dimension: Option<Dimension>, line: usize) {
        if let (Some(parent), Some(own)) = (self.open.last_mut(), dimension)
            && let wanted = *parent.operands.get_or_insert(own)
            && own != wanted
            && link.target != EMPTY
        {
            let message = format!("left out a {}D shape that stands among {}D ones", own as u8, wanted as u8);
            self.tree.notes.push((Some(line), message));
            (link, parent.misfit) = (Link::to(EMPTY), true);
        }
        self.children.push(link);
    }

    fn into_tree(mut self) -> Result<Tree, Problem> {
        let top = self.open[0];
        self.tree.root = self.finish(&top).0;
        let tree = self.tree;
        if top.misfit && tree.root.target == EMPTY {
            let message = "the model is two-dimensional; `linear_extrude` or `rotate_extrude` makes a solid of it";
            return Err(Problem::geometry(message));
        }
        check_facets(tree.nodes[tree.root.target].facets).map_err(|problem| tree.blame_densest(problem))?;
        Ok(tree)
    }

    /// The link that stands for a node and its children, and its dimension if it has one.
    fn finish(&mut self, open: &Open) -> (Link, Option<Dimension>) {
        let call = &self.tree.calls[open.entry.call];
        let (own, count) = (call.operation.dimensions().map(|[own, _]| own), self.children.len() - open.first_child);
        let matrix = if own.or(open.operands) == Some(Two) { flattened(&call.placement()) } else { call.placement() };
        let placement = Link { target: EMPTY, matrix, color: call.color };
        let link = match call.operation {
            Operation::Nothing(dimension) => return (Link::to(EMPTY), dimension),
            Operation::Combine(boolean) => self.combine(boolean, open),
            // Where its empty operands stand decides a sum of drawings.
            Operation::Minkowski if open.operands == Some(Two) => self.intern(open.entry.call, open),
            Operation::Fill if open.operands == Some(Three) => self.first_solid(open),
            ref leaf if leaf.facets().is_some() => {
                self.children.truncate(open.first_child);
                self.intern(open.entry.call, open)
            }
            _ => {
                self.drop_empty_children(open);
                if self.children.len() == open.first_child {
                    Link::to(EMPTY)
                } else {
                    self.intern(open.entry.call, open)
                }
            }
        };
        if link.target != EMPTY {
            return (if open.entry.call == GROUP { link } else { link.under(&placement) }, own.or(open.operands));
        }
        // OpenSCAD hands on a lone empty solid, and makes an empty drawing of several. Other voids have no dimension.
        let keeps = |dimension: &Dimension| own.is_none() && (count == 1) == (*dimension == Three);
        (link, open.operands.filter(keeps))
    }

    fn combine(&mut self, boolean: Boolean, open: &Open) -> Link {
        let children = &self.children[open.first_child..];
        let (vital, call) = match boolean {
            Boolean::Union => (&[][..], GROUP),
            Boolean::Subtract => (&children[..children.len().min(1)], open.entry.call),
            Boolean::Intersect => (children, open.entry.call),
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

    /// What OpenSCAD makes of `fill` around solids.
    fn first_solid(&mut self, open: &Open) -> Link {
        self.drop_empty_children(open);
        let message = "`fill` works only on drawings; kept its first solid as it is";
        self.tree.notes.push((Some(open.entry.line), message.to_owned()));
        self.children.get(open.first_child).copied().unwrap_or(Link::to(EMPTY))
    }

    fn drop_empty_children(&mut self, open: &Open) {
        self.children.extract_if(open.first_child.., |child| child.target == EMPTY).for_each(drop);
    }

    /// The node with this call and these children, made only if there is none yet.
    fn intern(&mut self, call: usize, open: &Open) -> Link {
        let (tree, children) = (&mut self.tree, &self.children[open.first_child..]);
        let dimension = open.operands.unwrap_or(Three);
        let mut hasher = FxHasher::default();
        (call, dimension).hash(&mut hasher);
        children.iter().for_each(|child| child.key().hash(&mut hasher));
        let new = tree.nodes.len();
        let known = *self.known_nodes.entry(hasher.finish()).or_insert(new);
        let is_same =
            |node: &Node| (node.call, node.dimension) == (call, dimension) && tree.children(known) == children;
        if tree.nodes.get(known).is_some_and(is_same) {
            return Link::to(known);
        }
        let mut facets = tree.calls[call].operation.facets().unwrap_or(0);
        for child in children {
            tree.nodes[child.target].uses += 1;
            facets = facets.saturating_add(tree.nodes[child.target].facets);
        }
        let first = tree.links.len();
        tree.links.extend_from_slice(children);
        let (children, line) = (first..tree.links.len(), open.entry.line);
        tree.nodes.push(Node { call, children, dimension, uses: 0, facets, line });
        Link::to(new)
    }
}

/// What a matrix does to a drawing: all that concerns z is dropped.
fn flattened(matrix: &DAffine3) -> DAffine3 {
    let linear = DMat3::from_cols(matrix.x_axis.with_z(0.0), matrix.y_axis.with_z(0.0), DVec3::Z);
    DAffine3::from_mat3_translation(linear, matrix.translation.with_z(0.0))
}
