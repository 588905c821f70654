import bz2
import gzip
import io
import lzma
import os
import re
import subprocess
import sys
import zipfile

import dask
import fsspec
import pytest
from dask_support import write
from fsspec.implementations.local import LocalFileSystem

import ooo
import ooo.dask

FINDER = ooo.Finder([r"pin=\d+"])
TEXT = b"some words, and pin=4711 among them\n" * 20
SPANS = [match.span() for match in re.finditer(rb"pin=\d+", TEXT)]


@pytest.fixture(autouse=True)
def _in_this_thread():
    with dask.config.set(scheduler="sync"):
        yield


def spans(paths, **options):
    return [found.span() for _, found in ooo.dask.find(FINDER, paths, **options).compute()]


def names(paths):
    return [os.path.basename(path) for path, _ in ooo.dask.find(FINDER, paths).compute()]


def zipped(data):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as opened:
        opened.writestr("member", data)
    return archive.getvalue()


def patch_info(monkeypatch, **fields):
    info = LocalFileSystem.info
    monkeypatch.setattr(LocalFileSystem, "info", lambda fs, path: {**info(fs, path), **fields})


def test_files_come_once_in_the_order_given_and_those_of_a_glob_by_name(tmp_path):
    for name in ["c.log", "a.log", "b.log", "z.txt"]:
        write(tmp_path / name, b"pin=1")
    paths = [tmp_path / "z.txt", f"{tmp_path}/?.log", tmp_path / "a.log"]
    assert names(paths) == ["z.txt", "a.log", "b.log", "c.log"]


def test_a_glob_leaves_out_directories_and_follows_links_to_files(tmp_path):
    (tmp_path / "folder").mkdir()
    (tmp_path / "link").symlink_to(write(tmp_path / "folder" / "inner", b"pin=1"))
    assert names(tmp_path / "*") == ["link"]
    assert names(tmp_path / "**") == ["inner", "link"]


def test_a_name_that_looks_like_a_glob_is_first_taken_as_it_is(tmp_path):
    write(tmp_path / "a1", b"pin=1")
    assert names(write(tmp_path / "a[1]", b"pin=1")) == ["a[1]"]


@pytest.mark.parametrize("blocksize", [50, None])
def test_other_file_systems_are_read(tmp_path, blocksize):
    archive = write(tmp_path / "logs.zip", zipped(TEXT))
    assert spans(f"zip://*::{archive}", blocksize=blocksize) == SPANS
    memory = fsspec.filesystem("memory")
    memory.pipe(f"{tmp_path}/input", TEXT)
    assert spans(f"memory://{tmp_path}/*", blocksize=blocksize) == SPANS
    memory.rm(f"{tmp_path}/input")


def test_paths_that_give_no_file_are_refused_at_once(tmp_path):
    (tmp_path / "folder").mkdir()
    good = write(tmp_path / "folder" / "good", b"")
    os.mkfifo(tmp_path / "folder" / "pipe")
    for paths, error, message in [
        ([good, tmp_path / "missing"], FileNotFoundError, "missing"),
        ([good, tmp_path / "*.log"], FileNotFoundError, r"no file matches .*\*\.log"),
        (tmp_path / "*", FileNotFoundError, "no file matches"),
        (tmp_path / "folder", IsADirectoryError, r"give .*folder/\*\*"),
        (tmp_path / "folder" / "*", OSError, "pipe is not a regular file"),
        ([good, "memory://other"], ValueError, "another file system"),
        ([], ValueError, "no paths"),
        (None, TypeError, "not NoneType"),
        (good.encode(), TypeError, "not bytes"),
    ]:
        with pytest.raises(error, match=message):
            ooo.dask.find(FINDER, paths)


@pytest.mark.parametrize("blocksize", [0, -1, "0B", "-1MB", "", "MiB", "3 cows", 1.5, True, [1]])
def test_a_bad_block_size_is_refused(tmp_path, blocksize):
    error = ValueError if type(blocksize) in (int, str) else TypeError
    with pytest.raises(error, match="blocksize must be a positive number of bytes"):
        ooo.dask.find(FINDER, write(tmp_path / "input", TEXT), blocksize=blocksize)


def test_a_block_size_that_makes_millions_of_tasks_is_refused(tmp_path):
    path = write(tmp_path / "input", b"")
    os.truncate(path, 1 << 27)
    with pytest.raises(ValueError, match="64 bytes makes over 1,000,000 blocks"):
        ooo.dask.find(FINDER, path, blocksize=64)


