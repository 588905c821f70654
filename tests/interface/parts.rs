//! What a part promises, for each kind of declaration.

use allocation_counter::measure;
use ooo_runtime::{Declaration, Error, Evaluator, Part, language, semigroup};
use support::dice::Dice;
use support::words::chunks;

use crate::declaring::{Bounded, OneBurst};
use crate::delivery::{deliveries, words};
use crate::subjects::job_counts::Job;
use crate::subjects::sorted_runs::Sorted;
use crate::subjects::{IntervalsMaps, Latch, Reference, Runs, answer, word};

/// A language whose products are elements and one whose products are maps, a monoid, a semigroup
/// without an identity, and a machine.
macro_rules! for_each_kind {
    ($check:ident) => {
        $check!(Runs);
        $check!(IntervalsMaps);
        $check!(Latch);
        $check!(Sorted);
        $check!(Job);
    };
}

pub fn part_of<D: Declaration>(letters: &[D::Letter]) -> Part<D> {
    let mut part = Part::default();
    part.push_slice(letters).unwrap();
    part
}

/// A part made by a tree of appends, pushes and snapshots, some of them of nothing.
fn grown<D: Declaration>(dice: &mut Dice, letters: &[D::Letter]) -> Part<D> {
    let (left, right) = letters.split_at(dice.below(letters.len() + 1));
    let mut part = match dice.below(5) {
        0 | 1 => part_of(left),
        _ => grown(dice, left),
    };
    match dice.below(4) {
        0 => part.append(&grown(dice, right)).unwrap(),
        1 => part.append(&part_of(right)).unwrap(),
        _ => part.push_slice(right).unwrap(),
    }
    if dice.one_in(3) {
        let bytes = part.to_bytes();
        part = part_of(right);
        part.restore(&bytes).unwrap();
    }
    assert_eq!((part.len(), part.is_empty()), (letters.len() as u64, letters.is_empty()));
    part
}

#[test]
fn every_short_word_gives_its_answer_however_its_parts_are_cut_and_placed() {
    macro_rules! check {
        ($name:ident) => {
            for len in 0..=4 {
                let deliveries = deliveries(len);
                for word in words($name::LETTERS, len) {
                    let expected = $name::expected(&word);
                    assert_eq!(answer(part_of::<$name>(&word).finish()), expected);
                    for ranges in &deliveries {
                        let mut flow = $name::stream::<2>();
                        for range in ranges {
                            let part = part_of(&word[range.clone()]);
                            flow.push_part(range.start as u64, &part).unwrap();
                        }
                        flow.set_len(len as u64).unwrap();
                        assert_eq!(answer(flow.finish()), expected, "{word:?} by {ranges:?}");
                    }
                }
            }
        };
    }
    for_each_kind!(check);
}

#[test]
fn parts_that_grew_in_any_way_give_the_answer_alone_and_among_chunks() {
    macro_rules! check {
        ($name:ident) => {
            let dice = &mut Dice::seeded(11);
            for _ in 0..100 {
                let word = word::<$name>(dice);
                let expected = $name::expected(&word);
                assert_eq!(answer(grown::<$name>(dice, &word).finish()), expected);

                let mut flow = $name::stream_with_limit(usize::MAX);
                for range in chunks(dice, word.len()) {
                    let offset = range.start as u64;
                    if dice.one_in(3) {
                        flow.push_slice(offset, &word[range]).unwrap();
                    } else {
                        flow.push_part(offset, &grown(dice, &word[range])).unwrap();
                    }
                }
                flow.set_len(word.len() as u64).unwrap();
                assert_eq!((answer(flow.finish()), flow.repeated()), (expected, 0));
            }
        };
    }
    for_each_kind!(check);
}

