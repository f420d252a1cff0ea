//! From text to commands, a line at a time.
//!
//! ```text
//! line     = [name "="] word name* (key "=" value)* ["#" comment]
//! value    = everything up to the next `key=`
//! ```
//!
//! The structure is checked here, and values when the command runs, as they depend on `let`.

use super::command::{Argument, Command, Word};
use super::spec::{Kind, Parameter, Syntax};
use super::text::{excerpt, is_word, is_word_character, opens_quote, read_quoted, word_length};
use super::vocabulary::Vocabulary;
use crate::CommandError;
use crate::error::refuse;
use crate::limits::{COMMANDS, LINE_BYTES};

/// The commands of a script, without running them.
pub(crate) fn parse_script(known: Vocabulary, text: &str) -> Result<Vec<Command>, CommandError> {
    let mut commands = Vec::new();
    for (line, text) in (1..).zip(text.trim_start_matches('\u{feff}').lines()) {
        let parsed = parse_line(known, text).map_err(|error| error.on_line(line))?;
        commands.extend(parsed.map(|command| Command { line, ..command }));
        if commands.len() > COMMANDS {
            return Err(CommandError::new(format!("the script is past the limit of {COMMANDS} commands")).on_line(line));
        }
    }
    Ok(commands)
}

/// Text that must be one command.
pub(crate) fn parse_command(known: Vocabulary, line: &str) -> Result<Command, CommandError> {
    if line.trim().contains(['\n', '\r']) {
        refuse!("a command takes one line");
    }
    parse_line(known, line)?.ok_or_else(|| CommandError::new("the line has no command"))
}

/// The command of a line, or `None` for a blank line or a comment.
fn parse_line(known: Vocabulary, line: &str) -> Result<Option<Command>, CommandError> {
    if line.len() > LINE_BYTES {
        refuse!("the line is longer than the limit of {} MiB", LINE_BYTES >> 20);
    }
    let mut cursor = Cursor { known, rest: line, column: 1 };
    if cursor.at_end() {
        return Ok(None);
    }
    cursor.command().map(Some).map_err(|error| error.at(cursor.column))
}

/// Sets the `key=value` pairs of `text` in a command.
pub(crate) fn amend(known: Vocabulary, command: &mut Command, text: &str) -> Result<(), CommandError> {
    let mut changes = Command { arguments: Vec::new(), ..command.clone() };
    Cursor { known, rest: text, column: 1 }.arguments(&mut changes).map_err(CommandError::unplaced)?;
    changes.arguments.into_iter().for_each(|argument| command.put(argument));
    Ok(())
}

/// Gives a key this text, or leaves it out if the text is empty.
pub(crate) fn set_value(known: Vocabulary, command: &mut Command, key: &str, text: &str) -> Result<(), CommandError> {
    let (parameter, text) = (known.parameter(command.spec, key)?, text.trim());
    if text.contains(['\n', '\r']) || parameter.kind != Kind::Line && value_length(text, parameter.kind)? < text.len() {
        refuse!("`{}` is not one value for `{}`", excerpt(text), parameter.key);
    }
    if text.is_empty() {
        command.arguments.retain(|argument| argument.parameter.key != parameter.key);
    } else {
        command.put(Argument { parameter, text: text.into(), column: 0 });
    }
    command.check()
}

/// On an error, the cursor is at the fault unless the error says otherwise.
struct Cursor<'a> {
    known: Vocabulary,
    rest: &'a str,
    column: usize,
}

impl<'a> Cursor<'a> {
    fn command(&mut self) -> Result<Command, CommandError> {
        let mut verb = self.word()?;
        let mut target = None;
        if self.take_equals() {
            if self.at_end() {
                refuse!("a command is missing after `=`");
            }
            if self.rest.starts_with(|c: char| c.is_ascii_digit() || "-.(".contains(c)) {
                refuse!("a number is named with `let {} = {}`", excerpt(&verb.text), excerpt(self.rest));
            }
            target = Some(std::mem::replace(&mut verb, self.word()?));
        }
        let spec = self.known.find(&verb.text).map_err(|error| error.at(verb.column))?;
        let (operands, arguments) = (Vec::new(), Vec::new());
        let mut command = Command { spec, target, operands, arguments, line: 0, column: verb.column };
        match spec.syntax {
            Syntax::Assignment => self.assignment(&mut command)?,
            Syntax::Positional => self.positional(&mut command)?,
            Syntax::Keyed => {
                while !self.at_end() && self.key().is_none() {
                    command.operands.push(self.word()?);
                }
                self.arguments(&mut command)?;
                take_bare_value(&mut command);
            }
        }
        command.check()?;
        Ok(command)
    }

