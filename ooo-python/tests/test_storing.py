"""Pickles, snapshots, copies, and the cache of what is compiled."""

import copy
import gc
import pickle
import random
import subprocess
import sys
import weakref
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import ooo
from ooo import _cache, _ooo

# What Rust's own tests wrote, and hold every release to.
FIXTURES = Path(__file__).parents[2] / "tests/fixtures"

RULES = {"pin": r"pin=(?P<secret>\d+)(px)?;"}
JOB = {
    "New": {"Queue": "Queued"},
    "Queued": {"Start": "Running"},
    "Running": {"Log": "Running", "Finish": "Done"},
}
LATCH = {"keep": {"keep": "keep", "set": "set"}, "set": {"keep": "set", "set": "set"}}

# An expression that starts an input; its two halves; and what it tells once it has both.
CASES = [
    (f"ooo.Finder({RULES}).search()", b"pin=4", b"7;", "x.take()[0]['secret']", b"47"),
    (f"ooo.PatternSet({RULES}).scan()", b"pin=4", b"7;", "x.take()", [("pin", 7)]),
    ("ooo.Language('[^b]*b', count=True).stream()", b"aa", b"ab", "x.count()", 1),
    ("ooo.Language('a*b*a*', strategy='runs').evaluator(4)", b"ab", b"ba", "x.finish()", True),
    (
        f"ooo.Machine({JOB}, default='Invalid', count=[('Running', 'Log')]).stream()",
        ["Queue", "Start"],
        ["Log", "Finish"],
        "x.prefix(), x.count()",
        ((4, "Done"), 1),
    ),
    (f"ooo.Semigroup({LATCH}).stream()", ["keep"], ["set"], "x.prefix()", (2, "set")),
]
each_case = pytest.mark.parametrize(
    ("start", "front", "back", "ask", "expected"), CASES, ids=range(len(CASES))
)


def repickled(value):
    return pickle.loads(pickle.dumps(value))


@each_case
@pytest.mark.parametrize("duplicate", [repickled, copy.copy, copy.deepcopy])
def test_a_pickle_or_a_copy_goes_on_by_itself(duplicate, start, front, back, ask, expected):
    original = eval(start)
    original.push(len(front), back)
    for taker in (duplicate(duplicate(original)), original):
        taker.push(0, front)
        assert eval(ask, {"x": taker}) == expected
        assert not hasattr(taker, "repeated") or taker.repeated() == 0


def test_stored_pickles_keep_opening():
    # Never write this file again: it stands for what users have stored.
    stored = pickle.loads((Path(__file__).parent / "objects.pickle").read_bytes())
    for taker, (_, front, _, ask, expected) in zip(stored["second halves"], CASES, strict=True):
        taker.push(0, front)
        assert eval(ask, {"x": taker}) == expected
    found = stored["finding"]
    assert (found.pattern, found.span(), found.groups()) == ("pin", (1, 8), (b"47", None))
    assert (len(stored["part"]), stored["part"].finish()) == (2, "set")
    scan = stored["set"].scan()
    scan.push_part(10, stored["scan part"])
    assert scan.take() == [("pin", 17)]


@each_case
def test_objects_of_the_same_rules_from_two_processes_merge(start, front, back, ask, expected):
    program = (
        f"import ooo, pickle, sys; x = {start}; x.push({len(front)}, {back}); "
        "pickle.dump(x, sys.stdout.buffer)"
    )
    theirs = subprocess.run([sys.executable, "-c", program], stdout=subprocess.PIPE, check=True)
    ours = eval(start)
    ours.push(0, front)
    ours.merge(pickle.loads(theirs.stdout))
    assert eval(ask, {"x": ours}) == expected


@each_case
def test_a_pickle_with_a_damaged_snapshot_is_refused(start, front, back, ask, expected):
    taker = eval(start)
    taker.push(len(front), back)
    snapshot, whole = taker.to_bytes(), pickle.dumps(taker)
    rng = random.Random(0)
    for index in range(len(snapshot)):
        damaged = bytearray(snapshot)
        damaged[index] ^= 1 << rng.randrange(8)
        with pytest.raises(ooo.Snapshot):
            pickle.loads(whole.replace(snapshot, damaged))


def test_parts_are_pickled():
    rules, language = ooo.PatternSet(RULES), ooo.Language("pin=1;")
    scan, stream = rules.scan(), language.stream()
    for part, whole in ((rules.part(), scan), (language.part(), stream)):
        part.push(b"pin=1;")
        whole.push_part(0, repickled(part))
    assert (scan.take(), stream.prefix()) == ([("pin", 6)], (6, True))


def test_a_pickle_keeps_the_limits():
    search = repickled(ooo.Finder(["(?s)a.*b"], memory_limit=10).search(max_pieces=1))
    with pytest.raises(ooo.MemoryLimit):
        search.push(5, bytes(100))
    search.push(5, b"x")
    with pytest.raises(ooo.TooManyGaps):
        search.push(7, b"x")


def test_a_pickled_finding_has_its_groups_and_no_finder():
    [found] = ooo.Finder(RULES).finditer(b"a pin=47;")
    again = repickled(repickled(found))
    assert (again, hash(again), again.pattern) == (found, hash(found), "pin")
    assert (again.groups(), again.groupdict()) == ((b"47", None), {"secret": b"47"})
    assert [again.span(number) for number in range(3)] == [(2, 9), (6, 8), (-1, -1)]
    assert b"Finder" not in pickle.dumps(found)


