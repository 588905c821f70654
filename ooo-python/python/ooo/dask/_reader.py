"""Reads blocks and whole files, and refuses those whose bytes are not what they seem."""

import gzip
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO, cast

from fsspec import AbstractFileSystem
from fsspec.implementations.local import LocalFileSystem

from ._files import File
from ._plan import SIGNATURE_BYTES, Block

# Enough to hide the latency of an object store. A task's memory follows this, and not the block.
REQUEST_BYTES = 8 << 20

# What a search or a stream is given at once, and what is read of a local file. Dask's workers set
# malloc to map new pages for 128 KiB or more, and their faults would cost more than the reading.
CHUNK_BYTES = 64 << 10

GZIP = re.compile(rb"\x1f\x8b\x08")
PACKED = {
    "gzip": GZIP,
    "bzip2": re.compile(rb"BZh[1-9]1AY&SY"),
    "xz": re.compile(rb"\xfd7zXZ\x00"),
    "zstd": re.compile(rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18"),
    "lz4": re.compile(rb"\x04\x22\x4d\x18"),
    "snappy": re.compile(rb"\xff\x06\x00\x00sNaPpY"),
    "zip": re.compile(rb"PK\x03\x04"),
    "7z": re.compile(rb"7z\xbc\xaf\x27\x1c"),
}
WIDE_TEXT = re.compile(rb"\xff\xfe|\xfe\xff|\x00\x00\xfe\xff")

Chunks = Iterator[tuple[int, memoryview]]


@dataclass(frozen=True)
class Reader:
    """Gives chunks with their offsets. After the last, it checks that the file is unchanged."""

    fs: AbstractFileSystem
    raw: bool
    refuses_wide_text: bool

    def block(self, block: Block) -> Chunks:
        """Reads the block's bytes and no others."""
        file = block.file
        for start, end, data in self._ranges(block):
            if len(data) != end - start:
                file.check_unchanged(self.fs)
                raise OSError(f"{file.path} gave {len(data):,} bytes for the range {start}..{end}")
            if start == 0 and not self.raw and GZIP.match(data):
                raise ValueError(
                    f"{file.path} is in gzip format, which cannot be read in blocks:"
                    " end its name with .gz, or pass blocksize=None"
                )
            yield from self._chunks(file, start, data)
        file.check_unchanged(self.fs)

    def whole(self, file: File) -> Chunks:
        """Reads to the end, and decompresses gzip."""
        with self.fs.open(file.path, "rb") as stored:
            source = Rewound(stored.read(SIGNATURE_BYTES), stored)
            is_gzip = not self.raw and GZIP.match(source.head)
            content = (
                gzip.GzipFile(fileobj=cast(IO[bytes], source), mode="rb") if is_gzip else source
            )
            offset = 0
            while data := content.read(CHUNK_BYTES):
                yield from self._chunks(file, offset, data)
                offset += len(data)
        file.check_unchanged(self.fs)
        if file.size not in (None, source.count):
            raise OSError(f"{file.path} gave {source.count:,} bytes, and its size is {file.size:,}")

    def _ranges(self, block: Block) -> Iterator[tuple[int, int, bytes]]:
        if isinstance(self.fs, LocalFileSystem):
            with self.fs.open(block.file.path, "rb") as stored:
                stored.seek(block.start)
                for start, end in block.steps(CHUNK_BYTES):
                    yield start, end, stored.read(end - start)
        else:
            # An open file would read ahead, into the next block.
            for start, end in block.steps(REQUEST_BYTES):
                yield start, end, self.fs.cat_file(block.file.path, start=start, end=end)

    def _chunks(self, file: File, offset: int, data: bytes) -> Chunks:
        if offset == 0 and not self.raw:
            self._check_format(file, data)
        for start in range(0, len(data), CHUNK_BYTES):
            yield offset + start, memoryview(data)[start : start + CHUNK_BYTES]

    def _check_format(self, file: File, head: bytes) -> None:
        otherwise = "or pass raw=True to take its bytes as they are"
        for name, signature in PACKED.items():
            if signature.match(head):
                raise ValueError(f"{file.path} holds {name} data: unpack it, {otherwise}")
        if self.refuses_wide_text and WIDE_TEXT.match(head):
            raise ValueError(f"{file.path} is UTF-16 or UTF-32: convert it to UTF-8, {otherwise}")


class Rewound:
    """A file whose first bytes have been looked at, as if they had not. It may not be seekable."""

    def __init__(self, head: bytes, rest: IO[bytes]) -> None:
        self.head = head
        self.rest = rest
        self.count = 0

    def read(self, size: int, /) -> bytes:
        """Gives up to `size` bytes."""
        data = self.head[self.count : self.count + size]
        data += self.rest.read(size - len(data))
        self.count += len(data)
        return data


@contextmanager
def naming(file: File) -> Iterator[None]:
    """Says which file an error is about, since those of a search or of gzip do not."""
    try:
        yield
    except Exception as error:
        if file.path not in str(error):
            error.add_note(f"in {file.path}")
        raise
