import random
import re

import cutting
import pytest
import random_patterns

import ooo

KEY = {"key": r"key=\d+;", "last": r"bye$"}


def ends_by_re(patterns, data):
    return [
        ooo.Match(key, end)
        for end in range(len(data) + 1)
        for key, pattern in enumerate(patterns)
        if any(re.fullmatch(pattern, data[start:end]) for start in range(end))
    ]


@pytest.mark.parametrize("seed", range(4))
def test_a_scan_gives_every_end_of_a_match_once(seed):
    rng = random.Random(seed)
    total = 0
    for _ in range(30):
        patterns = [random_patterns.pattern(rng, is_bytes=True, assertions=False) for _ in range(3)]
        data = random_patterns.text(rng, longest=20).encode()
        scan, found = ooo.PatternSet(patterns).scan(), []
        for offset, chunk in cutting.overlapping(rng, data):
            scan.push(offset, chunk)
            found += scan.take()
        assert sorted(found) == sorted(ends_by_re(patterns, data)), (patterns, data)
        total += len(found)
    assert total > 100


def test_a_match_comes_though_earlier_bytes_are_missing():
    scan = ooo.PatternSet(KEY).scan()
    scan.push(106, b"3; bye")
    scan.push(100, b"key=12")
    [match] = scan.take()
    assert (match.pattern, match.end) == ("key", 108)
    scan.abandon(0, 100)
    scan.set_len(112)
    assert (scan.take(), scan.is_complete()) == ([("last", 112)], True)


def test_runs_are_ranges_of_ends():
    scan = ooo.PatternSet({"rest": "(?s)BEGIN.*"}).scan()
    scan.push(0, b"BEGIN" + bytes(1000))
    assert scan.take_runs() == [("rest", range(5, 1006))]
    assert scan.take() == []


@pytest.mark.parametrize(
    ("patterns", "options", "ends"),
    [
        (["a."], {}, [3, 5]),
        (["a."], {"unicode": False}, [2, 5]),
        ([b"a.", "a."], {}, [2, 3, 5, 5]),
        (["a."], {"once": True}, [3]),
        (["AB"], {"case_insensitive": True}, [5]),
    ],
)
def test_options_and_the_type_of_a_pattern_decide_its_meaning(patterns, options, ends):
    scan = ooo.PatternSet(patterns, **options).scan()
    scan.push(0, "aéab".encode())
    assert [match.end for match in scan.take()] == ends


def test_the_match_limit_refuses_a_chunk_whole():
    scan = ooo.PatternSet(["a"], match_limit=2).scan()
    with pytest.raises(ooo.TooManyMatches):
        scan.push(0, b"aaa")
    assert (scan.take(), scan.gaps()) == ([], [(0, None)])


def test_parts_are_appended_and_placed_later():
    rules = ooo.PatternSet(KEY)
    first, second, scan = rules.part(), rules.part(), rules.scan()
    first.push(b"1; key=")
    second.push(b"2;")
    first.append(second)
    assert (len(first), len(second)) == (9, 2)
    scan.push_part(4, first)
    scan.push(0, b"key=")
    assert scan.take() == [("key", 6), ("key", 13)]


def test_a_stored_set_opens_its_scans_and_knows_patterns_by_index():
    rules = ooo.PatternSet(KEY)
    scan = rules.scan()
    scan.push(0, b"key=1")
    resumed = ooo.PatternSet.from_bytes(bytearray(rules.to_bytes())).scan()
    resumed.restore(scan.to_bytes())
    resumed.push(5, b";")
    assert resumed.take() == [(0, 6)]
    with pytest.raises(ooo.Snapshot):
        ooo.PatternSet.from_bytes(rules.to_bytes()[:-1])
