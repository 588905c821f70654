//! Which matches are reported, and by which call.

use ooo_runtime::Error;
use support::dice::Dice;
use support::sets::{Reference, take};

use crate::common::{LONG, NONE, ends, matches_when_cut, push, scan_of, set_of};

#[test]
fn every_end_of_every_pattern_is_reported_by_end_and_then_by_pattern() {
    let set = set_of(&["b+", "ab*?", "b", "b"]);
    let expected = [(1, 1), (2, 0), (2, 1), (2, 2), (2, 3), (3, 0), (3, 1), (3, 2), (3, 3)];
    for cut in 0..=3 {
        assert_eq!(matches_when_cut(&set, b"abb", cut), expected);
    }
}

#[test]
fn a_match_is_reported_by_the_call_that_completes_its_bytes_whatever_else_is_missing() {
    let scan = &mut set_of(&["abc"]).scan();
    assert_eq!(push(scan, 12, "c"), NONE);
    assert_eq!(push(scan, 10, "a"), NONE);
    assert_eq!(push(scan, 11, "b"), [13]);
    assert_eq!(push(scan, 0, "..........abc"), NONE);
}

#[test]
fn an_end_that_several_attempts_reach_is_reported_once() {
    for filler in [0, LONG] {
        let scan = &mut set_of(&["(?s)a.*b"]).scan();
        let end = filler as u64 + 4;
        assert_eq!(push(scan, 1, &format!("a{}ab", "-".repeat(filler))), [end]);
        assert_eq!(push(scan, 0, "a"), NONE);
    }
}

#[test]
fn a_match_may_span_pieces_far_longer_than_what_is_kept_of_them() {
    let scan = &mut set_of(&["BEGIN.*END"]).scan();
    let filler = "-".repeat(100_000);
    assert_eq!(push(scan, 200_005, &format!("{filler}END\nEND")), NONE);
    assert_eq!(push(scan, 0, &format!("BEGIN{filler}")), NONE);
    assert!(scan.to_bytes().len() < 2500);
    assert_eq!(push(scan, 100_005, &filler), [300_008]);
}

#[test]
fn an_assertion_waits_for_the_neighbour_or_the_length_that_it_looks_at() -> Result<(), Error> {
    let scan = &mut set_of(&[r"\bcat\b", "dog$"]).scan();
    assert_eq!(push(scan, 3, "cat"), NONE);
    assert_eq!(push(scan, 6, " dog"), NONE);
    assert_eq!(push(scan, 2, " "), [6]);
    scan.set_len(10)?;
    assert_eq!(ends(scan), [10]);
    scan.set_len(10)?;
    assert_eq!(ends(scan), NONE);
    Ok(())
}

#[test]
fn an_empty_match_belongs_to_the_byte_before_it_and_at_zero_to_the_first() -> Result<(), Error> {
    let set = set_of(&["x*"]);
    let scan = &mut set.scan();
    assert_eq!(ends(scan), NONE);
    assert_eq!(push(scan, 2, "a"), [3]);
    assert_eq!(push(scan, 0, "a"), [0, 1]);
    assert_eq!(push(scan, 1, "a"), [2]);

    let empty = &mut set.scan();
    empty.set_len(0)?;
    assert_eq!(ends(empty), [0]);
    Ok(())
}

#[test]
fn sixty_tokens_across_shuffled_chunk_edges_give_sixty_matches() {
    const CHUNK: usize = 1460;
    let set = set_of(&[r"\bghp_[0-9A-Za-z]{57}\b"]);
    let dice = &mut Dice::seeded(60);
    let mut word = vec![b' '; 61 * CHUNK];
    let mut expected = Vec::new();
    // A token has 61 bytes, so there is one for each place at which an edge can cut it.
    for edge in 1..=60 {
        let token = format!("ghp_{edge:057}");
        let start = edge * CHUNK - edge;
        word[start..start + token.len()].copy_from_slice(token.as_bytes());
        expected.push((start + token.len()) as u64);
    }
    let mut chunks: Vec<_> = word.chunks(CHUNK).enumerate().collect();
    for _ in 0..20 {
        dice.shuffle(&mut chunks);
        let mut scan = set.scan();
        for (index, chunk) in &chunks {
            scan.push_slice((index * CHUNK) as u64, chunk).unwrap();
        }
        assert_eq!(ends(&mut scan), expected);
    }
}

