//! What may come next on a line that is being typed.

use super::Document;
use crate::language::expression::FUNCTIONS;
use crate::language::spec::{Kind, Spec, Syntax};
use crate::language::text::{format_name, is_word_character};
use crate::language::value::COLORS;

/// The ways to finish the last word of a line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completions {
    /// The byte at which the word starts. A candidate replaces the line from here.
    pub start: usize,
    /// Commands, keys with their `=`, names, parameters or choices.
    pub candidates: Vec<String>,
}

impl Document {
    /// Completes the text of a line up to the cursor.
    pub fn complete(&self, line: &str) -> Completions {
        let before = line.trim_end_matches(is_word_character);
        let typed = line[before.len()..].to_lowercase();
        let mut candidates = self.candidates(before);
        candidates.retain(|word| word.trim_start_matches('"').to_lowercase().starts_with(&typed));
        Completions { start: before.strip_suffix('"').unwrap_or(before).len(), candidates }
    }

    fn candidates(&self, before: &str) -> Vec<String> {
        let commands = || Spec::all().map(|spec| spec.name.to_owned()).collect();
        let named = before.split_once('=').filter(|(name, _)| name.split_whitespace().count() == 1);
        let text = named.map_or(before, |(_, rest)| rest).trim_start();
        let Some((verb, rest)) = text.split_once(char::is_whitespace) else { return commands() };
        let Some(spec) = Spec::find(verb) else { return Vec::new() };
        match spec.syntax {
            Syntax::Positional if spec.name == "help" => commands(),
            Syntax::Positional => self.after_step_number(spec, rest),
            Syntax::Assignment if rest.contains('=') => self.values(Kind::Number),
            Syntax::Assignment => self.parameters().map(|(name, _)| name.to_owned()).collect(),
            Syntax::Keyed => self.arguments(spec, rest, true),
        }
    }

    fn after_step_number(&self, spec: &Spec, rest: &str) -> Vec<String> {
        let Some((number, rest)) = rest.trim_start().split_once(char::is_whitespace) else { return Vec::new() };
        let step = number.parse::<usize>().ok().and_then(|number| self.step(number.checked_sub(1)?));
        match (spec.name, step) {
            ("edit", Some(step)) => self.arguments(step.command().spec(), rest, false),
            ("insert" | "replace", _) if !rest.trim_start().starts_with(spec.name) => self.candidates(rest),
            _ => Vec::new(),
        }
    }

    fn arguments(&self, spec: &Spec, rest: &str, with_operands: bool) -> Vec<String> {
        let key_of = |text: &str| spec.parameter(text.split(|c| !is_word_character(c)).rfind(|w| !w.is_empty())?);
        if let Some((head, value)) = rest.rsplit_once('=')
            && !(value.ends_with(char::is_whitespace) && value.trim_end().ends_with(ends_value))
        {
            return key_of(head).map_or(Vec::new(), |parameter| self.values(parameter.kind));
        }
        let mut candidates = Vec::new();
        let (given, count) = (rest.split_whitespace().count(), spec.operands.count());
        if with_operands && !rest.contains('=') {
            if given < *count.end() {
                let entries = self.entries().filter(|entry| spec.operands.accepts(entry.is_sketch));
                let unused = entries.filter(|entry| !rest.split_whitespace().any(|word| word == &*entry.name));
                candidates.extend(unused.map(|entry| format_name(&entry.name)));
            }
            if given < *count.start() {
                return candidates;
            }
        }
        let used: Vec<_> = rest.rsplit('=').skip(1).filter_map(key_of).collect();
        let unused = spec.parameters.iter().filter(|parameter| !used.contains(parameter));
        candidates.extend(unused.map(|parameter| format!("{}=", parameter.key)));
        candidates
    }

    fn values(&self, kind: Kind) -> Vec<String> {
        match kind {
            Kind::Choice(words) => words.iter().map(|&word| word.to_owned()).collect(),
            Kind::Flag => vec!["true".to_owned(), "false".to_owned()],
            Kind::Color => COLORS.iter().map(|(name, _)| (*name).to_owned()).collect(),
            Kind::Solid => self.bodies().iter().map(|body| format_name(body.name())).collect(),
            Kind::Text | Kind::Path | Kind::Line | Kind::Vertex | Kind::Vertices | Kind::Edge | Kind::Face => {
                Vec::new()
            }
            _ => {
                let functions = FUNCTIONS.iter().map(|function| format!("{}(", function.0));
                self.parameters().map(|(name, _)| name.to_owned()).chain(functions).collect()
            }
        }
    }
}

fn ends_value(character: char) -> bool {
    is_word_character(character) || matches!(character, ')' | '"' | '.')
}
