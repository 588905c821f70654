import enum
import random
import re
from functools import reduce
from itertools import accumulate
from types import SimpleNamespace

import cutting
import numpy as np
import pytest
import random_patterns

import ooo

JOB = {"new": {"queue": "queued"}, "queued": {"start": "running"}}
LATCH = {"keep": {"keep": "keep", "set": "set"}, "set": {"keep": "set", "set": "set"}}


def filled(declaration, word, rng):
    """An evaluator, a second that was merged, a stream and a part, each with all of the word."""
    single = declaration.evaluator(len(word))
    positions = rng.sample(range(len(word)), len(word))
    single.push_many(positions, [word[position] for position in positions])

    halves = [declaration.evaluator(len(word)) for _ in range(2)]
    for offset, chunk in cutting.shuffled(rng, word):
        rng.choice(halves).push(offset, chunk)
    halves[0].merge(halves[1])

    stream, part = declaration.stream(), declaration.part()
    for offset, chunk in cutting.overlapping(rng, word):
        stream.push(offset, chunk)
    stream.set_len(len(word))
    for chunk in cutting.tokens(rng, word):
        part.push(chunk)
    return single, halves[0], stream, part


@pytest.mark.parametrize("seed", range(4))
def test_a_language_agrees_with_re(seed):
    rng = random.Random(seed)
    answers = set()
    for _ in range(10):
        pattern = random_patterns.pattern(rng, is_bytes=True, assertions=False)
        whole, search = ooo.Language(pattern, count=True), ooo.Language(pattern, search=True)
        for _ in range(20):
            word = random_patterns.text(rng, longest=rng.choice([3, 30])).encode()
            matches, contains = bool(re.fullmatch(pattern, word)), bool(re.search(pattern, word))
            assert all(each.finish() is contains for each in filled(search, word, rng))
            *_, stream, part = takers = filled(whole, word, rng)
            assert all(each.finish() is matches for each in takers)
            prefixes = sum(bool(re.fullmatch(pattern, word[: n + 1])) for n in range(len(word)))
            assert stream.count() == part.count() == prefixes
            answers.add((matches, contains))
    assert answers == {(False, False), (False, True), (True, True)}


@pytest.mark.parametrize("seed", range(4))
def test_a_machine_agrees_with_reading_its_table_in_order(seed):
    rng = random.Random(seed)
    for _ in range(10):
        states = rng.sample(["a", "b", 1, "1", 0, (2, 3), b"c"], rng.randint(1, 5))
        events = rng.sample(["x", "y", 0, 1, 1000, None], rng.randint(1, 4))
        table = {state: {event: rng.choice(states) for event in events} for state in states}
        start = rng.choice(states)
        counted = [(state, event) for state in states for event in events if rng.random() < 0.3]
        machine = ooo.Machine(table, start=start, count=counted, locate=True)
        for _ in range(10):
            word = rng.choices(events, k=rng.randint(0, 30))
            path = list(accumulate(word, lambda s, e, table=table: table[s][e], initial=start))
            assert path == list(accumulate(word, machine.step, initial=start))
            *_, stream, part = takers = filled(machine, word, rng)
            assert [each.finish() for each in takers] == [path[-1]] * 4
            count = sum(pair in counted for pair in zip(path, word, strict=False))
            assert stream.count() == part.count() == count
            stuck = (n for n, state in enumerate(path) if set(table[state].values()) == {state})
            assert stream.decided_at() == part.decided_at() == next(stuck, None)


def test_a_semigroup_multiplies_in_position_order():
    maps = [(a, b, c) for a in range(3) for b in range(3) for c in range(3)]

    def then(first, second):
        return tuple(second[point] for point in first)

    semigroup = ooo.Semigroup({x: {y: then(x, y) for y in maps} for x in maps})
    assert (semigroup.elements, semigroup.semigroup_size) == (tuple(maps), 27)
    rng = random.Random(0)
    for _ in range(100):
        word = rng.choices(maps, k=rng.randint(1, 6))
        product = reduce(then, word)
        assert reduce(semigroup.multiply, word) == product
        assert [each.finish() for each in filled(semigroup, word, rng)] == [product] * 4


def test_regimes_are_ordered_and_the_report_shows_in_a_notebook():
    burst = ooo.Language("a*b*a*")
    assert burst.regime is burst.lower_bound is ooo.Regime.LOGARITHMIC
    assert ooo.Regime.CONSTANT < burst.regime <= ooo.Regime.SQUARE_ROOT < ooo.Regime.LINEAR
    assert "O(log n)" in burst.report
    shown = []
    burst._repr_pretty_(SimpleNamespace(text=shown.append), cycle=False)
    assert shown == [burst.report]
    assert "&lt;b&gt;" in ooo.Language("<b>")._repr_html_()


