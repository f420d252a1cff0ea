//! Matching things that open with things that close, around a circle.

use smallvec::SmallVec;

use crate::clean::Doubt;

/// Reports each opener with its closer, nested like brackets. `None` if some were left over.
///
/// Sound geometry gives openers and closers in turn. Nesting copes with any other order too, but is then a guess.
pub(super) fn match_around<T: Copy>(
    items: &[T],
    opens: impl Fn(T) -> bool,
    mut pair: impl FnMut(T, T),
) -> Option<Doubt> {
    let (mut open, mut early): (SmallVec<[T; 4]>, SmallVec<[T; 4]>) = (SmallVec::new(), SmallVec::new());
    for &item in items {
        if opens(item) {
            open.push(item);
        } else if let Some(opener) = open.pop() {
            pair(opener, item);
        } else {
            early.push(item);
        }
    }
    open.iter().rev().zip(&early).for_each(|(&opener, &closer)| pair(opener, closer));
    let in_turn = items.windows(2).all(|next| opens(next[0]) != opens(next[1]));
    (open.len() == early.len()).then_some(if in_turn { Doubt::None } else { Doubt::Guessed })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matched(text: &str) -> (Option<Doubt>, Vec<(usize, usize)>) {
        let (places, mut pairs): (Vec<usize>, _) = ((0..text.len()).collect(), Vec::new());
        (match_around(&places, |k| text.as_bytes()[k] == b'(', |a, b| pairs.push((a, b))), pairs)
    }

    #[test]
    fn brackets_wrap_around() {
        assert_eq!(matched(")()("), (Some(Doubt::None), vec![(1, 2), (3, 0)]));
        assert_eq!(matched("))()(("), (Some(Doubt::Guessed), vec![(2, 3), (5, 0), (4, 1)]));
        assert_eq!(matched("()(").0, None);
    }
}
