//! What a stream promises, for each macro.

use std::collections::BTreeMap;

use base64::prelude::{BASE64_STANDARD, Engine};
use ooo_runtime::{Error, Evaluator, Growing, Inline, Merge, Stream, language};
use support::dice::Dice;
use support::words::chunks;

use crate::declaring::{Leak, OneBurst};
use crate::delivery::deliver;
use crate::subjects::job_counts::{Event, Job, State};
use crate::subjects::{IntervalsMaps, Latch, Reference, Runs, answer, sorted_runs::Sorted, word};

#[test]
fn overlapping_chunks_give_the_answer_whatever_the_declaration() {
    macro_rules! check {
        ($($name:ident),*) => {$(
            let dice = &mut Dice::seeded(4);
            for _ in 0..100 {
                let word = word::<$name>(dice);
                let mut parts = [chunks(dice, word.len()), chunks(dice, word.len())].concat();
                dice.shuffle(&mut parts);
                let mut flow = $name::stream_with_limit(usize::MAX);
                for part in parts.chunks(parts.len() / 20 + 1) {
                    deliver(&mut flow, &word, part);
                    assert!(flow.decided().is_none() || flow.decided() == $name::expected(&word));
                }
                flow.set_len(word.len() as u64).unwrap();
                assert_eq!([answer(flow.finish()), flow.decided()], [$name::expected(&word); 2]);
                assert_eq!((flow.repeated(), flow.gaps().count()), (word.len() as u64, 0));
            }
        )*};
    }
    check!(Runs, IntervalsMaps, Latch, Sorted, Job);
}

#[test]
fn the_answer_is_decided_by_a_sink_at_the_front_or_in_any_piece() -> Result<(), Error> {
    let (mut front, mut later) = (Leak::stream::<8>(), Leak::stream::<8>());
    front.push_slice(9, b"abcd")?;
    assert_eq!(front.decided(), None);
    front.push_slice(0, b"password=ab")?;
    later.push_slice(1 << 40, b"password=abcd")?;
    assert_eq!([front.decided(), later.decided()], [Some(true); 2]);
    assert!(matches!(front.finish(), Err(Error::Incomplete { .. })));

    let mut job = Job::stream::<1>();
    job.push(5, Event::Finish)?;
    assert_eq!(job.decided(), None);
    job.push(6, Event::Log)?;
    assert_eq!(job.decided(), Some(State::Invalid));
    Ok(())
}

#[test]
fn gaps_ascend_and_the_last_is_open_until_the_length_comes() -> Result<(), Error> {
    let mut flow = OneBurst::stream::<2>();
    assert!(flow.gaps().eq(Some(0..u64::MAX)));
    deliver(&mut flow, &[b'a'; 9], &[7..9, 0..1, 3..4]);
    assert!(flow.gaps().eq([1..3, 4..7, 9..u64::MAX]));
    flow.set_len(12)?;
    assert!(flow.gaps().eq([1..3, 4..7, 9..12]));
    Ok(())
}

