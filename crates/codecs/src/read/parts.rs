//! Reading a long text mesh in parts, on all threads.
//!
//! Only a reader of the whole can say which fault comes first, and on which line. So when a part
//! has anything to report, the parts are dropped and the text is read again from its start.

use diedro_kernel::parallel::map_each;

use super::words::Numbers;
use crate::rounding::{Digits, Rounding};
use crate::soup::{Indices, Soup};

/// The least number of bytes that one task reads.
pub(super) const PART: usize = 1 << 20;

/// Cuts the text into parts of at least this length, each after a line that `may_end` one.
pub(super) fn cut(mut text: &str, length: usize, may_end: fn(&str) -> bool) -> Vec<&str> {
    let mut parts = Vec::new();
    let next_cut = |text: &str| {
        let mut ends = memchr::memchr_iter(b'\n', text.as_bytes().get(length..)?).map(|end| length + end);
        let mut start = ends.next()? + 1;
        ends.find(|&end| may_end(&text[std::mem::replace(&mut start, end + 1)..end])).map(|end| end + 1)
    };
    while let Some(end) = next_cut(text) {
        let part;
        (part, text) = text.split_at(end);
        parts.push(part);
    }
    parts.push(text);
    parts
}

/// All that `read` finds in the parts, which it is given with their positions. `None` if there is only one,
/// or if it gives up on any.
pub(super) fn side_by_side(
    parts: Vec<&str>,
    indices: Indices,
    read: impl Fn(usize, &str) -> Option<(Soup, Numbers)> + Sync,
) -> Option<Soup> {
    if parts.len() < 2 {
        return None;
    }
    let read = |(index, text): (usize, &str)| read(index, text).filter(|(_, numbers)| !numbers.has_doubts());
    let (soups, numbers): (Vec<Soup>, Vec<Numbers>) =
        map_each(parts.into_iter().enumerate().collect(), read).into_iter().collect::<Option<_>>()?;
    let (mut soup, mut digits) = (Soup::joined(&soups, indices).ok()?, Digits::default());
    numbers.iter().for_each(|numbers| digits.absorb(&numbers.digits));
    soup.rounding = Rounding::Printed(digits);
    Some(soup)
}