#[test]
fn a_part_starts_in_a_constant_and_never_allocates() {
    macro_rules! check {
        ($name:ident) => {
            let word = $name::typical(5000);
            let expected = $name::expected(&word);
            let mut bytes = [0; 1000];
            let counted = measure(|| {
                let [mut first, mut second] = [const { $name::part() }; 2];
                first.push_slice(&word[..1234]).and(second.push_slice(&word[1234..])).unwrap();
                let written = second.write_to(&mut bytes).unwrap();
                assert_eq!(written, second.snapshot_len());
                let mut copy = $name::part();
                copy.restore(&bytes[..written]).unwrap();

                let mut flow = $name::stream::<1>();
                flow.push_part(1234, &copy).and(flow.push_part(0, &first.clone())).unwrap();
                flow.set_len(5000).and(first.append(&second)).unwrap();
                assert_eq!([answer(flow.finish()), answer(first.finish())], [expected; 2]);
            });
            assert_eq!(counted.count_total, 0);
        };
    }
    for_each_kind!(check);
}

#[test]
fn the_expression_form_and_a_syntactic_type_have_parts_too() -> Result<(), Error> {
    let pairs = language!("(ab)*");
    let mut part = pairs.part();
    part.push_slice(b"ab")?;
    part.append(&part.clone())?;
    assert!(part.finish()?);

    semigroup! { struct Words; type Word = syntactic_monoid("a*bba*"); }
    let letters = [b"a", b"b", b"b"].map(|letter| Word::of(letter).unwrap());
    assert_eq!(part_of::<Words>(&letters).finish()?.to_string(), "bb");
    Ok(())
}

#[test]
fn a_placed_part_wins_over_pieces_inside_it_and_loses_to_one_around_it() -> Result<(), Error> {
    let mut flow = OneBurst::stream::<1>();
    flow.push_slice(2, b"z")?;
    flow.push_part(1, &part_of(b"abba"))?;
    flow.push_part(1, &part_of(b"zzzz"))?;
    flow.push_part(2, &part_of(b"z"))?;
    flow.push(0, b'a').and(flow.set_len(5))?;
    assert_eq!((flow.finish()?, flow.repeated()), (true, 6));
    Ok(())
}

#[test]
fn a_part_that_cannot_be_placed_changes_nothing() -> Result<(), Error> {
    let mut flow = Bounded::stream::<1>();
    flow.push_slice(3, b"ab")?;
    let before = flow.to_bytes();
    let part = part_of(b"ab");
    assert!(matches!(flow.push_part(4, &part), Err(Error::Overlap { start: 4, end: 5, .. })));
    assert!(matches!(flow.push_part(8, &part), Err(Error::TooManyGaps { limit: 1, .. })));
    assert!(matches!(flow.push_part(999, &part), Err(Error::TooLong { len: 1001, .. })));
    assert!(matches!(flow.push_part(u64::MAX, &part), Err(Error::OutOfRange { .. })));
    flow.push_part(u64::MAX, &Bounded::part())?;
    assert_eq!(flow.to_bytes(), before);

    flow.set_len(6)?;
    assert!(matches!(flow.push_part(5, &part), Err(Error::OutOfRange { position: 6, .. })));
    Ok(())
}

#[test]
fn a_part_that_cannot_grow_or_be_written_stays_as_it_was() {
    let mut part = part_of::<Bounded>(&[b'b'; 999]);
    let before = part.to_bytes();
    for refused in [part.push_slice(b"aa"), part.append(&part_of(b"aa"))] {
        assert!(matches!(refused, Err(Error::TooLong { len: 1001, max: 1000, .. })));
    }
    let refused = part.push_slice(b"c");
    assert!(matches!(refused, Err(Error::NotInAlphabet { position: 999, byte: b'c', .. })));
    assert!(matches!(part.write_to(&mut [0; 9]), Err(Error::Storage { .. })));
    assert!(matches!(part.restore(&before[1..]), Err(Error::Snapshot { .. })));
    assert_eq!(part.to_bytes(), before);
    assert_eq!(format!("{part:?}"), "Part<Bounded> { len: 999, .. }");
}

#[test]
fn a_part_can_go_to_another_thread_and_through_serde() {
    let part = std::thread::spawn(|| part_of::<OneBurst>(b"bab")).join().unwrap();
    let copies: [Part<OneBurst>; 2] = [
        serde_json::from_str(&serde_json::to_string(&part).unwrap()).unwrap(),
        bincode::deserialize(&bincode::serialize(&part).unwrap()).unwrap(),
    ];
    for copy in copies {
        assert_eq!((copy.len(), copy.finish()), (3, Ok(false)));
    }
}
