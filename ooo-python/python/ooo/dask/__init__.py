"""Searches and evaluates files on Dask, in blocks that are read once and need no overlap."""

try:
    import dask.bag  # noqa: F401
except ModuleNotFoundError as error:
    raise ModuleNotFoundError(
        "ooo.dask needs the extra `dask`: install 'ooo[dask]'", name=error.name
    ) from error

from ._evaluate import evaluate
from ._find import find

__all__ = ["evaluate", "find"]
