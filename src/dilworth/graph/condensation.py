"""Any directed graph as the DAG of its strongly connected components."""

from typing import Any, NamedTuple

import numpy as np

from dilworth.graph.dag import Dag, adjacency, kahn_order, renumber
from dilworth.support.arrays import Vertices


class Condensation(NamedTuple):
    """`rank` sends each input vertex to its vertex of `dag`; those on a cycle share one."""

    dag: Dag
    rank: Vertices

    @property
    def has_cycle(self) -> bool:
        return self.dag.vertex_count < len(self.rank)


def _matrix(size: int, tails: Vertices, heads: Vertices) -> Any:
    from scipy.sparse import csr_array  # slow to load, and only cycles need it

    return csr_array((np.ones(len(tails), np.bool_), (tails, heads)), shape=(size, size))


def condense(size: int, tails: Vertices, heads: Vertices) -> Condensation:
    """Number the components by Kahn's order, in O(|V| + |E|)."""
    graph = adjacency(size, tails, heads)
    order = kahn_order(graph)
    if len(order) == size:
        return Condensation(*renumber(graph, order))

    from scipy.sparse.csgraph import connected_components

    count, component = connected_components(_matrix(size, tails, heads), connection="strong")
    component = component.astype(np.int32)
    graph = adjacency(count, component[tails], component[heads])
    dag, rank = renumber(graph, kahn_order(graph))
    return Condensation(dag, rank[component])


def find_cycle(rank: Vertices, tails: Vertices, heads: Vertices) -> list[int]:
    """A shortest cycle through the first edge that lies on any."""
    from scipy.sparse.csgraph import breadth_first_order

    row = np.argmax((rank[tails] == rank[heads]) & (tails != heads))
    tail, head = int(tails[row]), int(heads[row])
    _, parent = breadth_first_order(_matrix(len(rank), tails, heads), head)
    backwards = [tail]
    while backwards[-1] != head:
        backwards.append(int(parent[backwards[-1]]))
    return [tail, *backwards[:0:-1]]
