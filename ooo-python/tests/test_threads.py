import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import ooo

LINE = b"pin=4711 " + b"." * 991
LONG = LINE * 100

FINDER = ooo.Finder([r"pin=\d+"])


def test_threads_take_turns_at_one_search():
    search = FINDER.search()

    def work(number):
        search.push(number * len(LONG), LONG)
        return [found.start() for found in search.take()]

    with ThreadPoolExecutor(4) as pool:
        starts = [start for found in pool.map(work, reversed(range(100))) for start in found]
    assert sorted(starts) == list(range(0, 100 * len(LONG), len(LINE)))


def test_two_threads_merge_two_objects_into_each_other():
    one, other = (ooo.Language("(?s).*").stream() for _ in range(2))
    # So many pieces that a merge releases the GIL.
    for number in range(500):
        one.push(4 * number + 1, b"a")
        other.push(4 * number + 3, b"a")

    def work(ours, theirs):
        for _ in range(300):
            ours.merge(theirs)

    pairs = [(one, other), (other, one)]
    threads = [threading.Thread(target=work, args=pair, daemon=True) for pair in pairs]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(timeout=120)
        assert not thread.is_alive()
    assert len(one.gaps()) == len(other.gaps()) == 1001


def lets_another_thread_run(call, tries):
    """With no switching by the clock, another thread runs only if the call releases the GIL."""
    gate, ran = threading.Lock(), []

    def wait():
        with gate:
            ran.append(True)

    interval, thread = sys.getswitchinterval(), threading.Thread(target=wait)
    sys.setswitchinterval(1000)
    try:
        with gate:
            thread.start()
        for number in range(tries):
            call(number)
            if ran:
                return True
        return False
    finally:
        sys.setswitchinterval(interval)
        thread.join()


@pytest.mark.parametrize(
    "start", [FINDER.search, ooo.PatternSet(["x"]).scan, ooo.Language("(?s).*").stream]
)
def test_only_a_long_push_releases_the_gil(start):
    small, large, data = start(), start(), bytes(1 << 20)
    assert not lets_another_thread_run(lambda n: small.push(n, b"a"), tries=100_000)
    assert lets_another_thread_run(lambda n: large.push(n * len(data), data), tries=100_000)
