//! Running commands in order: binding names, and deciding what must be evaluated.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::State;
use super::step::{Input, Output, Step, Steps};
use super::store::{Held, Store};
use crate::body::{Entry, Look, Shape};
use crate::commands::{Action, Context, Flow};
use crate::error::refuse;
use crate::language::command::Word;
use crate::language::expression::Numbers;
use crate::language::spec::Kind;
use crate::language::text::{did_you_mean, excerpt, format_name};
use crate::language::value::Values;
use crate::{Body, Command, CommandError, Revision};

/// The edges of the inputs that one evaluation holds for later edits, before it holds only checkpoints.
const HOLDING_BUDGET: usize = 1_000_000;
/// What holding any shape costs, in edges.
const HOLDING_OVERHEAD: usize = 500;

/// What is known of a command from an earlier evaluation.
#[derive(Clone, Copy)]
pub(crate) enum Past<'a> {
    /// Nothing.
    New,
    /// Its step, among these steps.
    Evaluated(&'a Steps, usize),
    /// Its outputs as a saved document has them, which are taken on trust.
    Saved(&'a Step),
}

pub(crate) struct Runner<'a> {
    pub(crate) store: Store<'a>,
    pub(crate) steps: Steps,
    numbers: Numbers,
    names: FxHashMap<Arc<str>, Entry>,
    /// The next number to try after each stem, so that making up names stays linear.
    serials: FxHashMap<String, usize>,
    next_order: usize,
    budget: usize,
}

impl<'a> Runner<'a> {
    /// Starts from nothing.
    pub(crate) fn new(context: &'a Context<'a>) -> Self {
        let (steps, numbers, names, serials) = Default::default();
        Self { store: Store::new(context), steps, numbers, names, serials, next_order: 0, budget: HOLDING_BUDGET }
    }

    /// Starts after the last step of a state.
    pub(crate) fn after(state: &State, context: &'a Context<'a>) -> Self {
        let mut runner = Self { steps: state.steps.clone(), numbers: state.numbers.clone(), ..Self::new(context) };
        runner.store.share_results(state);
        runner.names.extend(state.named().map(|body| (body.entry.name.clone(), body.entry.clone())));
        runner.next_order = state.named().map(|body| body.entry.order + 1).max().unwrap_or(0);
        runner
    }

    /// The state that the steps so far leave.
    pub(crate) fn finish(&mut self) -> Result<State, CommandError> {
        let mut entries: Vec<Entry> = self.names.values().cloned().collect();
        entries.sort_by(|a, b| (a.order, &a.name).cmp(&(b.order, &b.name)));
        self.store.recover(&self.steps, entries.iter().map(|entry| (entry.step, entry.revision)))?;
        let bodies = entries.into_iter().map(|entry| Ok(Body { shape: self.store.shape(entry.revision)?, entry }));
        let bodies = bodies.collect::<Result<Vec<_>, CommandError>>()?;
        let (sketches, bodies) = bodies.into_iter().partition(|body| body.entry.is_sketch);
        let (steps, numbers) = (self.steps.clone(), self.numbers.clone());
        Ok(State { revision: Revision::fresh(), steps, numbers, bodies, sketches })
    }

    /// The first name whose shape is not at hand.
    pub(crate) fn missing(&self) -> Option<&str> {
        self.names.values().filter(|entry| !self.store.has(entry.revision)).map(|entry| &*entry.name).min()
    }

    /// Adds a step, with `remaining` more to come. An error adds none and binds nothing.
    pub(crate) fn run(&mut self, command: Command, past: Past<'_>, remaining: usize) -> Result<(), CommandError> {
        let (line, column) = (command.line, command.column);
        let mut step =
            Step { command, numbers: self.numbers.clone(), inputs: Vec::new(), outputs: Vec::new(), error: None };
        match self.perform(&mut step, past, remaining) {
            Err(_) if self.store.context.progress.is_cancelled() => return Err(CommandError::cancelled()),
            Err(error) => return Err(error.at(column).on_line(line)),
            Ok(()) => self.steps.push_back_mut(step),
        }
        Ok(())
    }

