//! The names in force between steps, and how results get theirs.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::step::{Input, Output, Step, Steps};
use crate::CommandError;
use crate::body::{Entry, Look};
use crate::commands::{Action, Flow};
use crate::error::refuse;
use crate::language::command::Word;
use crate::language::expression::Numbers;
use crate::language::text::{did_you_mean, excerpt, format_name};

#[derive(Default)]
pub(super) struct Names {
    pub(super) entries: FxHashMap<Arc<str>, Entry>,
    /// The last number given to a result of each command, so that making up names stays linear.
    serials: FxHashMap<&'static str, usize>,
    next_order: usize,
}

/// The look of an operand, and its place among the names if the result takes that too.
pub(super) type Legacy = (Look, Option<usize>);

impl Names {
    pub(super) fn of<'a>(entries: impl Iterator<Item = &'a Entry>) -> Self {
        let entries: FxHashMap<_, _> = entries.map(|entry| (entry.name.clone(), entry.clone())).collect();
        let next_order = entries.values().map(|entry| entry.order + 1).max().unwrap_or(0);
        Self { entries, next_order, ..Self::default() }
    }

    pub(super) fn input(&self, name: &str, consumed: bool) -> Option<Input> {
        let entry = self.entries.get(name)?;
        Some(Input { name: entry.name.clone(), step: entry.step, revision: entry.revision, consumed, held: None })
    }

    /// Says what became of a name that is not in force.
    pub(super) fn unknown(&self, name: &str, steps: &Steps, numbers: &Numbers) -> CommandError {
        let consumes = |step: &&Step| step.inputs.iter().any(|input| input.consumed && &*input.name == name);
        let shown = excerpt(name);
        // The search is bounded, since a broken history can have many steps that fail.
        CommandError::new(match steps.iter().rev().take(10_000).find(consumes).map(Step::command) {
            Some(command) if matches!(command.action(), Action::Delete | Action::Rename) => {
                format!("`{shown}` is gone after `{}`", excerpt(&command.to_string()))
            }
            Some(command) => {
                format!("`{shown}` was consumed by `{}`; `copy` it first to keep it", excerpt(&command.to_string()))
            }
            None if numbers.contains_key(name) => format!("`{shown}` is a number, not a solid"),
            None => {
                let advice = did_you_mean(name, self.entries.keys().map(|name| &**name)).unwrap_or_default();
                format!("there is no solid or sketch called `{shown}`{advice}")
            }
        })
    }

    /// A new sketch may take the name of an old one, since no command consumes sketches.
    pub(super) fn is_free(&self, name: &str, is_sketch: bool) -> bool {
        self.entries.get(name).is_none_or(|entry| is_sketch && entry.is_sketch)
    }

    /// Checks that a name is free, or will be once the inputs are consumed.
    pub(super) fn claim(&self, name: &str, is_sketch: bool, inputs: &[Input]) -> Result<(), CommandError> {
        if !self.is_free(name, is_sketch) && !inputs.iter().any(|input| input.consumed && &*input.name == name) {
            refuse!("the name `{name}` is in use; choose another, or `delete {}` first", format_name(name));
        }
        Ok(())
    }

    pub(super) fn rename(&mut self, input: &Input, name: &str) -> Result<(), CommandError> {
        if name.is_empty() {
            refuse!("a name cannot be empty");
        }
        self.claim(name, false, std::slice::from_ref(input))?;
        if let Some(entry) = self.entries.remove(&input.name) {
            self.entries.insert(name.into(), Entry { name: name.into(), ..entry });
        }
        Ok(())
    }

    /// Frees the names that a step consumes, and returns what they leave to its results.
    pub(super) fn release(&mut self, step: &Step) -> Vec<Legacy> {
        let mut legacies = Vec::new();
        for input in &step.inputs {
            if input.consumed {
                legacies.extend(self.entries.remove(&input.name).map(|entry| (entry.look, Some(entry.order))));
            } else if let Some(entry) = self.entries.get_mut(&input.name) {
                match step.command.action().flow() {
                    Some(Flow::Copy) => legacies.push((Look { hidden: false, ..entry.look }, None)),
                    // A sketch that has become a solid would only be in the way.
                    _ => entry.look.hidden |= entry.is_sketch,
                }
            }
        }
        legacies
    }

    /// Names and binds the outputs of the step at `index`, whose inputs have been released.
    ///
    /// The first takes the target's name, or else that of what it replaces, or else a new one.
    /// Further ones are numbered after the first.
    pub(super) fn assign(&mut self, step: &mut Step, legacies: &[Legacy], index: usize) {
        let Step { command, inputs, outputs, .. } = step;
        let flow = command.action().flow();
        let replaced = inputs.iter().find(|input| input.consumed).map(|input| input.name.clone());
        if command.target.is_none() && replaced.is_none() && flow != Some(Flow::Import) {
            command.target = Some(Word { text: self.made_up(command.spec.name), column: 0 });
        }
        let base = command.target.as_ref().map(|word| word.text.clone()).or(replaced);
        let mut serials = FxHashMap::default();
        for (place, output) in outputs.iter_mut().enumerate() {
            let stem = base.clone().or_else(|| output.label.clone()).unwrap_or_else(|| "part".into());
            output.name = match inputs.get(place) {
                Some(input) if place > 0 && flow == Some(Flow::Each) => input.name.clone(),
                _ => stem.clone(),
            };
            while !self.is_free(&output.name, output.is_sketch) {
                let serial = serials.entry(stem.clone()).and_modify(|serial| *serial += 1).or_insert(2);
                output.name = format!("{stem}_{serial}").into();
            }
            self.bind(output, legacy(flow, legacies, place), index);
        }
    }

    pub(super) fn bind(&mut self, output: &Output, (look, order): Legacy, step: usize) {
        let Output { name, revision, is_sketch, color, .. } = output.clone();
        let (look, order) = (Look { color: color.unwrap_or(look.color), ..look }, order.unwrap_or(self.next_order));
        self.next_order += 1;
        self.entries.insert(name.clone(), Entry { name, look, revision, step, order, is_sketch });
    }

    fn made_up(&mut self, stem: &'static str) -> Arc<str> {
        let serial = self.serials.entry(stem).or_default();
        loop {
            *serial += 1;
            let name = format!("{stem}{serial}");
            if !self.entries.contains_key(name.as_str()) {
                return name.into();
            }
        }
    }
}

/// What the output at a place inherits.
pub(super) fn legacy(flow: Option<Flow>, legacies: &[Legacy], place: usize) -> Legacy {
    let source = if flow == Some(Flow::Each) { place } else { 0 };
    let (look, order) = legacies.get(source).copied().unwrap_or_default();
    (look, order.filter(|_| source == place))
}
