//! Booleans of many solids, as a tree of booleans of two.

use diedro_kernel::bvh::{Box32, Bvh};
use diedro_kernel::parallel::{drop_all, join_if};
use diedro_kernel::splice::Splice;
use diedro_kernel::{Bounds, DVec3, Progress, Solid};

use crate::boolean::{STEPS, boolean, inherit};
use crate::error::unless_cancelled;
use crate::tolerance::{HUGE_OPERAND, Tolerance};
use crate::{BooleanError, Operation};

/// Below this many faces, handing half of the work to another thread costs more than it saves.
const FACES_FOR_A_THREAD: usize = 200;

/// Combines any number of solids; [`Operation::Subtract`] takes the rest from the first.
///
/// This is much faster than one boolean after another: neighbours are joined
/// first, on all threads. The result does not depend on the number of threads.
/// No operands give the empty solid. A face that merges from several has the style of one of them.
///
/// # Errors
///
/// If the work is cancelled, or an operand's surface does not close up.
pub fn combine(operation: Operation, operands: Vec<Solid>, progress: &Progress) -> Result<Solid, BooleanError> {
    // Some operands take part in no boolean.
    let warnings = operands.iter().flat_map(Solid::warnings).copied().collect();
    let mut solid = huge_ones_last(operation, operands, progress)?;
    inherit(&mut solid, warnings);
    Ok(solid)
}

fn huge_ones_last(operation: Operation, mut operands: Vec<Solid>, progress: &Progress) -> Result<Solid, BooleanError> {
    unless_cancelled(progress)?;
    let magnitude = |solid: &Solid| if solid.is_empty() { 0.0 } else { solid.loose_box().bounds().magnitude() };
    let part = match operation {
        Operation::Union => None,
        Operation::Subtract => operands.first().map(magnitude),
        Operation::Intersect => operands.iter().map(magnitude).reduce(f64::min),
    };
    let Some(part) = part else { return tree(operation, operands, progress) };
    // Joined with each other, huge operands would be cleaned at their own scale, and blur the part.
    let huge: Vec<Solid> = operands.extract_if(.., |solid| magnitude(solid) > HUGE_OPERAND * part).collect();
    progress.expect(STEPS * huge.len() as u64);
    let rest = match operation {
        Operation::Subtract => {
            let first = operands.remove(0);
            let reach = first.loose_box();
            operands.retain(|cutter| cutter.loose_box().meets(&reach));
            progress.expect(STEPS);
            boolean(operation, [first, tree(Operation::Union, operands, progress)?], progress)?
        }
        _ => tree(operation, operands, progress)?,
    };
    huge.into_iter().try_fold(rest, |solid, tool| boolean(operation, [solid, tool], progress))
}

/// An empty operand is passed over. In an intersection with one, all others are huge, so none gets here.
fn tree(operation: Operation, operands: Vec<Solid>, progress: &Progress) -> Result<Solid, BooleanError> {
    let mut lumps: Vec<Lump> = operands.into_iter().filter(|solid| !solid.is_empty()).map(Lump::new).collect();
    progress.expect(STEPS * lumps.len().saturating_sub(1) as u64);
    reduce(operation, &mut lumps, progress).map(side_by_side)
}

/// A solid, and a box outside which nothing can fuse with it.
struct Lump {
    solid: Box<Solid>,
    reach: Box32,
}

impl Lump {
    fn new(solid: Solid) -> Self {
        let reach = solid.loose_box().grown(Tolerance::of(&solid).reach() + 4.0 * solid.flatness());
        Self { solid: Box::new(solid), reach }
    }

    fn center(&self) -> DVec3 {
        self.reach.bounds().center()
    }
}

/// The result as lumps that do not meet. They are copied into one solid only when they must be.
fn reduce(operation: Operation, lumps: &mut [Lump], progress: &Progress) -> Result<Vec<Lump>, BooleanError> {
    if lumps.len() < 2 {
        return Ok(lumps.iter_mut().map(|only| Lump { solid: std::mem::take(&mut only.solid), ..*only }).collect());
    }
    if lumps.len() > 2 {
        sort_along_longest_side(lumps);
    }
    let faces = lumps.iter().take(FACES_FOR_A_THREAD).map(|lump| lump.solid.face_count());
    let large = lumps.len() > 3 && faces.sum::<usize>() > FACES_FOR_A_THREAD;
    let (left, right) = lumps.split_at_mut(lumps.len() / 2);
    let (left, right) = join_if(large, || reduce(operation, left, progress), || reduce(operation, right, progress));
    let (mut left, mut right) = (left?, right?);
    let mut apart = if operation == Operation::Union { set_apart(&mut left, &mut right) } else { Vec::new() };
    let (left, right) =
        join_if(large && left.len().min(right.len()) > 1, || side_by_side(left), || side_by_side(right));
    let joined = boolean(operation, [left, right], progress)?;
    apart.extend((!joined.is_empty() || !joined.warnings().is_empty()).then(|| Lump::new(joined)));
    Ok(apart)
}

fn sort_along_longest_side(lumps: &mut [Lump]) {
    let axis = Bounds::of(lumps.iter().map(Lump::center)).map_or(0, |span| span.size().max_position());
    let key = |lump: &Lump| lump.reach.min[axis] * 0.5 + lump.reach.max[axis] * 0.5;
    lumps.sort_by(|a, b| key(a).total_cmp(&key(b)));
}

/// Takes out the lumps that meet none on the other side.
fn set_apart(left: &mut Vec<Lump>, right: &mut Vec<Lump>) -> Vec<Lump> {
    let around = left.iter().fold(Box32::EMPTY, |around, lump| around.union(&lump.reach));
    let mut apart: Vec<Lump> = right.extract_if(.., |lump| !lump.reach.meets(&around)).collect();
    let tree = Bvh::new(&right.iter().map(|lump| lump.reach).collect::<Vec<_>>());
    let mut met = vec![false; right.len()];
    apart.extend(left.extract_if(.., |lump| {
        let mut meets = false;
        tree.query(&lump.reach, |other| (meets, met[other]) = (true, true));
        !meets
    }));
    let mut met = met.into_iter();
    apart.extend(right.extract_if(.., |_| met.next() == Some(false)));
    apart
}

/// One solid of lumps that do not meet.
fn side_by_side(mut lumps: Vec<Lump>) -> Solid {
    let Some(largest) = (0..lumps.len()).rev().max_by_key(|&k| lumps[k].solid.face_count()) else {
        return Solid::empty();
    };
    let precision = lumps.iter().map(|lump| lump.solid.precision()).fold(0.0, f64::max);
    let base = *lumps.remove(largest).solid;
    if lumps.is_empty() {
        return base;
    }
    let mut splice = Splice::new(base);
    splice.append(&lumps.iter().map(|lump| &*lump.solid).collect::<Vec<_>>());
    drop_all(lumps, 128);
    splice.finish(precision)
}
