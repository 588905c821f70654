//! Sets, scans and parts as bytes, and through serde.

use std::collections::BTreeMap;

use ooo_runtime::{Error, PatternSet, Scan, ScanPart};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::common::{assert_not_opened, bytewise, ends, part_of, push, refusal, scan_of, set_of};
use crate::declared::Secret;

#[test]
fn a_stored_set_keeps_its_patterns_and_options() -> Result<(), Error> {
    let reloaded = |set: PatternSet| PatternSet::from_bytes(&set.to_bytes());
    let once = reloaded(bytewise().once(true).case_insensitive(true).build(["a", "b"]).unwrap())?;
    assert_eq!((once.len(), push(&mut once.scan(), 0, "AAB")), (2, vec![1, 3]));

    let limited = reloaded(bytewise().match_limit(1).build(["a"]).unwrap())?;
    let refused = limited.scan().push_slice(0, b"aa");
    assert!(matches!(refused, Err(Error::TooManyMatches { limit: 1, .. })));
    Ok(())
}

#[test]
fn a_snapshot_replaces_a_scan_with_the_matches_that_were_not_yet_taken() -> Result<(), Error> {
    let set = set_of(&["ab"]);
    let mut saved = set.scan();
    assert_eq!(push(&mut saved, 0, "ab"), [2]);
    saved.push_slice(3, b"bab").and(saved.push_slice(1, b"b")).and(saved.set_len(6))?;

    let mut scan = scan_of(&PatternSet::from_bytes(&set.to_bytes())?, &[(50, "ab")]);
    scan.restore(&saved.to_bytes())?;
    assert_eq!((scan.repeated(), ends(&mut scan)), (1, vec![6]));
    assert_eq!(push(&mut scan, 2, "a"), [4]);
    assert!(scan.is_complete());
    Ok(())
}

#[test]
fn a_scan_keeps_its_own_limit_on_pieces() -> Result<(), Error> {
    let set = set_of(&["a"]);
    let bytes = scan_of(&set, &[(2, "a"), (4, "a")]).to_bytes();
    let error = refusal(&mut set.scan_with_limit(1), |scan| scan.restore(&bytes));
    assert!(matches!(error, Error::TooManyGaps { limit: 1, .. }), "{error}");
    let mut scan = set.scan_with_limit(2);
    scan.restore(&bytes)?;
    assert!(matches!(scan.push_slice(6, b"a"), Err(Error::TooManyGaps { limit: 2, .. })));
    Ok(())
}

#[test]
fn a_snapshot_opens_only_under_its_own_set_and_as_its_own_kind() {
    let set = set_of(&["a"]);
    let scan = scan_of(&set, &[(2, "a")]).to_bytes();
    let part = part_of(&set, "a").to_bytes();
    for other in [bytewise().build(["b"]), bytewise().match_limit(9).build(["a"])] {
        let other = other.unwrap();
        let error = refusal(&mut scan_of(&other, &[(0, "ab")]), |other| other.restore(&scan));
        assert_not_opened(Err::<(), _>(error), "another pattern set");
        assert_not_opened(other.part().restore(&part), "another pattern set");
    }
    assert_not_opened(set.scan().restore(&part), "not of a scan");
    assert_not_opened(set.part().restore(&set.to_bytes()), "not of a set's part");
    assert_not_opened(PatternSet::from_bytes(&scan), "not of a pattern set");
}

/// Copies through formats with and without byte strings and unsigned numbers.
fn through_serde<T: Serialize + DeserializeOwned>(value: T) -> impl Iterator<Item = T> {
    let document = BTreeMap::from([("value".to_string(), value)]);
    let copies: [BTreeMap<String, T>; 4] = [
        serde_json::from_str(&serde_json::to_string(&document).unwrap()).unwrap(),
        serde_yaml::from_str(&serde_yaml::to_string(&document).unwrap()).unwrap(),
        toml::from_str(&toml::to_string(&document).unwrap()).unwrap(),
        bincode::deserialize(&bincode::serialize(&document).unwrap()).unwrap(),
    ];
    copies.into_iter().flat_map(BTreeMap::into_values)
}

#[test]
fn a_set_makes_a_round_trip_through_serde() {
    for set in through_serde(set_of(&["ab"])) {
        assert_eq!(push(&mut set.scan(), 0, "-ab"), [3]);
    }
}

#[test]
fn a_scan_and_a_part_of_a_declared_set_make_a_round_trip_through_serde() -> Result<(), Error> {
    let mut part = Secret::set().part();
    part.push_slice(b"tok_")?;
    for limit in [1, usize::MAX] {
        let mut scan = Secret::set().scan_with_limit(limit);
        scan.push_slice(4, b"a;")?;
        for (mut scan, part) in through_serde(scan.clone()).zip(through_serde(part.clone())) {
            assert_eq!(scan.push_slice(9, b"-").is_ok(), limit > 1);
            scan.push_part(0, &part)?;
            assert!(scan.take_matches().map(|found| found.pattern).eq([Secret::Token]));
        }
    }
    Ok(())
}

#[test]
fn what_serde_wrote_for_a_built_set_can_be_read_as_bytes_and_restored() -> Result<(), Error> {
    let set = set_of(&["abc"]);
    let saved = (scan_of(&set, &[(1, "b")]), part_of(&set, "c"));
    type Raw = ((u64, Vec<u8>), Vec<u8>);
    let json = serde_json::to_string(&saved).unwrap();
    let copies: [Raw; 2] = [
        serde_json::from_str(&json).unwrap(),
        bincode::deserialize(&bincode::serialize(&saved).unwrap()).unwrap(),
    ];
    for ((limit, scan_bytes), part_bytes) in copies {
        let mut scan = set.scan_with_limit(limit as usize);
        let mut part = set.part();
        scan.restore(&scan_bytes).and(part.restore(&part_bytes))?;
        scan.push_part(2, &part)?;
        assert_eq!((limit, push(&mut scan, 0, "a")), (4096, vec![3]));
    }
    let error = serde_json::from_str::<(Scan<Secret>, ScanPart<Secret>)>(&json).unwrap_err();
    assert!(error.to_string().contains("another pattern set"), "{error}");
    Ok(())
}
