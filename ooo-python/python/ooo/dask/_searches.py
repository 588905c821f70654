"""The tasks of `find` that need nothing of what came before: searches, and their merges.

Searches pass between tasks as snapshots, so no task can change what another is given.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from .._errors import MemoryLimit
from .._finder import Finder
from .._ooo import Finding, Search
from ._plan import Batch, Block
from ._reader import Reader, naming

Partition = list[tuple[str, Finding]]

# `held()` leaves out a character on each side of a piece's head, and of its tail.
CONTEXT_BYTES = 16

# The bounds on what a summary may hold, which otherwise follows `max_len`.
LEAST_HELD_LIMIT = 256 << 10
GREATEST_HELD_LIMIT = 16 << 20


class Job:
    """What the tasks of one call share."""

    def __init__(self, finder: Finder, reader: Reader, stops_at_overruns: bool) -> None:
        self.finder = finder
        self.reader = reader
        self.stops_at_overruns = stops_at_overruns
        self.ranks = {key: rank for rank, key in enumerate(finder._keys)}
        # With nothing pinned, a head is an attempt from the gap and the match that waits for it,
        # and a tail is one attempt.
        usual = 4 * int(finder._options["max_len"])
        self.held_limit = min(max(usual, LEAST_HELD_LIMIT), GREATEST_HELD_LIMIT)

    def open(self, snapshot: bytes) -> Search:
        """A new search that goes on from the snapshot."""
        search = self.finder.search()
        search.restore(snapshot)
        return search

    def read(self, search: Search, block: Block) -> Iterator[list[Finding]]:
        """Pushes the block, and gives what each chunk decides."""
        for offset, chunk in self.reader.block(block):
            search.push(offset, chunk)
            yield search.take()
        if block.is_last:
            search.set_len(block.end)
            yield search.take()

    def in_order(self, findings: Iterable[Finding]) -> list[Finding]:
        """By start, and then by pattern."""
        return sorted(findings, key=lambda found: (found.start(), self.ranks[found.pattern]))

    def check_overruns(self, front: Search) -> None:
        """Raises the first in the file, which is the same for any block size."""
        if self.stops_at_overruns and (overruns := front.overruns()):
            raise min(overruns, key=lambda overrun: overrun.start)


class Summary(NamedTuple):
    """The search of some neighbouring blocks."""

    blocks: list[Block]
    snapshot: bytes | None
    """`None` if the blocks are *pinned*: too much was undecided, so they are to be read again."""
    held: int
    findings: list[Finding]
    """Those that have not left, since one that is undecided may come before them."""
    can_be_dropped: bool
    """Whether it lies behind a gap, and none of its findings has left."""

    @classmethod
    def pinned(cls, blocks: list[Block]) -> "Summary":
        """Keeps nothing of the blocks."""
        return cls(blocks, None, 0, [], True)

    @property
    def holds_all(self) -> bool:
        """Whether it keeps every byte of its blocks."""
        return self.held + CONTEXT_BYTES >= self.blocks[-1].end - self.blocks[0].start


def search_batch(job: Job, batch: Batch) -> Partition:
    """Searches whole files."""
    partition: Partition = []
    for file in batch.files:
        chunks = (chunk for _, chunk in job.reader.whole(file))
        with naming(file):
            findings = job.finder.finditer(
                chunks, overruns="raise" if job.stops_at_overruns else "ignore"
            )
            partition.extend((file.path, found) for found in findings)
    return partition


def search_block(job: Job, block: Block) -> tuple[Partition, list[Summary]]:
    """Gives the findings of the block's interior, and its summary."""
    search, findings, is_first = job.finder.search(), [], block.start == 0
    with naming(block.file):
        try:
            for decided in job.read(search, block):
                findings += decided
                if is_first:
                    job.check_overruns(search)
                elif search.held() > job.held_limit:
                    return [], [Summary.pinned([block])]
        except MemoryLimit:
            if is_first:
                raise
            return [], [Summary.pinned([block])]

    # A finding that is still to come starts in bytes that are held, and those lie at the two ends.
    findings = job.in_order(findings)
    margin = search.held() + CONTEXT_BYTES
    low = 0 if is_first else count_before(findings, block.start + margin)
    high = len(findings) if block.is_last else max(low, count_before(findings, block.end - margin))
    interior = [(block.file.path, found) for found in findings[low:high]]
    del findings[low:high]
    can_be_dropped = not is_first and not interior
    return interior, [Summary([block], search.to_bytes(), search.held(), findings, can_be_dropped)]


def merge_summaries(job: Job, neighbours: list[list[Summary]]) -> list[Summary]:
    """Gives one summary, unless there are pinned blocks."""
    merged: list[Summary] = []
    for summary in chain.from_iterable(neighbours):
        merged += join(job, merged.pop(), summary) if merged else [summary]
    return merged


def join(job: Job, left: Summary, right: Summary) -> list[Summary]:
    """Gives what stands for the two."""
    if left.snapshot is None and right.can_be_dropped and right.holds_all:
        # Blocks that are each under the limit would pile up behind a pinned one.
        return [Summary.pinned(left.blocks + right.blocks)]
    if left.snapshot is None or right.snapshot is None:
        return [left, right]

    blocks, can_be_dropped = left.blocks + right.blocks, left.can_be_dropped & right.can_be_dropped
    search = job.open(left.snapshot)
    try:
        search.merge(job.open(right.snapshot))
    except MemoryLimit:
        return [Summary.pinned(blocks)] if can_be_dropped else [left, right]
    if can_be_dropped and search.held() > job.held_limit:
        return [Summary.pinned(blocks)]
    findings = left.findings + right.findings + search.take()
    return [Summary(blocks, search.to_bytes(), search.held(), findings, can_be_dropped)]


def count_before(findings: list[Finding], position: int) -> int:
    """How many start before `position`, of findings that are in order."""
    return bisect_left(findings, position, key=Finding.start)
