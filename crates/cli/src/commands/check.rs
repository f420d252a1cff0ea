//! `diedro check`: the links of each solid, then its geometry.

use std::io::{self, Write};
use std::path::PathBuf;

use diedro_booleans::geometric_faults;
use diedro_kernel::Solid;

use crate::input::{Inputs, finished};
use crate::terminal::{Failure, printable};

/// The faults of one solid that are listed; the rest are counted.
const LISTED: usize = 10;

pub(super) fn run(files: &[PathBuf], inputs: &Inputs) -> Result<(), Failure> {
    inputs.each(files, |path, document| {
        let file = path.display();
        if document.bodies().is_empty() {
            writeln!(io::stdout(), "{file}: no solids")?;
        }
        for body in document.bodies() {
            let (name, faults) = (printable(body.name()), inputs.terminal.watch(&file, |_| faults(body.solid())));
            if faults.is_empty() {
                writeln!(io::stdout(), "{file}: `{name}` is valid ({})", summary(finished(path, body)?))?;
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
