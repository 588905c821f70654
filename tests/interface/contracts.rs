//! What every evaluator promises, for each macro and each strategy.

use std::collections::HashSet;

use ooo_runtime::{Error, Evaluator, Merge, Regime};
use support::dice::Dice;
use support::words::chunks;

use crate::delivery::{deliver, deliveries, words};
use crate::sizes::HEADER_BYTES;
use crate::subjects::{Subject, answer, for_each_merging, for_each_subject, word};

#[test]
fn every_short_word_gets_its_answer_in_every_split_and_order() {
    fn check<S: Subject>() {
        for len in 0..=if S::LETTERS.len() == 2 { 6 } else { 4 } {
            let deliveries = deliveries(len);
            let mut check = S::new(len as u64).unwrap();
            for word in words(S::LETTERS, len) {
                let expected = S::expected(&word);
                for parts in &deliveries {
                    check.reset(len as u64).unwrap();
                    deliver(&mut check, &word, parts);
                    assert_eq!(answer(check.finish()), expected, "{word:?} as {parts:?}");
                }
            }
        }
    }
    for_each_subject!(check);
}

#[test]
fn long_words_get_their_answers_in_owned_and_in_dirty_storage() {
    fn check<S: Subject>() {
        let dice = &mut Dice::seeded(1);
        let mut answers = HashSet::new();
        for _ in 0..200 {
            let word = word::<S>(dice);
            let len = word.len() as u64;
            let parts = chunks(dice, word.len());
            let mut storage = vec![u64::MAX; S::words_needed(len) + dice.below(3)];
            let mut owned = S::new(len).unwrap();
            let mut lent = S::new_in(len, &mut storage).unwrap();
            deliver(&mut owned, &word, &parts);
            deliver(&mut lent, &word, &parts);
            assert_eq!(answer(owned.finish()), S::expected(&word), "{word:?} as {parts:?}");
            assert_eq!(answer(lent.finish()), S::expected(&word), "{word:?} as {parts:?}");
            assert_eq!(owned.to_bytes(), S::lent_to_bytes(&lent));
            answers.insert(format!("{:?}", S::expected(&word)));
        }
        assert!(answers.len() > 1, "the words all have one answer, which proves little");
    }
    for_each_subject!(check);
}

#[test]
fn evaluators_merge_whatever_storage_either_uses() {
    fn check<S>()
    where
        S: Subject + Merge + for<'a> Merge<S::Lent<'a>>,
        for<'a> S::Lent<'a>: Merge<S> + Merge,
    {
        let dice = &mut Dice::seeded(2);
        for _ in 0..100 {
            let word = word::<S>(dice);
            let len = word.len() as u64;
            let parts = chunks(dice, word.len());
            let [mut second_storage, mut third_storage] =
                [(); 2].map(|()| vec![u64::MAX; S::words_needed(len) + dice.below(9)]);
            let mut first = S::new(len).unwrap();
            let mut second = S::new_in(len, &mut second_storage).unwrap();
            let mut third = S::new_in(len, &mut third_storage).unwrap();
            let mut fourth = S::new(len).unwrap();
            let mut last = S::new(len).unwrap();

            let workers: [&mut dyn Evaluator<Letter = _, Answer = _>; _] =
                [&mut first, &mut fourth, &mut last, &mut second, &mut third];
            let shares = parts.chunks(parts.len().div_ceil(workers.len()).max(1));
            for (worker, share) in workers.into_iter().zip(shares) {
                deliver(worker, &word, share);
            }
            second.merge(&first).unwrap();
            third.merge(&second).unwrap();
            fourth.merge(&third).unwrap();
            last.merge(&fourth).unwrap();
            assert_eq!(answer(last.finish()), S::expected(&word), "{word:?} as {parts:?}");
        }
    }
    for_each_merging!(check);
}

#[test]
fn reset_forgets_the_old_word_and_can_return_to_the_first_length() {
    fn check<S: Subject>() {
        let mut storage = vec![u64::MAX; S::words_needed(3000)];
        let mut owned = S::new(3000).unwrap();
        let mut lent = S::new_in(3000, &mut storage).unwrap();
        for len in [3000, 700, 0, 1, 3000] {
            owned.reset(len).unwrap();
            S::reset_lent(&mut lent, len).unwrap();
            let fresh = S::new(len).unwrap().to_bytes();
            assert_eq!(owned.to_bytes(), fresh);
            assert_eq!(S::lent_to_bytes(&lent), fresh);

            let word = S::typical(len as usize);
            owned.push_slice(0, &word).unwrap();
            lent.push_slice(0, &word).unwrap();
            assert_eq!([answer(owned.finish()), answer(lent.finish())], [S::expected(&word); 2]);
        }
    }
    for_each_subject!(check);
}

#[test]
fn storage_for_one_length_serves_every_shorter_one() {
    fn check<S: Subject>() {
        for len in 0..20_000 {
            assert!(S::words_needed(len) <= S::words_needed(len + 1), "{len} letters need more");
        }
    }
    for_each_subject!(check);
}

