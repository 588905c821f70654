"""A Dask graph under construction."""

import uuid
from collections import Counter
from collections.abc import Callable
from typing import Any

Key = tuple[str, int]

FAN_IN = 8


class Graph:
    """Tasks whose keys no other graph has.

    Keys made from the inputs would let a cluster answer from an old result, where a file has
    changed and its size and time have not.
    """

    def __init__(self, job: object) -> None:
        self._token = uuid.uuid4().hex
        self._counts: Counter[str] = Counter()
        # Tasks refer to the job by this key, so that a worker is sent the patterns once.
        self.job = self._new_key("job")
        self.tasks: dict[Any, object] = {self.job: job}

    def name(self, kind: str) -> str:
        """What the keys of such tasks begin with. They go on with 0, 1 and so on."""
        return f"ooo-{kind}-{self._token}"

    def count(self, kind: str) -> int:
        """How many such tasks there are."""
        return self._counts[kind]

    def add(self, kind: str, function: Callable[..., object], *arguments: object) -> Key:
        """Adds a call. A key among the arguments, or in a list there, stands for its result."""
        key = self._new_key(kind)
        self.tasks[key] = (function, *arguments)
        return key

    def add_tree(self, merge: Callable[..., object], keys: list[Key]) -> Key:
        """Adds calls of `merge(job, results)` on neighbours, and gives the root."""
        while len(keys) > 1:
            groups = [keys[start : start + FAN_IN] for start in range(0, len(keys), FAN_IN)]
            keys = []
            for group in groups:
                keys.append(self.add("merge", merge, self.job, group) if group[1:] else group[0])
        return keys[0]

    def _new_key(self, kind: str) -> Key:
        self._counts[kind] += 1
        return self.name(kind), self._counts[kind] - 1
