"""The closure itself as an index: |V|²/16 bytes, and one bit read a query."""

from typing import NamedTuple

import numpy as np

from dilworth.closure.bitset import triangle_closure, triangle_rows
from dilworth.graph.dag import Dag
from dilworth.reach.scheme import has_layout
from dilworth.support.arrays import Flags, Offsets, Vertices, Words
from dilworth.support.bits import bit
from dilworth.support.jit import inline, kernel


@inline
def bitset_reaches(index: "BitsetIndex", u: int, v: int) -> bool:
    # With v before u this reads u's own bit, which is never set. That spares a branch.
    later = max(u, v)
    return (index.bits[index.row_start[u] + (later >> 6)] & bit(later) != 0) | (u == v)


@kernel
def _query(index: "BitsetIndex", sources: Vertices, targets: Vertices) -> Flags:
    answers = np.empty(len(sources), np.bool_)
    for at in range(len(sources)):
        answers[at] = bitset_reaches(index, sources[at], targets[at])
    return answers


class BitsetIndex(NamedTuple):
    """The arrays of `triangle_closure`."""

    row_start: Offsets
    bits: Words

    @classmethod
    def build(cls, dag: Dag) -> "BitsetIndex":
        return cls(*triangle_closure(dag, "use method='auto' or 'bfl'")[:2])

    def query(self, sources: Vertices, targets: Vertices) -> Flags:
        return _query(self, sources, targets)

    def is_sound(self, size: int) -> bool:
        row_start, total = triangle_rows(size)
        return (
            has_layout(self.bits, np.uint64, total)
            and has_layout(self.row_start, np.int64, size)
            and np.array_equal(self.row_start, row_start)
        )
