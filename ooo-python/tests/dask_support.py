"""For the tests of `ooo.dask`: a reference, a file system that is watched, and a cluster.

Workers import this too, so what they did is told through files.
"""

import os
import re
import signal
import sys
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import dask
import fsspec
from distributed import Client, LocalCluster
from fsspec.implementations.local import LocalFileSystem

LOOPBACK = "127.0.0.1"


def write(path, data):
    path.write_bytes(data)
    return str(path)


def found_by_re(patterns, files):
    """By file, then by start, and then by pattern."""
    expected = []
    for path, data in files.items():
        matches = []
        for number, pattern in enumerate(patterns):
            matches += [(match.start(), number, match) for match in re.finditer(pattern, data)]
        for _, number, match in sorted(matches, key=lambda each: each[:2]):
            expected.append((path, number, match.span(), match.group(), match.groups()))
    return expected


def described(results):
    return [(path, f.pattern, f.span(), f.group(), f.groups()) for path, f in results]


class Read(NamedTuple):
    process: int
    start: int
    end: int


class Watched(fsspec.AbstractFileSystem):
    """Gives ranges of local files, as an object store would, and logs each.

    The first process to come to its `fatal_read`th is killed.
    """

    protocol = "watched"

    def __init__(self, log, fatal_read=None):
        super().__init__()
        self.log = log
        self.fatal_read = fatal_read

    def info(self, path):
        return LocalFileSystem().info(path)

    def cat_file(self, path, start, end):
        with open(self.log, "a") as log:
            log.write(f"{os.getpid()} {start} {end}\n")
        if self.fatal_read == sum(read.process == os.getpid() for read in reads_in(self.log)):
            with suppress(FileExistsError):
                with open(f"{self.log}.killed", "x") as note:
                    note.write(str(os.getpid()))
                os.kill(os.getpid(), signal.SIGKILL)
        return LocalFileSystem().cat_file(path, start, end)


fsspec.register_implementation("watched", Watched)


def reads_in(log):
    # Another process may be in the middle of the last line.
    *lines, _ = Path(log).read_text().split("\n")
    return [Read(*map(int, line.split())) for line in lines]


def watch_sockets(event, arguments):
    """While there is a log, notes each address, and stops a call to any but the loopback."""
    if not event.startswith("socket.") or not (path := os.environ.get("OOO_SOCKET_LOG")):
        return
    if event in ("socket.bind", "socket.connect", "socket.sendto", "socket.sendmsg"):
        host = arguments[1] and arguments[1][0]
        if host is None:
            return
    elif event in ("socket.getaddrinfo", "socket.gethostbyname", "socket.gethostbyaddr"):
        host = arguments[0]
    else:
        return
    with open(path, "a") as log:
        log.write(f"{os.getpid()} {event} {host}\n")
    if host != LOOPBACK:
        raise RuntimeError(f"{event} to {host!r}")


sys.addaudithook(watch_sockets)


@contextmanager
def two_workers(folder):
    """A client of two processes. On leaving, checks that all kept to the loopback address."""
    log = folder / "sockets"
    with (
        mock.patch.dict(os.environ, OOO_SOCKET_LOG=str(log)),
        # Or a killed worker that is slow to start again, on a busy machine, is given up for good.
        dask.config.set({"distributed.deploy.lost-worker-timeout": "1h"}),
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host=LOOPBACK,
            # The scheduler serves HTTP even with no dashboard, by default on a fixed port.
            scheduler_kwargs={"dashboard": False, "dashboard_address": f"{LOOPBACK}:0"},
            local_directory=str(folder),
            preload=[__name__],
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        processes = {os.getpid(), *client.run(os.getpid).values()}
        yield client
    calls = [line.split(" ") for line in log.read_text().splitlines()]
    assert {host for _, _, host in calls} == {LOOPBACK}
    for watched in ("socket.bind", "socket.connect"):
        assert processes <= {int(process) for process, event, _ in calls if event == watched}