    /// What follows `let`.
    fn assignment(&mut self, command: &mut Command) -> Result<(), CommandError> {
        if command.target.is_some() || self.at_end() || self.key().is_none_or(|name| !is_word(name)) {
            refuse!("`let` takes a name and a value, as in `{}`", command.spec.example);
        }
        command.target = Some(self.word()?);
        self.take_equals();
        command.arguments.push(self.value(&command.spec.parameters[0])?);
        if !self.at_end() {
            refuse!("`let` defines one parameter a line");
        }
        Ok(())
    }

    /// The values of a history command, which have no keys.
    fn positional(&mut self, command: &mut Command) -> Result<(), CommandError> {
        for parameter in command.spec.parameters {
            if !self.at_end() {
                let word = self.rest.find(char::is_whitespace).filter(|_| parameter.kind != Kind::Line);
                let column = self.column;
                let text = self.advance(word.unwrap_or(self.rest.len())).trim_end().into();
                command.arguments.push(Argument { parameter, text, column });
            }
        }
        self.arguments(command)
    }

    fn arguments(&mut self, command: &mut Command) -> Result<(), CommandError> {
        while !self.at_end() {
            let Some(key) = self.key() else { refuse!("expected key=value at `{}`", excerpt(self.rest)) };
            let parameter = self.known.parameter(command.spec, key)?;
            if command.value(parameter.key).is_some() {
                refuse!("`{}` is given twice", parameter.key);
            }
            self.advance(key.len());
            self.take_equals();
            command.put(self.value(parameter)?);
        }
        Ok(())
    }

    fn value(&mut self, parameter: &'static Parameter) -> Result<Argument, CommandError> {
        self.skip_spaces();
        let column = self.column;
        let text = self.advance(value_length(self.rest, parameter.kind)?).trim_end();
        // `radius=1, height=2` is how many languages would have it.
        let text = text.strip_suffix(',').filter(|_| !self.at_end()).map_or(text, str::trim_end);
        if text.is_empty() {
            refuse!("`{}` has no value", parameter.key);
        }
        if text.ends_with(',') && !self.at_end() {
            refuse!("`{}` ends in two commas", parameter.key);
        }
        Ok(Argument { parameter, text: text.into(), column })
    }

    /// A run of anything but spaces, or quoted text.
    fn word(&mut self) -> Result<Word, CommandError> {
        self.skip_spaces();
        let column = self.column;
        let quoted = self.rest.starts_with(opens_quote);
        let (text, length) = if quoted {
            read_quoted(self.rest)?
        } else {
            let length = self.rest.find(|c: char| c.is_whitespace() || "=#".contains(c)).unwrap_or(self.rest.len());
            (self.rest[..length].to_owned(), length)
        };
        if text.is_empty() {
            refuse!("expected a name at `{}`", excerpt(self.rest));
        }
        self.advance(length);
        // `union a, b` means what it seems to.
        let text = text.strip_suffix(',').filter(|name| !quoted && is_word(name)).unwrap_or(&text);
        Ok(Word { text: text.into(), column })
    }

    /// The key that starts the rest of the line, if one does.
    fn key(&self) -> Option<&'a str> {
        let (key, after) = self.rest.split_at(word_length(self.rest));
        (!key.is_empty() && after.trim_start().starts_with('=')).then_some(key)
    }

    fn take_equals(&mut self) -> bool {
        self.skip_spaces();
        self.rest.starts_with('=') && !self.advance(1).is_empty()
    }

    fn at_end(&mut self) -> bool {
        self.skip_spaces();
        self.rest.is_empty() || self.rest.starts_with('#')
    }

    fn skip_spaces(&mut self) {
        self.advance(self.rest.len() - self.rest.trim_start().len());
    }

    fn advance(&mut self, bytes: usize) -> &'a str {
        let (passed, rest) = self.rest.split_at(bytes);
        (self.rest, self.column) = (rest, self.column + passed.chars().count());
        passed
    }
}

/// How much of the text is one value: all before a comment or the next key.
fn value_length(text: &str, kind: Kind) -> Result<usize, CommandError> {
    let start = match text.chars().next() {
        Some('#') if kind == Kind::Color => 1,
        Some(first) if opens_quote(first) => read_quoted(text)?.1,
        _ => 0,
    };
    let end = text[start..].find(['=', '#']).map_or(text.len(), |end| start + end);
    if !text[end..].starts_with('=') {
        return Ok(end);
    }
    Ok(start + text[start..end].trim_end().trim_end_matches(is_word_character).len())
}

/// In `color a red`, the last word is a value and not a name.
fn take_bare_value(command: &mut Command) {
    let missing = |parameter: &&Parameter| parameter.bare && command.value(parameter.key).is_none();
    if let Some(parameter) = command.spec.parameters.iter().find(missing)
        && command.operands.len() > *command.spec.operands.count().start()
        && let Some(Word { text, column }) = command.operands.pop()
    {
        let is_text = matches!(parameter.kind, Kind::Text | Kind::Path);
        let text = if is_text { super::text::format_name(&text).into() } else { (*text).into() };
        command.put(Argument { parameter, text, column });
    }
}
