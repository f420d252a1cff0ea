//! Running a plan: each task starts when its inputs are ready, on whichever core is free.

use std::sync::atomic::{AtomicUsize, Ordering::AcqRel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use diedro_codecs::limits::check_facets;
use diedro_codecs::{Note, Problem};
use diedro_kernel::Solid;
use rayon::prelude::*;

use crate::context::Context;
use crate::failure::Failure;
use crate::operation::{Dimension, Operation};
use crate::plan::Plan;
use crate::shape::Shape;
use crate::steps;
use crate::tree::{Link, Tree};

/// Below so many facets, starting threads costs more than it saves.
const PARALLEL_FACETS: usize = 1000;

struct Slot {
    /// The inputs that are not ready.
    waiting: AtomicUsize,
    /// The tasks that take this one, once for each time that they do.
    users: Vec<usize>,
    /// The result, and how many takers are still to come. The last one has it without a copy.
    result: Mutex<(Option<Arc<Shape>>, usize)>,
}

struct Runner<'a> {
    tree: &'a Tree,
    plan: &'a Plan,
    context: &'a Context<'a>,
    slots: Vec<Slot>,
    notes: Mutex<Vec<Note>>,
    problems: Mutex<Vec<Problem>>,
    /// Why nodes were left out.
    skipped: Mutex<Vec<Problem>>,
}

pub(crate) fn run(tree: &Tree, plan: &Plan, context: &Context) -> Result<(Solid, Vec<Note>), Problem> {
    let (notes, problems, skipped) = Default::default();
    let runner = Runner { tree, plan, context, slots: slots(plan), notes, problems, skipped };
    context.progress.expect(plan.tasks.len() as u64);
    let mut ready: Vec<usize> = (0..plan.tasks.len()).filter(|&task| plan.tasks[task].inputs.is_empty()).collect();
    if ready.len() == plan.tasks.len() || tree.nodes[tree.root.target].facets < PARALLEL_FACETS {
        while let Some(task) = ready.pop() {
            runner.perform(task, |next| ready.push(next));
        }
    } else {
        rayon::scope(|scope| ready.iter().for_each(|&task| runner.spawn(scope, task)));
    }
    // Every task that could run has run, so the problem reported does not depend on the threads.
    first_of(&lock(&runner.problems))?;
    let solid = Arc::unwrap_or_clone(runner.take(&plan.result)).placed(&plan.result)?.into_solid();
    let (mut notes, skipped) = (std::mem::take(&mut *lock(&runner.notes)), lock(&runner.skipped));
    if solid.is_empty() {
        first_of(&skipped)?;
    }
    notes.extend(skipped.iter().map(|problem| (problem.line, format!("left out {}", problem.message))));
    Ok((solid, notes))
}

fn first_of(problems: &[Problem]) -> Result<(), Problem> {
    problems.iter().min_by_key(|problem| (problem.line, &problem.message)).cloned().map_or(Ok(()), Err)
}

fn slots(plan: &Plan) -> Vec<Slot> {
    let mut users = vec![Vec::new(); plan.tasks.len()];
    for (index, task) in plan.tasks.iter().enumerate() {
        task.inputs.iter().for_each(|input| users[input.target].push(index));
    }
    let slot = |(task, users): (&crate::plan::Task, Vec<usize>)| Slot {
        waiting: task.inputs.len().into(),
        result: Mutex::new((None, users.len().max(1))),
        users,
    };
    plan.tasks.iter().zip(users).map(slot).collect()
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Runner<'_> {
    fn spawn<'s>(&'s self, scope: &rayon::Scope<'s>, task: usize) {
        scope.spawn(move |scope| self.perform(task, |next| self.spawn(scope, next)));
    }

    /// Runs a task, and hands to `start` each task that waited for it alone.
    fn perform(&self, task: usize, start: impl FnMut(usize)) {
        let line = self.tree.nodes[self.plan.tasks[task].node].line;
        let mut notes = Vec::new();
        match self.evaluate(task, &mut notes) {
            Ok(shape) => lock(&self.slots[task].result).0 = Some(shape.into()),
            Err(Failure { problem, is_skipped: true }) => lock(&self.skipped).push(problem.on_line(line)),
            Err(Failure { problem, .. }) => return lock(&self.problems).push(problem.on_line(line)),
        }
        lock(&self.notes).extend(notes.into_iter().map(|message| (Some(line), message)));
        self.context.progress.advance(1);
        let users = self.slots[task].users.iter().copied();
        users.filter(|&user| self.slots[user].waiting.fetch_sub(1, AcqRel) == 1).for_each(start);
    }

    fn evaluate(&self, task: usize, notes: &mut Vec<String>) -> Result<Shape, Failure> {
        if self.context.progress.is_cancelled() {
            return Err(Problem::cancelled().into());
        }
        let task = &self.plan.tasks[task];
        let (operation, flat) =
            (self.tree.operation(task.node), self.tree.nodes[task.node].dimension == Dimension::Two);
        if task.points_only {
            return Ok(Shape::Points(steps::corners(operation).into()));
        }
        let inputs: Vec<(Arc<Shape>, &Link)> = task.inputs.iter().map(|link| (self.take(link), link)).collect();
        let size: usize = inputs.iter().map(|input| input.0.size()).sum();
        check_facets(size)?;
        if let Operation::Hull | Operation::Minkowski | Operation::Projection { cut: false } = operation {
            notes.extend(inputs.iter().flat_map(|input| input.0.doubts()));
        }
        if let Operation::Hull = operation {
            return steps::hull(&inputs, flat);
        }
        let place = |(shape, link): (Arc<Shape>, &Link)| Arc::unwrap_or_clone(shape).placed(link);
        let operands: Vec<_> = if size < 4 * PARALLEL_FACETS || inputs.len() == 1 {
            inputs.into_iter().map(place).collect()
        } else {
            inputs.into_par_iter().with_max_len(32).map(place).collect()
        };
        steps::apply(
            operation,
            operands.into_iter().collect::<Result<_, _>>()?,
            flat,
            self.context,
            self.tree.version,
            notes,
        )
    }

    fn take(&self, link: &Link) -> Arc<Shape> {
        let (shape, takers) = &mut *lock(&self.slots[link.target].result);
        *takers -= 1;
        if *takers == 0 { shape.take() } else { shape.clone() }.unwrap_or_default()
    }
}
