//! Saving at any point and going on, as bytes and through serde.

use ooo_runtime::{Error, Evaluator, Growing, Inline, Stream, language};
use support::dice::Dice;
use support::words::chunks;

use super::fixtures::half_way;
use crate::delivery::deliver;
use crate::subjects::job_runs::Job;
use crate::subjects::{IntervalsMaps, Latch, Runs, Subject, answer, for_each_subject, word};

#[test]
fn an_evaluator_resumes_from_any_point_in_either_storage() {
    fn check<S: Subject>() {
        let dice = &mut Dice::seeded(6);
        for _ in 0..100 {
            let word = word::<S>(dice);
            let len = word.len() as u64;
            let parts = chunks(dice, word.len());
            let (early, late) = parts.split_at(dice.below(parts.len() + 1));
            let mut first = S::new(len).unwrap();
            deliver(&mut first, &word, early);

            let bytes = first.to_bytes();
            let mut storage = vec![u64::MAX; S::words_needed(len) + 1];
            let mut owned = S::from_bytes(&bytes).unwrap();
            let mut lent = S::from_bytes_in(&bytes, &mut storage).unwrap();
            assert_eq!(owned.to_bytes(), bytes);
            assert_eq!(S::lent_to_bytes(&lent), bytes);
            deliver(&mut owned, &word, late);
            deliver(&mut lent, &word, late);
            assert_eq!([answer(owned.finish()), answer(lent.finish())], [S::expected(&word); 2]);
        }
    }
    for_each_subject!(check);
}

#[test]
fn write_to_fills_the_front_of_a_buffer_or_leaves_a_short_one_alone() {
    fn check<S: Subject>() {
        let check = half_way::<S>();
        let len = check.snapshot_len();
        let mut out = vec![7; check.snapshot_len() + 1];
        assert!(matches!(check.write_to(&mut out[..len - 1]), Err(Error::Storage { .. })));
        assert!(out.iter().all(|&byte| byte == 7));
        assert_eq!(check.write_to(&mut out), Ok(len));
        assert_eq!(out, [check.to_bytes(), vec![7]].concat());
    }
    for_each_subject!(check);
}

#[test]
fn a_snapshot_opens_under_any_spelling_of_the_same_language() -> Result<(), Error> {
    language! {
        #[ooo(alphabet = "ba", strategy = runs, max_len = 2000)]
        struct Respelt = b"(a*b*){3}";
    }
    let bytes = half_way::<Runs>().to_bytes();
    assert_eq!(Respelt::from_bytes(&bytes)?.to_bytes(), bytes);

    let mut flow = Runs::stream::<1>();
    let mut planned_otherwise =
        language!("(a*b*){3}", alphabet = "ab", strategy = intervals).stream::<5>();
    flow.push_slice(4, b"bababab")?;
    planned_otherwise.push(1, b'a')?;
    planned_otherwise.restore(&flow.to_bytes())?;
    assert!(planned_otherwise.gaps().eq([0..4, 11..u64::MAX]));
    assert_eq!(planned_otherwise.decided(), Some(false));
    Ok(())
}

#[test]
fn serde_wraps_the_bytes_of_an_evaluator() -> serde_json::Result<()> {
    macro_rules! check {
        ($($name:ident),*) => {$(
            let check = half_way::<$name>();
            let bytes = half_way::<$name>().to_bytes();
            let json = serde_json::to_string(&check)?;
            assert_eq!(json, serde_json::to_string(&bytes)?);
            assert_eq!(serde_json::from_str::<$name>(&json)?.to_bytes(), bytes);
        )*};
    }
    check!(Runs, IntervalsMaps, Latch, Job);

    let lent = serde_json::to_string(&Runs::new_in(4, &mut []).unwrap())?;
    assert_eq!(lent, serde_json::to_string(&Runs::new(4).unwrap())?);
    let error = serde_json::from_str::<Job>(&lent).unwrap_err();
    assert!(error.to_string().contains("another declaration"), "{error}");
    assert!(serde_json::from_str::<Runs>("[111, 256]").is_err());
    Ok(())
}

#[test]
fn serde_wraps_the_bytes_of_a_stream_and_the_limit_of_a_growing_one() -> serde_json::Result<()> {
    let mut inline = Runs::stream::<2>();
    let mut growing = Runs::stream_with_limit(2);
    deliver(&mut inline, b"aabbab", &[1..3, 4..6]);
    deliver(&mut growing, b"aabbab", &[1..3, 4..6]);
    let bytes = inline.to_bytes();

    let json = serde_json::to_string(&inline)?;
    assert_eq!(json, serde_json::to_string(&bytes)?);
    assert_eq!(serde_json::from_str::<Stream<Runs, Inline<3>>>(&json)?.to_bytes(), bytes);
    assert!(serde_json::from_str::<Stream<Runs, Inline<1>>>(&json).is_err());

    let json = serde_json::to_string(&growing)?;
    assert_eq!(json, serde_json::to_string(&(2, &bytes))?);
    let mut opened: Stream<Runs, Growing> = serde_json::from_str(&json)?;
    assert_eq!(opened.to_bytes(), bytes);
    assert!(matches!(opened.push(9, b'a'), Err(Error::TooManyGaps { limit: 2, .. })));
    Ok(())
}
