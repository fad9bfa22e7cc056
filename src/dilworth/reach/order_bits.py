"""The order as matrices of bits, and what else the interval schemes share."""

import numpy as np

from dilworth.graph.dag import Dag, group_starts
from dilworth.support.arrays import Offsets, Vertices, Words
from dilworth.support.bits import has_bit, or_into, set_bit, word_count
from dilworth.support.errors import LimitError
from dilworth.support.jit import kernel
from dilworth.support.memory import require_memory

USE_AUTO = "use reachability_index with method='auto'"


def require_size(dag: Dag, most: int, matrices: int, what: str) -> None:
    """Refuse a DAG of more than `most` vertices, or whose bit `matrices` would not fit."""
    size = dag.vertex_count
    if size > most:
        raise LimitError(f"{what} takes at most {most:,} vertices, not {size:,}; {USE_AUTO}")
    require_memory(matrices * size * ((size + 63) // 64) * 8, what, USE_AUTO)


@kernel
def reach_rows(start: Offsets, neighbours: Vertices, forwards: bool, column: Vertices) -> Words:
    """Row `u` has bit ``column[v]`` for each other vertex `v` that `neighbours` lead to."""
    size = len(column)
    rows = np.zeros((size, word_count(size)), np.uint64)
    for turn in range(size):
        u = size - 1 - turn if forwards else turn
        for v in neighbours[start[u] : start[u + 1]]:
            if not has_bit(rows[u], column[v]):  # nearest first, so this skips transitive edges
                or_into(rows[u], rows[v])
                set_bit(rows[u], column[v])
    return rows


def ancestor_rows(dag: Dag) -> Words:
    vertices = np.arange(dag.vertex_count, dtype=np.int32)
    return reach_rows(dag.in_start, dag.predecessors, False, vertices)


def row_sizes(rows: Words) -> Offsets:
    return np.bitwise_count(rows).sum(axis=1, dtype=np.int64)


class LabelLists:
    """Gathers labels a round at a time. A round gives some vertices one more entry each."""

    def __init__(self, size: int, fields: int, what: str) -> None:
        self._size, self._fields, self._what = size, fields, what
        self._rounds: list[tuple[Vertices, Vertices]] = []
        self._count = self._allowed = 0

    def add(self, vertices: Vertices, entries: Vertices) -> None:
        self._count += len(vertices)
        if self._count > self._allowed:
            self._allowed = self._count + self._count // 8
            require_memory(self._allowed * (8 * self._fields + 8), self._what, USE_AUTO)
        self._rounds.append((vertices, entries))

    def by_vertex(self) -> tuple[Offsets, Vertices]:
        """Where each vertex's entries start, and the entries, each vertex's in order of round."""
        owners = np.concatenate([np.empty(0, np.int32), *(owner for owner, _ in self._rounds)])
        start = group_starts(self._size, owners)
        free = start.copy()
        packed = np.empty((self._count, self._fields), np.int32)
        for vertices, entries in self._rounds:
            packed[free[vertices]] = entries
            free[vertices] += 1
        return start, packed
