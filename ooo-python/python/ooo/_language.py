"""`ooo.Language`."""

from typing import final

from . import _ooo
from ._arguments import Pattern, flag
from ._declaration import Declaration, Requirement, Strategy, common_options
from ._errors import BuildError

_BYTES = _ooo.Alphabet(tuple(range(256)))


@final
class Language(Declaration):
    """Tells whether a whole input of bytes matches a pattern. The syntax is that of Rust's `regex`.

    Args:
        pattern: As `bytes`, it has Unicode off.
        search: Whether the input need only contain a match.
        unicode: Whether `.` and classes in a `str` pattern go by UTF-8 characters.
        alphabet: The only bytes that may come.
        count: Whether streams and parts have `count()`, of the prefixes that match.
        locate: Whether streams and parts have `decided_at()`.
        require: Fail unless the evaluator is at least this small.
        strategy: Use this one, or fail. An evaluator can be pickled only if one is named.
        max_len: The most letters of an input.

    Raises:
        BuildError: For a bad or too large pattern, or options that cannot be met.
    """

    _answers = (False, True)
    _alphabet = _BYTES

    def __init__(
        self,
        pattern: Pattern,
        *,
        search: bool = False,
        unicode: bool = True,
        alphabet: str | bytes | None = None,
        count: bool = False,
        locate: bool = False,
        require: Requirement | None = None,
        strategy: Strategy | None = None,
        max_len: int | None = None,
    ) -> None:
        if not isinstance(pattern, str | bytes):
            raise TypeError(f"a pattern must be str or bytes, not {type(pattern).__name__}")
        self._source = pattern
        self._keywords = {
            "search": flag("search", search),
            "unicode": flag("unicode", unicode),
            "alphabet": None if alphabet is None else _bytes_of(alphabet),
            "count": flag("count", count),
        }
        options = common_options(locate, require, strategy, max_len)
        self._compile(_ooo.CompiledDeclaration.language, options, pattern, *self._keywords.values())

    def __repr__(self) -> str:
        return f"<ooo.Language {self._source!r}, regime={self.regime.name}>"


def _bytes_of(alphabet: str | bytes) -> bytes:
    if not isinstance(alphabet, str):
        return bytes(memoryview(alphabet))
    if not alphabet.isascii():
        raise BuildError("an alphabet is of bytes, so give it in ASCII or as `bytes`")
    return alphabet.encode()