@pytest.mark.parametrize(
    ("start", "span"), [(2, (1, 3)), (2, (3, 10)), (2, (5, 4)), (2**64 - 1, None)]
)
def test_a_pickled_finding_with_impossible_positions_is_refused(start, span):
    [found] = ooo.Finder(RULES).finditer(b"a pin=47;")
    load, (pattern, _, text, _) = found.__reduce__()
    with pytest.raises(ooo.Snapshot):
        load(pattern, start, text, [("secret", span)])


def test_a_pickled_set_with_too_few_keys_is_refused():
    rules = ooo.PatternSet(RULES)
    with pytest.raises(ooo.Snapshot):
        rules.__setstate__(((), rules.to_bytes()))


def test_errors_are_pickled_with_their_fields():
    with pytest.raises(ooo.BuildError) as caught:
        ooo.Finder({"bad": "("})
    again = repickled(caught.value)
    assert (type(again), str(again), again.pattern) == (ooo.BuildError, str(caught.value), "bad")
    again = repickled(ooo.Overrun("long", 7))
    assert (again.pattern, again.start) == ("long", 7)


def test_an_evaluator_is_pickled_only_under_a_named_strategy():
    with pytest.raises(ooo.NotDeclared, match="`strategy`"):
        pickle.dumps(ooo.Language("a*").evaluator(3))


def test_a_machine_writes_the_snapshot_that_the_macro_does():
    word = ["Queue", "Start", *["Log"] * 1199, "Finish"]
    job = ooo.Machine(JOB, default="Invalid", strategy="counts")
    stored = (FIXTURES / "format-2/counts-machine.ooo").read_bytes()
    check, opened = job.evaluator(len(word)), job.evaluator_from_bytes(stored)
    for start, end in [(1190, 1201), (250, 1030), (3, 4), (0, 2), (70, 90)]:
        check.push(start, word[start:end])
    assert check.to_bytes() == stored
    for start, end in [(90, 250), (1201, 1202), (4, 70), (1030, 1190), (2, 3)]:
        opened.push(start, word[start:end])
    assert opened.finish() == "Done"


def test_a_machine_over_bytes_writes_the_snapshot_that_the_macro_does():
    def row(quote, separator, other):
        special = {ord('"'): quote, ord(","): separator, ord("\n"): separator}
        return {byte: special.get(byte, other) for byte in range(256)}

    table = {
        "Start": row("Quoted", "Start", "Field"),
        "Field": row("Field", "Start", "Field"),
        "Quoted": row("Closed", "Quoted", "Quoted"),
        "Closed": row("Quoted", "Start", "Bad"),
    }
    records = [(state, ord("\n")) for state in ("Start", "Field", "Closed")]
    part = ooo.Machine(table, default="Bad", count=records, locate=True).part()
    text = bytearray(b'17,"a, ""b""\nc",d\n' * 70)
    text[30 * 18 + 15] = ord("!")
    part.push(text[250:1030])
    assert part.to_bytes() == (FIXTURES / "format-2/part-located-counted.ooo").read_bytes()


def test_a_search_opens_what_rust_wrote():
    patterns = [r"\bkey=(?<secret>\w+)\b", r'"[^"]*"', r"(?s)BEGIN.*?END", r"(?m)^#.*$"]
    search = ooo.Finder(patterns, max_len=200).search()
    search.restore((FIXTURES / "search.ooo").read_bytes())
    assert search.gaps() == [(18, 30), (600, 610), (800, 801)]
    assert search.take()[0].span("secret") == (4, 7)


@pytest.fixture
def compilations(monkeypatch):
    """The patterns of each finder that is compiled."""
    calls, compile_finder = [], _ooo.CompiledFinder

    def counting(patterns, *others):
        calls.append(patterns)
        return compile_finder(patterns, *others)

    monkeypatch.setattr(_ooo, "CompiledFinder", counting)
    return calls


def test_tasks_on_several_threads_compile_their_rules_once(compilations):
    # These rules are new to the process.
    pickled = pickle.dumps(ooo.Finder([r"task \w{30}"])).replace(b"task", b"work")
    compilations.clear()
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(lambda _: len(pickle.loads(pickled)), range(20))) == {1}
    gc.collect()
    pickle.loads(pickled)
    assert compilations == [(r"work \w{30}",)]


def test_the_cache_keeps_what_is_in_use_and_only_the_latest_of_the_rest(compilations):
    kept = ooo.Finder(["in use"]).search()
    ooo.Finder(["dropped"])
    for number in range(_cache.KEPT):
        ooo.Finder([f"filler {number}"])
    compilations.clear()
    assert ooo.Finder(["in use"]).search().to_bytes() == kept.to_bytes()
    ooo.Finder(["dropped"])
    assert compilations == [("dropped",)]


def test_a_pickle_finds_the_set_or_declaration_that_was_compiled_here():
    rules, job = ooo.PatternSet(RULES), ooo.Machine(JOB, default="Invalid")
    assert repickled(rules)._stored.compiled is rules._stored.compiled
    assert repickled(job)._compiled is job._compiled


def test_a_cycle_through_a_key_is_collected():
    class Owner:
        pass

    owner = Owner()
    owner.search = ooo.Finder({owner: "a"}).search()
    owner.search.push(0, b"a")
    owner.findings = owner.search.take()
    owner.reading = ooo.Finder({owner: "a"}).finditer(b"a")
    owner.redacting = ooo.Finder({owner: "a"}).redact(["b", "b"], "*")
    next(owner.redacting)
    reference = weakref.ref(owner)
    del owner
    gc.collect()
    assert reference() is None
