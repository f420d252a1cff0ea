//! Booleans of many solids, as a tree of booleans of two.

use diedro_kernel::{DVec3, Progress, Solid};

use crate::boolean::{STEPS, boolean};
use crate::parallel::join_if;
use crate::{BooleanError, Operation};

/// Below this many faces, handing half of the work to another thread costs more than it saves.
const FACES_FOR_A_THREAD: usize = 200;

/// Combines any number of solids; [`Operation::Subtract`] takes the rest from the first.
///
/// This is much faster than one boolean after another: neighbours are joined
/// first, on all threads. The result does not depend on the number of threads.
/// No operands give the empty solid. Where coplanar faces merge, an earlier
/// operand's style is preferred between two operands; among more it is one of theirs.
pub fn combine(operation: Operation, mut operands: Vec<Solid>, progress: &Progress) -> Result<Solid, BooleanError> {
    if operation == Operation::Subtract && !operands.is_empty() {
        let first = operands.remove(0);
        let reach = first.loose_box();
        operands.retain(|cutter| cutter.loose_box().meets(&reach));
        progress.expect(STEPS);
        let cutter = combine(Operation::Union, operands, progress)?;
        return boolean(operation, [first, cutter], progress);
    }
    if operation == Operation::Intersect && operands.iter().any(Solid::is_empty) {
        return Ok(Solid::empty());
    }
    let place = |solid: Solid| Placed { center: solid.loose_box().bounds().center(), solid };
    let mut placed: Vec<Placed> = operands.into_iter().filter(|solid| !solid.is_empty()).map(place).collect();
    progress.expect(STEPS * placed.len().saturating_sub(1) as u64);
    reduce(operation, &mut placed, progress)
}

struct Placed {
    solid: Solid,
    center: DVec3,
}

fn reduce(operation: Operation, operands: &mut [Placed], progress: &Progress) -> Result<Solid, BooleanError> {
    if operands.len() < 2 {
        return Ok(operands.first_mut().map(|only| std::mem::take(&mut only.solid)).unwrap_or_default());
    }
    if operands.len() > 2 {
        sort_along_longest_side(operands);
    }
    let large = operands.len() > 3
        && operands.iter().map(|placed| placed.solid.face_count()).sum::<usize>() > FACES_FOR_A_THREAD;
    let (left, right) = operands.split_at_mut(operands.len() / 2);
    let (left, right) = join_if(large, || reduce(operation, left, progress), || reduce(operation, right, progress));
    boolean(operation, [left?, right?], progress)
}

fn sort_along_longest_side(operands: &mut [Placed]) {
    let span = diedro_kernel::Bounds::of(operands.iter().map(|placed| placed.center));
    let axis = span.map_or(0, |span| span.size().max_position());
    operands.sort_by_cached_key(|placed| {
        let bits = placed.center[axis].to_bits() as i64;
        bits ^ ((bits >> 63) as u64 >> 1) as i64
    });
}
