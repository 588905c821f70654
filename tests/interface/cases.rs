//! Inputs modelled on faults that other software had with chunked or reordered data. Each is tried
//! as it was reported, and then in every split and order.

use ooo_runtime::{Error, Evaluator, Merge, language};
use support::words::orders;

use crate::delivery::{deliver, deliveries};
use crate::subjects::{job_blocks, job_counts, job_extremes, job_intervals, job_planned, job_runs};

type Chunks<'a, L> = &'a [(u64, &'a [L])];

/// Takes a length and chunks through one kind of evaluator or stream.
type Way<L, A> = fn(u64, Chunks<L>) -> Result<A, Error>;

fn push_all<E: Evaluator>(mut to: E, chunks: Chunks<E::Letter>) -> Result<E, Error> {
    for &(offset, letters) in chunks {
        match *letters {
            [letter] => to.push(offset, letter)?,
            _ => to.push_slice(offset, letters)?,
        }
    }
    Ok(to)
}

/// The evaluator of each declaration, and the streams of the first.
macro_rules! ways {
    ($first:ty $(, $other:ty)*) => {
        &[
            |len, chunks| push_all(<$first>::new(len)?, chunks)?.finish(),
            $(|len, chunks| push_all(<$other>::new(len)?, chunks)?.finish(),)*
            |len, chunks| {
                let mut flow = push_all(<$first>::stream::<4>(), chunks)?;
                flow.set_len(len)?;
                flow.finish()
            },
            |len, chunks| {
                let (early, late) = chunks.split_at(chunks.len() / 2);
                let mut flow = push_all(<$first>::stream_with_limit(4), early)?;
                flow.merge(&push_all(<$first>::stream::<4>(), late)?)?;
                flow.set_len(len)?;
                flow.finish()
            },
        ]
    };
}

/// The ways to evaluate a pattern: as planned, and with each other strategy that applies.
macro_rules! pattern {
    ($pattern:literal $(, $search:ident)?; $($strategy:ident),*) => {{
        language! { #[ooo($($search)?)] struct Planned = $pattern; }
        pattern!(@each $pattern [$($search)?] $($strategy)*);
        let ways: &[Way<u8, bool>] = ways!(Planned $(, $strategy::Named)*);
        ways
    }};
    (@each $pattern:literal $options:tt $($strategy:ident)*) => {
        $(pattern!(@one $pattern $options $strategy);)*
    };
    (@one $pattern:literal [$($search:ident)?] $strategy:ident) => {
        mod $strategy {
            ooo_runtime::language! {
                #[ooo(strategy = $strategy, $($search)?)]
                pub struct Named = $pattern;
            }
        }
    };
}

#[track_caller]
fn check<L: Copy, A: Copy + PartialEq + std::fmt::Debug>(
    ways: &[Way<L, A>],
    reported: Chunks<L>,
    expected: A,
) {
    let mut sorted = reported.to_vec();
    sorted.sort_by_key(|&(offset, _)| offset);
    let word: Vec<L> = sorted.iter().flat_map(|(_, letters)| letters.iter().copied()).collect();
    let deliveries = deliveries(word.len());
    for (index, way) in ways.iter().enumerate() {
        assert_eq!(way(word.len() as u64, reported), Ok(expected), "way {index}");
        for parts in &deliveries {
            let chunks: Vec<_> =
                parts.iter().map(|part| (part.start as u64, &word[part.clone()])).collect();
            assert_eq!(way(word.len() as u64, &chunks), Ok(expected), "way {index}, {parts:?}");
        }
    }
}

#[test]
fn a_match_lies_across_seams() {
    check(pattern!("<x*>", search;), &[(4, b"x>."), (0, b".<"), (2, b"xx")], true);
}

#[test]
fn a_false_start_overlaps_the_match() {
    check(pattern!("xxy", search;), &[(3, b"y"), (0, b"xxx")], true);
}

#[test]
fn a_word_boundary_lies_at_a_seam() {
    let ways = pattern!(b"\\bcat\\b", search;);
    check(ways, &[(5, b"s"), (0, b"a cat")], false);
    check(ways, &[(5, b"!"), (0, b"a cat")], true);
}

#[test]
fn a_character_is_split_in_three() {
    let ways = pattern!("(?s).*";);
    check(ways, &[(2, b"\xAC"), (0, b"\xE2"), (1, b"\x82")], true);
    check(ways, &[(2, b"\x41"), (0, b"\xE2"), (1, b"\x82")], false);
}

#[test]
fn cr_and_lf_come_apart() {
    let ways = pattern!(r"[0-9a-f]+\r\n"; extremes, runs, blocks, intervals);
    check(ways, &[(3, b"\n"), (0, b"1f\r")], true);
    check(ways, &[(3, b"\r"), (0, b"1f\n")], false);
}

#[test]
fn a_quoted_newline_lies_at_a_seam() {
    let ways = pattern!(br#"(([^",\n]*|"([^"]|"")*"),([^",\n]*|"([^"]|"")*")\n)*"#;);
    check(ways, &[(5, b"q\"\n"), (0, b"k,\"p\n")], true);
    check(ways, &[(5, b"q\n"), (0, b"k,\"p\n")], false);
}

#[test]
fn a_repeat_overlaps_queued_data() -> Result<(), Error> {
    let start = language!("abcdef");
    let mut flow = push_all(start.stream::<3>(), &[(3, b"def"), (0, b"abcd")])?;
    flow.set_len(6)?;
    assert_eq!((flow.finish()?, flow.repeated()), (true, 1));

    let ranges: Vec<_> = (0..6).flat_map(|from| (from + 1..=6).map(move |to| from..to)).collect();
    for choice in crate::delivery::words(&Vec::from_iter(0..ranges.len()), 3) {
        let parts: Vec<_> = choice.iter().map(|&index| ranges[index].clone()).collect();
        let mut flow = start.stream::<3>();
        deliver(&mut flow, b"abcdef", &parts);
        flow.set_len(6)?;
        let sent: usize = parts.iter().map(|part| part.len()).sum();
        let covered = (0..6).filter(|at| parts.iter().any(|part| part.contains(at))).count();
        assert_eq!(flow.repeated(), (sent - covered) as u64, "{parts:?}");
        assert_eq!(flow.finish().ok(), (covered == 6).then_some(true), "{parts:?}");
    }
    Ok(())
}

#[test]
fn a_repeat_disagrees_and_the_first_copy_wins() -> Result<(), Error> {
    let chunks: Chunks<u8> = &[(0, b"no"), (0, b"ok"), (2, b"!")];
    for order in orders(3) {
        let arrivals: Vec<_> = order.iter().map(|&index| chunks[index]).collect();
        let mut flow = push_all(language!("no!").stream::<1>(), &arrivals)?;
        flow.set_len(3)?;
        let first_copy = order.iter().find(|&&index| index < 2);
        assert_eq!((flow.finish()?, flow.repeated()), (first_copy == Some(&0), 2), "{order:?}");
    }
    Ok(())
}

language! { struct Sorted = "a*b*"; }

#[test]
fn the_table_of_pieces_is_full() -> Result<(), Error> {
    let mut flow = push_all(Sorted::stream::<2>(), &[(2, b"a"), (4, b"b")])?;
    let before = flow.to_bytes();
    assert!(matches!(flow.push(6, b'b'), Err(Error::TooManyGaps { limit: 2, .. })));
    assert_eq!(flow.to_bytes(), before);
    let mut flow = push_all(flow, &[(0, b"a"), (1, b"a"), (3, b"b"), (5, b"b"), (6, b"b")])?;
    flow.set_len(7)?;
    assert!(flow.finish()?);
    Ok(())
}

#[test]
fn a_full_table_refuses_exactly_the_chunks_that_need_another_piece() {
    fn check(
        mut flow: impl Evaluator<Letter = u8, Answer = bool>,
        parts: &[std::ops::Range<usize>],
    ) {
        let word = b"aaabbbb";
        let mut held = [false; 7];
        for part in parts {
            let mut after = held;
            after[part.clone()].fill(true);
            let has_room = after.windows(2).filter(|pair| !pair[0] && pair[1]).count() <= 2;
            match flow.push_slice(part.start as u64, &word[part.clone()]) {
                Ok(()) if has_room => held = after,
                Err(Error::TooManyGaps { .. }) if !has_room => {}
                other => panic!("{other:?} at {part:?} of {parts:?}"),
            }
        }
        for at in (0..7).filter(|&at| !held[at]) {
            flow.push(at as u64, word[at]).unwrap();
        }
        assert_eq!(flow.finish(), Ok(true));
    }
    let mut inline = Sorted::stream::<2>();
    inline.set_len(7).unwrap();
    let mut growing = Sorted::stream_with_limit(2);
    growing.set_len(7).unwrap();
    for parts in deliveries(7) {
        check(inline.clone(), &parts);
        check(growing.clone(), &parts);
    }
}

#[test]
fn many_chunks_without_gaps_need_one_piece() -> Result<(), Error> {
    let outwards = (0..2500).flat_map(|step| [2500 + step, 2499 - step]).collect();
    for order in [Vec::from_iter((0..5000).rev()), Vec::from_iter(0..5000), outwards] {
        let mut flow = language!("a*").stream::<1>();
        for position in order {
            flow.push_slice(position, b"a")?;
        }
        flow.set_len(5000)?;
        assert!(flow.finish()?);
    }
    Ok(())
}

#[test]
fn the_end_arrives_before_the_middle() -> Result<(), Error> {
    let start = language!("ok!");
    let mut flow = push_all(start.stream::<1>(), &[(2, b"!")])?;
    flow.set_len(3)?;
    assert!(matches!(flow.finish(), Err(Error::Incomplete { .. })));
    assert!(flow.gaps().eq(Some(0..2)));
    assert!(push_all(flow, &[(0, b"ok")])?.finish()?);

    for parts in deliveries(3) {
        for (early, late) in (0..=parts.len()).map(|count| parts.split_at(count)) {
            let mut flow = start.stream::<1>();
            deliver(&mut flow, b"ok!", early);
            assert!(matches!(flow.finish(), Err(Error::Incomplete { len: None, .. })));
            flow.set_len(3)?;
            let mut missing: Vec<_> = late.iter().cloned().flatten().map(|at| at as u64).collect();
            missing.sort_unstable();
            assert!(flow.gaps().flatten().eq(missing));
            assert_eq!(flow.finish().is_ok(), late.is_empty());
            deliver(&mut flow, b"ok!", late);
            assert!(flow.finish()?);
        }
    }
    Ok(())
}

#[test]
fn empty_chunks_count_for_nothing() {
    let chunks: Chunks<u8> = &[(1, b""), (0, b"hi"), (2, b"")];
    for way in pattern!("hi"; extremes, runs, blocks, intervals) {
        for order in orders(3) {
            let arrivals: Vec<_> = order.iter().map(|&index| chunks[index]).collect();
            assert_eq!(way(2, &arrivals), Ok(true), "{order:?}");
        }
    }
}

#[test]
fn the_empty_word_is_as_the_pattern_says() {
    check(pattern!("a*"; extremes, runs, blocks, intervals), &[(0, b"")], true);
    check(pattern!("a+"; extremes, runs, blocks, intervals), &[], false);
}

const FOUR_GIB: u64 = 1 << 32;

fn fill_four_gib<E: Evaluator<Letter = u8>>(to: &mut E) -> Result<(), Error> {
    let buffer = vec![b'a'; 1 << 18];
    for offset in (0..FOUR_GIB).step_by(buffer.len()) {
        to.push_slice(offset, &buffer)?;
    }
    Ok(())
}

#[test]
fn offsets_pass_four_gib() -> Result<(), Error> {
    for (end, expected) in [(b"ab", true), (b"ba", false)] {
        let mut check = push_all(Sorted::new(FOUR_GIB + 2)?, &[(FOUR_GIB, end)])?;
        fill_four_gib(&mut check)?;
        assert_eq!(check.finish()?, expected);
    }
    Ok(())
}

/// `intervals` is left out, because it would take more than a gigabyte.
#[test]
fn offsets_pass_four_gib_in_the_other_strategies_and_in_a_stream() -> Result<(), Error> {
    fn check(mut bulk: impl Evaluator<Letter = u8, Answer = bool> + Clone) -> Result<(), Error> {
        fill_four_gib(&mut bulk)?;
        assert!(push_all(bulk.clone(), &[(FOUR_GIB, b"ab")])?.finish()?);
        assert!(!push_all(bulk, &[(FOUR_GIB + 1, b"a"), (FOUR_GIB, b"b")])?.finish()?);
        Ok(())
    }
    check(language!("a*b*", strategy = extremes).start(FOUR_GIB + 2)?)?;
    check(language!("a*b*", strategy = blocks).start(FOUR_GIB + 2)?)?;
    let mut flow = Sorted::stream::<1>();
    flow.set_len(FOUR_GIB + 2)?;
    check(flow)
}

#[test]
fn events_overtake_each_other() {
    macro_rules! check {
        ($($module:ident),*) => {$({
            use $module::{Event::*, Job, State};
            let ways: &[Way<_, _>] = ways!(Job);
            check(ways, &[(2, &[Finish]), (0, &[Queue]), (1, &[Start])], State::Done);
            check(ways, &[(1, &[Finish]), (0, &[Queue]), (2, &[Start])], State::Invalid);
        })*};
    }
    check!(job_planned, job_counts, job_extremes, job_runs, job_blocks, job_intervals);
}
