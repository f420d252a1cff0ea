//! OpenSCAD trees, as `openscad -o model.csg` writes them.
//!
//! The text becomes a [`tree`] in which equal subtrees are one node, the tree a [`plan`] of
//! as few operations as possible, and the plan is [`run`] on all cores. None of the three recurses.

mod arguments;
mod operation;
mod plan;
mod run;
mod scanner;
mod shape;
mod steps;
mod tree;

use std::path::Path;

use diedro_kernel::{Progress, Solid};

pub(crate) use self::tree::Tree;
use crate::error::Problem;
use crate::mesh::Note;

/// What evaluation needs besides the tree.
struct Context<'a> {
    /// Where imported files are.
    folder: &'a Path,
    fill_holes: bool,
    progress: &'a Progress,
}

/// The solid of a tree. `folder` is where its imports are.
pub(crate) fn evaluate(
    text: &str,
    folder: &Path,
    fill_holes: bool,
    progress: &Progress,
) -> Result<(Solid, Vec<Note>), Problem> {
    let tree = Tree::parse(text)?;
    let plan = plan::Plan::of(&tree)?;
    let (solid, mut notes) = run::run(&tree, &plan, &Context { folder, fill_holes, progress })?;
    notes.extend(tree.notes);
    notes.sort();
    notes.dedup();
    Ok((solid, notes))
}
