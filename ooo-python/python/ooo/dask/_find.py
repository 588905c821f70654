"""`ooo.dask.find`, and its graph.

A file's blocks are searched at once, and each gives two things: the findings of its *interior*,
which leave there and then, and a summary. The summaries of a *section* are merged in a tree, and
the root is joined to the *front*, the search of all before it. That decides the findings of the
*seams*. Interiors and seams take turns as the bag's partitions, which puts the findings in order.

A tree over the whole file would leave one task to go through all its pinned blocks. Sections bound
that task's work, and the chain of fronts is a small part of the graph.
"""

from collections.abc import Mapping
from operator import getitem
from typing import Any

from dask.bag.core import Bag

from .._arguments import Overruns, flag, stops_at
from .._finder import Finder
from ._files import Paths, list_files
from ._fronts import join_to_front, search_seam
from ._graph import FAN_IN, Graph
from ._plan import Batch, Block, parse_blocksize, share_out
from ._reader import Reader
from ._searches import Job, merge_summaries, search_batch, search_block

SECTION_BLOCKS = FAN_IN**2


def find(
    finder: Finder,
    paths: Paths,
    *,
    blocksize: int | str | None = "64MiB",
    overruns: Overruns = "raise",
    raw: bool = False,
    storage_options: Mapping[str, Any] | None = None,
) -> Bag:
    """A bag of `(path, finding)`: what `finder.finditer` gives for each file in turn.

    Neither the findings nor their order depend on `blocksize`. The files are listed now, and read
    when the bag is computed.

    Args:
        finder: The patterns.
        paths: A path, an fsspec URL or a glob, or several on one file system. A glob's directories
            are left out. The result has full paths, without the protocol.
        blocksize: The bytes for one task. With `None`, each file has one task.
        overruns: With "ignore", a match that `max_len` may have cut short is no error.
        raw: Whether to take every file's bytes as they are. Otherwise gzip is decompressed, by one
            task for each file, and other compression, zip, UTF-16 and UTF-32 are a `ValueError`.
        storage_options: For the file system.

    Raises:
        FileNotFoundError: For a missing file, or a glob that matches none.
        OSError: When computed, if a file has changed since it was listed.
        Overrun: When computed, unless `overruns` is "ignore".
    """
    if not isinstance(finder, Finder):
        raise TypeError(f"`finder` must be an ooo.Finder, not {type(finder).__name__}")
    size, stops_at_overruns, raw = parse_blocksize(blocksize), stops_at(overruns), flag("raw", raw)
    fs, files = list_files(paths, storage_options)
    graph = Graph(Job(finder, Reader(fs, raw, refuses_wide_text=True), stops_at_overruns))
    for share in share_out(files, size, raw):
        if isinstance(share, Batch):
            graph.add("find", search_batch, graph.job, share)
        else:
            add_blocks(graph, share)
    return Bag(graph.tasks, graph.name("find"), graph.count("find"))


def add_blocks(graph: Graph, blocks: list[Block]) -> None:
    """Adds the tasks for one file."""
    front = None
    for first in range(0, len(blocks), SECTION_BLOCKS):
        section = blocks[first : first + SECTION_BLOCKS]
        searches = [graph.add("search", search_block, graph.job, block) for block in section]
        summaries = [graph.add("summary", getitem, search, 1) for search in searches]
        root = graph.add_tree(merge_summaries, summaries)
        front = graph.add("front", join_to_front, graph.job, front, root)
        for block, search in zip(section, searches, strict=True):
            if block.start > 0:
                graph.add("find", search_seam, graph.job, front, block)
            graph.add("find", getitem, search, 0)
