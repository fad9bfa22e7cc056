"""BFL+ (Su, Zhu, Wei and Yu 2017): intervals and Bloom filters, then a pruned search."""

import threading
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dilworth.graph.dag import Dag
from dilworth.reach.scheme import has_layout, is_offsets, is_within
from dilworth.support.arrays import Flags, Offsets, Vertices
from dilworth.support.jit import inline, kernel, subroutine
from dilworth.support.memory import require_memory

# A vertex's label is one row of 32-bit words: its interval, then two filters of 160 bits.
_FIRST, _FINISH, _OUT, _IN, _ROW = 0, 1, 2, 7, 12
_FILTER_WORDS = 5
_RUNS = 1600
_RUN_BITS = np.random.RandomState(0).randint(32 * _FILTER_WORDS, size=(2, _RUNS))

_NO, _YES, _UNKNOWN = 0, 1, 2

_THREAD = threading.local()

Scratch = tuple[NDArray[np.int64], Vertices]


@kernel
def _label(
    start: Offsets, neighbours: Vertices, forwards: bool, run_bits: Offsets, labels: NDArray
) -> None:
    """One depth-first search, which fills the filters of its direction."""
    size = len(labels)
    column = _OUT if forwards else _IN
    cursor = start[:-1].copy()
    seen = np.zeros(size, np.bool_)
    stack = np.empty(size, np.int32)
    finished = 0
    for turn in range(size):
        root = turn if forwards else size - 1 - turn
        depth = -1 if seen[root] else 0
        stack[0] = root
        while depth >= 0:
            u = stack[depth]
            if not seen[u]:
                seen[u] = True
                if forwards:
                    labels[u, _FIRST] = finished
            while cursor[u] < start[u + 1] and seen[neighbours[cursor[u]]]:
                for word in range(column, column + _FILTER_WORDS):
                    labels[u, word] |= labels[neighbours[cursor[u]], word]
                cursor[u] += 1
            if cursor[u] < start[u + 1]:
                depth += 1
                stack[depth] = neighbours[cursor[u]]
                continue
            own = run_bits[finished * _RUNS // size]
            labels[u, column + (own >> 5)] |= 1 << (own & 31)
            if forwards:
                labels[u, _FINISH] = finished
            finished += 1
            depth -= 1


@inline
def _compare(labels: NDArray, u: int, v: int) -> int:
    if labels[u, _FINISH] < labels[v, _FINISH]:
        return _NO
    if labels[u, _FIRST] <= labels[v, _FINISH]:
        return _YES
    stray = 0
    for word in range(_FILTER_WORDS):
        stray |= labels[v, _OUT + word] & ~labels[u, _OUT + word]
        stray |= labels[u, _IN + word] & ~labels[v, _IN + word]
    return _NO if stray else _UNKNOWN


@inline
def new_scratch(size: int) -> Scratch:
    """Visit stamps, with the current stamp as the last entry, and a stack."""
    return np.zeros(size + 1, np.int64), np.empty(size, np.int32)


@subroutine
def _search(index: "BflIndex", scratch: Scratch, source: int, target: int) -> bool:
    out_start, successors, labels = index
    stamps, stack = scratch
    stamps[-1] += 1
    stamp = stamps[-1]
    stack[0] = source
    size = 1
    while size:
        size -= 1
        u = stack[size]
        for edge in range(out_start[u], out_start[u + 1]):
            v = successors[edge]
            if v > target:  # successors ascend, and none past the target can reach it
                break
            if stamps[v] != stamp:
                stamps[v] = stamp
                verdict = _compare(labels, v, target)
                if verdict == _YES:
                    return True
                if verdict == _UNKNOWN:
                    stack[size] = v
                    size += 1
    return False


@subroutine
def bfl_reaches(index: "BflIndex", scratch: Scratch, u: int, v: int) -> bool:
    verdict = _compare(index.labels, u, v)
    return verdict == _YES or (verdict == _UNKNOWN and _search(index, scratch, u, v))


@kernel
def _query(index: "BflIndex", scratch: Scratch, sources: Vertices, targets: Vertices) -> Flags:
    answers = np.zeros(len(sources), np.bool_)
    for at in range(len(sources)):
        if sources[at] <= targets[at]:
            answers[at] = bfl_reaches(index, scratch, sources[at], targets[at])
    return answers


def _reused_scratch(size: int) -> Scratch:
    """Stamps only grow, so each thread can keep one scratch, and a query need not clear |V|."""
    if len(getattr(_THREAD, "scratch", ((),))[0]) <= size:
        _THREAD.scratch = np.zeros(size + 1, np.int64), np.empty(size, np.int32)
    return _THREAD.scratch


class BflIndex(NamedTuple):
    """The labels, and the graph that is searched when they do not decide. O(|V| + |E|)."""

    out_start: Offsets
    successors: Vertices
    labels: NDArray[np.uint32]

    @classmethod
    def build(cls, dag: Dag) -> "BflIndex":
        size = dag.vertex_count
        require_memory(size * _ROW * 4, "the BFL+ index", "there is no smaller index")
        labels = np.zeros((size, _ROW), np.uint32)
        _label(dag.out_start, dag.successors, True, _RUN_BITS[0], labels)
        _label(dag.in_start, dag.predecessors, False, _RUN_BITS[1], labels)
        return cls(dag.out_start, dag.successors, labels)

    def query(self, sources: Vertices, targets: Vertices) -> Flags:
        return _query(self, _reused_scratch(len(self.labels)), sources, targets)

    def is_sound(self, size: int) -> bool:
        return (
            has_layout(self.labels, np.uint32, size, _ROW)
            and has_layout(self.successors, np.int32, self.successors.size)
            and is_offsets(self.out_start, size, self.successors.size)
            and is_within(self.successors, size)
        )
