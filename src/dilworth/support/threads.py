"""Running a kernel on several threads. Kernels release the GIL, so plain threads will do."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numba

Result = TypeVar("Result")

_EDGES_WORTH_A_THREAD = 50_000


def thread_count(edges: int) -> int:
    """The threads for a graph of this size: at most all cores, or NUMBA_NUM_THREADS."""
    cores = numba.config.NUMBA_NUM_THREADS  # type: ignore[attr-defined]
    return max(1, min(cores, edges // _EDGES_WORTH_A_THREAD))


def in_parallel(function: Callable[..., Result], calls: Sequence[tuple[Any, ...]]) -> list[Result]:
    """Call `function` with each tuple of arguments, each on its own thread."""
    if len(calls) == 1:
        return [function(*calls[0])]
    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(lambda arguments: function(*arguments), calls))
