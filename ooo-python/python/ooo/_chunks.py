"""Reads a buffer, a file or an iterable as chunks."""

import io
from collections.abc import Iterable, Iterator
from typing import Any, Protocol, TypeAlias

from ._arguments import Buffer

BLOCK = 1 << 20


class BinaryFile(Protocol):
    def read(self, size: int, /) -> bytes: ...


Binary: TypeAlias = "Buffer | Iterable[Buffer] | BinaryFile"


def chunks_of(source: Any) -> Iterator[Any]:
    """What is neither `str` nor a buffer is passed on, for the extension to refuse."""
    if isinstance(source, str):
        return iter([source])
    try:
        view = memoryview(source)
    except TypeError:
        pass
    else:
        return _blocks(view)
    if hasattr(source, "read") and not isinstance(source, io.TextIOBase):
        return _reads(source)
    chunks: Iterator[Any] = iter(source)
    return chunks


def _blocks(view: memoryview) -> Iterator[memoryview]:
    """So that a mapped file is not copied whole, nor all its findings held at once."""
    if view.ndim != 1:
        yield view
        return
    for start in range(0, len(view), BLOCK):
        yield view[start : start + BLOCK]


def _reads(file: BinaryFile) -> Iterator[bytes]:
    while chunk := _read(file):
        yield chunk
    if chunk is None:
        raise BlockingIOError("the file is non-blocking, and has nothing to read yet")


def _read(file: BinaryFile) -> bytes | None:
    # The base class's own `read1` only raises an error.
    if not isinstance(file, io.BufferedIOBase) or type(file).read1 is io.BufferedIOBase.read1:
        return file.read(BLOCK)
    # On a pipe, `read` would wait for a whole block. But only it tells the end from a non-blocking
    # file's pause. A terminal signals its end just once.
    return file.read1(BLOCK) or (b"" if file.isatty() else file.read(1))
