//! The commands that a line may use, and what to suggest for a word that is none of them.

use super::spec::{Parameter, Spec, unaliased};
use super::text::{did_you_mean, excerpt, one_of};
use crate::CommandError;

/// Words that users of other programs try, and ours for the same thing.
const FOREIGN: &[(&str, &str)] = &[
    ("cube", "box"),
    ("difference", "subtract"),
    ("intersection", "intersect"),
    ("translate", "move"),
    ("duplicate", "copy"),
    ("linear_extrude", "extrude"),
    ("rotate_extrude", "revolve"),
    ("pull", "push"),
];

/// Every command, group by group. The language is handed it, and knows no command of its own.
#[derive(Clone, Copy)]
pub(crate) struct Vocabulary(pub(crate) &'static [Spec]);

impl Vocabulary {
    /// The command of this name, in any letter case.
    pub(crate) fn get(self, name: &str) -> Option<&'static Spec> {
        let name = unaliased(name);
        self.0.iter().find(|spec| spec.name.eq_ignore_ascii_case(name))
    }

    /// As [`get`](Self::get), with an error that suggests another word.
    pub(super) fn find(self, word: &str) -> Result<&'static Spec, CommandError> {
        self.get(word).ok_or_else(|| {
            let foreign = FOREIGN.iter().find(|(theirs, _)| theirs.eq_ignore_ascii_case(word)).map(|(_, ours)| *ours);
            let advice = did_you_mean(foreign.unwrap_or(word), self.0.iter().map(|spec| spec.name));
            let advice = advice.as_deref().unwrap_or("; `help` lists the commands");
            CommandError::new(format!("unknown command `{}`{advice}", excerpt(word)))
        })
    }

    /// The parameter of a key, or an error that suggests another.
    pub(super) fn parameter(self, spec: &Spec, key: &str) -> Result<&'static Parameter, CommandError> {
        spec.parameter(key).ok_or_else(|| {
            let keys = || spec.parameters.iter().map(|parameter| parameter.key);
            let listed = if keys().len() == 0 { String::new() } else { format!("; it takes {}", one_of(keys())) };
            let mut advice = did_you_mean(key, keys()).unwrap_or(listed);
            let owners = self.0.iter().filter(|other| other.parameter(key).is_some());
            if let [owner] = owners.collect::<Vec<_>>()[..] {
                advice += &format!(" (that key belongs to `{}`)", owner.name);
            }
            CommandError::new(format!("`{}` has no key `{}`{advice}", spec.name, excerpt(key)))
        })
    }
}
