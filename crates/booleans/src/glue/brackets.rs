//! Matching things that open with things that close, around a circle.

use smallvec::SmallVec;

/// Reports each opener with its closer, nested like brackets. Returns whether all were matched.
///
/// Sound geometry gives openers and closers in turn. Nesting copes with any other order too.
pub(super) fn match_around<T: Copy>(items: &[T], opens: impl Fn(T) -> bool, mut pair: impl FnMut(T, T)) -> bool {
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
    open.len() == early.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_wrap_around() {
        let (text, mut pairs) = (b"))()((", Vec::new());
        assert!(match_around(&[0, 1, 2, 3, 4, 5], |k| text[k] == b'(', |a, b| pairs.push((a, b))));
        assert_eq!(pairs, [(2, 3), (5, 0), (4, 1)]);
    }
}
