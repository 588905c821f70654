"""Turns paths and globs into files, and tells whether one has changed since."""

import glob
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from fsspec import AbstractFileSystem, url_to_fs

Path = str | os.PathLike[str]
Paths = Path | Iterable[Path]

# What file systems call a file's version, best first. `ukey` would not do: by default it hashes all
# of `info`, which may have the time of the last read, or differ between a listing and a look-up.
VERSION_FIELDS = (
    "ETag",
    "etag",
    "generation",
    "mtime",
    "LastModified",
    "Last-Modified",
    "last_modified",
    "modify",
    "created",
)


@dataclass(frozen=True, slots=True)
class File:
    """A file as it was when it was listed. Some servers do not tell the size."""

    path: str
    size: int | None
    version: str | None

    @classmethod
    def from_info(cls, path: str, info: Mapping[str, Any]) -> "File":
        """Keeps what matters of fsspec's `info`."""
        versions = (str(info[field]) for field in VERSION_FIELDS if info.get(field) is not None)
        return cls(path, info.get("size"), next(versions, None))

    def check_unchanged(self, fs: AbstractFileSystem) -> None:
        """Raises `OSError` if the file is no longer the one that was listed."""
        fs.invalidate_cache(self.path)
        if File.from_info(self.path, fs.info(self.path)) != self:
            raise OSError(f"{self.path} has changed since it was listed")


def list_files(
    paths: Paths, storage_options: Mapping[str, Any] | None
) -> tuple[AbstractFileSystem, list[File]]:
    """Gives each file once, in the order of `paths`, and those of a glob by name."""
    if isinstance(paths, str | bytes | os.PathLike) or not isinstance(paths, Iterable):
        paths = [paths]
    fs = None
    files: dict[str, File] = {}
    for url in paths:
        if not isinstance(url, str | os.PathLike):
            raise TypeError(f"a path must be a str or a Path, not {type(url).__name__}")
        its_fs, path = url_to_fs(url, **(storage_options or {}))
        if fs is None:
            fs = its_fs
            # fsspec reuses file systems, and with them listings that may be old.
            fs.invalidate_cache()
        elif its_fs != fs:
            raise ValueError(f"{path} is on another file system than the paths before it")
        for file in expand(fs, path):
            files.setdefault(file.path, file)
    if fs is None:
        raise ValueError("no paths were given")
    return fs, list(files.values())


def expand(fs: AbstractFileSystem, path: str) -> list[File]:
    """Gives the file of that name, or else those that it matches as a glob."""
    is_glob = glob.has_magic(path) and not fs.isfile(path)
    files = []
    for name in sorted(fs.glob(path)) if is_glob else [path]:
        # A listing describes a link, and `info` what it leads to.
        info = fs.info(name)
        if info["type"] == "file":
            files.append(File.from_info(name, info))
        elif info["type"] != "directory":
            raise OSError(f"{name} is not a regular file")
        elif not is_glob:
            raise IsADirectoryError(f"{name} is a directory: for its files, give {name}/**")
    if not files:
        raise FileNotFoundError(f"no file matches {path}")
    return files