    /// Adds a step that does not work. It still consumes its operands, and its last good outputs stand.
    pub(crate) fn fail(&mut self, command: Command, past: Past<'_>, reason: &str) -> Result<(), CommandError> {
        let mut outputs = past.step().map_or(Vec::new(), |step| step.outputs.clone());
        if let Past::Evaluated(steps, index) = past {
            self.store.recover(steps, outputs.iter().map(|output| (index, output.revision)))?;
        }
        for output in &mut outputs {
            output.pinned = Some(self.store.shape(output.revision)?);
        }
        let values = Values::of(&command, &self.numbers).ok();
        let reads = reads(&command, values.as_ref()).into_iter().filter(|_| !outputs.is_empty());
        let inputs: Vec<Input> = reads.filter_map(|(word, consumed)| self.input(&word, consumed).ok()).collect();
        let mut step = Step { command, numbers: self.numbers.clone(), inputs, outputs, error: Some(reason.into()) };
        self.hold(&mut step, 0)?;
        step.outputs.retain(|output| self.is_free(&output.name, output.is_sketch, &step.inputs));
        self.bind(&step);
        self.steps.push_back_mut(step);
        Ok(())
    }

    fn perform(&mut self, step: &mut Step, past: Past<'_>, remaining: usize) -> Result<(), CommandError> {
        let values = step.values()?;
        step.inputs = self.inputs(&step.command, &values)?;
        match step.command.spec.action {
            Action::Let => self.numbers.insert_mut(step.command.target().unwrap_or("").into(), values.number("value")),
            Action::Look(change) => {
                for input in &step.inputs {
                    self.names.entry(input.name.clone()).and_modify(|entry| change(&mut entry.look, &values));
                }
            }
            Action::Rename => self.rename(&step.inputs[0], values.text("to"))?,
            Action::Delete => {
                self.hold(step, remaining)?;
                self.bind(step);
            }
            Action::Build(..) | Action::Euler(_) => self.make(step, &values, past, remaining)?,
            Action::History(_) => refuse!("`{}` cannot be a step of the history", step.command.spec.name),
        }
        Ok(())
    }

    fn make(&mut self, step: &mut Step, values: &Values, past: Past<'_>, remaining: usize) -> Result<(), CommandError> {
        let is_sketch = step.command.spec.action.flow() == Some(Flow::NewSketch);
        if let Some(target) = &step.command.target {
            self.claim(&target.text, is_sketch, &step.inputs).map_err(|error| error.at(target.column))?;
        }
        if let Some(old) = past.still_valid(step, values) {
            step.outputs = old.outputs.clone();
            step.inputs.iter_mut().zip(&old.inputs).for_each(|(input, old)| input.held = old.held.clone());
        } else {
            self.store.recover(&self.steps, step.inputs.iter().map(|input| (input.step, input.revision)))?;
            self.hold(step, remaining)?;
            let pins = step.command.spec.action.flow() == Some(Flow::Import);
            for made in self.store.evaluate(&step.command, values, &step.inputs)? {
                let revision = Revision::fresh();
                let is_sketch = matches!(&made.held, Held::Shape(shape) if shape.sketch().is_some());
                self.store.put(revision, made.held);
                let pinned = pins.then(|| self.store.shape(revision)).transpose()?;
                let (name, label, color) = (Arc::default(), made.label, made.color);
                step.outputs.push(Output { name, revision, is_sketch, label, color, pinned });
            }
        }
        self.name_outputs(step, past);
        self.bind(step);
        Ok(())
    }

    fn inputs(&self, command: &Command, values: &Values) -> Result<Vec<Input>, CommandError> {
        let reads = reads(command, Some(values)).into_iter().enumerate();
        let checked = reads.map(|(index, (word, consumed))| {
            let input = self.input(&word, consumed)?;
            let is_sketch = self.names[&word.text].is_sketch;
            if if index < command.operands.len() { command.spec.operands.accepts(is_sketch) } else { !is_sketch } {
                return Ok(input);
            }
            let (is, advice) = if is_sketch { ("sketch", "a solid; extrude it first") } else { ("solid", "a sketch") };
            Err(CommandError::new(format!("`{}` is a {is}, and `{}` needs {advice}", word.text, command.spec.name))
                .at(word.column))
        });
        let inputs: Vec<Input> = checked.collect::<Result<_, _>>()?;
        if command.spec.action.flow() == Some(Flow::Each) && inputs.len() > 1 {
            let mut names: Vec<&str> = inputs.iter().map(Input::name).collect();
            names.sort_unstable();
            if let Some(pair) = names.windows(2).find(|pair| pair[0] == pair[1]) {
                refuse!("`{}` is named twice", pair[0]);
            }
        }
        Ok(inputs)
    }

