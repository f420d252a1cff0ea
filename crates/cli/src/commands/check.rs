//! `diedro check`: the links of each solid, then its geometry.

use std::io::{self, Write};
use std::path::PathBuf;

use diedro_booleans::geometric_faults;
use diedro_kernel::Solid;

use crate::input::Inputs;
use crate::terminal::{Failure, printable};

/// The faults of one solid that are listed; the rest are counted.
const LISTED: usize = 10;

pub(super) fn run(files: &[PathBuf], inputs: &Inputs) -> Result<(), Failure> {
    inputs.each(files, |path, parts| {
        let file = path.display();
        if parts.is_empty() {
            writeln!(io::stdout(), "{file}: no solids")?;
        }
        for part in parts {
            let (name, faults) = (printable(&part.name), inputs.terminal.watch(&file, |_| faults(&part.solid)));
            if faults.is_empty() {
                writeln!(io::stdout(), "{file}: `{name}` is valid ({})", summary(&part.solid))?;
            }
            for fault in faults.iter().take(LISTED) {
                inputs.terminal.error(format_args!("{file}: `{name}`: {fault}"));
            }
            if faults.len() > LISTED {
                inputs.terminal.error(format_args!("{file}: `{name}`: and {} more faults", faults.len() - LISTED));
            }
        }
        Ok(())
    })
}

/// Geometry can be judged only where the links are sound.
fn faults(solid: &Solid) -> Vec<String> {
    match solid.validate() {
        Ok(()) => geometric_faults(solid).iter().map(ToString::to_string).collect(),
        Err(invalid) => vec![invalid.to_string()],
    }
}

fn summary(solid: &Solid) -> String {
    let counts = solid.counts();
    match counts.regions {
        0 => "empty".to_owned(),
        regions => format!(
            "regions {regions}, voids {}, faces {}, genus {}",
            counts.shells - regions,
            counts.faces,
            counts.genus
        ),
    }
}
