"""`ooo.PatternSet`."""

from functools import partial
from typing import Any, NamedTuple, final

from . import _ooo
from ._arguments import MAX_PIECES, Buffer, Patterns, flag, keys_and_patterns, limit
from ._cache import compile_once
from ._errors import Snapshot


class Match(NamedTuple):
    """Where a match of one pattern of a set ends."""

    pattern: Any
    """The pattern's key, or its index in a list."""

    end: int
    """One past the match's last byte."""


@final
class PatternSet:
    """Patterns whose matches' ends are found in chunks in any order, in less memory than findings.

    The syntax is that of Rust's `regex`, without Unicode word boundaries. Threads may share a set.

    Args:
        patterns: A dict of patterns by key, or a list. A `bytes` pattern has Unicode off.
        unicode: Whether `.` and classes in a `str` pattern go by characters.
        case_insensitive: Whether letters match in either case.
        once: Whether a scan reports each pattern at most once.
        match_limit: The most matches that a scan holds until they are taken.

    Raises:
        BuildError: For a bad pattern, whose key it names.
    """

    def __init__(
        self,
        patterns: Patterns,
        *,
        unicode: bool = True,
        case_insensitive: bool = False,
        once: bool = False,
        match_limit: int = 2**20,
    ) -> None:
        keys, texts = keys_and_patterns(patterns)
        options = {
            "unicode": flag("unicode", unicode),
            "case_insensitive": flag("case_insensitive", case_insensitive),
            "once": flag("once", once),
            "match_limit": limit("match_limit", match_limit),
        }

        def build() -> _Stored:
            compiled = _ooo.CompiledSet(texts, keys, options)
            return _Stored(compiled.to_bytes(), compiled)

        self._keys = keys
        self._entry = compile_once((PatternSet, texts, *options.values()), build)
        self._stored = self._entry.value

    @staticmethod
    def from_bytes(stored: Buffer) -> "PatternSet":
        """Loads what `to_bytes` wrote, in Python or in Rust. Its keys are the indices."""
        loaded = PatternSet.__new__(PatternSet)
        loaded._stored = _Stored(bytes(memoryview(stored)))
        loaded._keys = tuple(range(len(loaded._stored.compiled)))
        return loaded

    def to_bytes(self) -> bytes:
        """The compiled set, without its keys. A scan's snapshot opens only under its own set."""
        return self._stored.image

    def scan(self, *, max_pieces: int = MAX_PIECES) -> _ooo.Scan:
        """Starts a scan of one input, with room for `max_pieces` pieces behind gaps."""
        origin = partial(self.scan, max_pieces=max_pieces), self._keys
        return self._stored.compiled.scan(origin, max_pieces)

    def part(self) -> _ooo.ScanPart:
        """Starts a stretch of input whose position is not known yet."""
        return self._stored.compiled.part((self.part, self._keys))

    def __len__(self) -> int:
        return len(self._keys)

    def __repr__(self) -> str:
        return f"<ooo.PatternSet patterns={len(self)}>"

    def __getstate__(self) -> tuple[tuple[Any, ...], bytes]:
        # A later release may compile the patterns into another set, which would refuse its scans.
        return self._keys, self._stored.image

    def __setstate__(self, state: tuple[tuple[Any, ...], bytes]) -> None:
        self._keys, image = state
        self._stored = _Stored(image)
        if len(self._keys) != len(self._stored.compiled):
            raise Snapshot("the pickle of a set does not have one key for each pattern")


class _Stored:
    """A set that is cached under its bytes, so that a pickle finds one that was compiled here."""

    def __init__(self, image: bytes, compiled: _ooo.CompiledSet | None = None) -> None:
        self.image = image
        self._entry = compile_once(
            (_Stored, image),
            lambda: _ooo.CompiledSet.from_bytes(image) if compiled is None else compiled,
        )
        self.compiled = self._entry.value