    fn input(&self, word: &Word, consumed: bool) -> Result<Input, CommandError> {
        let Some(entry) = self.names.get(&word.text) else { return Err(self.unknown(&word.text).at(word.column)) };
        Ok(Input { name: entry.name.clone(), step: entry.step, revision: entry.revision, consumed, held: None })
    }

    fn unknown(&self, name: &str) -> CommandError {
        let consumes = |step: &Step| step.inputs.iter().any(|input| input.consumed && &*input.name == name);
        let shown = excerpt(name);
        // The search is bounded, since a broken history can have many steps that fail.
        CommandError::new(match self.steps.iter().rev().take(10_000).find(|step| consumes(step)) {
            Some(Step { command, .. }) if matches!(command.spec.action, Action::Delete | Action::Rename) => {
                format!("`{shown}` is gone after `{}`", excerpt(&command.to_string()))
            }
            Some(Step { command, .. }) => {
                format!("`{shown}` was consumed by `{}`; `copy` it first to keep it", excerpt(&command.to_string()))
            }
            None if self.numbers.contains_key(name) => format!("`{shown}` is a number, not a solid"),
            None => {
                let advice = did_you_mean(name, self.names.keys().map(|name| &**name)).unwrap_or_default();
                format!("there is no solid or sketch called `{shown}`{advice}")
            }
        })
    }

    /// Keeps the inputs of a step for later edits: all of them while the budget lasts, and
    /// after that only at checkpoints, which lie closer together towards the end.
    fn hold(&mut self, step: &mut Step, remaining: usize) -> Result<(), CommandError> {
        let checkpoint = remaining == 0 || remaining.is_power_of_two() && remaining.ilog2().is_multiple_of(2);
        let is_euler = matches!(step.command.spec.action, Action::Euler(_));
        for input in step.inputs.iter_mut().filter(|input| input.consumed) {
            if !is_euler && self.store.has(input.revision) {
                self.store.shape(input.revision)?;
            }
            let Some(shape) = self.store.peek(input.revision) else { continue };
            let cost = shape.edge_count() + HOLDING_OVERHEAD;
            // A shape that something else already holds costs nothing more.
            if Arc::<Shape>::strong_count(shape) > 1 || checkpoint && cost <= HOLDING_BUDGET || cost <= self.budget {
                self.budget = self.budget.saturating_sub(cost);
                input.held = Some(shape.clone());
            }
        }
        Ok(())
    }

    /// A new sketch may take the name of an old one, since no command consumes sketches.
    fn is_free(&self, name: &str, is_sketch: bool, inputs: &[Input]) -> bool {
        self.names.get(name).is_none_or(|entry| {
            is_sketch && entry.is_sketch || inputs.iter().any(|input| input.consumed && &*input.name == name)
        })
    }

    fn claim(&self, name: &str, is_sketch: bool, inputs: &[Input]) -> Result<(), CommandError> {
        if !self.is_free(name, is_sketch, inputs) {
            refuse!("the name `{name}` is in use; choose another, or `delete {}` first", format_name(name));
        }
        Ok(())
    }

    fn rename(&mut self, input: &Input, name: &str) -> Result<(), CommandError> {
        if name.is_empty() {
            refuse!("a name cannot be empty");
        }
        self.claim(name, false, std::slice::from_ref(input))?;
        if let Some(entry) = self.names.remove(&input.name) {
            self.names.insert(name.into(), Entry { name: name.into(), ..entry });
        }
        Ok(())
    }

