"""`ooo.Finder`."""

from collections.abc import AsyncIterable, AsyncIterator, Iterable, Iterator
from functools import partial
from typing import Any, final, overload

from . import _ooo
from ._arguments import (
    MAX_PIECES,
    Buffer,
    Overruns,
    Patterns,
    flag,
    keys_and_patterns,
    limit,
    stops_at,
)
from ._cache import compile_once
from ._chunks import Binary, chunks_of
from ._redaction import Redaction


@final
class Finder:
    """Patterns whose occurrences are found, with their text and groups, in chunks in any order.

    Each pattern is searched for by itself, as `re.finditer` would in the whole input, but empty
    matches are left out. The syntax is that of Rust's `regex`. Threads may share a finder.

    Args:
        patterns: A dict of patterns by key, or a list. A `bytes` pattern has Unicode off.
        unicode: Whether `.`, classes and word boundaries in a `str` pattern go by characters.
        case_insensitive: Whether letters match in either case.
        literal: Whether every pattern is a fixed string.
        max_len: The most bytes of a finding. An attempt that could go on is an `Overrun`.
        memory_limit: The most bytes of input and of untaken findings that a search holds.

    Raises:
        BuildError: For a bad pattern, whose key it names.
    """

    def __init__(
        self,
        patterns: Patterns,
        *,
        unicode: bool = True,
        case_insensitive: bool = False,
        literal: bool = False,
        max_len: int = 65536,
        memory_limit: int | None = None,
    ) -> None:
        self._keys, self._patterns = keys_and_patterns(patterns)
        self._options: dict[str, Any] = {
            "unicode": flag("unicode", unicode),
            "case_insensitive": flag("case_insensitive", case_insensitive),
            "literal": flag("literal", literal),
            "max_len": limit("max_len", max_len),
            "memory_limit": None if memory_limit is None else limit("memory_limit", memory_limit),
        }
        self._compiled = compile_once(
            (Finder, self._patterns, *self._options.values()),
            lambda: _ooo.CompiledFinder(self._patterns, self._keys, self._options),
        )

    def search(self, *, max_pieces: int = MAX_PIECES) -> _ooo.Search:
        """Starts a search of one input, with room for `max_pieces` pieces behind gaps."""
        origin = partial(self.search, max_pieces=max_pieces), self._keys
        return self._compiled.value.search(origin, max_pieces)

    def finditer(self, chunks: Binary, *, overruns: Overruns = "raise") -> Iterator[_ooo.Finding]:
        """The findings in a buffer, an iterable of buffers in order, or a binary file.

        They come by ascending start and then by pattern, however the input is cut.

        Raises:
            Overrun: After the findings that start before it, unless `overruns` is "ignore".
        """
        if isinstance(chunks, str):
            raise TypeError("positions count bytes, so encode the str first")
        reader = _ooo.InOrder(self._compiled.value, self._keys, stops_at(overruns))
        return _findings(reader, chunks_of(chunks))

    @overload
    def redact(
        self, chunks: Iterable[str], replacement: str, *, overruns: Overruns = "raise"
    ) -> Iterator[str]: ...

    @overload
    def redact(
        self, chunks: Binary, replacement: str | bytes, *, overruns: Overruns = "raise"
    ) -> Iterator[bytes]: ...

    def redact(
        self, chunks: Any, replacement: str | bytes, *, overruns: Overruns = "raise"
    ) -> Iterator[Any]:
        """Passes `str` or bytes on with each finding replaced, and holds back only the undecided.

        What is replaced is a finding's group `secret` if that took part, and otherwise the whole.
        Joined, the output does not depend on how the input is cut. If the input fails, what was
        held back is never given.

        Raises:
            Overrun: Before any of that match is given, unless `overruns` is "ignore".
        """
        return self._redaction(replacement, overruns).over(chunks_of(chunks))

    @overload
    def aredact(
        self, chunks: AsyncIterable[str], replacement: str, *, overruns: Overruns = "raise"
    ) -> AsyncIterator[str]: ...

    @overload
    def aredact(
        self,
        chunks: AsyncIterable[Buffer],
        replacement: str | bytes,
        *,
        overruns: Overruns = "raise",
    ) -> AsyncIterator[bytes]: ...

    def aredact(
        self, chunks: AsyncIterable[Any], replacement: str | bytes, *, overruns: Overruns = "raise"
    ) -> AsyncIterator[Any]:
        """As `redact`, for an asynchronous iterable."""
        return self._redaction(replacement, overruns).over_async(aiter(chunks))

    def _redaction(self, replacement: str | bytes, overruns: Overruns) -> Redaction:
        return Redaction(self._compiled.value, self._keys, replacement, stops_at(overruns))

    def __len__(self) -> int:
        return len(self._keys)

    def __repr__(self) -> str:
        return f"<ooo.Finder patterns={len(self)}, max_len={self._options['max_len']}>"

    def __reduce__(self) -> tuple[Any, ...]:
        patterns = dict(zip(self._keys, self._patterns, strict=True))
        return partial(Finder, **self._options), (patterns,)


def _findings(reader: _ooo.InOrder, chunks: Iterator[Buffer]) -> Iterator[_ooo.Finding]:
    for chunk in chunks:
        findings, overrun = reader.read(chunk)
        yield from findings
        if overrun:
            raise overrun
    findings, overrun = reader.finish()
    yield from findings
    if overrun:
        raise overrun
