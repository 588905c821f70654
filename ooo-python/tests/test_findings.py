import io
import mmap
import os
import random
import re

import cutting
import pytest
import random_patterns

import ooo

PIN = {"pin": r"pin=(?P<secret>\d+)"}


def described(found):
    numbers = range(len(found.groups()) + 1)
    spans = [found.span(number) for number in numbers]
    return found.pattern, spans, found.group(), found.groups(), found.groupdict()


def described_by_re(patterns, text):
    """With positions in bytes, ascending by start and then by pattern."""

    def encoded(group):
        return group.encode() if isinstance(group, str) else group

    expected = []
    for key, pattern in enumerate(patterns):
        subject = text if isinstance(pattern, str) else text.encode()
        for match in re.finditer(pattern, subject):
            spans = [
                tuple(len(encoded(subject[:at])) if at >= 0 else -1 for at in match.span(number))
                for number in range(match.re.groups + 1)
            ]
            groups = tuple(map(encoded, match.groups()))
            named = {name: encoded(group) for name, group in match.groupdict().items()}
            expected.append((key, spans, encoded(match.group()), groups, named))
    return sorted(expected, key=start_and_pattern)


def start_and_pattern(description):
    return description[1][0][0], description[0]


@pytest.mark.parametrize("seed", range(8))
def test_findings_are_those_of_re_in_any_order_of_overlapping_chunks(seed):
    rng = random.Random(seed)
    total = 0
    for _ in range(25):
        patterns = [random_patterns.pattern(rng, rng.random() < 0.4) for _ in range(3)]
        finder = ooo.Finder(patterns)
        for _ in range(8):
            text = random_patterns.text(rng)
            data, expected = text.encode(), described_by_re(patterns, text)
            search, found = finder.search(), []
            for offset, chunk in cutting.overlapping(rng, data):
                search.push(offset, chunk)
                found += search.take()
            search.set_len(len(data))
            found += search.take()
            assert sorted(map(described, found), key=start_and_pattern) == expected, (
                patterns,
                text,
            )
            in_order = finder.finditer(cutting.tokens(rng, data))
            assert list(map(described, in_order)) == expected, (patterns, text)
            total += len(expected)
    assert total > 500


def test_a_finding_has_the_methods_of_a_match():
    pattern, data = rb"(?P<key>\w+)=(\d+)(?P<unit>px)?(x){0}", b"a width=12;"
    [found], match = ooo.Finder([pattern]).finditer(data), re.search(pattern, data)
    assert found.group("key", 2, 3, 4) == match.group("key", 2, 3, 4)
    assert (found[0], found["key"], found["unit"]) == (match[0], match["key"], None)
    assert found.groups(b"-") == match.groups(b"-")
    assert found.groupdict(0) == match.groupdict(0)
    assert (found.start(), found.end(), found.start(2), found.end("key")) == (2, 10, 8, 7)
    assert found.span("unit") == (-1, -1)
    assert repr(found) == "<ooo.Finding pattern=0, span=(2, 10), match=b'width=12'>"


@pytest.mark.parametrize("group", ["secrte", 2, -1, 2**70, None, 1.0, "\ud800"])
def test_a_group_that_does_not_exist_is_an_index_error(group):
    [found] = ooo.Finder(PIN).finditer(b"pin=1")
    for method in (found.group, found.span, found.start, found.end, found.__getitem__):
        with pytest.raises(IndexError, match="no such group"):
            method(group)


def test_findings_are_equal_by_pattern_span_and_bytes():
    finder = ooo.Finder({"one": r"\d", "other": r"\d"})
    found = [*finder.finditer(b"11"), *finder.finditer(b"2")]
    assert len(set(found)) == 6
    assert set(finder.finditer(b"11")) == set(found[:4])
    assert found[0] != "1"


def test_a_search_tells_what_is_missing_held_and_settled():
    search = ooo.Finder(PIN).search()
    search.push(20, b"7\npin=12\n")
    search.push(0, b"a pin=56")
    search.push(0, b"a ")
    assert [found.span() for found in search.take()] == [(22, 28)]
    assert search.gaps() == [(8, 20), (29, None)]
    assert (search.settled(), search.repeated()) == (2, 2)
    assert len(b"pin=56") <= search.held() <= search.heap_bytes()

    search.abandon(8, 20)
    assert [found.group() for found in search.take()] == [b"pin=56"]
    assert not search.is_complete()
    search.set_len(29)
    assert (search.is_complete(), search.gaps(), search.held()) == (True, [], 0)


def test_a_merge_finds_what_straddles_the_two():
    finder = ooo.Finder(PIN)
    front, back = finder.search(), finder.search()
    front.push(0, b"pin=47")
    back.push(6, b"11 ")
    front.merge(back)
    assert [found["secret"] for found in front.take()] == [b"4711"]
    assert back.gaps() == [(0, 6), (9, None)]


