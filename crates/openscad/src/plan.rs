//! From the tree to the fewest tasks that evaluate it.
//!
//! Nested unions become one union, and likewise differences and intersections. Matrices are pushed down
//! through booleans and hulls, so that only leaves are transformed. A node with several uses is one task
//! in its own coordinates. A hull reaches through the unions and hulls below it for their points.

use diedro_booleans::Operation as Boolean;
use rustc_hash::FxHashSet;

use crate::operation::Operation;
use crate::tree::{Link, Tree};

pub(crate) struct Task {
    pub(crate) node: usize,
    /// Only the corners of this primitive are wanted.
    pub(crate) points_only: bool,
    /// The operands. For a difference, the first is cut by the rest.
    pub(crate) inputs: Vec<Link>,
}

pub(crate) struct Plan {
    pub(crate) tasks: Vec<Task>,
    pub(crate) result: Link,
}

struct Planner<'a> {
    tree: &'a Tree,
    tasks: Vec<Task>,
    /// For each task, what is pushed down to its inputs.
    placements: Vec<Link>,
    /// For each node, the tasks that give it in its own coordinates: whole, and as points.
    shared: Vec<[Option<usize>; 2]>,
}

impl Plan {
    pub(crate) fn of(tree: &Tree) -> Self {
        let mut planner =
            Planner { tree, tasks: Vec::new(), placements: Vec::new(), shared: vec![[None; 2]; tree.nodes.len()] };
        let result = planner.task_for(tree.root, false);
        let mut next = 0;
        while next < planner.tasks.len() {
            planner.tasks[next].inputs = planner.inputs(planner.placements[next]);
            next += 1;
        }
        Self { tasks: planner.tasks, result }
    }
}

impl Planner<'_> {
    /// A link to a task that gives what this link to a node does.
    fn task_for(&mut self, link: Link, in_hull: bool) -> Link {
        let operation = self.tree.operation(link.target);
        // A hull may flatten its operands, which only their points survive.
        let pushes = matches!(operation, Operation::Combine(_) | Operation::Hull) && !in_hull;
        if pushes && self.tree.nodes[link.target].uses <= 1 {
            let color = link.color.filter(|_| matches!(operation, Operation::Hull));
            return Link { color, ..Link::to(self.add(link, false)) };
        }
        let points_only = in_hull
            && matches!(operation, Operation::Sphere { .. } | Operation::Cylinder { .. } | Operation::Polyhedron(_));
        let known = self.shared[link.target][usize::from(points_only)];
        let task = known.unwrap_or_else(|| self.add(Link::to(link.target), points_only));
        self.shared[link.target][usize::from(points_only)] = Some(task);
        Link { target: task, ..link }
    }

    fn add(&mut self, link: Link, points_only: bool) -> usize {
        self.tasks.push(Task { node: link.target, points_only, inputs: Vec::new() });
        self.placements.push(link);
        self.tasks.len() - 1
    }

    fn inputs(&mut self, link: Link) -> Vec<Link> {
        let tree = self.tree;
        let children = |link: Link| tree.children(link.target).iter().map(move |child| child.under(&link));
        let is = |node: usize, boolean| {
            tree.nodes[node].uses <= 1 && matches!(*tree.operation(node), Operation::Combine(own) if own == boolean)
        };
        let operands = match *tree.operation(link.target) {
            Operation::Combine(Boolean::Subtract) => {
                let (mut first, mut levels) = (link, Vec::new());
                while levels.is_empty() || is(first.target, Boolean::Subtract) {
                    levels.push(first);
                    first = tree.children(first.target)[0].under(&first);
                }
                let cutters = levels.into_iter().rev().flat_map(|level| children(level).skip(1));
                [vec![first], self.gather(cutters, |node| is(node, Boolean::Union))].concat()
            }
            Operation::Combine(boolean) => self.gather(children(link), |node| is(node, boolean)),
            Operation::Hull => {
                let opens = |node| matches!(tree.operation(node), Operation::Combine(Boolean::Union) | Operation::Hull);
                return self.gather(children(link), opens).into_iter().map(|link| self.task_for(link, true)).collect();
            }
            Operation::Minkowski => children(link).collect(),
            _ => self.gather(children(link), |node| is(node, Boolean::Union)),
        };
        operands.into_iter().map(|link| self.task_for(link, false)).collect()
    }

    /// The links in order, with each node that `opens` replaced by its children.
    /// A link that repeats an earlier one adds nothing to a union, an intersection or a hull, and is left out.
    fn gather(&self, links: impl DoubleEndedIterator<Item = Link>, opens: impl Fn(usize) -> bool) -> Vec<Link> {
        let (mut waiting, mut gathered) = (links.rev().collect::<Vec<_>>(), Vec::new());
        let mut seen = FxHashSet::default();
        while let Some(link) = waiting.pop() {
            if opens(link.target) {
                waiting.extend(self.tree.children(link.target).iter().rev().map(|child| child.under(&link)));
            } else if seen.insert(link.key()) {
                gathered.push(link);
            }
        }
        gathered
    }
}
