//! The `diedro` program: the modeler, and the commands that work on files without a window.

mod arguments;
mod commands;
mod input;
mod report;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

use crate::arguments::Arguments;
use crate::terminal::{Failure, Terminal};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let terminal = Terminal::new(arguments.common.quiet);
    let outcome = use_threads(arguments.common.threads).and_then(|()| commands::run(arguments, &terminal));
    terminal.finish(outcome)
}

/// With no number given, the pool starts only if some work asks for it.
fn use_threads(count: Option<u16>) -> Result<(), Failure> {
    count.map_or(Ok(()), |count| Ok(rayon::ThreadPoolBuilder::new().num_threads(count.into()).build_global()?))
}
