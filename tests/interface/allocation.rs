//! What allocates. The counting allocator keeps each thread's counts apart.

use allocation_counter::measure;
use ooo_runtime::{Evaluator, Merge, Regime};
use support::dice::Dice;
use support::words::chunks;

use crate::declaring::{Bounded, OneBurst};
use crate::delivery::deliver;
use crate::subjects::job_counts::Job;
use crate::subjects::{
    IntervalsMaps, Reference, Runs, Subject, answer, for_each_merging, for_each_subject,
};

const LEN: usize = 5000;

#[test]
fn new_allocates_once_in_the_large_regimes_and_otherwise_never() {
    fn check<S: Subject>() {
        for len in [1, 1 << 20] {
            let counted = measure(|| drop(std::hint::black_box(S::new(len).unwrap())));
            assert_eq!(counted.count_total, u64::from(S::REGIME > Regime::Logarithmic));
            assert_eq!(counted.bytes_total, 8 * S::words_needed(len) as u64);
        }
    }
    for_each_subject!(check);
}

#[test]
fn nothing_allocates_under_max_len() {
    let counted = measure(|| {
        let mut check = Bounded::new(1000).unwrap();
        check.push_slice(0, &[b'a'; 1000]).unwrap();
        assert_eq!(check.clone().finish(), Ok(true));
    });
    assert_eq!(counted.count_total, 0);
}

#[test]
fn pushing_finishing_saving_and_lent_storage_never_allocate() {
    fn check<S: Subject>() {
        let word = S::typical(LEN);
        let mut owned = S::new(LEN as u64).unwrap();
        let expected = S::expected(&word);
        let mut bytes = vec![0; owned.snapshot_len()];
        let mut storage = vec![0; S::words_needed(LEN as u64)];
        for seed in 0..12 {
            let parts = chunks(&mut Dice::seeded(seed), LEN);
            let counted = measure(|| {
                owned.reset(LEN as u64).unwrap();
                let mut lent = S::new_in(LEN as u64, &mut storage).unwrap();
                deliver(&mut owned, &word, &parts);
                deliver(&mut lent, &word, &parts);
                assert!(owned.push(0, word[0]).is_err());
                assert_eq!([answer(owned.finish()), answer(lent.finish())], [expected; 2]);
                drop(lent);
                owned.write_to(&mut bytes).unwrap();
                S::from_bytes_in(&bytes, &mut storage).unwrap();
            });
            assert_eq!(counted.count_total, 0);
        }
    }
    for_each_subject!(check);
}

#[test]
fn merging_never_allocates() {
    fn check<S: Subject + Merge>() {
        let word = S::typical(LEN);
        let mut front = S::new(LEN as u64).unwrap();
        let mut back = front.clone();
        front.push_slice(0, &word[..1234]).unwrap();
        back.push_slice(1234, &word[1234..]).unwrap();
        assert_eq!(measure(|| front.merge(&back).unwrap()).count_total, 0);
    }
    for_each_merging!(check);
}

#[test]
fn an_inline_stream_never_allocates() {
    macro_rules! check {
        ($($name:ident),*) => {$(
            let word = $name::typical(LEN);
            let mut bytes = vec![0; 1000];
            let expected = $name::expected(&word);
            let counted = measure(|| {
                let mut flow = $name::stream::<2>();
                let mut other = $name::stream::<4>();
                deliver(&mut flow, &word, &[2000..LEN, 7..8, 3..900]);
                let written = flow.write_to(&mut bytes).unwrap();
                other.restore(&bytes[..written]).unwrap();
                assert_eq!(other.gaps().count(), 3);
                deliver(&mut other, &word, &[0..5, 800..2100]);
                flow.merge(&other).unwrap();
                flow.set_len(LEN as u64).unwrap();
                assert_eq!([flow.decided(), answer(flow.finish())], [expected; 2]);
            });
            assert_eq!(counted.count_total, 0);
        )*};
    }
    check!(Runs, IntervalsMaps, Job);
}

#[test]
fn a_growing_stream_holds_about_64_bytes_for_each_piece_however_much_has_passed() {
    const PIECES: u64 = 20_000;
    let ascending: Vec<u64> = (1..=PIECES).collect();
    let mut shuffled = ascending.clone();
    Dice::seeded(5).shuffle(&mut shuffled);
    for order in [ascending.iter().rev().copied().collect(), ascending, shuffled] {
        let mut flow = OneBurst::stream_with_limit(usize::MAX);
        let mut held = 0;
        let mut push_all = |positions: Vec<u64>, pieces_left: u64| {
            let counted = measure(|| {
                for &position in &positions {
                    flow.push(position, b'a').unwrap();
                }
            });
            held += counted.bytes_current;
            assert_eq!(flow.gaps().count() as u64, pieces_left + 1);
            assert!(held as u64 <= 64 * pieces_left + 512, "{held} bytes for {pieces_left} pieces");
        };
        let letter_before = |piece: &u64| 2 * piece - 1;
        // The pieces, then what joins every second one to the one before, and at last every gap.
        push_all(order.iter().map(|piece| 2 * piece).collect(), PIECES);
        push_all(
            order.iter().filter(|&piece| piece % 2 == 0).map(letter_before).collect(),
            PIECES / 2,
        );
        push_all(order.iter().map(letter_before).chain([0]).collect(), 0);
    }
}
