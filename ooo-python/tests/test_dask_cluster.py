import os
import random
from pathlib import Path

import pytest
from dask_support import described, found_by_re, reads_in, two_workers, write

import ooo
import ooo.dask

PIN = rb"pin=(\d+)"
QUOTED = rb'"[^"]*"'
BLOCK = 2000
FATAL_READ = 30

rng = random.Random(1)
DATA = b"".join(b'"%d" pin=%d\n' % tuple(rng.choices(range(10**6), k=2)) for _ in range(14_000))
STARTS = list(range(0, len(DATA), BLOCK))


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with two_workers(tmp_path_factory.mktemp("cluster")) as client:
        yield client


@pytest.fixture
def client(cluster):
    # A worker that was killed is started again.
    cluster.wait_for_workers(2, timeout=60)
    return cluster


def check_that_a_worker_was_lost_midway(log):
    killed = int(Path(f"{log}.killed").read_text())
    reads = reads_in(log)
    *done, fatal = [read for read in reads if read.process == killed]
    assert len(done) == FATAL_READ - 1
    later = {read.start for read in reads[reads.index(fatal) :] if read.process != killed}
    assert fatal.start in later
    return {read.start for read in done} & later


def test_two_workers_share_the_blocks_and_read_each_once(client, tmp_path):
    path, log = write(tmp_path / "input", DATA), str(tmp_path / "reads")
    bag = ooo.dask.find(
        ooo.Finder([PIN]), f"watched://{path}", blocksize=BLOCK, storage_options={"log": log}
    )
    assert described(bag.compute(scheduler=client)) == found_by_re([PIN], {path: DATA})
    assert sorted(read.start for read in reads_in(log)) == STARTS
    assert {read.process for read in reads_in(log)} == set(client.run(os.getpid).values())


@pytest.mark.parametrize("patterns", [[PIN], [PIN, QUOTED]], ids=["free", "pinned"])
def test_findings_are_the_same_when_a_worker_is_lost(client, tmp_path, patterns):
    path, log = write(tmp_path / "input", DATA), str(tmp_path / "reads")
    bag = ooo.dask.find(
        ooo.Finder(patterns, memory_limit=3 * BLOCK),
        f"watched://{path}",
        blocksize=BLOCK,
        storage_options={"log": log, "fatal_read": FATAL_READ},
    )
    assert described(bag.compute(scheduler=client)) == found_by_re(patterns, {path: DATA})
    blocks_done_again = check_that_a_worker_was_lost_midway(log)
    assert blocks_done_again


def test_a_stream_is_the_same_when_a_worker_is_lost(client, tmp_path):
    path, log = write(tmp_path / "input", DATA), str(tmp_path / "reads")
    streams = ooo.dask.evaluate(
        ooo.Language(rb'("\d+" pin=\d+\n)+', count=True),
        f"watched://{path}",
        blocksize=BLOCK,
        storage_options={"log": log, "fatal_read": FATAL_READ},
    ).compute(scheduler=client)
    assert (streams[path].finish(), streams[path].count()) == (True, DATA.count(b"\n"))
    check_that_a_worker_was_lost_midway(log)


def test_a_result_that_the_cluster_holds_is_not_given_for_a_new_call(client, tmp_path):
    finder = ooo.Finder([PIN])
    path = write(tmp_path / "input", b"pin=1")
    os.utime(path, (0, 0))
    old = client.persist(ooo.dask.find(finder, path))
    assert old.compute(scheduler=client)[0][1].group() == b"pin=1"
    write(tmp_path / "input", b"pin=2")
    os.utime(path, (0, 0))
    assert ooo.dask.find(finder, path).compute(scheduler=client)[0][1].group() == b"pin=2"


def test_an_overrun_comes_back_with_its_pattern_and_its_file(client, tmp_path):
    path = write(tmp_path / "input", b" " * 95 + b"pin=123456789" + b" " * 100)
    bag = ooo.dask.find(ooo.Finder({"pin": PIN}, max_len=8), path, blocksize=100)
    with pytest.raises(ooo.Overrun) as raised:
        bag.compute(scheduler=client)
    assert (raised.value.pattern, raised.value.start) == ("pin", 95)
    assert raised.value.__notes__ == [f"in {path}"]


def test_the_scheduler_of_processes_that_a_bag_has_by_default_gives_the_same(tmp_path):
    path = write(tmp_path / "input", DATA[:5000])
    bag = ooo.dask.find(ooo.Finder([PIN, QUOTED]), path, blocksize=500)
    assert described(bag.compute(num_workers=2)) == found_by_re([PIN, QUOTED], {path: DATA[:5000]})