@pytest.mark.parametrize(
    ("patterns", "options", "data", "expected"),
    [
        ([r"\w+"], {}, "aé".encode(), ["aé".encode()]),
        ([r"\w+"], {"unicode": False}, "aé".encode(), [b"a"]),
        ([rb"\w+"], {}, "aé".encode(), [b"a"]),
        ([b"x|\xff.", "é."], {}, b"\xff\xfe" + "éé".encode(), [b"\xff\xfe", "éé".encode()]),
        (["é"], {"case_insensitive": True}, "É".encode(), ["É".encode()]),
        (["a.(", "é"], {"literal": True}, "ab( a.( é".encode(), [b"a.(", "é".encode()]),
        (["é.".encode()], {"literal": True}, "éa é.".encode(), ["é.".encode()]),
        ([b"\xff(", "a."], {"literal": True}, b"ab a. \xff(", [b"a.", b"\xff("]),
        ([b"k"], {"literal": True, "case_insensitive": True}, "K\u212a".encode(), [b"K"]),
        ([b"k", "z"], {"literal": True, "case_insensitive": True}, "K\u212a".encode(), [b"K"]),
        ([], {}, b"abc", []),
        (["a*"], {}, b"baab", [b"aa"]),
    ],
)
def test_options_and_the_type_of_a_pattern_decide_its_meaning(patterns, options, data, expected):
    assert [found.group() for found in ooo.Finder(patterns, **options).finditer(data)] == expected


def test_a_fixed_string_has_no_groups():
    [found] = ooo.Finder(["(a)"], literal=True).finditer(b"(a)")
    assert found.groups() == ()


def test_finditer_reads_buffers_files_and_iterables_across_blocks(tmp_path):
    data = bytes((1 << 20) - 5) + b"pin=4711" + bytes(1 << 20) + b"pin=1"
    path = tmp_path / "log"
    path.write_bytes(data)
    expected = [match.span() for match in re.finditer(rb"pin=\d+", data)]
    with (
        path.open("rb") as buffered,
        path.open("rb", buffering=0) as raw,
        mmap.mmap(raw.fileno(), 0, access=mmap.ACCESS_READ) as mapped,
    ):
        for source in (data, bytearray(data), [b"", data], io.BytesIO(data), buffered, raw, mapped):
            assert [found.span() for found in ooo.Finder(PIN).finditer(source)] == expected


def test_finditer_does_not_wait_for_a_whole_block_of_a_pipe():
    reading, writing = os.pipe()
    with open(reading, "rb") as source, open(writing, "wb", buffering=0) as sink:
        sink.write(b"pin=1 ")
        assert next(ooo.Finder(PIN).finditer(source)).group() == b"pin=1"


def test_finditer_reads_a_buffered_file_that_has_only_read():
    class Wrapper(io.BufferedIOBase):
        read = io.BytesIO(b"pin=1").read

    assert [found.span() for found in ooo.Finder(PIN).finditer(Wrapper())] == [(0, 5)]


@pytest.mark.parametrize("buffering", [0, -1])
def test_a_non_blocking_file_with_nothing_to_read_is_not_taken_as_ended(buffering):
    reading, writing = os.pipe()
    os.set_blocking(reading, False)
    with open(reading, "rb", buffering) as source, open(writing, "wb"):
        found = ooo.Finder(PIN).finditer(source)
        with pytest.raises(BlockingIOError):
            next(found)


@pytest.mark.parametrize("source", ["pin=1", ["pin=1"], io.StringIO("pin=1"), [b"pin", None], 7])
def test_finditer_refuses_what_is_not_bytes(source):
    with pytest.raises(TypeError):
        list(ooo.Finder(PIN).finditer(source))


@pytest.mark.parametrize("longest", [1, 3, 100])
def test_finditer_raises_an_overrun_after_the_findings_before_it(longest):
    finder = ooo.Finder({"word": "[a-z]+", "digit": r"\d"}, max_len=4)
    chunks = cutting.tokens(random.Random(1), b"1 ab 2 toolong 3", longest)
    found = finder.finditer(chunks)
    assert [next(found).group() for _ in range(3)] == [b"1", b"ab", b"2"]
    with pytest.raises(ooo.Overrun, match=r"pattern 'word'.* byte 7") as caught:
        next(found)
    assert (caught.value.pattern, caught.value.start) == ("word", 7)

    ignored = [found.group() for found in finder.finditer(chunks, overruns="ignore")]
    assert ignored == [b"1", b"ab", b"2", b"tool", b"ong", b"3"]


def test_a_search_lists_its_overruns():
    search = ooo.Finder({"short": "x", "word": "[a-z]+"}, max_len=4).search()
    search.push(0, b"ab toolong toolong")
    assert search.overruns() == [ooo.Overrun("word", 3)]


def test_the_memory_limit_names_the_pattern_and_changes_nothing():
    search = ooo.Finder({"pin": r"pin=\d", "quoted": '"[^"]*"'}, memory_limit=100).search()
    with pytest.raises(ooo.MemoryLimit, match="pattern 'quoted' undecided") as caught:
        search.push(10, b'"a" ' * 100)
    assert caught.value.pattern == "quoted"
    assert search.gaps() == [(0, None)]
