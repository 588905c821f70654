"""Match regular expressions and run state machines on chunks that arrive in any order.

`Finder` gives each occurrence with its text, and redacts streams. `PatternSet` gives only where
matches end, in less memory. `Language`, `Machine` and `Semigroup` give an input one answer.
"""

from ._errors import (
    BuildError,
    Duplicate,
    Empty,
    Error,
    Incomplete,
    LengthMismatch,
    MemoryLimit,
    NotDeclared,
    NotInAlphabet,
    OtherDeclaration,
    OtherSet,
    OutOfRange,
    Overlap,
    Overrun,
    Snapshot,
    Start,
    Storage,
    TooLong,
    TooManyGaps,
    TooManyMatches,
)
from ._finder import Finder
from ._language import Language
from ._machine import Machine
from ._ooo import VERSION as _VERSION
from ._ooo import Evaluator, Finding, Part, Scan, ScanPart, Search, Stream
from ._pattern_set import Match, PatternSet
from ._regime import Regime
from ._semigroup import Semigroup

__version__ = _VERSION

__all__ = [
    "BuildError",
    "Duplicate",
    "Empty",
    "Error",
    "Evaluator",
    "Finder",
    "Finding",
    "Incomplete",
    "Language",
    "LengthMismatch",
    "Machine",
    "Match",
    "MemoryLimit",
    "NotDeclared",
    "NotInAlphabet",
    "OtherDeclaration",
    "OtherSet",
    "OutOfRange",
    "Overlap",
    "Overrun",
    "Part",
    "PatternSet",
    "Regime",
    "Scan",
    "ScanPart",
    "Search",
    "Semigroup",
    "Snapshot",
    "Start",
    "Storage",
    "Stream",
    "TooLong",
    "TooManyGaps",
    "TooManyMatches",
]

# Pickles and tracebacks then give the public names, which outlast the private modules.
for _name in __all__:
    if globals()[_name].__module__ != __name__:
        globals()[_name].__module__ = __name__
