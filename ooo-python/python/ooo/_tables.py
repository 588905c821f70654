"""Numbers the states, events and elements of a table that is given as a dict of dicts."""

import enum
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from ._errors import BuildError

Table: TypeAlias = Mapping[Any, Mapping[Any, Any]]

# Each number must fit a byte.
_MOST = 256

_MOST_SHOWN = 8


class Numbering:
    """Numbers keys from 0, as they first appear. `kind` is what an error calls them."""

    def __init__(self, kind: str, keys: Iterable[Any]) -> None:
        self.kind = kind
        self.keys = tuple(dict.fromkeys(keys))
        self.numbers = {key: number for number, key in enumerate(self.keys)}
        if not 0 < len(self.keys) <= _MOST:
            raise BuildError(f"a table has from 1 to {_MOST} {kind}, and this has {len(self.keys)}")

    def __getitem__(self, key: Any) -> int:
        if key not in self.numbers:
            raise BuildError(f"{key!r} is not among the table's {self.kind}")
        return self.numbers[key]

    def names(self) -> tuple[str, ...]:
        """For reports and errors, and for a snapshot's check that no two have changed places."""
        names = [key.name if isinstance(key, enum.Enum) else str(key) for key in self.keys]
        if len(set(names)) < len(names) or not all(name and name.isprintable() for name in names):
            names = [f"{key!r}#{number}" for number, key in enumerate(self.keys)]
        return tuple(names)


def copy_of(table: Table) -> dict[Any, dict[Any, Any]]:
    if not isinstance(table, Mapping) or not all(isinstance(r, Mapping) for r in table.values()):
        raise TypeError("a table is a dict of dicts")
    return {key: dict(row) for key, row in table.items()}


def states_of(table: Table, start: Any, default: Any) -> Numbering:
    seen = [state for source, row in table.items() for state in (source, *row.values())]
    if start not in table:
        raise BuildError(f"the start, {start!r}, has no row in the table")
    if default is None:
        return Numbering("states", [start, *seen])
    return Numbering("states", [start, *(state for state in seen if state != default), default])


def rows_of(
    table: Table, sources: Numbering, letters: Numbering, default: Any = None
) -> tuple[bytes, ...]:
    """For each source, the number of the one to which each letter leads."""
    rows = []
    missing = []
    for source in sources.keys:
        given = table.get(source, {})
        row = bytearray(len(letters.keys))
        if default is None:
            missing += [(source, letter) for letter in letters.keys if letter not in given]
        else:
            row[:] = [sources[default]] * len(row)
        for letter, target in given.items():
            row[letters[letter]] = sources[target]
        rows.append(bytes(row))
    if missing:
        shown = ", ".join(map(repr, missing[:_MOST_SHOWN]))
        more = f" and {len(missing) - _MOST_SHOWN} more" if len(missing) > _MOST_SHOWN else ""
        advice = "; add them, or give a `default`" if sources is not letters else ""
        raise BuildError(f"the table has no entry for {shown}{more}{advice}")
    return tuple(rows)
