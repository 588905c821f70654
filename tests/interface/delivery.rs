//! Ways to hand a word to an evaluator or a stream.

use std::ops::Range;

use ooo_runtime::Evaluator;
use support::words::orders;

/// Pushes the parts of `word`, each of which must be taken. Single letters go through `push`.
pub fn deliver<E: Evaluator + ?Sized>(to: &mut E, word: &[E::Letter], parts: &[Range<usize>]) {
    for part in parts {
        match &word[part.clone()] {
            &[letter] => to.push(part.start as u64, letter).unwrap(),
            letters => to.push_slice(part.start as u64, letters).unwrap(),
        }
    }
}

/// Every way to cut a word of `len` letters, in every order.
pub fn deliveries(len: usize) -> Vec<Vec<Range<usize>>> {
    let orders: Vec<_> = (0..=len).map(orders).collect();
    let mut all = Vec::new();
    for cuts in 0..1_usize << len.saturating_sub(1) {
        let ends = (1..=len).filter(|&end| end == len || cuts >> (end - 1) & 1 == 1);
        let parts: Vec<_> =
            ends.scan(0, |start, end| Some(std::mem::replace(start, end)..end)).collect();
        let arrange = |order: &Vec<usize>| order.iter().map(|&part| parts[part].clone()).collect();
        all.extend(orders[parts.len()].iter().map(arrange));
    }
    all
}

/// Every word of `len` letters.
pub fn words<L: Copy>(letters: &[L], len: usize) -> Vec<Vec<L>> {
    let extend = |word: &Vec<L>| -> Vec<Vec<L>> {
        letters.iter().map(|&letter| [word.as_slice(), &[letter]].concat()).collect()
    };
    (0..len).fold(vec![Vec::new()], |shorter, _| shorter.iter().flat_map(extend).collect())
}

#[test]
fn three_letters_can_be_delivered_in_eleven_ways() {
    // In one part, 1; in two, 2 cuts in 2 orders; in three, 6.
    assert_eq!(deliveries(3).into_iter().collect::<std::collections::HashSet<_>>().len(), 11);
}
