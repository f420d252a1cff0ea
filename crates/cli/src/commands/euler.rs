//! `diedro euler`.

use std::io::{self, Write};
use std::path::Path;

use diedro_document::euler_script;

use crate::input::{Inputs, chosen, in_file};
use crate::terminal::Failure;

pub(super) fn run(path: &Path, solid: Option<&str>, inputs: &Inputs) -> Result<(), Failure> {
    let document = inputs.open(path)?;
    let scripts = chosen(path, &document, solid)?.iter().map(|body| euler_script(body.name(), body.numbered()));
    let scripts = inputs.terminal.watch(path.display(), |_| scripts.collect::<Result<Vec<_>, _>>());
    Ok(io::stdout().write_all(scripts.map_err(|error| in_file(path, error))?.join("\n").as_bytes())?)
}
