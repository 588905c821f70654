"""Shares files out among tasks: a large one is cut into blocks, and small ones go together."""

import operator
from collections.abc import Iterator
from dataclasses import dataclass

from dask.utils import parse_bytes

from ._files import File

# A graph of more takes gigabytes, and comes of a slip such as 64 for "64MiB".
MOST_BLOCKS = 1_000_000

# Opening a file takes time however small it is, so a batch of more is worth sharing out.
MOST_FILES_IN_A_BATCH = 256

# So many bytes tell a file's format, and the first block has them all.
SIGNATURE_BYTES = 10

GZIP_SUFFIXES = (".gz", ".tgz")


@dataclass(frozen=True, slots=True)
class Block:
    """The bytes of a file from `start` up to `end`."""

    file: File
    start: int
    end: int

    @property
    def middle(self) -> int:
        """The position halfway through it."""
        return (self.start + self.end) // 2

    @property
    def is_last(self) -> bool:
        """Whether the file ends with it."""
        return self.end == self.file.size

    def steps(self, size: int) -> Iterator[tuple[int, int]]:
        """Cuts it into ranges of at most `size` bytes."""
        for start in range(self.start, self.end, size):
            yield start, min(start + size, self.end)


@dataclass(frozen=True, slots=True)
class Batch:
    """Files that one task reads whole."""

    files: list[File]


def parse_blocksize(blocksize: int | str | None) -> int | None:
    """Gives it in bytes."""
    if blocksize is None:
        return None
    problem = f'blocksize must be a positive number of bytes, such as "64MiB", not {blocksize!r}'
    if isinstance(blocksize, bool):
        raise TypeError(problem)
    if isinstance(blocksize, str) and not any(map(str.isdigit, blocksize)):
        # Dask would take "" for one byte.
        raise ValueError(problem)
    try:
        size = parse_bytes(blocksize) if isinstance(blocksize, str) else operator.index(blocksize)
    except TypeError:
        raise TypeError(problem) from None
    except (ValueError, OverflowError):
        raise ValueError(problem) from None
    if size < 1:
        raise ValueError(problem)
    return size


def share_out(files: list[File], blocksize: int | None, raw: bool) -> list[Batch | list[Block]]:
    """Gives batches, and for each file that is cut its two or more blocks. It keeps their order."""
    if blocksize is None:
        return [Batch([file]) for file in files]
    shares: list[Batch | list[Block]] = []
    room = 0
    blocks = 0
    for file in files:
        # Without a size, it has a task to itself.
        size = blocksize + 1 if file.size is None else file.size
        can_be_cut = file.size is not None and (raw or not file.path.endswith(GZIP_SUFFIXES))
        cuts = range(max(blocksize, SIGNATURE_BYTES), size, blocksize)
        last = shares[-1] if shares else None
        if can_be_cut and cuts:
            blocks += len(cuts) + 1
            if blocks > MOST_BLOCKS:
                raise ValueError(
                    f"a blocksize of {blocksize:,} bytes makes over {MOST_BLOCKS:,} blocks:"
                    " give a larger one"
                )
            bounds = zip([0, *cuts], [*cuts, size], strict=True)
            shares.append([Block(file, start, end) for start, end in bounds])
        elif isinstance(last, Batch) and size <= room and len(last.files) < MOST_FILES_IN_A_BATCH:
            last.files.append(file)
            room -= size
        else:
            shares.append(Batch([file]))
            room = blocksize - size
    return shares
