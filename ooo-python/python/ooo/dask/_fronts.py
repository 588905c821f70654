"""The tasks of `find` that know all that came before: they decide the seams between blocks."""

from itertools import chain
from typing import NamedTuple

from .._ooo import Finding, Search
from ._plan import Block
from ._reader import naming
from ._searches import Job, Partition, Summary, count_before


class Replay(NamedTuple):
    """How to get a pinned block's findings. Kept by the front, a section's would be in one task."""

    snapshot: bytes
    """Of the front just before the block."""
    until: int
    """The findings that start in the block and before this are the replay's to give."""


class Front(NamedTuple):
    """The search of a file up to the end of a section. The dicts go by its blocks' starts."""

    snapshot: bytes
    waiting: list[Finding]
    """Those that belong to a later section's seams."""
    seams: dict[int, list[Finding]]
    """Those between a block's interior and the one before."""
    replays: dict[int, Replay]


def join_to_front(job: Job, before: Front | None, section: list[Summary]) -> Front:
    """Goes through the section in order, and reads its pinned blocks."""
    search = job.finder.search() if before is None else job.open(before.snapshot)
    findings = [] if before is None else list(before.waiting)
    replays = {}
    # Where each block's seam ends. Any place in its interior would do.
    marks = {}
    with naming(section[0].blocks[0].file):
        for summary in section:
            if summary.snapshot is not None:
                search.merge(job.open(summary.snapshot))
                findings += summary.findings + search.take()
                for block in summary.blocks:
                    marks[block.start] = block.end if block.is_last else block.middle
            else:
                for block in summary.blocks:
                    # The replay begins from the same bytes, and so decides the same findings.
                    snapshot = search.to_bytes()
                    search = job.open(snapshot)
                    findings += pass_over(job, search, block)
                    replays[block.start] = Replay(snapshot, search.settled())
                    marks[block.start] = block.start
            job.check_overruns(search)

    # No seam comes before the first block.
    marks.pop(0, None)
    findings = job.in_order(findings)
    seams, given = {}, 0
    for start, mark in marks.items():
        due = count_before(findings, min(mark, search.settled()))
        seams[start], given = findings[given:due], due
    return Front(search.to_bytes(), findings[given:], seams, replays)


def pass_over(job: Job, front: Search, block: Block) -> list[Finding]:
    """Reads a pinned block, and gives only those findings that its replay will not."""
    kept: list[Finding] = []
    for decided in job.read(front, block):
        job.check_overruns(front)
        replayed = range(block.start, front.settled())
        kept = [found for found in chain(kept, decided) if found.start() not in replayed]
    return kept


def search_seam(job: Job, front: Front, block: Block) -> Partition:
    """Gives the findings up to the block's interior, or the whole block's if it is pinned."""
    findings = front.seams[block.start]
    replay = front.replays.get(block.start)
    if replay is not None and block.start < replay.until:
        with naming(block.file):
            again = chain.from_iterable(job.read(job.open(replay.snapshot), block))
            ours = range(block.start, replay.until)
            findings = findings + job.in_order(found for found in again if found.start() in ours)
    return [(block.file.path, found) for found in findings]
