"""A reachability index in the caller's labels."""

from collections.abc import Callable, Hashable, Iterable
from functools import cached_property
from typing import Any

import numpy as np

from dilworth.closure.search import mark_descendants
from dilworth.graph.labels import Labels
from dilworth.reach.bfl import BflIndex
from dilworth.reach.methods import name_of
from dilworth.reach.scheme import Scheme, size_in_bytes
from dilworth.reach.storage import load_arrays, save_arrays
from dilworth.support.arrays import Flags, Vertices
from dilworth.support.atomic import PathLike
from dilworth.support.errors import InputError

_BATCH = 2**15  # queries whose working arrays stay in the processor's cache


def _as_sequence(labels: Iterable[Hashable]) -> Any:
    if isinstance(labels, str | bytes) or not isinstance(labels, Iterable):
        raise InputError(f"expected a sequence of vertices, not {labels!r:.80}")
    if not hasattr(labels, "__array__"):
        return list(labels)
    if np.ndim(labels) != 1:  # type: ignore[arg-type]
        raise InputError("an array of vertices must have one dimension")
    return np.asarray(labels)


class ReachabilityIndex:
    """Answers whether one vertex reaches another. Made by `reachability_index` or `load_index`.

    Every method raises `InputError` for a label that is not a vertex.
    """

    def __init__(self, _labels: Labels, _rank: Vertices, _scheme: Scheme, /) -> None:
        self._labels, self._rank, self._scheme = _labels, _rank, _scheme

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("_labels", "_rank", "_scheme")}

    @cached_property
    def _to_ranks(self) -> Callable[[Any], Vertices]:
        return self._labels.translator(self._rank)

    def reaches(self, u: Hashable, v: Hashable) -> bool:
        """Whether a path leads from `u` to `v`. A vertex reaches itself."""
        source, target = self._labels.find(u), self._labels.find(v)
        ranks = self._rank
        return bool(self._scheme.query(ranks[source : source + 1], ranks[target : target + 1])[0])

    def reaches_many(self, sources: Iterable[Hashable], targets: Iterable[Hashable]) -> Flags:
        """`reaches` for each source and the target in the same place, as a bool array."""
        tails, heads = _as_sequence(sources), _as_sequence(targets)
        if len(tails) != len(heads):
            raise InputError(f"there are {len(tails):,} sources but {len(heads):,} targets")
        answers = np.empty(len(tails), np.bool_)
        step = max(_BATCH, len(self._rank))
        for start in range(0, len(answers), step):
            batch = slice(start, start + step)
            ends = self._to_ranks(tails[batch]), self._to_ranks(heads[batch])
            answers[batch] = self._scheme.query(*ends)
        return answers

    def descendants(self, u: Hashable) -> set[Hashable]:
        """Every other vertex that `u` reaches."""
        vertex = self._labels.find(u)
        source, scheme = self._rank[vertex], self._scheme
        if isinstance(scheme, BflIndex):  # one search, where queries would make one a vertex
            seen = np.zeros(len(scheme.labels), np.bool_)
            seen[source] = True
            stack = np.empty(len(seen), np.int32)
            mark_descendants(scheme.out_start, scheme.successors, int(source), seen, stack)
            reached = seen[self._rank]
        else:
            reached = scheme.query(np.full_like(self._rank, source), self._rank)
        reached[vertex] = False
        return set(self._labels.take(np.flatnonzero(reached)))

    @property
    def nbytes(self) -> int:
        """The memory of the index's arrays, without the labels."""
        return size_in_bytes(self._scheme) + self._rank.nbytes

    def save(self, path: PathLike) -> None:
        """Write the index, atomically, to a file that `load_index` reads."""
        save_arrays(path, self._labels, self._rank, self._scheme)

    def __repr__(self) -> str:
        method = name_of(self._scheme)
        return f"<{method} index of {len(self._labels):,} nodes in {self.nbytes:,} bytes>"


def load_index(path: PathLike) -> ReachabilityIndex:
    """Read an index written by ``index.save``. Nothing in the file is ever executed.

    Raises:
        InputError: The file is missing, cut off, damaged, or not an index.
        LimitError: It would not fit in memory.
    """
    return ReachabilityIndex(*load_arrays(path))
