"""`ooo.dask.evaluate`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from dask.delayed import Delayed

from .._arguments import flag
from .._declaration import Declaration
from .._ooo import Stream
from ._files import Paths, list_files
from ._graph import Graph
from ._plan import Batch, Block, parse_blocksize, share_out
from ._reader import Reader, naming

# Streams pass between tasks as snapshots, by path, so no task can change what another is given.
Snapshots = dict[str, bytes]


@dataclass(frozen=True)
class Job:
    """What the tasks of one call share."""

    declaration: Declaration
    reader: Reader

    def open(self, snapshot: bytes) -> Stream:
        """A new stream that goes on from the snapshot."""
        stream = self.declaration.stream()
        stream.restore(snapshot)
        return stream


def evaluate(
    declaration: Declaration,
    paths: Paths,
    *,
    blocksize: int | str | None = "64MiB",
    raw: bool = False,
    storage_options: Mapping[str, Any] | None = None,
) -> Delayed:
    """Computes to `{path: stream}`, where each stream has had all of its file, and its length.

    Args:
        declaration: A `Language`, or a `Machine` or a `Semigroup` whose letters are byte values.
        paths: As for `find`, and so are the other arguments. But UTF-16 and UTF-32 are no error.

    Raises:
        FileNotFoundError: For a missing file, or a glob that matches none.
        OSError: When computed, if a file has changed since it was listed.
    """
    if not isinstance(declaration, Declaration):
        raise TypeError(
            "`declaration` must be an ooo.Language, Machine or Semigroup, "
            f"not {type(declaration).__name__}"
        )
    size, raw = parse_blocksize(blocksize), flag("raw", raw)
    fs, files = list_files(paths, storage_options)
    graph = Graph(Job(declaration, Reader(fs, raw, refuses_wide_text=False)))
    leaves = []
    for share in share_out(files, size, raw):
        if isinstance(share, Batch):
            leaves.append(graph.add("read", read_batch, graph.job, share))
        else:
            leaves += [graph.add("read", read_block, graph.job, block) for block in share]
    root = graph.add_tree(merge_snapshots, leaves)
    result = graph.add("evaluate", open_all, graph.job, root)
    return Delayed(result, graph.tasks)  # type: ignore[no-untyped-call]


def read_batch(job: Job, batch: Batch) -> Snapshots:
    """Reads whole files."""
    snapshots = {}
    for file in batch.files:
        stream, length = job.declaration.stream(), 0
        with naming(file):
            for offset, chunk in job.reader.whole(file):
                stream.push(offset, chunk)
                length += len(chunk)
            stream.set_len(length)
        snapshots[file.path] = stream.to_bytes()
    return snapshots


def read_block(job: Job, block: Block) -> Snapshots:
    """Reads one block."""
    stream = job.declaration.stream()
    with naming(block.file):
        for offset, chunk in job.reader.block(block):
            stream.push(offset, chunk)
        if block.is_last:
            stream.set_len(block.end)
    return {block.file.path: stream.to_bytes()}


def merge_snapshots(job: Job, neighbours: list[Snapshots]) -> Snapshots:
    """Merges the streams of each file."""
    merged: Snapshots = {}
    for snapshots in neighbours:
        for path, snapshot in snapshots.items():
            if path in merged:
                stream = job.open(merged[path])
                stream.merge(job.open(snapshot))
                merged[path] = stream.to_bytes()
            else:
                merged[path] = snapshot
    return merged


def open_all(job: Job, snapshots: Snapshots) -> dict[str, Stream]:
    """Gives the result."""
    return {path: job.open(snapshot) for path, snapshot in snapshots.items()}
