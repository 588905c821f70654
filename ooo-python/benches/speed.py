"""What the Python package costs. Run it with the Python in `.venv`, after `./test` has built that.

Each figure is the fastest of several samples, and the two sides of a ratio take turns.
"""

import os
import random
import re
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import inputs

import ooo

MIB = 1 << 20
TEXT_LEN = 64 * MIB
SAMPLES = 50
TARGET = 0.9

# What `re` reads in a few seconds.
RE_TEXT_LEN = MIB // 4

Chunks = list[tuple[int, bytes]]


def timed(run: Callable[[], int]) -> tuple[float, int]:
    start = time.perf_counter()
    answer = run()
    return time.perf_counter() - start, answer


def fastest(run: Callable[[], int], samples: int = SAMPLES) -> tuple[float, int]:
    return min(timed(run) for _ in range(samples))


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|---|" + "--:|" * (len(cells) - 1))


def count_through_stream(language: ooo.Language, chunks: Chunks) -> int:
    stream = language.stream()
    for offset, chunk in chunks:
        stream.push(offset, chunk)
    return stream.count()


def count_findings(finder: ooo.Finder, chunks: Chunks) -> int:
    search, found = finder.search(), 0
    search.set_len(TEXT_LEN)
    for offset, chunk in chunks:
        search.push(offset, chunk)
        found += len(search.take())
    return found


def start_native(*arguments: str) -> "subprocess.Popen[str]":
    command = ["cargo", "bench", "--quiet", "--locked", "--bench", "native", "--", *arguments]
    # Cargo builds the extension too, and like maturin must not look for libpython.
    settings = {"PYO3_PYTHON": sys.executable, "PYO3_BUILD_EXTENSION_MODULE": "1"}
    return subprocess.Popen(
        command,
        cwd=Path(__file__).parent,
        env=os.environ | settings,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def beside_rust(name: str, kind: str, patterns: list[bytes], text: bytes) -> None:
    order = list(range(len(text) // MIB))
    random.Random(1).shuffle(order)
    chunks = [(number * MIB, text[number * MIB :][:MIB]) for number in order]
    if kind == "stream":
        run = partial(count_through_stream, ooo.Language(patterns[0].decode(), count=True), chunks)
    else:
        run = partial(count_findings, ooo.Finder(patterns), chunks)

    python = rust = float("inf")
    with tempfile.TemporaryDirectory() as folder:
        text_path, patterns_path = Path(folder, "text"), Path(folder, "patterns")
        text_path.write_bytes(text)
        patterns_path.write_bytes(b"\n".join(patterns))
        with start_native(kind, str(text_path), str(patterns_path), str(MIB)) as native:
            assert native.stdin
            assert native.stdout
            for _ in range(SAMPLES):
                print(*order, file=native.stdin, flush=True)
                their_seconds, their_answer = native.stdout.readline().split()
                seconds, answer = timed(run)
                assert answer == int(their_answer)
                python, rust = min(python, seconds), min(rust, float(their_seconds))
    speeds = (f"{len(text) / seconds / 1e9:.2f}" for seconds in (python, rust))
    verdict = "" if rust / python >= TARGET else f", below {TARGET}"
    row(name, f"{answer:,}", *speeds, f"{rust / python:.2f}{verdict}")


def read_alike_by_re(patterns: list[bytes]) -> list[bytes]:
    """`re` refuses flags inside a pattern, and warns that it misreads `[[:alnum:]]`."""
    kept = []
    for pattern in patterns:
        with warnings.catch_warnings(action="error"):
            try:
                re.compile(pattern)
            except (re.error, Warning):
                continue
        kept.append(pattern)
    return kept


def beside_re(name: str, patterns: list[bytes], text: bytes) -> None:
    patterns = read_alike_by_re(patterns)
    text = text[:RE_TEXT_LEN] + b'\napi_key = "x7Kq9ZpL2mVn8RtY4wBc6HdF"\n'
    finder, regexes = ooo.Finder(patterns), [re.compile(pattern) for pattern in patterns]

    def by_ooo() -> list[tuple[int, tuple[int, int]]]:
        return [(found.pattern, found.span()) for found in finder.finditer(text)]

    def by_re() -> list[tuple[int, tuple[int, int]]]:
        return [
            (n, found.span()) for n, each in enumerate(regexes) for found in each.finditer(text)
        ]

    first, _ = timed(lambda: len(by_ooo()))
    assert sorted(by_ooo()) == by_re()
    ours, _ = fastest(lambda: len(by_ooo()))
    theirs, found = fastest(lambda: len(by_re()), samples=2)
    heading(f"{len(patterns)} of the {name} rules, {found} findings", "MB/s", "Ratio to `re`")
    for side, seconds in [("`re`", theirs), ("`finditer`, first", first), ("`finditer`", ours)]:
        row(side, f"{len(text) / seconds / 1e6:,.2f}", f"{theirs / seconds:,.0f}")


def push_all(start: Callable[[], ooo.Stream | ooo.Search | ooo.Scan], chunks: Chunks) -> int:
    push = start().push
    for offset, chunk in chunks:
        push(offset, chunk)
    return len(chunks)


def redact_all(finder: ooo.Finder, tokens: Iterable[str]) -> int:
    return len(list(finder.redact(tokens, "[redacted]")))


def small_calls(name: str, patterns: list[bytes], text: bytes) -> None:
    chunks = [(offset, text[offset : offset + 16]) for offset in range(0, MIB, 16)]
    heading("One call, with its loop", "ns")
    starts: dict[str, Callable[[], ooo.Stream | ooo.Search | ooo.Scan]] = {
        "a stream, for UTF-8": ooo.Language("(?s).*").stream,
        f"a scan, for the {name} rules": ooo.PatternSet(patterns).scan,
        f"a search, for the {name} rules": ooo.Finder(patterns).search,
    }
    for what, start in starts.items():
        seconds, calls = fastest(partial(push_all, start, chunks))
        row(f"`push` of 16 bytes to {what}", f"{seconds / calls * 1e9:,.0f}")

    characters = text[: MIB // 4].decode(errors="replace")
    tokens = [characters[at : at + 4] for at in range(0, len(characters), 4)]
    finders = {"one rule": [rb"pin=(?P<secret>\d+)"], f"the {name} rules": patterns}
    for what, rules in finders.items():
        seconds, _ = fastest(partial(redact_all, ooo.Finder(rules), tokens))
        row(
            f"`redact` of a token of 4 characters, for {what}",
            f"{seconds / len(tokens) * 1e9:,.0f}",
        )


def main() -> None:
    if sys.platform == "linux":
        # Shared cores differ in speed, so the Rust side inherits ours.
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    text = inputs.source_code(TEXT_LEN)
    name, patterns = inputs.rules()
    heading("Shuffled chunks of 1 MiB", "Answer", "Python, GB/s", "Rust, GB/s", "Ratio")
    beside_rust("A stream that counts UTF-8 characters", "stream", [rb"(?s).*"], text)
    beside_rust(f"A search for the {name} rules", "search", patterns, text)
    beside_rust("A search for every function's name", "search", [rb"\bfn (\w+)"], text)
    beside_re(name, patterns, text)
    small_calls(name, patterns, text)


if __name__ == "__main__":
    main()