#[test]
fn a_block_at_offset_two_to_the_forty_reports_its_matches_though_the_rest_never_comes() {
    const FAR: u64 = 1 << 40;
    let set = set_of(&["key=[0-9]+;", "(?s)<.*>", "^key"]);
    let block = format!("key=1;<{}>key=22;", "-".repeat(LONG));
    let scan = &mut scan_of(&set, &[(FAR, &block)]);
    let end = FAR + block.len() as u64;
    assert_eq!(take(scan), [(FAR + 6, 0), (end - 7, 1), (end, 0)]);
    assert!(scan.gaps().eq([0..FAR, end..u64::MAX]));
}

#[test]
fn taking_drains_even_what_the_iterator_has_not_given() {
    let scan = &mut scan_of(&set_of(&["a"]), &[(7, "aa"), (0, "a")]);
    let mut taken = scan.take_matches();
    assert_eq!(push(scan, 3, "a"), [4]);
    assert_eq!(taken.next().map(|found| found.end), Some(1));
    drop(taken);
    assert_eq!(ends(scan), NONE);
}

#[test]
fn no_match_spans_what_was_abandoned_or_looks_into_it() -> Result<(), Error> {
    let set = set_of(&["(?s)a.*b", r"a\b", r"\bb", r"a\B", r"\Bb"]);
    for filler in [0, LONG] {
        let later = format!("b{}b", "0".repeat(filler));
        let scan = &mut scan_of(&set, &[(0, "a"), (2, &later)]);
        scan.abandon(1..2)?;
        scan.set_len(2 + later.len() as u64)?;
        assert!(scan.is_complete());
        assert_eq!(take(scan), [(2 + later.len() as u64, 4)]);
    }
    Ok(())
}

#[test]
fn abandoning_gives_up_only_what_is_missing_and_that_counts_as_received() -> Result<(), Error> {
    let scan = &mut scan_of(&set_of(&["ab", "c"]), &[(2, "a"), (6, "a")]);
    scan.abandon(1..7)?;
    assert_eq!((scan.repeated(), scan.gaps().collect()), (0, vec![0..1, 7..u64::MAX]));
    assert_eq!(push(scan, 3, "bcc"), NONE);
    assert_eq!(push(scan, 7, "b"), [8]);
    assert_eq!(scan.repeated(), 3);
    Ok(())
}

#[test]
fn abandoning_frees_what_waited() -> Result<(), Error> {
    let scan = &mut scan_of(&set_of(&["(?s)a.*b"]), &[(10, &"b-".repeat(LONG))]);
    assert!(scan.to_bytes().len() > LONG);
    scan.abandon(9..10)?;
    assert!(scan.to_bytes().len() < 100);
    assert_eq!(push(scan, 0, "aaaaaaaaa"), NONE);
    Ok(())
}

#[test]
fn an_attempt_may_cross_a_head_with_as_many_line_feeds_as_its_pattern_can_read() {
    for lines in 0..=9 {
        let set = set_of(&[&format!(r"x(?:.*\n){{{lines}}}.*y")]);
        for (line_feeds, expected) in [(lines, 1), (lines + 1, 0)] {
            let text = format!("x{}{}y", "-\n".repeat(line_feeds), "-".repeat(LONG));
            assert_eq!(matches_when_cut(&set, text.as_bytes(), 1).len(), expected, "{lines}");
        }
    }
}

