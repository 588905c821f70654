//! A scan keeps a stream's rules, and its types can go anywhere.

use std::fmt::Debug;
use std::hash::Hash;
use std::thread;

use allocation_counter::measure;
use ooo_runtime::{BuildError, Error, Match, Merge, PatternSet, Scan, ScanPart};
use support::dice::Dice;
use support::sets::{Reference, take};

use crate::common::{NONE, ends, part_of, push, refusal, scan_of, set_of};
use crate::declared::Secret;

#[test]
fn the_types_have_their_traits_and_borrow_nothing() {
    fn is_shared<T: Clone + Debug + Send + Sync + 'static>() {}
    fn is_a_value<T: Copy + Eq + Ord + Hash + Debug + Send + Sync>() {}
    is_shared::<(PatternSet, Scan, ScanPart, BuildError)>();
    is_shared::<(PatternSet<Secret>, Scan<Secret>, ScanPart<Secret>)>();
    is_a_value::<(Match, Match<Secret>)>();

    let mut scan = set_of(&["ab", "a"]).scan();
    scan.push_slice(0, b"ab").unwrap();
    let found: Vec<_> = scan.take_matches().collect();
    assert!(found[0] < found[1] && found[0].pattern > found[1].pattern);
}

#[test]
fn debug_shows_the_bookkeeping_and_none_of_the_bytes() {
    let set = set_of(&["secret", "x"]);
    let scan = scan_of(&set, &[(2, "secret"), (7, "t")]);
    let gaps = format!("[0..2, 8..{}]", u64::MAX);
    assert_eq!(
        format!("{scan:?}"),
        format!("Scan {{ len: None, gaps: {gaps}, repeated: 1, untaken: 1, .. }}")
    );
    assert_eq!(format!("{:?}", part_of(&set, "secret")), "ScanPart { len: 6, matches: 1, .. }");
    assert!(format!("{set:?}").starts_with("PatternSet { patterns: 2, "));
}

#[test]
fn a_clone_of_a_set_allocates_nothing_and_a_clone_of_a_scan_goes_its_own_way() {
    let set = set_of(&["ab"]);
    assert_eq!(measure(|| drop(std::hint::black_box(set.clone()))).count_total, 0);

    let mut scan = scan_of(&set, &[(1, "b")]);
    let mut copy = scan.clone();
    assert_eq!(push(&mut scan, 0, "x"), NONE);
    assert_eq!(push(&mut copy, 0, "a"), [2]);
}

#[test]
fn the_first_copy_of_a_position_wins_and_repeats_are_counted() {
    let scan = &mut scan_of(&set_of(&["abc", "x"]), &[(1, "b"), (1, "x")]);
    assert_eq!(push(scan, 0, "axc"), [3]);
    assert_eq!(push(scan, 0, "abc"), NONE);
    assert_eq!(scan.repeated(), 5);
}

#[test]
fn a_scan_is_complete_once_it_has_its_length_and_no_gap() -> Result<(), Error> {
    let mut scan = scan_of(&set_of(&["a"]), &[(3, "a"), (0, "a")]);
    assert!(scan.gaps().eq([1..3, 4..u64::MAX]));
    let mut early = scan.clone();
    early.set_len(6)?;
    assert!(early.gaps().eq([1..3, 4..6]) && !early.is_complete());

    scan.push_slice(1, b"bb")?;
    assert!(!scan.is_complete());
    scan.set_len(4)?;
    assert!(scan.is_complete() && scan.gaps().next().is_none());
    Ok(())
}

#[test]
fn what_is_empty_changes_nothing_wherever_it_is_put() -> Result<(), Error> {
    let set = set_of(&[""]);
    let mut scan = set.scan_with_limit(0);
    for offset in [0, 5, u64::MAX] {
        scan.push_slice(offset, b"")?;
        scan.push_part(offset, &set.part())?;
        scan.abandon(offset..0)?;
    }
    assert_eq!(scan.to_bytes(), set.scan().to_bytes());
    Ok(())
}

