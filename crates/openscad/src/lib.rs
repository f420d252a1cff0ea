//! OpenSCAD trees, as `openscad -o model.csg` writes them.
//!
//! The text becomes a `listing` of nodes, whose `rounding` is undone. The listing becomes a `tree` in which equal
//! subtrees are one node, the tree a `plan` of as few operations as possible, and the plan is `run` on all cores.
//! None of these recurses.
//!
//! Its items are shared between Diedro's crates, and may change. Programs use `diedro-formats`.

mod arguments;
mod context;
mod digits;
mod drawings;
mod failure;
mod fineness;
mod interpret;
mod listing;
mod operation;
mod plan;
mod polyhedron;
mod program;
mod rounding;
mod run;
mod scanner;
mod shape;
mod steps;
mod sweeps;
mod tolerance;
mod tree;
mod version;

use std::collections::BTreeSet;
use std::path::Path;

use diedro_codecs::{Note, Problem, decode_text};
use diedro_kernel::Solid;

#[doc(hidden)]
pub use self::context::{Context, Imported};
use self::listing::Listing;
use self::tree::Tree;

/// The solid of a tree.
#[doc(hidden)]
pub fn evaluate_tree(text: &str, context: &Context) -> Result<(Solid, Vec<Note>), Problem> {
    let tree = tree_of(text)?;
    let plan = plan::Plan::of(&tree);
    let (solid, mut notes) = run::run(&tree, &plan, context)?;
    notes.extend(tree.notes);
    notes.sort();
    notes.dedup();
    Ok((solid, notes))
}

/// The solid of a program, which an installed `openscad` turns into a tree.
#[doc(hidden)]
pub fn evaluate_program(path: &Path, context: &Context) -> Result<(Solid, Vec<Note>), Problem> {
    let (bytes, mut notes) = program::compile(path, context.progress)?;
    // Lines of the tree are not lines of the program.
    let (solid, more) =
        evaluate_tree(&decode_text(&bytes), context).map_err(|problem| Problem { line: None, ..problem })?;
    let messages: BTreeSet<String> = more.into_iter().map(|(_, message)| message).collect();
    notes.extend(messages.into_iter().map(|message| (None, message)));
    Ok((solid, notes))
}

/// Runs the parser and no geometry, for the fuzz targets. Says whether the text was accepted.
#[doc(hidden)]
pub fn parses(text: &str) -> bool {
    tree_of(text).is_ok()
}

fn tree_of(text: &str) -> Result<Tree, Problem> {
    let mut listing = Listing::parse(text)?;
    rounding::undo(&mut listing);
    Tree::of(listing)
}
