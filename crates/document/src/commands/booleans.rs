//! Union, subtraction and intersection.

use diedro_booleans::{Operation, combine};

use super::{Call, Definition, Family, Flow, Results, one};
use crate::{Group, Operands};

const BOOLEAN: Family = Family { group: Group::Booleans, operands: Operands::Solids(2), flow: Flow::Merge };

pub(super) const COMMANDS: &[Definition] = &[
    BOOLEAN.define("union", "Joins solids into one.", &[], "part = union a b", |call| run(call, Operation::Union)),
    BOOLEAN.define("subtract", "Takes the other solids away from the first.", &[], "part = subtract a b", |call| {
        run(call, Operation::Subtract)
    }),
    BOOLEAN.define("intersect", "Keeps what all the solids share.", &[], "part = intersect a b", |call| {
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
