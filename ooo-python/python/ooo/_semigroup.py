"""`ooo.Semigroup`."""

from typing import Any, final

from . import _ooo
from ._declaration import Declaration, Requirement, Strategy, common_options
from ._tables import Numbering, Table, copy_of, rows_of


@final
class Semigroup(Declaration):
    """Gives the product of a whole input of elements, in the order of their positions.

    Elements may be any hashable values, and there are at most 256.

    Args:
        table: `table[x][y]` is the product of `x` and then `y`. It must be associative.
        locate: Whether streams and parts have `decided_at()`.
        require: Fail unless the evaluator is at least this small.
        strategy: Use this one, or fail. An evaluator can be pickled only if one is named.
        max_len: The most elements of an input.

    Raises:
        BuildError: For a table that is not whole or not associative, or options that cannot be met.
    """

    def __init__(
        self,
        table: Table,
        *,
        locate: bool = False,
        require: Requirement | None = None,
        strategy: Strategy | None = None,
        max_len: int | None = None,
    ) -> None:
        self._source = table = copy_of(table)
        self._keywords = {}
        elements = Numbering("elements", table)
        self._answers = elements.keys
        self._alphabet = _ooo.Alphabet(elements.keys)
        self._compile(
            _ooo.CompiledDeclaration.semigroup,
            common_options(locate, require, strategy, max_len),
            rows_of(table, elements, elements),
            elements.names(),
        )

    @property
    def elements(self) -> tuple[Any, ...]:
        """In the order of their numbers, which is that of the table's rows."""
        return self._answers

    def multiply(self, x: Any, y: Any) -> Any:
        """The product of `x` and then `y`."""
        number_of = self._alphabet.number_of
        return self._answers[self._compiled.step(number_of(x), number_of(y))]

    def __repr__(self) -> str:
        return f"<ooo.Semigroup elements={len(self.elements)}, regime={self.regime.name}>"