    /// The first output takes the target's name, or else that of what it replaces, or else a new one.
    fn name_outputs(&mut self, step: &mut Step, past: Past<'_>) {
        let Step { command, inputs, outputs, .. } = step;
        let flow = command.spec.action.flow();
        let replaced = inputs.iter().find(|input| input.consumed).map(|input| input.name.clone());
        if command.target.is_none() && replaced.is_none() && flow != Some(Flow::Import) {
            command.target = Some(Word { text: self.serial_name(command.spec.name, 1, &[]), column: 0 });
        }
        let base = command.target.as_ref().map(|word| word.text.clone()).or(replaced);
        let mut taken = rustc_hash::FxHashSet::default();
        for (index, output) in outputs.iter_mut().enumerate() {
            let stem = base.clone().or_else(|| output.label.clone()).unwrap_or_else(|| "part".into());
            let earlier =
                past.step().filter(|old| old.command.has_form_of(command)).and_then(|old| old.outputs.get(index));
            let wanted = match earlier {
                _ if flow == Some(Flow::Each) && (1..inputs.len()).contains(&index) => inputs[index].name.clone(),
                Some(earlier) if index > 0 || base.is_none() => earlier.name.clone(),
                _ => stem.clone(),
            };
            output.name = wanted;
            while !self.is_free(&output.name, output.is_sketch, inputs) || !taken.insert(output.name.clone()) {
                output.name = self.serial_name(&format!("{stem}_"), 2, inputs);
            }
        }
        // Names made up here are not recorded, so they must not depend on how commands were batched.
        self.serials.retain(|stem, _| !stem.ends_with('_'));
    }

    fn serial_name(&mut self, stem: &str, first: usize, inputs: &[Input]) -> Arc<str> {
        let mut serial = self.serials.get(stem).copied().unwrap_or(first);
        while !self.is_free(&format!("{stem}{serial}"), false, inputs) {
            serial += 1;
        }
        self.serials.insert(stem.to_owned(), serial + 1);
        format!("{stem}{serial}").into()
    }

    /// Frees the names that a step consumes, and binds those of its outputs.
    fn bind(&mut self, step: &Step) {
        let flow = step.command.spec.action.flow();
        let mut sources = Vec::new();
        for input in &step.inputs {
            if input.consumed {
                self.store.discard(input.revision);
                sources.extend(self.names.remove(&input.name).map(|entry| (entry.look, Some(entry.order))));
            } else if let Some(entry) = self.names.get_mut(&input.name) {
                match flow {
                    Some(Flow::Copy) => sources.push((Look { hidden: false, ..entry.look }, None)),
                    // A sketch that has become a solid would only be in the way.
                    _ => entry.look.hidden |= entry.is_sketch,
                }
            }
        }
        for (index, output) in step.outputs.iter().enumerate() {
            let source = sources.get(if flow == Some(Flow::Each) { index } else { 0 });
            let (look, order) = source.copied().unwrap_or_default();
            let order = order.filter(|_| index == 0 || flow == Some(Flow::Each)).unwrap_or(self.next_order);
            self.next_order += 1;
            let Output { name, revision, is_sketch, .. } = output.clone();
            let look = Look { color: output.color.unwrap_or(look.color), ..look };
            self.names.insert(name.clone(), Entry { name, look, revision, step: self.steps.len(), order, is_sketch });
        }
    }
}

/// The names that a command reads, and whether it consumes each.
fn reads(command: &Command, values: Option<&Values>) -> Vec<(Word, bool)> {
    let consumes = command.spec.action.consumes_operands();
    let keyed = command.arguments.iter().filter(|argument| argument.parameter.kind == Kind::Solid).map(|argument| {
        let key = argument.parameter.key;
        let text = values.map_or(&*argument.text, |values| values.text(key));
        (Word { text: text.into(), column: argument.column }, key != "on")
    });
    command.operands.iter().map(|word| (word.clone(), consumes)).chain(keyed).collect()
}

impl<'a> Past<'a> {
    fn step(self) -> Option<&'a Step> {
        match self {
            Self::New => None,
            Self::Evaluated(steps, index) => steps.get(index),
            Self::Saved(step) => Some(step),
        }
    }

    /// The earlier step, if its outputs are what the new one would give.
    fn still_valid(self, new: &Step, values: &Values) -> Option<&'a Step> {
        let revisions = |step: &Step| step.inputs.iter().map(|input| input.revision).collect::<Vec<_>>();
        self.step().filter(|old| match self {
            Self::Saved(_) => true,
            _ => {
                old.error.is_none()
                    && old.command.spec == new.command.spec
                    && revisions(old) == revisions(new)
                    && old.values().is_ok_and(|old| old == *values)
            }
        })
    }
}
