"""A graph exactly as it was given: the private contents of a `Graph`."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dilworth.graph.attributes import Attributes
from dilworth.graph.condensation import Condensation, condense, find_cycle
from dilworth.graph.labels import Labels
from dilworth.support.arrays import Flags, Integers, Vertices
from dilworth.support.errors import CycleError, LimitError
from dilworth.support.jit import kernel

MAX_SIZE = 2**31 - 1
"""The most vertices, and the most rows, that 32-bit numbers can tell apart."""


@kernel
def _flag_rows(origin: Vertices, keep: Flags, flagged: Flags) -> None:
    for edge in range(len(origin)):
        flagged[origin[edge]] = keep[edge]


def _pair_keys(tails: Vertices, heads: Vertices) -> Integers:
    return tails.astype(np.int64) << 32 | heads


@dataclass(frozen=True, eq=False)
class EdgeList:
    """Labelled vertices, and one row for each edge as given: repeats, loops and cycles too."""

    labels: Labels
    tails: Vertices
    heads: Vertices
    attributes: Attributes = field(default_factory=Attributes)

    def __post_init__(self) -> None:
        if max(len(self.labels), len(self.tails)) > MAX_SIZE:
            raise LimitError(f"a graph can have at most {MAX_SIZE:,} vertices and as many edges")

    @cached_property
    def condensation(self) -> Condensation:
        return condense(len(self.labels), self.tails, self.heads)

    def acyclic(self, condense: bool = False) -> Condensation:
        """The condensation. Raises `CycleError` if there is a cycle, unless `condense`."""
        if self.condensation.has_cycle and not condense:
            cycle = find_cycle(self.condensation.rank, self.tails, self.heads)
            raise CycleError(self.labels.take(np.array(cycle)))
        return self.condensation

    def _first_of_each(self, rows: Integers) -> Integers:
        pairs = _pair_keys(self.tails[rows], self.heads[rows])
        return rows[np.unique(pairs, return_index=True)[1]]

    @cached_property
    def edge_rows(self) -> Integers:
        """The first row of each edge, in input order. A self-loop is not an edge."""
        if self.condensation.has_cycle:
            return np.sort(self._first_of_each(np.flatnonzero(self.tails != self.heads)))
        return np.sort(self.condensation.dag.origin).astype(np.int64)

    def surviving_rows(self, keep: Flags) -> Integers:
        """The rows that are left when the condensation keeps only the flagged edges.

        These are the first row of each flagged edge, of each self-loop, and of each edge that
        lies inside a component.
        """
        dag, rank = self.condensation
        flagged = np.zeros(len(self.tails), np.bool_)
        _flag_rows(dag.origin, keep, flagged)
        if dag.edge_count < len(self.tails):
            inside = np.flatnonzero(rank[self.tails] == rank[self.heads])
            flagged[self._first_of_each(inside)] = True
        return np.flatnonzero(flagged)

    def select(self, rows: NDArray[np.integer]) -> "EdgeList":
        """The same vertices with only these rows."""
        attributes = self.attributes.select(rows)
        return EdgeList(self.labels, self.tails[rows], self.heads[rows], attributes)

    def absent(self, tails: Vertices, heads: Vertices) -> tuple[Vertices, Vertices]:
        """Those of the given edges that no row has."""
        present = np.append(np.sort(_pair_keys(self.tails, self.heads)), -1)
        wanted = _pair_keys(tails, heads)
        fresh = present[np.searchsorted(present[:-1], wanted)] != wanted
        return tails[fresh], heads[fresh]

    def extended(self, tails: Vertices, heads: Vertices) -> "EdgeList":
        """The same graph with more rows, which have no attributes."""
        attributes = self.attributes.extended(len(tails))
        tails, heads = np.append(self.tails, tails), np.append(self.heads, heads)
        return EdgeList(self.labels, tails, heads, attributes)