@pytest.mark.parametrize(
    ("pattern", "options", "regime"),
    [
        ("a.*b", {}, "LINEAR"),
        (b"a.*b", {}, "CONSTANT"),
        ("a.*b", {"unicode": False}, "CONSTANT"),
        ("a.*b", {"alphabet": "ab"}, "CONSTANT"),
        ("(ab)*", {"strategy": "intervals"}, "LINEAR"),
        (".*ab(bb)*a*", {"alphabet": b"ab", "require": ooo.Regime.SQUARE_ROOT}, "SQUARE_ROOT"),
    ],
)
def test_options_decide_the_regime(pattern, options, regime):
    assert ooo.Language(pattern, **options).regime.name == regime


def test_states_and_events_are_numbered_as_they_appear():
    table = {"b": {"y": "lost", "x": "d"}, "a": {"z": "c"}, "c": {}}
    machine = ooo.Machine(table, start="a", default="lost")
    assert machine.states == ("a", "b", "d", "c", "lost")
    assert machine.events == ("y", "x", "z")
    assert ooo.Machine(table, default="b").states == ("b", "lost", "d", "a", "c")
    assert machine.step("d", "x") == machine.step("lost", "z") == "lost"


def test_machines_that_share_a_compiled_table_keep_their_own_keys():
    Light = enum.StrEnum("Light", {"off": "off", "on": "on"})
    plain = ooo.Machine({"off": {"flip": "on"}, "on": {"flip": "off"}})
    typed = ooo.Machine({Light.off: {"flip": Light.on}, Light.on: {"flip": Light.off}})
    assert type(plain.part().finish()) is str
    assert typed.part().finish() is Light.off


def test_a_stream_tells_its_prefix_and_what_is_decided():
    events = ooo.Machine(JOB, start="new", default="invalid", locate=True).stream()
    events.push(1, ["start"])
    events.push(0, ["queue"])
    assert (events.prefix(), events.decided_at(), events.decided()) == ((2, "running"), None, None)
    events.push(5, ["start", "start"])
    assert (events.decided(), events.gaps()) == ("invalid", [(2, 5), (7, None)])


def test_a_stream_starts_from_a_known_state():
    events = ooo.Machine(JOB, default="invalid", count=[("queued", "start")]).stream()
    with pytest.raises(ooo.Start, match="'paused' is not one of its states"):
        events.start_at(7, "paused")
    events.start_at(7, "queued", count=10)
    events.push(7, ["start"])
    assert (events.prefix(), events.count()) == ((8, "running"), 11)
    with pytest.raises(ooo.Start, match="only a machine"):
        ooo.Language("a").stream().start_at(1, True)


def test_parts_are_appended_and_placed_later():
    quoted = ooo.Language(rb'[^"]*("[^"]*"[^"]*)*')
    first, second, whole = quoted.part(), quoted.part(), quoted.stream()
    first.push(b'k,"p')
    second.push(b'q"\n')
    whole.push_part(len(first), second)
    whole.push_part(0, first)
    assert (whole.prefix(), first.finish()) == ((7, True), False)
    first.append(first)
    assert (len(first), first.finish()) == (8, True)


def test_an_evaluator_is_reset():
    check = ooo.Language("ab").evaluator(1)
    check.push(0, b"b")
    check.reset(2)
    check.push(0, b"ab")
    assert check.finish() is True


def test_a_buffer_holds_the_events_themselves():
    machine = ooo.Machine({"a": {1: "b", 0: "a", 1000: "a"}, "b": {1: "b", 0: "a", 1000: "b"}})
    for letters in (b"\0\1", np.array([0, 1, 1000]), np.array([0, 1], ">u2"), np.array([True])):
        part, check = machine.part(), machine.evaluator(len(letters))
        part.push(letters)
        check.push_many(range(len(letters)), letters)
        assert (len(part), part.finish(), check.finish()) == (len(letters), "b", "b")
    with pytest.raises(ooo.NotInAlphabet, match="2 is not"):
        machine.part().push(b"\2")


def test_only_push_many_takes_the_numbers_of_named_events():
    job = ooo.Machine(JOB, default="invalid")
    for letters in (np.array([1, 0]), np.array(["start", "queue"])):
        check = job.evaluator(2)
        check.push_many(np.array([1, 0]), letters)
        assert check.finish() == "running"
    for letters in (np.array([2]), np.array([-1]), np.array([256]), b"\0"):
        with pytest.raises(ooo.NotInAlphabet):
            job.evaluator(1).push_many([0], letters)
    with pytest.raises(ooo.NotInAlphabet):
        job.stream().push(0, np.array([0]))