#[test]
fn in_a_merge_the_containing_piece_wins_and_self_if_they_are_equal() -> Result<(), Error> {
    // Only the chunks of a's keep the word in the language.
    type Chunk = (u64, &'static [u8]);
    let merged = |ours: Chunk, theirs: Chunk| {
        let (mut flow, mut other) = (OneBurst::stream::<1>(), OneBurst::stream_with_limit(5));
        flow.push_slice(ours.0, ours.1).and(other.push_slice(theirs.0, theirs.1))?;
        other.set_len(5)?;
        flow.merge(&other)?;
        flow.push(0, b'a').and(flow.finish())
    };
    assert!(merged((1, b"aaaa"), (2, b"zz"))?);
    assert!(merged((2, b"zz"), (1, b"aaaa"))?);
    assert!(merged((1, b"aaaa"), (1, b"zzzz"))?);
    assert!(!merged((1, b"zzzz"), (1, b"aaaa"))?);
    Ok(())
}

#[test]
fn a_refused_call_leaves_a_stream_as_it_was() {
    let holding = |parts: &[_]| {
        let mut flow = Runs::stream::<2>();
        deliver(&mut flow, &[b'a'; 40], parts);
        flow
    };
    let mut flow = holding(&[0..2, 5..9, 12..14]);
    flow.set_len(30).unwrap();
    let mut crowded = Runs::stream::<3>();
    deliver(&mut crowded, &[b'a'; 9], &[2..3, 4..5, 6..7]);

    let before = flow.to_bytes();
    let refusals = [
        flow.push_slice(1, b"aaaaaaaaaz"),
        flow.push_slice(1, &[b'a'; 30]),
        flow.push(20, b'a'),
        flow.set_len(31),
        flow.merge(&holding(&[2..4, 13..15])),
        flow.merge(&holding(&[2..4, 20..21])),
        flow.merge(&holding(&[2..4, 14..31])),
        flow.restore(&crowded.to_bytes()),
        flow.restore(&before[1..]),
    ];
    assert!(refusals.iter().all(Result::is_err), "{refusals:?}");
    assert_eq!(flow.to_bytes(), before);
}

#[test]
fn a_retried_task_is_safe_in_one_accumulator_and_an_overlap_in_a_tree() -> Result<(), Error> {
    let holding = |parts: &[_]| {
        let mut flow = OneBurst::stream::<2>();
        deliver(&mut flow, &[b'a'; 12], parts);
        flow
    };
    let mut accumulator = OneBurst::stream::<2>();
    for task in [3..8, 8..12, 3..8, 0..3] {
        accumulator.merge(&holding(&[task]))?;
    }
    accumulator.set_len(12)?;
    assert!(accumulator.finish()?);

    let in_a_tree = holding(&[0..3, 3..8]).merge(&holding(&[3..8, 8..12]));
    assert!(matches!(in_a_tree, Err(Error::Overlap { start: 3, end: 8, .. })));
    Ok(())
}

#[test]
fn a_growing_stream_takes_what_its_products_need_and_gives_it_back() {
    language! {
        #[ooo(search)]
        struct Address = r"\w{3}@";
    }
    let states = {
        let mut flow = Address::stream::<1>();
        let empty = flow.snapshot_len();
        flow.push(1, b'a').unwrap();
        (flow.snapshot_len() - empty - 16) as i64 / 2
    };
    assert!(states > 900, "{states}");
    let node = 512;

    // After one letter the machine still knows where it was. After spaces, it has forgotten.
    for (letters, product) in [(&b"a"[..], 2 * states), (b"a   b", 2 * 8)] {
        let mut flow = Address::stream_with_limit(10);
        let opened = allocation_counter::measure(|| flow.push_slice(1, letters).unwrap());
        assert!((1..=product + node).contains(&opened.bytes_current), "{opened:?}");
        let closed = allocation_counter::measure(|| flow.push(0, b'a').unwrap());
        assert_eq!(opened.bytes_current + closed.bytes_current, 0);
    }
}

fn half_way(limit: usize) -> Stream<Runs, Growing> {
    let mut flow = Runs::stream_with_limit(limit);
    deliver(&mut flow, b"aabbab", &[1..3, 4..6]);
    flow
}

#[test]
fn streams_make_a_round_trip_through_formats_without_bytes_or_unsigned_numbers() {
    type Document<T> = BTreeMap<String, T>;
    for limit in [2, usize::MAX] {
        let document = Document::from([("flow".to_string(), half_way(limit))]);
        let copies: [Document<Stream<Runs, Growing>>; 3] = [
            serde_yaml::from_str(&serde_yaml::to_string(&document).unwrap()).unwrap(),
            toml::from_str(&toml::to_string(&document).unwrap()).unwrap(),
            bincode::deserialize(&bincode::serialize(&document).unwrap()).unwrap(),
        ];
        for mut copy in copies {
            let flow = copy.get_mut("flow").unwrap();
            assert_eq!(flow.to_bytes(), half_way(limit).to_bytes());
            assert_eq!(flow.push(9, b'a').is_ok(), limit > 2);
        }
    }
}

#[test]
fn what_the_first_release_wrote_through_serde_still_opens() {
    let bytes = half_way(2).to_bytes();

    let json = format!("[{},{bytes:?}]", u64::MAX);
    let opened: Stream<Runs, Growing> = serde_json::from_str(&json).unwrap();
    assert_eq!(opened.to_bytes(), bytes);

    let binary = [&u64::MAX.to_le_bytes(), &(bytes.len() as u64).to_le_bytes(), &bytes[..]];
    let opened: Stream<Runs, Growing> = bincode::deserialize(&binary.concat()).unwrap();
    assert_eq!(opened.to_bytes(), bytes);

    // RON 0.8 wrote a byte string as a string of Base64, as here.
    let text = format!("\"{}\"", BASE64_STANDARD.encode(&bytes));
    let opened: Stream<Runs, Inline<2>> = serde_json::from_str(&text).unwrap();
    assert_eq!(opened.to_bytes(), bytes);
    assert!(serde_json::from_str::<Stream<Runs, Inline<2>>>("\"no snapshot\"").is_err());
}