#[test]
fn a_loop_that_ends_its_pattern_matches_up_to_the_byte_that_stops_it() {
    let text = format!("-key={0}key=;-key={0}", "-".repeat(LONG));
    let stop = text.find(';').unwrap() as u64;
    let ends = (5..=stop).chain(stop + 6..=text.len() as u64);
    let expected: Vec<_> = ends.map(|end| (end, 0)).collect();
    let set = set_of(&["key=[^;]*"]);
    for cut in [0, 3, 5, 6, LONG, LONG + 8, LONG + 9, LONG + 10, text.len()] {
        assert_eq!(matches_when_cut(&set, text.as_bytes(), cut), expected, "{cut}");
    }
}

#[test]
fn one_loop_may_stop_just_before_another_is_left_near_the_end_of_a_chunk() {
    // The keywords are rare, so that threads rest in both loops.
    let set = set_of(&["QQXJZV[^ ]*XXZJQV.*ZZXQKV"]);
    let text = b"QQXJZV-XXZJQV -ZZXQKV";
    // Each cut comes twice, since a warm cache reads further at a time than a cold one.
    for cut in (0..=text.len()).flat_map(|cut| [cut; 2]) {
        let mut scan = set.scan();
        scan.push_slice(0, &text[..cut]).unwrap();
        scan.push_slice(cut as u64, &text[cut..]).unwrap();
        assert_eq!(take(&mut scan), [(21, 0)], "{cut}");
    }
}

#[test]
fn an_attempt_from_before_a_gap_leaves_an_endless_loop_at_any_place_in_a_piece() {
    const KEYWORD: &str = "ZZXQKVJQ";
    let set = set_of(&["(?s)QQXJZVKQ.*ZZXQKVJQ", "(?s)XXZJQVKQ.*ZZXQKVJQ"]);
    // The places lie in the head, across its end, and at each end of the second chunk.
    for place in 0..700 {
        let text = format!("{}{KEYWORD}{}", "-".repeat(place), "-".repeat(700 - place));
        let (first, second) = text.split_at(500);
        let scan = &mut scan_of(&set, &[(8, first), (508, second)]);
        assert_eq!(ends(scan), NONE);
        scan.push_slice(0, b"XXZJQVKQ").unwrap();
        assert_eq!(take(scan), [((8 + place + KEYWORD.len()) as u64, 1)], "{place}");
    }
}

#[test]
fn an_attempt_outlives_whole_chunks_on_its_way_to_its_rarest_bytes() {
    let patterns = ["[a-z]{3,40}_secret=[0-9]{4}", r"<\w+@example\.com", r"#.{0,30}QQXJZV.{9}!"];
    let text = b"abcdefghijklmnopqrstuvwxyz_secret=1234 <a_long_name_of_nobody@example.com \
        <no_more # a remark of some length QQXJZV in a row! abcdefghijklmnopqrstuvwxyz_secret";
    let expected = Reference::new(&patterns, false).matches(text);
    assert_eq!(expected.len(), patterns.len());
    let set = set_of(&patterns);
    for first in 0..=text.len() {
        for second in first..=text.len() {
            let mut scan = set.scan();
            for chunk in [0..first, first..second, second..text.len()] {
                scan.push_slice(chunk.start as u64, &text[chunk]).unwrap();
            }
            assert_eq!(take(&mut scan), expected, "{first}, {second}");
        }
    }
}

#[test]
fn an_attempt_from_before_a_gap_may_stay_long_only_in_a_later_loop() {
    for between in 0..40 {
        let set = set_of(&[&format!("<[^a]*ab{{{between}}}[^b]*bc")]);
        for first_stay in 0..200 {
            let text =
                format!("<{}a{}{}bc", "b".repeat(first_stay), "b".repeat(between), "a".repeat(300));
            let mut scan = set.scan();
            assert_eq!(push(&mut scan, 1, &text[1..]), NONE);
            assert_eq!(push(&mut scan, 0, "<"), [text.len() as u64], "{between}, {first_stay}");
        }
    }
}
