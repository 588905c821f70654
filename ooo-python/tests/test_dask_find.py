import pickle
import random
import re
from itertools import chain

import dask
import pytest
import random_patterns
from dask_support import described, found_by_re, reads_in, write
from fsspec.implementations.local import LocalFileOpener

import ooo
import ooo.dask
from ooo.dask import _find, _graph, _reader, _searches

PIN = rb"pin=(\d+)"
QUOTED = rb'"[^"]*"'


@pytest.fixture(autouse=True)
def _in_this_thread():
    with dask.config.set(scheduler="sync"):
        yield


def log_lines(rng, count):
    line = b'%d GET "/page/%d" pin=%d\n'
    return b"".join(line % tuple(rng.choices(range(10**6), k=3)) for _ in range(count))


def mostly_plain(rng, length):
    """With quotes that are far enough apart for few findings, and near enough for no overrun."""
    data = bytearray(b"lorem ipsum\n" * (length // 12))
    for position in range(0, len(data), 5000):
        data[position + rng.randrange(12)] = ord('"')
    return bytes(data)


def results_of_tasks(bag, runs=1):
    """Runs each task so many times, on the very objects that the earlier ones gave."""
    results = {}

    def value_of(argument):
        if isinstance(argument, list):
            return [results[key] for key in argument]
        return results[argument] if isinstance(argument, tuple) else argument

    for key, task in bag.dask.items():
        for _ in range(runs):
            results[key] = task[0](*map(value_of, task[1:])) if isinstance(task, tuple) else task
    return results


def of_kinds(results, *kinds):
    return [result for (name, _), result in results.items() if name.split("-")[1] in kinds]


@pytest.mark.parametrize("blocksize", [1, 7, 64, 1000, "1kB", "64MiB", None])
def test_findings_and_their_order_are_those_of_re_for_any_block_size(tmp_path, blocksize):
    rng = random.Random(1)
    patterns = [PIN, QUOTED, rb"\b\d{3}", rb"\A\d+", rb"(?m)\d$", rb"\d\n\d"]
    contents = {"a": log_lines(rng, 40), "b": b"", "c": b"pin=1", "d": log_lines(rng, 9)[:-1]}
    files = {write(tmp_path / name, data): data for name, data in contents.items()}
    bag = ooo.dask.find(ooo.Finder(patterns), tmp_path / "*", blocksize=blocksize)
    assert described(bag.compute()) == found_by_re(patterns, files)


@pytest.mark.parametrize("seed", range(4))
def test_whichever_blocks_are_pinned_the_findings_are_those_in_order(tmp_path, monkeypatch, seed):
    # Small limits give short inputs several sections, and pin some blocks and some merges.
    monkeypatch.setattr(_graph, "FAN_IN", 2)
    monkeypatch.setattr(_find, "SECTION_BLOCKS", 5)
    monkeypatch.setattr(_reader, "CHUNK_BYTES", 23)
    rng = random.Random(seed)
    for _ in range(40):
        monkeypatch.setattr(_searches, "GREATEST_HELD_LIMIT", rng.choice([0, 8, 30, 100, 1000]))
        patterns = [random_patterns.pattern(rng, is_bytes=True) for _ in range(rng.randint(1, 3))]
        data = "".join(random_patterns.text(rng, 150) for _ in range(10)).encode()
        path = write(tmp_path / "input", data)
        # On inputs this long, `re` would backtrack for minutes.
        finder = ooo.Finder(patterns, max_len=rng.choice([5, 40, 1000]))
        expected = [(path, found) for found in finder.finditer(data, overruns="ignore")]
        bag = ooo.dask.find(finder, path, blocksize=rng.choice([9, 40, 200]), overruns="ignore")
        assert bag.compute() == expected, (patterns, data)


def test_a_character_may_straddle_blocks(tmp_path):
    text = "naïve 語😀 café " * 10
    path = write(tmp_path / "input", text.encode())
    bag = ooo.dask.find(ooo.Finder([r"\b\w+\b"]), path, blocksize=1)
    assert [found.group().decode() for _, found in bag.compute()] == re.findall(r"\w+", text)


def test_findings_at_one_start_come_in_the_order_of_the_patterns_and_not_of_their_keys(tmp_path):
    path = write(tmp_path / "input", b"ab " * 100)
    bag = ooo.dask.find(ooo.Finder({"z": "ab", 1: "a", "m": "a."}), path, blocksize=70)
    assert [found.pattern for _, found in bag.compute()] == ["z", 1, "m"] * 100


def test_each_byte_is_read_once_where_nothing_pins(tmp_path):
    data = log_lines(random.Random(2), 3000)
    path, log = write(tmp_path / "input", data), str(tmp_path / "reads")
    bag = ooo.dask.find(
        ooo.Finder([PIN]), f"watched://{path}", blocksize=1000, storage_options={"log": log}
    )
    assert described(bag.compute()) == found_by_re([PIN], {path: data})
    blocks = [(start, min(start + 1000, len(data))) for start in range(0, len(data), 1000)]
    assert sorted((read.start, read.end) for read in reads_in(log)) == blocks


def test_each_byte_of_a_local_file_is_read_once(tmp_path, monkeypatch):
    lengths = []

    def read(opened, size):
        data = opened.f.read(size)
        lengths.append(len(data))
        return data

    monkeypatch.setattr(LocalFileOpener, "read", read)
    data = log_lines(random.Random(2), 10_000)
    paths = [write(tmp_path / "cut", data), write(tmp_path / "whole", data[:70_000])]
    ooo.dask.find(ooo.Finder([PIN]), paths, blocksize=100_000).compute()
    assert sum(lengths) == len(data) + 70_000


def test_a_large_block_is_asked_for_in_parts(tmp_path, monkeypatch):
    monkeypatch.setattr(_reader, "REQUEST_BYTES", 400)
    data = log_lines(random.Random(2), 100)[:1900]
    path, log = write(tmp_path / "input", data), str(tmp_path / "reads")
    bag = ooo.dask.find(
        ooo.Finder([PIN]), f"watched://{path}", blocksize=1000, storage_options={"log": log}
    )
    assert described(bag.compute()) == found_by_re([PIN], {path: data})
    assert sorted(read.end for read in reads_in(log)) == [400, 800, 1000, 1400, 1800, 1900]


def test_most_findings_leave_with_their_block_and_no_task_has_many(tmp_path):
    path = write(tmp_path / "input", log_lines(random.Random(3), 20_000))
    results = results_of_tasks(ooo.dask.find(ooo.Finder([PIN]), path, blocksize=4000))
    assert sum(len(interior) for interior, _ in of_kinds(results, "search")) > 19_500
    assert max(map(len, of_kinds(results, "find"))) < 130
    for summaries in of_kinds(results, "merge"):
        [summary] = summaries
        assert len(summary.snapshot) < 200
        assert len(summary.findings) < 150


def test_the_first_findings_need_only_the_first_block(tmp_path):
    path = write(tmp_path / "input", log_lines(random.Random(4), 1000))
    options = {"log": str(tmp_path / "reads")}
    bag = ooo.dask.find(
        ooo.Finder([PIN]), f"watched://{path}", blocksize=1000, storage_options=options
    )
    assert len(bag.take(3)) == 3
    assert len(reads_in(options["log"])) == 1


@pytest.mark.parametrize("blocksize", ["32KiB", "200KiB", "1MiB"])
def test_pinned_blocks_are_read_again_and_do_not_pile_up(tmp_path, blocksize):
    data = mostly_plain(random.Random(5), 6 << 20)
    path, log = write(tmp_path / "input", data), str(tmp_path / "reads")
    bag = ooo.dask.find(
        ooo.Finder([QUOTED]), f"watched://{path}", blocksize=blocksize, storage_options={"log": log}
    )
    results = results_of_tasks(bag)
    assert sum(read.end - read.start for read in reads_in(log)) <= 3 * len(data)
    findings = chain.from_iterable(of_kinds(results, "find"))
    assert described(findings) == found_by_re([QUOTED], {path: data})
    for summaries in of_kinds(results, "summary", "merge"):
        assert sum(len(summary.snapshot or b"") for summary in summaries) < 270_000
    for front in of_kinds(results, "front"):
        assert len(pickle.dumps(front)) < len(data) // 5


@pytest.mark.parametrize("blocksize", ["8KiB", "100KiB"])
def test_a_memory_limit_that_is_enough_in_order_is_enough_in_blocks(tmp_path, blocksize):
    data = mostly_plain(random.Random(6), 1 << 20)
    path = write(tmp_path / "input", data)
    bag = ooo.dask.find(ooo.Finder([QUOTED], memory_limit=20_000), path, blocksize=blocksize)
    assert described(bag.compute()) == found_by_re([QUOTED], {path: data})


@pytest.mark.parametrize("blocksize", [500, 5000])
def test_a_memory_limit_that_is_not_enough_in_order_names_the_pattern(tmp_path, blocksize):
    path = write(tmp_path / "input", b" " * 700 + b'"' + b" " * 20_000)
    finder = ooo.Finder({"pin": PIN, "quoted": QUOTED}, memory_limit=1000)
    with pytest.raises(ooo.MemoryLimit, match="quoted"):
        ooo.dask.find(finder, path, blocksize=blocksize).compute()


@pytest.mark.parametrize("blocksize", [3, 50, 400, 700, None])
@pytest.mark.parametrize("held_limit", [0, 1000])
def test_the_first_overrun_is_raised_unless_ignored(tmp_path, monkeypatch, blocksize, held_limit):
    monkeypatch.setattr(_searches, "GREATEST_HELD_LIMIT", held_limit)
    path = write(tmp_path / "input", b" " * 490 + b"1" * 25 + b" " + b"a" * 25 + b" " * 400)
    finder = ooo.Finder({"word": "[a-z]+", "number": "[0-9]+"}, max_len=20)
    with pytest.raises(ooo.Overrun, match=re.escape(path)) as raised:
        ooo.dask.find(finder, path, blocksize=blocksize).compute()
    assert (raised.value.pattern, raised.value.start) == ("number", 490)

    bag = ooo.dask.find(finder, path, blocksize=blocksize, overruns="ignore")
    spans = [found.span() for _, found in bag.compute()]
    assert spans == [(490, 510), (510, 515), (516, 536), (536, 541)]


def test_every_task_can_run_again_on_the_same_objects(tmp_path, monkeypatch):
    monkeypatch.setattr(_searches, "GREATEST_HELD_LIMIT", 100)
    data = log_lines(random.Random(7), 60) + b"pin=12 " * 1000
    path, patterns = write(tmp_path / "input", data), [PIN, rb'"[^"]{0,40}"']
    results = results_of_tasks(ooo.dask.find(ooo.Finder(patterns), path, blocksize=60), runs=2)
    assert any(front.replays for front in of_kinds(results, "front"))
    findings = chain.from_iterable(of_kinds(results, "find"))
    assert described(findings) == found_by_re(patterns, {path: data})


def test_threads_give_the_same(tmp_path):
    data = log_lines(random.Random(8), 2000)
    path = write(tmp_path / "input", data)
    bag = ooo.dask.find(ooo.Finder([PIN, QUOTED]), path, blocksize=300)
    results = bag.compute(scheduler="threads", num_workers=4)
    assert described(results) == found_by_re([PIN, QUOTED], {path: data})


def test_the_graph_has_the_patterns_once_and_a_few_small_tasks_for_each_block(tmp_path):
    path = write(tmp_path / "input", bytes(100_000))
    finder = ooo.Finder([f"needle{number}" for number in range(1000)])
    graph = dict(ooo.dask.find(finder, path, blocksize=100).dask)
    sizes = sorted(len(pickle.dumps(task)) for task in graph.values())
    assert len(sizes) < 4200
    assert sizes[-1] > 10_000
    assert sizes[-2] < 600


def test_bad_arguments_are_refused_at_once(tmp_path):
    path = write(tmp_path / "input", b"")
    with pytest.raises(TypeError, match=r"must be an ooo\.Finder, not str"):
        ooo.dask.find("pin", path)
    with pytest.raises(ValueError, match='"raise" or "ignore"'):
        ooo.dask.find(ooo.Finder([PIN]), path, overruns="warn")