@pytest.mark.parametrize("dtype", ["u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8", ">i4"])
def test_push_many_takes_arrays_of_any_integers(dtype):
    positions = np.random.default_rng(0).permutation(100).astype(dtype)
    letters = np.where(positions % 2, ord("b"), ord("a")).astype(dtype)
    check = ooo.Language("(ab)*").evaluator(100)
    check.push_many(positions[::2], letters[::2])
    check.push_many(positions[1::2], letters[1::2])
    assert check.finish() is True


@pytest.mark.parametrize(
    ("positions", "letters", "error", "taken"),
    [
        ([0, 1, 1], b"abb", ooo.Duplicate, 2),
        ([0, 9], b"ab", ooo.OutOfRange, 1),
        ([0, 1], b"az", ooo.NotInAlphabet, 1),
        (np.array([0, -1]), b"ab", ooo.OutOfRange, 0),
        ([0, 1], np.array([97, 97 + 256]), ooo.NotInAlphabet, 0),
        ([0, 1], b"a", ooo.LengthMismatch, 0),
        (np.array([0.0, 1.0]), b"ab", TypeError, 0),
    ],
)
def test_push_many_says_how_many_letters_it_took(positions, letters, error, taken):
    check = ooo.Language("abab", alphabet="ab", strategy="intervals").evaluator(4)
    with pytest.raises(error) as caught:
        check.push_many(positions, letters)
    assert getattr(caught.value, "taken", 0) == taken
    check.push(taken, b"abab"[taken:])
    assert check.finish() is True


@pytest.mark.parametrize(
    ("letters", "error"),
    [
        (["queue", "strat"], ooo.NotInAlphabet),
        ("queue", TypeError),
        ({"queue", "start"}, TypeError),
        ([["queue"]], TypeError),
        (None, TypeError),
    ],
)
def test_bad_letters_are_refused_whole(letters, error):
    events = ooo.Machine(JOB, default="invalid").stream()
    with pytest.raises(error):
        events.push(0, letters)
    assert events.gaps() == [(0, None)]


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: ooo.Machine(JOB), r"no entry for \('new', 'start'\).*`default`"),
        (lambda: ooo.Machine(JOB, start="nwe", default="bad"), "'nwe', has no row"),
        (lambda: ooo.Machine(JOB, default="bad", count=[("new", "go")]), "'go' is not among"),
        (lambda: ooo.Machine({}), "from 1 to 256 events"),
        (lambda: ooo.Machine({n: {"up": n + 1} for n in range(256)}, default=0), "has 257"),
        (lambda: ooo.Semigroup({"a": {"a": "b"}}), "'b' is not among the table's elements"),
        (lambda: ooo.Semigroup({"a": {"a": "a"}, "b": {}}), r"no entry for \('a', 'b'\)"),
        (lambda: ooo.Semigroup({5: {5: 7, 7: 5}, 7: {5: 5, 7: 5}}), "(?s)associative.*5"),
        (lambda: ooo.Language("("), "unclosed group"),
        (lambda: ooo.Language("\ud800"), "surrogate"),
        (lambda: ooo.Language("a", alphabet="é"), "ASCII"),
        (lambda: ooo.Language("a", alphabet=""), "alphabet"),
        (lambda: ooo.Language("a", search=True, count=True), "search"),
        (lambda: ooo.Language("a", strategy="fast"), "is one of"),
        (lambda: ooo.Language("a", require="small"), "ooo.Regime"),
        (lambda: ooo.Language("a*b*a*", require="constant"), "log n"),
        (lambda: ooo.Language("a", max_len=-1), "negative"),
    ],
)
def test_a_bad_declaration_is_refused_with_its_cause(build, message):
    with pytest.raises(ooo.BuildError, match=message):
        build()


def test_what_was_not_declared_says_which_option_it_needs():
    plain = ooo.Language("a")
    for taker in (plain.stream(), plain.part()):
        with pytest.raises(ooo.NotDeclared, match="`count`"):
            taker.count()
        with pytest.raises(ooo.NotDeclared, match="`locate`"):
            taker.decided_at()


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (ooo.Language("a"), ooo.Language("b")),
        (ooo.Language("a"), ooo.Semigroup(LATCH)),
        (ooo.Machine(LATCH), ooo.Semigroup(LATCH)),
        # These have the same table of numbers.
        (ooo.Machine({0: {"x": 1}, 1: {"x": 1}}), ooo.Machine({2: {"x": 0}, 0: {"x": 0}})),
        (ooo.Machine({0: {"x": 1}, 1: {"x": 1}}), ooo.Machine({0: {"y": 1}, 1: {"y": 1}})),
    ],
)
def test_different_declarations_do_not_mix(one, other):
    for call in (
        lambda: one.stream().merge(other.stream()),
        lambda: one.stream().push_part(0, other.part()),
        lambda: one.part().append(other.part()),
        lambda: one.evaluator(1).merge(other.evaluator(1)),
    ):
        with pytest.raises(ooo.OtherDeclaration):
            call()
