//! Turning the bytes of a text file into text, whatever program saved it.

use std::borrow::Cow;

/// The characters of Windows-1252 where Latin-1 has control codes, from 0x80.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', '\u{90}', '‘', '’',
    '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// The text of a file, with `\n` for every line end and no byte-order mark.
///
/// UTF-8 and UTF-16 are known with or without a mark, and UTF-32 by its mark.
/// Bytes that are not UTF-8 are taken as Latin-1, with the additions of Windows-1252.
///
/// ```
/// assert_eq!(diedro_codecs::decode_text(b"pe\xe7a\r\n"), "peça\n");
/// ```
pub fn decode_text(bytes: &[u8]) -> Cow<'_, str> {
    let text = match *bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(bytes, u32::from_le_bytes).into(),
        [0, 0, 0xfe, 0xff, ..] => utf32(bytes, u32::from_be_bytes).into(),
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes).into(),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes).into(),
        _ => str::from_utf8(bytes).map_or_else(|_| mixed(bytes).into(), Cow::Borrowed),
    };
    match text {
        Cow::Borrowed(text) => tidy(text),
        Cow::Owned(text) => tidy(&text).into_owned().into(),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    bytes.as_chunks().0.iter().map(|&four| char::from_u32(unit(four)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Keeps the stretches that are UTF-8, since files get edited by more than one program.
fn mixed(bytes: &[u8]) -> String {
    let legacy = |&byte: &u8| match byte {
        0x80..0xa0 => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(legacy));
    }
    text
}

/// Drops byte-order marks, which joined files also have inside, and the padding or DOS end mark after the text.
fn tidy(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\x1a']);
    if memchr::memchr(b'\r', text.as_bytes()).is_none() && (text.is_ascii() || !text.contains('\u{feff}')) {
        return text.into();
    }
    // A Windows line end that went through a second conversion is still one line end.
    text.replace('\u{feff}', "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into()
}

#[cfg(test)]
mod tests {
    use super::decode_text;

    #[test]
    fn every_encoding_gives_the_same_text() {
        let marked = "\u{feff}a €\r\nç\r";
        let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let wide: Vec<u8> = marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
        for bytes in [marked.as_bytes(), &little, &little[2..], &big, &big[2..], &wide, b"a \x80\n\xe7\n\x1a"] {
            assert_eq!(decode_text(bytes), "a €\nç\n", "{bytes:?}");
        }
    }
}
