"""Checks arguments, and brings them to the one form that is hashed and pickled."""

import operator
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from ._errors import BuildError

if TYPE_CHECKING:
    from typing_extensions import Buffer as Buffer
else:
    Buffer = Any

Pattern: TypeAlias = str | bytes
Patterns: TypeAlias = Mapping[Any, Pattern] | Iterable[Pattern]
Overruns: TypeAlias = Literal["raise", "ignore"]

MAX_PIECES = 4096


def keys_and_patterns(patterns: Patterns) -> tuple[tuple[Any, ...], tuple[Pattern, ...]]:
    if isinstance(patterns, str | bytes):
        raise TypeError("give a list or a dict of patterns; for a single one, write [pattern]")
    if isinstance(patterns, set | frozenset):
        raise TypeError("a set has no order to number its patterns by; give a list or a dict")
    keyed = list(patterns.items() if isinstance(patterns, Mapping) else enumerate(patterns))
    for key, pattern in keyed:
        if not isinstance(pattern, str | bytes):
            raise TypeError(f"pattern {key!r} must be str or bytes, not {type(pattern).__name__}")
    return tuple(key for key, _ in keyed), tuple(pattern for _, pattern in keyed)


def flag(name: str, value: bool) -> bool:
    if value not in (True, False):
        raise TypeError(f"`{name}` must be True or False, not {value!r}")
    return bool(value)


def limit(name: str, value: int) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"`{name}` must be an int, not {type(value).__name__}") from None
    if not 0 <= number < 2**64:
        raise BuildError(f"`{name}` must not be negative, nor need more than 64 bits")
    return number


def stops_at(overruns: Overruns) -> bool:
    if overruns not in ("raise", "ignore"):
        raise ValueError(f'`overruns` must be "raise" or "ignore", not {overruns!r}')
    return overruns == "raise"
