"""Gives a redactor `str` or bytes, and gives the same back."""

from collections.abc import AsyncIterator, Iterator
from typing import Any

from . import _ooo
from ._arguments import Buffer


class Redaction:
    """The first chunk decides whether all are `str`."""

    def __init__(
        self,
        finder: _ooo.CompiledFinder,
        keys: tuple[Any, ...],
        replacement: str | bytes,
        stops_at_overruns: bool,
    ) -> None:
        if not isinstance(replacement, str | bytes):
            raise TypeError(f"`replacement` must be str or bytes, not {type(replacement).__name__}")
        self._finder = finder
        self._keys = keys
        self._replacement = replacement
        self._stops_at_overruns = stops_at_overruns
        self._redactor: _ooo.Redactor | None = None
        self._is_text = False

    def over(self, chunks: Iterator[str | Buffer]) -> Iterator[Any]:
        for chunk in chunks:
            if output := self._write(chunk):
                yield output
        if output := self._finish():
            yield output

    async def over_async(self, chunks: AsyncIterator[str | Buffer]) -> AsyncIterator[Any]:
        async for chunk in chunks:
            if output := self._write(chunk):
                yield output
        if output := self._finish():
            yield output

    def _start(self, is_text: bool) -> _ooo.Redactor:
        replacement = self._replacement
        if isinstance(replacement, str):
            replacement = replacement.encode("utf-8", "surrogatepass" if is_text else "strict")
        elif is_text:
            raise TypeError("the chunks are str, so `replacement` must be too")
        self._is_text = is_text
        self._redactor = _ooo.Redactor(
            self._finder, self._keys, replacement, is_text, self._stops_at_overruns
        )
        return self._redactor

    def _write(self, chunk: str | Buffer) -> str | bytes:
        redactor = self._redactor or self._start(isinstance(chunk, str))
        if isinstance(chunk, str) != self._is_text:
            kind = "str" if self._is_text else "bytes"
            raise TypeError(f"the first chunk was {kind}, and this is {type(chunk).__name__}")
        if isinstance(chunk, str):
            output = redactor.write(chunk.encode("utf-8", "surrogatepass"))
            return output.decode("utf-8", "surrogatepass")
        return redactor.write(chunk)

    def _finish(self) -> str | bytes:
        output = self._redactor.finish() if self._redactor else b""
        return output.decode("utf-8", "surrogatepass") if self._is_text else output
