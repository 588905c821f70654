"""What languages, machines and semigroups have in common."""

import html
from collections.abc import Callable
from functools import partial
from typing import Any, Literal, TypeAlias

from . import _ooo
from ._arguments import MAX_PIECES, Buffer, flag, limit
from ._cache import compile_once
from ._errors import BuildError
from ._regime import Regime

Strategy: TypeAlias = Literal["counts", "extremes", "runs", "blocks", "intervals"]
Requirement: TypeAlias = Regime | Literal["constant", "logarithmic", "square_root", "linear"]


def common_options(
    locate: bool, require: Requirement | None, strategy: Strategy | None, max_len: int | None
) -> dict[str, Any]:
    try:
        regime = None if require is None else Regime(require).value
    except ValueError:
        raise BuildError(f"`require` must be an `ooo.Regime`, not {require!r}") from None
    if not isinstance(strategy, str | None):
        raise TypeError(f"`strategy` must be a str, not {type(strategy).__name__}")
    return {
        "locate": flag("locate", locate),
        "require": regime,
        "strategy": strategy,
        "max_len": None if max_len is None else limit("max_len", max_len),
    }


class Declaration:
    """Gives one answer for a whole input. Threads may share it."""

    _answers: tuple[Any, ...]
    _alphabet: _ooo.Alphabet

    # With the options, they are what a pickle holds.
    _source: Any
    _keywords: dict[str, Any]

    def _compile(
        self, build: Callable[..., _ooo.CompiledDeclaration], options: dict[str, Any], *rules: Any
    ) -> None:
        self._options = options
        self._entry = compile_once(
            (build, *rules, *options.values()), lambda: build(*rules, options)
        )
        self._compiled = self._entry.value

    @property
    def regime(self) -> Regime:
        """How its evaluators' memory grows."""
        return Regime(self._compiled.regime())

    @property
    def lower_bound(self) -> Regime:
        """What is proved necessary for any evaluator."""
        return Regime(self._compiled.lower_bound())

    @property
    def semigroup_size(self) -> int | None:
        """The number of its semigroup's elements, or `None` if they were too many to list."""
        return self._compiled.semigroup_size()

    @property
    def report(self) -> str:
        """The analysis in plain words: what is kept, whether less could do, and the algebra."""
        return self._compiled.report()

    def evaluator(self, length: int) -> _ooo.Evaluator:
        """Starts an input of known length, each of whose positions will come exactly once."""
        origin = self.evaluator_from_bytes, self._answers
        return self._compiled.evaluator(origin, self._alphabet, length)

    def evaluator_from_bytes(self, snapshot: Buffer) -> _ooo.Evaluator:
        """Opens what `Evaluator.to_bytes` wrote, in Python or in Rust."""
        origin = self.evaluator_from_bytes, self._answers
        return self._compiled.evaluator_from_bytes(origin, self._alphabet, snapshot)

    def stream(self, *, max_pieces: int = MAX_PIECES) -> _ooo.Stream:
        """Starts an input whose chunks may repeat, with room for `max_pieces` behind gaps."""
        origin = partial(self.stream, max_pieces=max_pieces), self._answers
        return self._compiled.stream(origin, self._alphabet, max_pieces)

    def part(self) -> _ooo.Part:
        """Starts a stretch of input whose position is not known yet."""
        return self._compiled.part((self.part, self._answers), self._alphabet)

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), **self._keywords, **self._options), (self._source,)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(self.report)

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self.report)}</pre>"
