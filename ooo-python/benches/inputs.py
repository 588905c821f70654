"""The text and the rules of the benchmarks."""

import os
import random
from pathlib import Path

# Larger files are mostly generated tables and bindings.
_LARGEST_FILE = 200 << 10


def source_code(length: int) -> bytes:
    """Rust files from Cargo's registry, in an order that is random and the same each time."""
    home = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo"))
    paths = sorted((home / "registry/src").rglob("*.rs"))
    random.Random(3).shuffle(paths)
    text = bytearray()
    for path in paths:
        if len(text) < length and path.is_file() and path.stat().st_size <= _LARGEST_FILE:
            text += path.read_bytes()
    if not text:
        raise SystemExit("Cargo's registry has no sources: run `cargo fetch`")
    return bytes(text * (1 + length // len(text)))[:length]


def rules() -> tuple[str, list[bytes]]:
    """A name and patterns: `gitleaks.txt` in the folder `OOO_RULES`, or else generated ones."""
    if folder := os.environ.get("OOO_RULES"):
        lines = (Path(folder) / "gitleaks.txt").read_bytes().splitlines()
        return "gitleaks", [line for line in lines if line]
    rng = random.Random(4)
    patterns = []
    for _ in range(100):
        word = bytes(rng.choices(b"abcdefghijklmnopqrstuvwxyz", k=6))
        patterns.append(rb"\b%s_[0-9A-Za-z]{%d}\b" % (word, rng.randrange(16, 64)))
        patterns.append(rb'(?i)%s[\w .-]{0,20}[=:] ?"?([0-9a-f]{32})' % word)
    return "generated", patterns