#[test]
fn positions_and_lengths_are_refused_as_by_a_stream_and_change_nothing() -> Result<(), Error> {
    const LONGEST: u64 = 1 << 48;
    let set = set_of(&["ab", "b$"]);
    let part = part_of(&set, "ab");
    let scan = &mut scan_of(&set, &[(1, "ab")]);
    type Place<'a> = &'a dyn Fn(&mut Scan, u64) -> Result<(), Error>;
    let ways: [Place; 3] = [
        &|scan, offset| scan.push_slice(offset, b"ab"),
        &|scan, offset| scan.push_part(offset, &part),
        &|scan, offset| scan.abandon(offset..offset + 2),
    ];
    for place in ways {
        let error = refusal(scan, |scan| place(scan, LONGEST - 1));
        assert!(matches!(error, Error::TooLong { max: LONGEST, .. }), "{error}");
        place(&mut scan.clone(), LONGEST - 2)?;
    }
    let error = refusal(scan, |scan| scan.push_slice(u64::MAX, b"ab"));
    assert!(matches!(error, Error::OutOfRange { .. }), "{error}");
    assert!(matches!(refusal(scan, |scan| scan.set_len(LONGEST + 1)), Error::TooLong { .. }));
    let error = refusal(scan, |scan| scan.set_len(2));
    assert!(matches!(error, Error::LengthMismatch { len: 2, other: 3, .. }), "{error}");

    scan.set_len(5)?;
    let error = refusal(scan, |scan| scan.set_len(3));
    assert!(matches!(error, Error::LengthMismatch { len: 3, other: 5, .. }), "{error}");
    for place in ways {
        let error = refusal(scan, |scan| place(scan, 4));
        assert!(matches!(error, Error::OutOfRange { position: 5, len: 5, .. }), "{error}");
    }
    assert_eq!(ends(scan), [3]);
    Ok(())
}

#[test]
fn a_scan_has_room_for_4096_pieces_unless_it_is_given_a_limit() -> Result<(), Error> {
    let set = set_of(&["a"]);
    for (mut scan, room) in [(set.scan(), 4096), (set.scan_with_limit(3), 3)] {
        for piece in 0..=room {
            scan.push_slice(2 * piece, b"-")?;
        }
        let far = 2 * room + 2;
        for error in [
            refusal(&mut scan, |scan| scan.push_slice(far, b"a")),
            refusal(&mut scan, |scan| scan.push_part(far, &part_of(&set, "a"))),
            refusal(&mut scan, |scan| scan.merge(&scan_of(&set, &[(far, "a")]))),
            refusal(&mut scan, |scan| scan.abandon(far..far + 1)),
        ] {
            assert!(matches!(error, Error::TooManyGaps { limit, .. } if limit as u64 == room));
        }
        scan.push_slice(1, b"-")?;
        assert_eq!(push(&mut scan, far, "a"), [far + 1]);
    }
    Ok(())
}

#[test]
fn threads_share_a_set_and_hand_each_other_scans() {
    const THREADS: usize = 24;
    const CHUNK: usize = 500;
    let patterns = ["a[ab]{9}c", r"c\b.*dd", "(?s)ddd.*ccc"];
    let set = set_of(&patterns);
    let dice = &mut Dice::seeded(8);
    let word: Vec<_> = (0..THREADS * 4 * CHUNK).map(|_| dice.pick(b"aaaabbbbcd \n")).collect();
    let push_share = |scan: &mut Scan, share: usize| {
        for (index, chunk) in word.chunks(CHUNK).enumerate().skip(share).step_by(2 * THREADS) {
            scan.push_slice((index * CHUNK) as u64, chunk).unwrap();
        }
    };

    // Each round has new threads, whose caches know nothing of the scans that they are given.
    let mut scans = vec![set.scan(); THREADS];
    for round in 0..2 {
        thread::scope(|scope| {
            for (index, scan) in scans.iter_mut().enumerate() {
                scope.spawn(move || push_share(scan, 2 * index + round));
            }
        });
    }
    let mut whole = set.scan();
    for scan in &scans {
        whole.merge(scan).unwrap();
    }
    whole.set_len(word.len() as u64).unwrap();
    assert!(take(&mut whole) == Reference::new(&patterns, false).matches(&word));
}
