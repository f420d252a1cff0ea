//! Writing values as script text, reading quoted text back, and guessing what a misspelt word meant.

use diedro_kernel::{Color, DVec3};

use crate::CommandError;
use crate::error::refuse;

/// The shortest text that reads back as exactly this number.
pub fn format_number(number: f64) -> String {
    let number = number + 0.0;
    if number == 0.0 || (1e-5..1e16).contains(&number.abs()) { format!("{number}") } else { format!("{number:e}") }
}

/// `X,Y,Z`, exactly.
pub fn format_vector(vector: DVec3) -> String {
    vector.to_array().map(format_number).join(",")
}

/// `#rrggbb`, with the opacity after it unless the colour is opaque.
pub fn format_color(color: Color) -> String {
    let channels = if color[3] == u8::MAX { &color[..3] } else { &color[..] };
    channels.iter().fold("#".to_owned(), |text, channel| format!("{text}{channel:02x}"))
}

/// A name or a path as a command takes it: in quotes unless it is one word.
pub fn format_name(name: &str) -> String {
    if is_word(name) {
        return name.to_owned();
    }
    let mut text = String::from('"');
    for character in name.chars() {
        match character {
            '"' | '\\' => text.extend(['\\', character]),
            _ if character.is_control() || character == '\u{feff}' => text.extend(character.escape_unicode()),
            _ => text.push(character),
        }
    }
    text + "\""
}

pub(crate) fn is_word_character(character: char) -> bool {
    // Combining accents are how some systems spell `ç`.
    character.is_alphanumeric() || character == '_' || ('\u{300}'..='\u{36f}').contains(&character)
}

pub(crate) fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '_') && text.chars().all(is_word_character)
}

/// The length of the word that starts the text.
pub(crate) fn word_length(text: &str) -> usize {
    text.find(|character| !is_word_character(character)).unwrap_or(text.len())
}

/// Word processors curl quotes.
pub(crate) fn opens_quote(character: char) -> bool {
    matches!(character, '"' | '“')
}

/// Reads the quoted text that starts `text`, and returns it with the bytes that it took.
/// A backslash that starts no escape is itself, as in a Windows path.
pub(crate) fn read_quoted(text: &str) -> Result<(String, usize), CommandError> {
    let mut characters = text.char_indices();
    let close = if characters.next().is_some_and(|(_, open)| open == '“') { '”' } else { '"' };
    let mut content = String::new();
    while let Some((index, character)) = characters.next() {
        let rest = &text[index + character.len_utf8()..];
        if character == close {
            return Ok((content, text.len() - rest.len()));
        }
        let (character, length) = if character == '\\' { escape(rest).unwrap_or(('\\', 0)) } else { (character, 0) };
        content.push(character);
        characters.by_ref().take(length).for_each(drop);
    }
    refuse!("the quotes are not closed")
}

/// The character that the text after a backslash stands for, and the length of that text.
fn escape(text: &str) -> Option<(char, usize)> {
    if let Some(character @ ('"' | '\\')) = text.chars().next() {
        return Some((character, 1));
    }
    let rest = text.strip_prefix("u{")?;
    let digits = rest.bytes().take(7).position(|byte| byte == b'}')?;
    Some((char::from_u32(u32::from_str_radix(&rest[..digits], 16).ok()?)?, digits + 3))
}

/// Text that may be in quotes.
pub(crate) fn unquoted(text: &str) -> Result<String, CommandError> {
    if !text.starts_with(opens_quote) {
        return Ok(text.to_owned());
    }
    match read_quoted(text)? {
        (content, length) if length == text.len() => Ok(content),
        (_, length) => refuse!("unexpected `{}` after the quotes", excerpt(text[length..].trim())),
    }
}

/// The start of text that may be very long, for a message.
pub(crate) fn excerpt(text: &str) -> String {
    let mut shown: String = text.chars().take(40).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    if text.chars().nth(40).is_some() {
        shown.push('…');
    }
    shown
}

/// "; did you mean `x`?" for the nearest of the known words, if one is near.
pub(crate) fn did_you_mean<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let word = excerpt(word).to_lowercase();
    let distances = known.into_iter().map(|known| (strsim::osa_distance(&word, &excerpt(known).to_lowercase()), known));
    let (distance, nearest) = distances.min()?;
    (distance <= (word.chars().count() + 1) / 3).then(|| format!("; did you mean `{nearest}`?"))
}

/// "a, b or c".
pub(crate) fn one_of<T: ToString>(words: impl IntoIterator<Item = T>) -> String {
    let words: Vec<String> = words.into_iter().map(|word| word.to_string()).collect();
    match words.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => words.concat(),
    }
}
