"""Match regular expressions and run state machines on chunks that arrive in any order.

`Finder` gives each occurrence with its text, and redacts streams. `PatternSet` gives only where
matches end, in less memory. `Language`, `Machine` and `Semigroup` give one answer for a whole input.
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
from ._ooo import VERSION as _VERSION
from ._ooo import Finding, Scan, ScanPart, Search
from ._pattern_set import Match, PatternSet

__version__ = _VERSION

__all__ = [
    "BuildError",
    "Duplicate",
    "Empty",
    "Error",
    "Finder",
    "Finding",
    "Incomplete",
    "LengthMismatch",
    "Match",
    "MemoryLimit",
    "NotDeclared",
    "NotInAlphabet",
    "OtherDeclaration",
    "OtherSet",
    "OutOfRange",
    "Overlap",
    "Overrun",
    "PatternSet",
    "Scan",
    "ScanPart",
    "Search",
    "Snapshot",
    "Start",
    "Storage",
    "TooLong",
    "TooManyGaps",
    "TooManyMatches",
]

# Pickles and tracebacks then give the public names, which outlast the private modules.
for _name in __all__:
    if globals()[_name].__module__ != __name__:
        globals()[_name].__module__ = __name__
