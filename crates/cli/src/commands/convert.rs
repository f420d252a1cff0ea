//! `diedro convert` and `diedro boolean`, the commands that write solids.

use std::mem::ManuallyDrop;
use std::path::Path;

use diedro_booleans::{Operation, combine};
use diedro_formats::{Format, Part, WriteError};

use crate::arguments::{self, Boolean};
use crate::input::Inputs;
use crate::terminal::{Failure, guard_writes};

pub(super) fn convert(input: &Path, output: &Path, inputs: &Inputs) -> Result<(), Failure> {
    check_output(output)?;
    write(output, &ManuallyDrop::new(inputs.open(input)?), inputs)
}

pub(super) fn boolean(boolean: &Boolean, inputs: &Inputs) -> Result<(), Failure> {
    check_output(&boolean.output)?;
    let operation = match boolean.operation {
        arguments::Operation::Union => Operation::Union,
        arguments::Operation::Subtract => Operation::Subtract,
        arguments::Operation::Intersect => Operation::Intersect,
    };
    let mut operands = Vec::new();
    for path in &boolean.files {
        let solids = inputs.open(path)?.into_iter().map(|part| part.solid).collect();
        operands.push(inputs.terminal.watch(path.display(), |progress| combine(Operation::Union, solids, progress))?);
    }
    let solid = inputs.terminal.watch("combining", |progress| combine(operation, operands, progress))?;
    let name = boolean.output.file_stem().unwrap_or_default().to_string_lossy();
    write(&boolean.output, &*ManuallyDrop::new([Part::new(name, solid)]), inputs)
}

/// Refuses a wrong extension before the work, not after it.
fn check_output(path: &Path) -> Result<(), Failure> {
    if Format::of(path).is_some_and(Format::can_write) {
        Ok(())
    } else {
        Err(WriteError::Format(path.to_owned()).into())
    }
}

fn write(path: &Path, parts: &[Part], inputs: &Inputs) -> Result<(), Failure> {
    guard_writes();
    inputs.terminal.watch(path.display(), |_| diedro_formats::write(path, parts))?;
    if parts.iter().all(|part| part.solid.is_empty()) {
        inputs.terminal.warn(format_args!("{}: the result is empty", path.display()));
    }
    Ok(())
}
