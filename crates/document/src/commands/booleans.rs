//! Union, subtraction and intersection.

use diedro_booleans::{Operation, combine};

use super::{Action, Call, Flow, Results, one};
use crate::{Group, Operands, Spec};

const fn boolean(
    name: &'static str,
    summary: &'static str,
    example: &'static str,
    build: fn(&mut Call<'_>) -> Results,
) -> Spec {
    let action = Action::Build(Flow::Merge, build);
    Spec { name, group: Group::Booleans, summary, operands: Operands::Solids(2), parameters: &[], example, action }
}

pub(super) const SPECS: &[Spec] = &[
    boolean("union", "Joins solids into one.", "part = union a b", |call| run(call, Operation::Union)),
    boolean("subtract", "Takes the other solids away from the first.", "part = subtract a b", |call| {
        run(call, Operation::Subtract)
    }),
    boolean("intersect", "Keeps what all the solids share.", "part = intersect a b", |call| {
        run(call, Operation::Intersect)
    }),
];

fn run(call: &mut Call<'_>, operation: Operation) -> Results {
    let first = call.operands[0].0.clone();
    let result = combine(operation, call.solids()?, call.progress())?;
    if result.is_empty() {
        call.warnings.push(format!("nothing is left of `{first}`: the result is empty"));
    }
    one(result)
}
