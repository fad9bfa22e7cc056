"""The optimal tree cover of Agrawal, Borgida and Jagadish (1989)."""

from typing import NamedTuple

import numpy as np

from dilworth.graph.dag import Dag
from dilworth.reach.order_bits import USE_AUTO, ancestor_rows, reach_rows, require_size, row_sizes
from dilworth.reach.scheme import has_layout, is_offsets
from dilworth.support.arrays import NONE, Flags, Integers, Offsets, Vertices, Words
from dilworth.support.bits import count_bits, lowest_bit, set_bit
from dilworth.support.jit import inline, kernel
from dilworth.support.memory import require_memory

MAX_VERTICES = 50_000


@kernel
def _heaviest_predecessors(dag: Dag, weight: Integers) -> Vertices:
    parent = np.full(len(weight), NONE, np.int32)
    for v in range(len(weight)):
        for u in dag.predecessors[dag.in_start[v] : dag.in_start[v + 1]]:
            if parent[v] == NONE or weight[u] > weight[parent[v]]:
                parent[v] = u
    return parent


def _optimal_forest(dag: Dag) -> tuple[Vertices, Integers]:
    """Each vertex's tree parent, and how many vertices reach it, itself included."""
    require_size(dag, MAX_VERTICES, 1, "the tree cover")
    reached_by = row_sizes(ancestor_rows(dag)) + 1
    return _heaviest_predecessors(dag, reached_by), reached_by


def unmerged_interval_count(dag: Dag) -> int:
    """The size of the tree cover before adjacent intervals are merged."""
    # A vertex's interval survives in the labels of those that reach it but not its tree parent.
    parent, reached_by = _optimal_forest(dag)
    return int(reached_by.sum() - reached_by[parent[parent != NONE]].sum())


@kernel
def _post_order(parent: Vertices) -> Vertices:
    subtree = np.ones(len(parent), np.int32)
    for v in range(len(parent) - 1, -1, -1):
        if parent[v] != NONE:
            subtree[parent[v]] += subtree[v]
    number = np.empty_like(parent)
    unused = np.zeros(len(parent) + 1, np.int32)  # NONE picks the last entry, which serves roots
    for v in range(len(parent)):
        unused[v] = unused[parent[v]]
        unused[parent[v]] += subtree[v]
        number[v] = unused[v] + subtree[v] - 1
    return number


@inline
def _changes(row: Words, word: int) -> np.uint64:
    """The bits that differ from the bit before, where `row` has zeros on both sides."""
    current = row[word] if word < len(row) else np.uint64(0)
    carry = row[word - 1] >> np.uint64(63) if word else np.uint64(0)
    return current ^ (current << np.uint64(1) | carry)


@kernel
def _add_self_and_count_runs(rows: Words, number: Vertices) -> Offsets:
    start = np.zeros(len(rows) + 1, np.int64)
    for u in range(len(rows)):
        set_bit(rows[u], number[u])
        ends = 0
        for word in range(rows.shape[1] + 1):
            ends += count_bits(_changes(rows[u], word))
        start[u + 1] = start[u] + ends // 2
    return start


@kernel
def _list_runs(rows: Words, ends: Vertices) -> None:
    count = 0
    for u in range(len(rows)):
        for word in range(rows.shape[1] + 1):
            changes = _changes(rows[u], word)
            while changes:
                ends[count] = word * 64 + lowest_bit(changes) - (count & 1)
                count += 1
                changes &= changes - np.uint64(1)


@kernel
def _query(index: "TreeCover", sources: Vertices, targets: Vertices) -> Flags:
    number, start, intervals = index
    answers = np.empty(len(sources), np.bool_)
    for at in range(len(sources)):
        wanted = number[targets[at]]
        low, end = start[sources[at]], start[sources[at] + 1]
        high = end
        while low < high:
            middle = (low + high) >> 1
            if intervals[middle, 1] < wanted:
                low = middle + 1
            else:
                high = middle
        answers[at] = low < end and intervals[low, 0] <= wanted
    return answers


class TreeCover(NamedTuple):
    """`u` reaches `v` if ``number[v]`` is in one of its closed `intervals`, which ascend.

    `number` is the post-order of the forest. The merged intervals of a vertex are the runs among
    the numbers that it reaches, and are read off a bitset of those.
    """

    number: Vertices
    start: Offsets
    intervals: Vertices

    @classmethod
    def build(cls, dag: Dag) -> "TreeCover":
        number = _post_order(_optimal_forest(dag)[0])
        rows = reach_rows(dag.out_start, dag.successors, True, number)
        start = _add_self_and_count_runs(rows, number)
        count = int(start[-1])
        require_memory(count * 8, f"a tree cover of {count:,} intervals", USE_AUTO)
        intervals = np.empty((count, 2), np.int32)
        _list_runs(rows, intervals.reshape(-1))
        return cls(number, start, intervals)

    def query(self, sources: Vertices, targets: Vertices) -> Flags:
        return _query(self, sources, targets)

    def is_sound(self, size: int) -> bool:
        count = self.intervals.size // 2
        return (
            has_layout(self.number, np.int32, size)
            and has_layout(self.intervals, np.int32, count, 2)
            and is_offsets(self.start, size, count)
        )

    def interval_count(self) -> int:
        return len(self.intervals)
