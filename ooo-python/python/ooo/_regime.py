"""`ooo.Regime`."""

import enum
import functools


@functools.total_ordering
class Regime(enum.Enum):
    """How an evaluator's memory grows with the length n of its input. The smaller compares less."""

    CONSTANT = "constant"
    """O(1) bits."""

    LOGARITHMIC = "logarithmic"
    """O(log n) bits."""

    SQUARE_ROOT = "square_root"
    """O(√n) bits."""

    LINEAR = "linear"
    """O(n) bits."""

    def __lt__(self, other: "Regime") -> bool:
        if not isinstance(other, Regime):
            return NotImplemented
        ascending = list(Regime)
        return ascending.index(self) < ascending.index(other)
