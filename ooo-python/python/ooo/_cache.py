"""Compiles the same rules once in a process.

What is in use is found through a weak reference. The latest few are also kept after their last
use, since a worker of a cluster drops all that it has unpickled between one task and the next.
"""

import os
import threading
import weakref
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

T = TypeVar("T")

KEPT = 16


class Entry(Generic[T]):
    """Something compiled. It stays in the cache while its entry is held."""

    value: T

    def __init__(self) -> None:
        self.lock = threading.Lock()


class _Cache:
    def __init__(self) -> None:
        # A finaliser or a signal handler may build a finder while its thread holds this.
        self.lock = threading.RLock()
        self.alive: weakref.WeakValueDictionary[Hashable, Entry[Any]]
        self.alive = weakref.WeakValueDictionary()
        self.latest: OrderedDict[Entry[Any], None] = OrderedDict()

    def get(self, key: Hashable, build: Callable[[], T]) -> Entry[T]:
        with self.lock:
            entry = self.alive.setdefault(key, Entry())
        # Only the threads that want these rules wait for them.
        with entry.lock:
            if not hasattr(entry, "value"):
                entry.value = build()
        with self.lock:
            self.latest[entry] = None
            self.latest.move_to_end(entry)
            if len(self.latest) > KEPT:
                self.latest.popitem(last=False)
        return entry

    def renew_locks(self) -> None:
        """After a fork, the threads that held them are gone."""
        self.lock = threading.RLock()
        for entry in self.alive.values():
            entry.lock = threading.Lock()


_cache = _Cache()
compile_once = _cache.get

if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_cache.renew_locks)
