"""Running a kernel on several threads. Kernels release the GIL, so plain threads will do."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

import numba

Result = TypeVar("Result")

_EDGES_WORTH_A_THREAD = 50_000


def core_count() -> int:
    """All cores, or NUMBA_NUM_THREADS of them."""
    return int(numba.config.NUMBA_NUM_THREADS)  # type: ignore[attr-defined]


def thread_count(edges: int) -> int:
    """The threads that a graph of this size is worth."""
    return max(1, min(core_count(), edges // _EDGES_WORTH_A_THREAD))


def in_parallel(function: Callable[..., Result], calls: Sequence[tuple[Any, ...]]) -> list[Result]:
    """Call `function` with each tuple of arguments, each on its own thread."""
    if len(calls) == 1:
        return [function(*calls[0])]
    with ThreadPoolExecutor(len(calls)) as pool:
        return list(pool.map(lambda arguments: function(*arguments), calls))
