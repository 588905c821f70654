"""Measures `ooo.dask` on a local cluster: `python benches/cluster.py [FILTER]`.

The input is 2 GB of Rust files from Cargo's registry, in a temporary folder. The rules are
`gitleaks.txt` in the folder that `OOO_RULES` names, or else generated. It needs Linux.
"""

import io
import os
import pickle
import re
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import fsspec
import inputs
from dask.delayed import delayed
from distributed import Client, LocalCluster
from fsspec.implementations.local import LocalFileSystem

import ooo
import ooo.dask

TEXT_BYTES = 50_000_000
FILE_BYTES = 2_000_000_000
BLOCK_BYTES = 64 << 20
TERABYTE_BLOCKS = -(-(10**12) // BLOCK_BYTES)


class Repeated(LocalFileSystem):  # type: ignore[misc]
    """Shows a local file as one that has its bytes so many times over."""

    def __init__(self, times: int) -> None:
        super().__init__()
        self.times = times

    @classmethod
    def _strip_protocol(cls, path: str) -> str:
        return path.removeprefix("repeated://")

    def info(self, path: str) -> dict[str, Any]:
        return {**super().info(path), "size": self.times * os.path.getsize(path)}

    def _open(self, path: str, **options: Any) -> "Ring":
        return Ring(path)


class Ring(io.FileIO):
    """A file whose start follows its end."""

    def seek(self, position: int, whence: int = os.SEEK_SET, /) -> int:
        return super().seek(position % os.fstat(self.fileno()).st_size, whence)

    def read(self, size: int | None = -1, /) -> bytes:
        data = super().read(size)
        if size is not None and len(data) < size:
            self.seek(0)
            data += super().read(size - len(data))
        return data


@dataclass(frozen=True)
class Work:
    """Something to count in a file: on Dask, and in order."""

    name: str
    plan: Callable[..., Any]
    count: Callable[[Any], Any]
    count_in_order: Callable[[Path], int]
    summaries: str
    """What the keys of the blocks' summaries begin with."""


def finding(name: str, rules: list[bytes]) -> Work:
    finder = ooo.Finder(rules)

    def plan(path: str, **options: Any) -> Any:
        return ooo.dask.find(finder, path, overruns="ignore", **options)

    def count_in_order(path: Path) -> int:
        with path.open("rb") as file:
            return sum(1 for _ in finder.finditer(file, overruns="ignore"))

    return Work(f"find, {name}", plan, lambda bag: bag.count(), count_in_order, "ooo-summary")


def evaluating() -> Work:
    characters = ooo.Language("(?s).*", count=True)

    def plan(path: str, **options: Any) -> Any:
        return ooo.dask.evaluate(characters, path, **options)

    def total(streams: dict[str, ooo.Stream]) -> int:
        return sum(stream.count() for stream in streams.values())

    def count_in_order(path: Path) -> int:
        stream = characters.stream()
        with path.open("rb") as file:
            while chunk := file.read(1 << 20):
                stream.push(file.tell() - len(chunk), chunk)
        return stream.count()

    return Work("evaluate, UTF-8 characters", plan, delayed(total), count_in_order, "ooo-read")


def source_code() -> bytes:
    """Valid UTF-8, whose quotes pair up alike in each copy."""
    text = inputs.source_code(TEXT_BYTES).decode(errors="replace").encode()
    return text + b'"' * (text.count(b'"') % 2)


@contextmanager
def cluster_of(workers: int, folder: Path) -> Iterator[Any]:
    options: dict[str, Any] = {
        "n_workers": workers,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        "local_directory": str(folder),
    }
    with LocalCluster(**options) as cluster, Client(cluster) as client:  # type: ignore[no-untyped-call]
        yield client


def peak_megabytes() -> int:
    """Of this process. `getrusage` would count the parent's, which it inherits."""
    [kibibytes] = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return int(kibibytes) * 1024 // 10**6


def print_row(work: Work, size: int, how: str, seconds: float, peaks: str = "") -> None:
    cells = [
        work.name,
        f"{size / 1e9:.0f} GB",
        how,
        f"{seconds:.2f}",
        f"{size / 1e9 / seconds:.2f}",
    ]
    print(f"| {' | '.join(cells)} | {peaks} |", flush=True)


def time_count(work: Work, expected: int, path: str, **options: Any) -> float:
    """From listing the file to the answer, which must be right."""
    start = time.perf_counter()
    count = work.count(work.plan(path, **options)).compute()
    seconds = time.perf_counter() - start
    if count != expected:
        sys.exit(f"{work.name}: counted {count:,}, and in order {expected:,}")
    return seconds


def summary_sizes(client: Any, work: Work, path: Path) -> list[int]:
    """The bytes of each block's summary, as it is pickled."""
    graph = dict(work.plan(path, blocksize=BLOCK_BYTES).dask)
    keys = [key for key in graph if key[0].startswith(work.summaries)]
    return [len(pickle.dumps(summary)) for summary in client.get(graph, keys)]


def measure(work: Work, path: Path, repeats: int, scales_up: bool) -> str:
    """Prints the rows, and gives a line about the summaries."""
    size = path.stat().st_size
    start = time.perf_counter()
    expected = work.count_in_order(path)
    print_row(work, size, "in order, without Dask", time.perf_counter() - start)

    for workers, times in [(1, 1), (2, 1), (2, 10)] if scales_up else [(2, 1)]:
        # Each row has new workers, since a peak is for the life of a process.
        with cluster_of(workers, path.parent) as client:
            url = f"repeated://{path}" if times > 1 else str(path)
            options = {"times": times} if times > 1 else {}
            seconds = min(
                time_count(work, times * expected, url, storage_options=options)
                for _ in range(repeats)
            )
            peaks = ", ".join(map(str, client.run(peak_megabytes).values()))
            print_row(work, times * size, f"workers: {workers}", seconds, peaks)
            if (workers, times) == (2, 1):
                sizes = summary_sizes(client, work, path)
    mean = statistics.mean(sizes)
    return (
        f"{work.name}: counts {expected:,}. A block's summary has {mean:,.0f} bytes on average and"
        f" {max(sizes):,} at most, so a terabyte's have {mean * TERABYTE_BLOCKS / 1e6:,.0f} MB."
    )


def measure_scheduling(work: Work, path: Path) -> None:
    """With as many blocks as a terabyte has, the time is mostly the scheduler's."""
    size, expected = path.stat().st_size, work.count_in_order(path)
    with cluster_of(2, path.parent) as client:
        seconds = time_count(work, expected, str(path), blocksize=-(-size // TERABYTE_BLOCKS))
        peaks = ", ".join(map(str, client.run(peak_megabytes).values()))
    print_row(work, size, f"workers: 2, in {TERABYTE_BLOCKS:,} blocks", seconds, peaks)


def main() -> None:
    # By its module's name: a class of `__main__` is pickled by value, and this one has a lock.
    fsspec.register_implementation("repeated", f"{Path(__file__).stem}.Repeated")
    wanted = sys.argv[1] if sys.argv[1:] else ""
    secrets, characters = finding(*inputs.rules()), evaluating()
    pinned = finding('`"[^"]*"`', [rb'"[^"]*"'])
    with tempfile.TemporaryDirectory() as folder:
        path, text = Path(folder) / "input", source_code()
        with path.open("wb") as file:
            for _ in range(round(FILE_BYTES / len(text))):
                file.write(text)
            # Or writing it back would share the first rows' time.
            file.flush()
            os.fsync(file.fileno())

        print("| Work | Input | How | Seconds | GB/s | Each worker's peak, MB |")
        print("|---|--:|---|--:|--:|--:|")
        notes = []
        for work, repeats, scales_up in [
            (secrets, 2, True),
            (characters, 2, True),
            (pinned, 1, False),
        ]:
            if wanted in work.name:
                notes.append(measure(work, path, repeats, scales_up))
        for work in [secrets, characters]:
            if wanted in f"{work.name}, scheduling":
                measure_scheduling(work, path)
        print("", *notes, sep="\n")


if __name__ == "__main__":
    main()
