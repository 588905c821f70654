import array
import ctypes
import mmap
import tracemalloc

import numpy as np
import pytest

import ooo

BURST = ooo.Language("a*b*a*", alphabet="ab")

STARTS = {
    "search": ooo.Finder(["ab"]).search,
    "scan": ooo.PatternSet(["ab"]).scan,
    "stream": ooo.Language(b"ab", search=True).stream,
}
each_start = pytest.mark.parametrize("start", STARTS.values(), ids=STARTS)


def mapped(data):
    memory = mmap.mmap(-1, len(data))
    memory.write(data)
    return memory


@each_start
@pytest.mark.parametrize(
    "buffer",
    [
        bytearray(b"\xffabc"),
        memoryview(b"..\xffabc..")[2:6],
        memoryview(b"\xff.a.b.c")[::2],
        memoryview(b"cba\xff")[::-1],
        memoryview(b"\xffabc").cast("c"),
        memoryview(array.array("i", b"\xffabc")).cast("B"),
        mapped(b"\xffabc"),
        array.array("b", b"\xffabc"),
        ctypes.create_string_buffer(b"\xffabc", 4),
        np.frombuffer(b"\xffabc", np.uint8),
        np.frombuffer(b"\xffbac", np.uint8).reshape(2, 2).T,
    ],
    ids=lambda buffer: type(buffer).__name__,
)
def test_any_buffer_of_bytes_is_read_as_its_bytes(start, buffer):
    ours, plain = start(), start()
    ours.push(3, buffer)
    plain.push(3, b"\xffabc")
    assert ours.to_bytes() == plain.to_bytes()


@each_start
def test_bytes_and_their_views_are_not_copied(start):
    data, taker = bytes(4 << 20), start()
    tracemalloc.start()
    taker.push(0, data)
    taker.push(len(data), memoryview(data)[1:])
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < len(data) // 100
    assert taker.gaps() == [(2 * len(data) - 1, None)]


@pytest.mark.parametrize("buffer", [array.array("i", [97]), np.array([1.5]), np.array([None])])
def test_a_search_refuses_wide_items(buffer):
    with pytest.raises(TypeError, match="cast"):
        STARTS["search"]().push(0, buffer)


@each_start
@pytest.mark.parametrize(
    ("offset", "data", "error"),
    [
        (-1, b"a", ooo.OutOfRange),
        (2**64, b"a", ooo.OutOfRange),
        (2**64 - 1, b"ab", ooo.OutOfRange),
        pytest.param(-(10**5000), b"a", ooo.OutOfRange, id="endless"),
        (2**48, b"a", ooo.TooLong),
        (1.0, b"a", TypeError),
        (None, b"a", TypeError),
        (0, "a", TypeError),
        (0, 5, TypeError),
        (0, None, TypeError),
    ],
)
def test_a_bad_push_changes_nothing(start, offset, data, error):
    taker = start()
    with pytest.raises(error):
        taker.push(offset, data)
    assert taker.to_bytes() == start().to_bytes()


@each_start
def test_limits_and_contradictions_have_exceptions_of_their_own(start):
    taker, other = start(max_pieces=1), start()
    taker.push(np.int64(4), b"xxxx")
    other.push(6, b"xxxx")
    for call, error in [
        (lambda: taker.push(20, b"x"), ooo.TooManyGaps),
        (lambda: taker.set_len(5), ooo.LengthMismatch),
        (lambda: taker.set_len(-1), ooo.OutOfRange),
        (lambda: taker.merge(other), ooo.Overlap),
        (lambda: taker.merge(b"x"), TypeError),
        (lambda: taker.restore(b"ooo"), ooo.Snapshot),
        (lambda: start(max_pieces=-1), ooo.OutOfRange),
        (type(taker), TypeError),
    ]:
        with pytest.raises(error):
            call()
    taker.merge(taker)
    assert taker.gaps() == [(0, 4), (8, None)]


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: STARTS["search"]().abandon(5, 2), ooo.OutOfRange),
        (lambda: STARTS["search"]().merge(ooo.Finder(["b"]).search()), ooo.OtherSet),
        (lambda: STARTS["scan"]().push_part(0, ooo.PatternSet(["b"]).part()), ooo.OtherSet),
        (lambda: BURST.evaluator(2).finish(), ooo.Incomplete),
        (lambda: BURST.evaluator(2).push(0, b"ac"), ooo.NotInAlphabet),
        (lambda: BURST.evaluator(2**48 + 1), ooo.TooLong),
        (lambda: ooo.Language("a", max_len=5).evaluator(6), ooo.TooLong),
        (lambda: ooo.Language("(?s).*").evaluator(2**48), ooo.Storage),
        (lambda: ooo.Semigroup({0: {0: 0, 1: 0}, 1: {0: 0, 1: 0}}).part().finish(), ooo.Empty),
    ],
)
def test_each_refusal_is_an_error_of_ooo(call, error):
    with pytest.raises(ooo.Error) as caught:
        call()
    assert type(caught.value) is error


@pytest.mark.parametrize("build", [ooo.Finder, ooo.PatternSet])
@pytest.mark.parametrize("pattern", ["(", b"(", "\ud800", b"(?u)\xff", "(?<=a)b", r"(a)\1"])
def test_a_bad_pattern_is_a_value_error_that_names_its_key(build, pattern):
    with pytest.raises(ValueError, match=r"^pattern 'bad': ") as caught:
        build({"good": "a", "bad": pattern})
    assert isinstance(caught.value, ooo.BuildError)
    assert caught.value.pattern == "bad"


@pytest.mark.parametrize(
    "build",
    [
        lambda: ooo.Finder("abc"),
        lambda: ooo.Finder({"a", "b"}),
        lambda: ooo.Finder([1]),
        lambda: ooo.Finder(None),
        lambda: ooo.Finder(["a"], unicode="no"),
        lambda: ooo.Finder(["a"], max_len=1.5),
        lambda: ooo.PatternSet.from_bytes(5),
        lambda: ooo.Language(["a"]),
        lambda: ooo.Language("a", alphabet=5),
        lambda: ooo.Machine([[0]]),
        lambda: ooo.Machine({"a": {"b": "a"}}, count=("ab", "ab")),
    ],
)
def test_an_argument_of_the_wrong_type_is_a_type_error(build):
    with pytest.raises(TypeError):
        build()


@pytest.mark.parametrize("options", [{"max_len": 0}, {"max_len": -1}, {"memory_limit": 2**64}])
def test_an_impossible_option_is_named(options):
    with pytest.raises(ooo.BuildError, match=next(iter(options))):
        ooo.Finder(["a"], **options)


@each_start
def test_a_repr_shows_no_input(start):
    taker = start()
    taker.push(2, b"secret")
    assert repr(taker).startswith(f"<ooo.{type(taker).__name__} len: None, gaps: [0..2, 8..], ")
    assert "secret" not in repr(taker)
