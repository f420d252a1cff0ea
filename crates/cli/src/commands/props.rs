//! `diedro props`.

use std::io::{self, Write};

use diedro_document::Body;

use crate::arguments::Props;
use crate::input::{Inputs, finished};
use crate::report::{Report, Row, csv, json, text};
use crate::terminal::Failure;

pub(super) fn run(props: &Props, inputs: &Inputs) -> Result<(), Failure> {
    if props.csv {
        io::stdout().write_all(csv::header().as_bytes())?;
    }
    let mut gap = "";
    inputs.each(&props.files, |path, document| {
        let measure = |body: &Body| {
            Ok(Row::measure(body.name(), finished(path, body)?, props.density.or(body.density()).unwrap_or(1.0)))
        };
        let report = Report::new(path, document.bodies().iter().map(measure).collect::<Result<_, Failure>>()?);
        let printed = match (props.json, props.csv) {
            (true, _) => json::line(&report),
            (_, true) => csv::rows(&report),
            _ => format!("{}{}", std::mem::replace(&mut gap, "\n"), text::table(&report)),
        };
        io::stdout().write_all(printed.as_bytes())?;
        for row in &report.solids {
            if let Some(fault) = &row.fault {
                inputs.terminal.error(format_args!("{}: `{}` is not a valid solid: {fault}", report.file, row.name));
            }
        }
        Ok(())
    })
}
