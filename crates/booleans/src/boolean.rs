//! One boolean of two solids: a union, with negations before and after it.

use diedro_kernel::splice::Splice;
use diedro_kernel::{Progress, Solid, Warning};

use crate::Operation;
use crate::classify::classify;
use crate::error::{BooleanError, unless_cancelled};
use crate::intersect::intersect;
use crate::mend::Closing;
use crate::negations::Negations;
use crate::remove::{Remainder, base_operand, remove_inside};

/// How many steps of [`Progress`] one boolean takes.
pub(crate) const STEPS: u64 = 4;

pub(crate) fn boolean(operation: Operation, operands: [Solid; 2], progress: &Progress) -> Result<Solid, BooleanError> {
    let warnings: Vec<Warning> = operands.iter().flat_map(Solid::warnings).copied().collect();
    let mut solid = run_stages(operation, operands, progress)?;
    inherit(&mut solid, warnings);
    Ok(solid)
}

/// Gives a result its operands' warnings. Its own are given again, as the latest, so that they stay.
pub(crate) fn inherit(solid: &mut Solid, mut warnings: Vec<Warning>) {
    warnings.extend(solid.warnings());
    solid.add_warnings(warnings);
}

fn run_stages(operation: Operation, [a, b]: [Solid; 2], progress: &Progress) -> Result<Solid, BooleanError> {
    unless_cancelled(progress)?;
    if a.is_empty() || b.is_empty() {
        progress.advance(STEPS);
        return Ok(match operation {
            Operation::Union if a.is_empty() => b,
            Operation::Union | Operation::Subtract => a,
            Operation::Intersect => Solid::empty(),
        });
    }
    let step = || {
        progress.advance(1);
        unless_cancelled(progress)
    };
    let (negations, precision) = (Negations::from(operation), a.precision().max(b.precision()));
    let base = base_operand([&a, &b], negations);

    let contact = intersect([&a, &b], progress)?;
    step()?;
    let windings = classify(&contact);
    let splice = Splice::new(base.map_or_else(Solid::empty, |base| [&a, &b][base].clone()));
    let Remainder { patch, mut splice, removed } = remove_inside(&contact, &windings, negations, base, splice);
    let closing = Closing { tolerance: contact.tolerance, precision, window: removed.window };
    // With the operands gone, the splice is the only owner of storage that nobody else shares.
    drop(windings);
    drop(contact);
    drop((a, b));
    removed.remove_from(&mut splice);
    step()?;
    let solid = closing.close(patch, splice, progress)?;
    progress.advance(2);
    Ok(solid)
}
