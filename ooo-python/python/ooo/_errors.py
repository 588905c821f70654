"""The exceptions. Most are named after a variant of Rust's `Error`, and have its message."""

from typing import Any


class Error(Exception):
    """The base of ooo's exceptions."""

    taken: int = 0
    """How many letters `push_many` took before it failed. Any other call that fails takes none."""


class _AboutPattern(Error):
    pattern: Any
    """The key of the pattern at fault, or `None` if no one pattern is."""

    def __init__(self, message: str, pattern: Any = None) -> None:
        super().__init__(message)
        self.pattern = pattern


class BuildError(_AboutPattern, ValueError):
    """A pattern, a table or an option cannot be compiled. `pattern` is a bad pattern's key."""


class MemoryLimit(_AboutPattern):
    """A search would pass `memory_limit`. `pattern` is the key of the one that holds most."""


class Overrun(Error):
    """`max_len` may have cut short a match of `pattern` that began at the byte `start`."""

    def __init__(self, pattern: Any, start: int) -> None:
        super().__init__(pattern, start)
        self.pattern = pattern
        self.start = start

    def __str__(self) -> str:
        return (
            f"pattern {self.pattern!r}: the attempt at byte {self.start} was still going after "
            "`max_len` bytes, so a match may be cut short or missed; raise `max_len`, or pass "
            'overruns="ignore"'
        )

    def __eq__(self, other: object) -> bool:
        return self.args == other.args if isinstance(other, Overrun) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.args)


class Duplicate(Error):
    """A position came twice to an evaluator."""


class Empty(Error):
    """The empty word has no product in a semigroup without an identity."""


class Incomplete(Error):
    """`finish` came before every position, or a stream's length, had. Pushing can go on."""


class LengthMismatch(Error):
    """Two lengths for one input, or a length below what has been received."""


class NotDeclared(Error):
    """The call needs an option that the declaration lacks."""


class NotInAlphabet(Error):
    """A byte outside a language's alphabet, or a letter that a table does not have."""


class OtherDeclaration(Error):
    """The two objects come from different languages, machines or semigroups."""


class OtherSet(Error):
    """The two objects come from different finders or pattern sets."""


class OutOfRange(Error):
    """A position at or past the length, or a number that is negative or needs more than 64 bits."""


class Overlap(Error):
    """Two pieces overlap, and neither contains the other."""


class Snapshot(Error):
    """A snapshot or a pickle is damaged, of a newer format, or from other rules."""


class Start(Error):
    """A stream cannot take what `start_at` was given."""


class Storage(Error):
    """There is not enough memory for an evaluator of that length."""


class TooLong(Error):
    """A length above 2**48, or above a declaration's `max_len`."""


class TooManyGaps(Error):
    """There is no room for another piece: `max_pieces` is reached."""


class TooManyMatches(Error):
    """A scan would pass its set's `match_limit`."""