def test_small_files_share_tasks_up_to_the_block_size(tmp_path):
    paths = [write(tmp_path / f"{number:03}", b"pin=%03d" % number) for number in range(600)]
    for blocksize, partitions in [("1MiB", 3), (70, 60), (None, 600)]:
        bag = ooo.dask.find(FINDER, tmp_path / "*", blocksize=blocksize)
        assert bag.npartitions == partitions
        found = [(path, int(found.group()[4:])) for path, found in bag.compute()]
        assert found == list(zip(paths, range(600), strict=True))


@pytest.mark.parametrize("blocksize", [100, None])
@pytest.mark.parametrize("changed", [TEXT[:150], b"", TEXT + b"pin=1", TEXT.upper()])
def test_a_file_that_changes_after_it_is_listed_is_an_error(tmp_path, blocksize, changed):
    path = write(tmp_path / "input", TEXT)
    os.utime(path, (0, 0))
    bag = ooo.dask.find(FINDER, path, blocksize=blocksize)
    write(tmp_path / "input", changed)
    with pytest.raises(OSError, match="input has changed since it was listed"):
        bag.compute()


@pytest.mark.parametrize(("blocksize", "size"), [(100, 1000), (None, 1000), (100, 0)])
def test_a_file_that_has_not_the_size_that_it_claims_is_an_error(
    tmp_path, monkeypatch, blocksize, size
):
    patch_info(monkeypatch, size=size)
    with pytest.raises(OSError, match=r"input gave \d+ bytes"):
        spans(write(tmp_path / "input", TEXT), blocksize=blocksize)


def test_a_file_of_unknown_size_is_read_whole(tmp_path, monkeypatch):
    patch_info(monkeypatch, size=None)
    assert spans(write(tmp_path / "input", TEXT), blocksize=50) == SPANS


@pytest.mark.parametrize("blocksize", [1, "1MiB"])
def test_gzip_is_decompressed_with_all_its_members(tmp_path, blocksize):
    packed = gzip.compress(TEXT[:20]) + gzip.compress(TEXT[20:])
    assert spans(write(tmp_path / "input.gz", packed), blocksize=blocksize) == SPANS
    assert spans(write(tmp_path / "plain.gz", TEXT), blocksize=blocksize) == SPANS


def test_gzip_under_another_name_is_decompressed_unless_it_was_cut_into_blocks(tmp_path):
    path = write(tmp_path / "input", gzip.compress(TEXT))
    assert spans(path) == SPANS
    with pytest.raises(ValueError, match=r"input is in gzip format.*blocksize=None"):
        spans(path, blocksize=1)


def test_gzip_that_is_cut_off_is_an_error_that_names_the_file(tmp_path):
    with pytest.raises(EOFError, match=r"input\.gz"):
        spans(write(tmp_path / "input.gz", gzip.compress(TEXT)[:-10]))


@pytest.mark.parametrize("blocksize", [1, None])
@pytest.mark.parametrize(
    ("name", "data"),
    {
        "bzip2": bz2.compress(TEXT),
        "xz": lzma.compress(TEXT),
        "zip": zipped(TEXT),
        "zstd": b"\x28\xb5\x2f\xfd" + bytes(20),
        "gzip": gzip.compress(gzip.compress(TEXT)),
        "UTF-16": "a secret".encode("utf-16"),
    }.items(),
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_formats_that_would_hide_findings_are_refused_unless_raw(tmp_path, name, data, blocksize):
    path = write(tmp_path / "input.gz" if name == "gzip" else tmp_path / "input", data + bytes(9))
    with pytest.raises(ValueError, match=f"input.* {name} .*raw=True"):
        spans(path, blocksize=blocksize)
    bag = ooo.dask.find(ooo.Finder([rb"(?s).+"]), path, blocksize=blocksize, raw=True)
    assert [found.group() for _, found in bag.compute()] == [data + bytes(9)]


def test_only_ooo_dask_needs_dask_and_it_names_the_extra():
    script = "import sys; sys.modules.update(dask=None, fsspec=None); import ooo; print('fine')"
    run = subprocess.run(
        [sys.executable, "-c", f"{script}; import ooo.dask"], capture_output=True, text=True
    )
    assert run.stdout == "fine\n"
    assert "ModuleNotFoundError: ooo.dask needs the extra `dask`" in run.stderr
