"""`ooo.Machine`."""

from collections.abc import Iterable
from typing import Any, final

from . import _ooo
from ._declaration import Declaration, Requirement, Strategy, common_options
from ._errors import NotInAlphabet
from ._tables import Numbering, Table, copy_of, rows_of, states_of


@final
class Machine(Declaration):
    """Gives the state to which a whole input of events leads.

    States and events may be any hashable values, and there are at most 256 of each. For a machine
    that reads bytes, the events are the integers from 0 to 255.

    Args:
        table: `table[state][event]` is the next state.
        start: The first state. By default it is that of the first row.
        default: The next state for every pair that the table leaves out.
        count: Pairs of a state and an event. `count()` tells how often any of them was taken.
        locate: Whether streams and parts have `decided_at()`.
        require: Fail unless the evaluator is at least this small.
        strategy: Use this one, or fail. An evaluator can be pickled only if one is named.
        max_len: The most events of an input.

    Raises:
        BuildError: For pairs that have no next state, or options that cannot be met.
    """

    def __init__(
        self,
        table: Table,
        *,
        start: Any = None,
        default: Any = None,
        count: Iterable[tuple[Any, Any]] | None = None,
        locate: bool = False,
        require: Requirement | None = None,
        strategy: Strategy | None = None,
        max_len: int | None = None,
    ) -> None:
        self._source = table = copy_of(table)
        events = Numbering("events", (event for row in table.values() for event in row))
        start = next(iter(table)) if start is None else start
        states = states_of(table, start, default)
        counted = None
        if count is not None:
            count = tuple(count)
            if not all(isinstance(pair, tuple | list) and len(pair) == 2 for pair in count):
                raise TypeError("`count` is a list of pairs, each of a state and an event")
            counted = tuple(sorted({(states[state], events[event]) for state, event in count}))
            count = [(states.keys[state], events.keys[event]) for state, event in counted]

        self._keywords = {"start": start, "default": default, "count": count}
        self._answers = states.keys
        self._events = events.keys
        self._alphabet = _ooo.Alphabet(events.keys)
        self._compile(
            _ooo.CompiledDeclaration.machine,
            common_options(locate, require, strategy, max_len),
            rows_of(table, states, events, default),
            states.names(),
            # As with Rust's `type Event = u8`, bytes have no names.
            None if events.keys == tuple(range(256)) else events.names(),
            counted,
        )

    @property
    def states(self) -> tuple[Any, ...]:
        """In the order of their numbers: `start`, then as they first appear, and `default` last."""
        return self._answers

    @property
    def events(self) -> tuple[Any, ...]:
        """In the order of their numbers, which is as they first appear."""
        return self._events

    def step(self, state: Any, event: Any) -> Any:
        """The next state."""
        if state not in self._answers:
            raise NotInAlphabet(f"{state!r} is not among the table's states")
        number = self._compiled.step(self._answers.index(state), self._alphabet.number_of(event))
        return self._answers[number]

    def __repr__(self) -> str:
        sizes = f"states={len(self.states)}, events={len(self.events)}"
        return f"<ooo.Machine {sizes}, regime={self.regime.name}>"
