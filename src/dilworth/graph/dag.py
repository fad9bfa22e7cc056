"""The representation that every algorithm works on, and how it is built in O(|V| + |E|)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dilworth.support.arrays import Flags, Offsets, Vertices
from dilworth.support.jit import kernel


class Dag(NamedTuple):
    """A DAG as two CSR arrays, with no repeated edge and no self-loop.

    Vertices are numbered by topological rank, so ``u < v`` on every edge. The successors of ``u``
    are ``successors[out_start[u]:out_start[u + 1]]``, and likewise its predecessors. Both lists
    run nearest first: successors ascend and predecessors descend.

    An edge is known by its position in ``successors``. ``origin`` gives, for each edge, the first
    row of the input that named it.
    """

    out_start: Offsets
    successors: Vertices
    in_start: Offsets
    predecessors: Vertices
    origin: NDArray[np.int32]

    @property
    def vertex_count(self) -> int:
        return len(self.out_start) - 1

    @property
    def edge_count(self) -> int:
        return len(self.successors)

    def tails(self) -> Vertices:
        """The vertex that each edge leaves."""
        return np.repeat(np.arange(self.vertex_count, dtype=np.int32), np.diff(self.out_start))

    def subgraph(self, keep: Flags) -> "Dag":
        """The same vertices with only the flagged edges."""
        out_start, successors, origin = select_edges(self, keep)
        in_start, predecessors = _reverse(out_start, successors)
        return Dag(out_start, successors, in_start, predecessors, origin)


class Adjacency(NamedTuple):
    """The rows of an edge list grouped by tail, in input order, without the self-loops."""

    start: Offsets
    heads: Vertices
    rows: NDArray[np.int32]


@kernel
def group_starts(size: int, keys: Vertices) -> Offsets:
    """Where each key's group starts once `keys` is sorted: the first half of a counting sort."""
    start = np.zeros(size + 1, np.int64)
    for key in keys:
        start[key + 1] += 1
    for key in range(size):
        start[key + 1] += start[key]
    return start


@kernel
def _group_by_tail(size: int, tails: Vertices, heads: Vertices) -> tuple:
    start = np.zeros(size + 2, np.int64)
    for row in range(len(tails)):
        start[tails[row] + 2] += tails[row] != heads[row]
    for u in range(size):
        start[u + 2] += start[u + 1]
    grouped = np.empty(start[-1], np.int32)
    rows = np.empty(start[-1], np.int32)
    for row in range(len(tails)):
        u = tails[row]
        if u != heads[row]:
            slot = start[u + 1]
            start[u + 1] = slot + 1
            grouped[slot] = heads[row]
            rows[slot] = row
    return start[:-1], grouped, rows


def adjacency(size: int, tails: Vertices, heads: Vertices) -> Adjacency:
    return Adjacency(*_group_by_tail(size, tails, heads))


@kernel
def kahn_order(graph: Adjacency) -> Vertices:
    """Kahn's algorithm with a FIFO queue. The order comes out short if there is a cycle."""
    start, heads, _ = graph
    size = len(start) - 1
    waiting = np.zeros(size, np.int32)
    for v in heads:
        waiting[v] += 1
    order = np.empty(size, np.int32)
    count = 0
    for u in range(size):
        if waiting[u] == 0:
            order[count] = u
            count += 1
    done = 0
    while done < count:
        u = order[done]
        done += 1
        for edge in range(start[u], start[u + 1]):
            v = heads[edge]
            waiting[v] -= 1
            if waiting[v] == 0:
                order[count] = v
                count += 1
    return order[:count]


@kernel
def _ranked_predecessors(graph: Adjacency, order: Vertices, rank: Vertices) -> tuple:
    start, heads, rows = graph
    size = len(order)
    ranked_heads = np.empty_like(heads)
    in_start = np.zeros(size + 2, np.int64)
    last_tail = np.full(size, -1, np.int32)
    for tail in range(size):
        for edge in range(start[tail], start[tail + 1]):
            v = rank[heads[edge]]
            if last_tail[v] == tail:  # a repeat
                ranked_heads[edge] = -1
            else:
                last_tail[v] = tail
                ranked_heads[edge] = v
                in_start[v + 2] += 1
    for v in range(size):
        in_start[v + 2] += in_start[v + 1]
    predecessors = np.empty(in_start[-1], np.int32)
    in_rows = np.empty(in_start[-1], np.int32)
    for u in range(size - 1, -1, -1):
        for edge in range(start[order[u]], start[order[u] + 1]):
            v = ranked_heads[edge]
            if v >= 0:
                slot = in_start[v + 1]
                in_start[v + 1] = slot + 1
                predecessors[slot] = u
                in_rows[slot] = rows[edge]
    return in_start[:-1], predecessors, in_rows


@kernel
def sort_adjacency(in_start: Offsets, predecessors: Vertices, payload: Vertices) -> tuple:
    """Kritikakis, Algorithm 6: successor lists in ascending rank, with no comparison made.

    `payload` has a value for each entry of `predecessors`, which moves with its edge.
    """
    size = len(in_start) - 1
    out_start = group_starts(size, predecessors)
    free = out_start.copy()
    successors = np.empty_like(predecessors)
    moved = np.empty_like(payload)
    for v in range(size):
        for entry in range(in_start[v], in_start[v + 1]):
            u = predecessors[entry]
            successors[free[u]] = v
            moved[free[u]] = payload[entry]
            free[u] += 1
    return out_start, successors, moved


@kernel
def _reverse(out_start: Offsets, successors: Vertices) -> tuple:
    size = len(out_start) - 1
    in_start = group_starts(size, successors)
    free = in_start.copy()
    predecessors = np.empty_like(successors)
    for u in range(size - 1, -1, -1):
        for edge in range(out_start[u], out_start[u + 1]):
            v = successors[edge]
            predecessors[free[v]] = u
            free[v] += 1
    return in_start, predecessors


@kernel
def select_edges(dag: Dag, keep: Flags) -> tuple:
    """The `out_start`, `successors` and `origin` of the flagged edges."""
    count = np.count_nonzero(keep)
    out_start = np.zeros_like(dag.out_start)
    successors = np.empty(count + 1, np.int32)  # the spare entry lets the loop go without a branch
    origin = np.empty(count + 1, np.int32)
    kept = 0
    for u in range(len(out_start) - 1):
        for edge in range(dag.out_start[u], dag.out_start[u + 1]):
            successors[kept] = dag.successors[edge]
            origin[kept] = dag.origin[edge]
            kept += keep[edge]
        out_start[u + 1] = kept
    return out_start, successors[:count], origin[:count]


def renumber(graph: Adjacency, order: Vertices) -> tuple[Dag, Vertices]:
    """The DAG numbered by a topological `order`, and the rank of each input vertex."""
    rank = np.empty_like(order)
    rank[order] = np.arange(len(order), dtype=np.int32)
    in_start, predecessors, in_rows = _ranked_predecessors(graph, order, rank)
    out_start, successors, origin = sort_adjacency(in_start, predecessors, in_rows)
    return Dag(out_start, successors, in_start, predecessors, origin), rank


@kernel
def depths(dag: Dag) -> Vertices:
    """For each vertex, the number of edges on the longest path that ends there."""
    depth = np.zeros(len(dag.in_start) - 1, np.int32)
    for v in range(len(depth)):
        deepest = -1
        for entry in range(dag.in_start[v], dag.in_start[v + 1]):
            deepest = max(deepest, depth[dag.predecessors[entry]])
        depth[v] = deepest + 1
    return depth
