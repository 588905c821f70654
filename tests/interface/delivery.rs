//! Ways to hand a word to an evaluator or a stream.

use std::ops::Range;

use ooo_runtime::Evaluator;
use support::families::sequences;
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
        let mut parts = Vec::new();
        let mut start = 0;
        for end in 1..=len {
            if end == len || cuts >> (end - 1) & 1 == 1 {
                parts.push(start..end);
                start = end;
            }
        }
        for order in &orders[parts.len()] {
            all.push(order.iter().map(|&part| parts[part].clone()).collect());
        }
    }
    all
}

/// Every word of `len` letters.
pub fn words<L: Copy>(letters: &[L], len: usize) -> Vec<Vec<L>> {
    let spell = |indices: Vec<usize>| indices.into_iter().map(|index| letters[index]).collect();
    sequences(letters.len(), len).map(spell).collect()
}

#[test]
fn three_letters_can_be_delivered_in_eleven_ways() {
    // In one part, 1; in two, 2 cuts in 2 orders; in three, 6.
    assert_eq!(deliveries(3).into_iter().collect::<std::collections::HashSet<_>>().len(), 11);
}