#[test]
fn words_needed_is_zero_in_the_small_regimes_and_otherwise_exact() {
    fn check<S: Subject>() {
        if S::REGIME <= Regime::Logarithmic {
            assert_eq!([0, 1000, 1 << 48].map(S::words_needed), [0; 3]);
            S::new_in(1 << 48, &mut []).unwrap();
            return;
        }
        assert_eq!([(1 << 48) + 1, u64::MAX].map(S::words_needed), [usize::MAX; 2]);
        for len in [1, 64, 65, 1000, 100_000] {
            let mut storage = vec![7; S::words_needed(len)];
            assert!(matches!(S::new_in(len, &mut storage[1..]), Err(Error::Storage { .. })));
            assert!(storage.iter().all(|&word| word == 7));
            S::new_in(len, &mut storage).unwrap();
        }
    }
    for_each_subject!(check);
}

#[test]
fn pushing_goes_on_after_incomplete_and_a_clone_goes_its_own_way() {
    fn check<S: Subject>() {
        let mut word = S::typical(300);
        let mut original = S::new(300).unwrap();
        original.push_slice(0, &word[..299]).unwrap();
        for &last in S::LETTERS {
            let incomplete = original.finish();
            assert!(matches!(
                incomplete,
                Err(Error::Incomplete { received: 299, len: Some(300), .. })
            ));
            let mut copy = original.clone();
            word[299] = last;
            copy.push(299, last).unwrap();
            assert_eq!([answer(copy.finish()), answer(copy.finish())], [S::expected(&word); 2]);
        }
    }
    for_each_subject!(check);
}

#[test]
fn a_refused_call_or_an_empty_slice_changes_nothing() {
    fn check<S: Subject>() {
        let word = S::typical(300);
        let mut check = S::new(300).unwrap();
        check.push_slice(100, &word[100..]).unwrap();
        let before = check.to_bytes();
        for (offset, len) in [(300, 1), (299, 2), (1, 300), (u64::MAX, 1), (u64::MAX - 5, 9)] {
            assert!(matches!(
                check.push_slice(offset, &word[..len]),
                Err(Error::OutOfRange { .. })
            ));
        }
        for position in [300, 1 << 48, u64::MAX] {
            assert!(matches!(check.push(position, word[0]), Err(Error::OutOfRange { .. })));
        }
        assert!(matches!(check.push_slice(0, &word[..101]), Err(Error::Duplicate { .. })));
        assert!(matches!(check.reset((1 << 48) + 1), Err(Error::TooLong { .. })));
        if S::REGIME > Regime::Logarithmic {
            assert!(matches!(check.reset(1 << 48), Err(Error::Storage { .. })));
        }
        for offset in [0, 150, 300, u64::MAX] {
            check.push_slice(offset, &[]).unwrap();
        }
        assert_eq!(check.to_bytes(), before);
        check.push_slice(0, &word[..100]).unwrap();
        assert_eq!(answer(check.finish()), S::expected(&word));
    }
    for_each_subject!(check);
}

#[test]
fn a_refused_merge_changes_nothing() {
    fn check<S: Subject + Merge>() {
        let mut check = S::new(300).unwrap();
        check.push_slice(0, &S::typical(200)).unwrap();
        let before = check.clone();
        assert!(matches!(check.merge(&S::new(301).unwrap()), Err(Error::LengthMismatch { .. })));
        assert!(matches!(check.merge(&before), Err(Error::Duplicate { .. })));
        assert_eq!(check.to_bytes(), before.to_bytes());
    }
    for_each_merging!(check);
}

#[test]
fn of_all_multisets_of_positions_the_guard_passes_only_the_permutations() {
    /// Each ascending sequence of `len` positions below `len`.
    fn multisets(len: usize) -> Vec<Vec<usize>> {
        let mut all = vec![Vec::new()];
        for _ in 0..len {
            for shorter in std::mem::take(&mut all) {
                let least = shorter.last().copied().unwrap_or(0);
                all.extend((least..len).map(|next| [&shorter[..], &[next]].concat()));
            }
        }
        all
    }
    fn check<S: Subject>() {
        let dice = &mut Dice::seeded(3);
        for len in 1..=8 {
            let word = S::typical(len);
            for mut positions in multisets(len) {
                let is_permutation = positions.iter().copied().eq(0..len);
                dice.shuffle(&mut positions);
                let mut check = S::new(len as u64).unwrap();
                let pushed = positions.iter().try_for_each(|&at| check.push(at as u64, word[at]));
                let outcome = pushed.and_then(|()| check.finish());
                if is_permutation {
                    assert_eq!(answer(outcome), S::expected(&word));
                } else {
                    assert!(matches!(outcome, Err(Error::Duplicate { .. })), "{positions:?}");
                }
            }
        }
    }
    assert_eq!(multisets(8).len(), 6435);
    for_each_subject!(check);
}

#[test]
fn the_report_states_the_regime_and_the_true_size() {
    fn check<S: Subject>() {
        let report = S::REPORT.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(S::LOWER_BOUND <= S::REGIME);
        assert!(report.contains(&format!("{} bits", S::REGIME)), "{report}");
        let bytes = match S::REGIME {
            Regime::Constant | Regime::Logarithmic => size_of::<S>(),
            _ => HEADER_BYTES + 8 * S::words_needed(1 << 10),
        };
        assert!(report.contains(&format!(" {bytes} bytes")), "{bytes} bytes: {report}");
    }
    for_each_subject!(check);
}
