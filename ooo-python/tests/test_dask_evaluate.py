import gzip
import random
import re

import dask
import pytest
from dask_support import reads_in, write

import ooo
import ooo.dask


@pytest.fixture(autouse=True)
def _in_this_thread():
    with dask.config.set(scheduler="sync"):
        yield


@pytest.mark.parametrize("blocksize", [1, 13, 100, "64MiB", None])
def test_each_file_gets_the_answer_of_re_for_any_block_size(tmp_path, blocksize):
    contents = [b"", b"b", b"a" * 90 + b"b" * 70 + b"a" * 50, b"a" * 99 + b"bab" + b"a" * 99, b"c"]
    files = {write(tmp_path / str(number), data): data for number, data in enumerate(contents)}
    streams = ooo.dask.evaluate(ooo.Language("a*b*a*"), tmp_path / "*", blocksize=blocksize)
    answers = [(path, stream.finish()) for path, stream in streams.compute().items()]
    assert answers == [(path, bool(re.fullmatch(b"a*b*a*", data))) for path, data in files.items()]


@pytest.mark.parametrize("blocksize", [7, 300, None])
def test_a_machine_counts_and_locates_as_a_loop_does(tmp_path, blocksize):
    quote, newline = b'"\n'
    table = {
        "outside": dict.fromkeys(range(1, 256), "outside") | {quote: "inside", 0: "binary"},
        "inside": dict.fromkeys(range(1, 256), "inside") | {quote: "outside", 0: "binary"},
        "binary": dict.fromkeys(range(256), "binary"),
    }
    data = bytes(random.Random(1).choices(b'ab"\n', k=2000)) + b"\0" + b"a\n" * 200
    state, records = "outside", 0
    for byte in data:
        records += (state, byte) == ("outside", newline)
        state = table[state][byte]

    machine = ooo.Machine(table, count=[("outside", newline)], locate=True)
    path = write(tmp_path / "input", data)
    stream = ooo.dask.evaluate(machine, path, blocksize=blocksize).compute()[path]
    assert (stream.finish(), stream.count(), stream.decided_at()) == (state, records, 2001)


def test_a_semigroup_gives_the_product_in_the_order_of_the_file(tmp_path):
    last_that_is_not_0 = ooo.Semigroup({x: {y: y or x for y in range(3)} for x in range(3)})
    path = write(tmp_path / "input", bytes([2] * 300 + [1] + [0] * 300))
    assert ooo.dask.evaluate(last_that_is_not_0, path, blocksize=7).compute()[path].finish() == 1


def test_each_byte_is_read_once(tmp_path):
    path, log = write(tmp_path / "input", b"ab" * 500), str(tmp_path / "reads")
    streams = ooo.dask.evaluate(
        ooo.Language("(ab)*"), f"watched://{path}", blocksize=25, storage_options={"log": log}
    )
    assert streams.compute()[path].finish()
    blocks = [(start, start + 25) for start in range(0, 1000, 25)]
    assert sorted((read.start, read.end) for read in reads_in(log)) == blocks


def test_gzip_is_decompressed_unless_raw(tmp_path):
    path = write(tmp_path / "input.gz", gzip.compress(b"ab" * 500))
    is_gzip = ooo.Language(rb"(?s)\x1f\x8b.*")
    assert ooo.dask.evaluate(is_gzip, path, blocksize=10).compute()[path].prefix() == (1000, False)
    assert ooo.dask.evaluate(is_gzip, path, blocksize=10, raw=True).compute()[path].finish()


def test_utf_16_gets_an_answer(tmp_path):
    path = write(tmp_path / "input", "text".encode("utf-16"))
    assert ooo.dask.evaluate(ooo.Language("(?s).*"), path).compute()[path].finish() is False


@pytest.mark.parametrize("blocksize", [20, None])
def test_a_byte_that_is_no_letter_is_an_error_that_names_the_file(tmp_path, blocksize):
    path = write(tmp_path / "input", b"a" * 50 + b"c")
    for declaration in [ooo.Language("a*", alphabet="ab"), ooo.Machine({"new": {"pay": "new"}})]:
        with pytest.raises(ooo.NotInAlphabet, match=re.escape(path)):
            ooo.dask.evaluate(declaration, path, blocksize=blocksize).compute()


def test_the_result_can_be_used_by_other_tasks(tmp_path):
    path = write(tmp_path / "input", b"ab" * 50)
    streams = ooo.dask.evaluate(ooo.Language("(ab)*"), path, blocksize=11)
    bag = ooo.dask.find(ooo.Finder(["ba"]), path, blocksize=11)
    assert dask.compute(streams[path].finish(), bag.count()) == (True, 49)


def test_a_finder_is_no_declaration(tmp_path):
    with pytest.raises(TypeError, match="Language, Machine or Semigroup, not Finder"):
        ooo.dask.evaluate(ooo.Finder(["a"]), write(tmp_path / "input", b""))
