"""buTR (Zhou et al. 2017), reconstructed from descriptions of it in other papers."""

import numpy as np

from dilworth.graph.dag import Dag
from dilworth.support.arrays import NONE, Flags, Vertices
from dilworth.support.jit import kernel


@kernel
def _spanning_tree(dag: Dag) -> tuple[Vertices, Vertices, Vertices]:
    """Hang each vertex under its successor of most descendants, and the sinks under vertex |V|.

    Descendants are estimated as the sum over the successors, capped by the vertices of higher rank.
    """
    size = len(dag.out_start) - 1
    estimate = np.zeros(size + 1, np.int64)
    parent = np.full(size + 1, NONE, np.int32)
    first_child = np.full(size + 1, NONE, np.int32)
    next_sibling = np.full(size + 1, NONE, np.int32)
    for u in range(size - 1, -1, -1):
        best, total = size, 1
        for v in dag.successors[dag.out_start[u] : dag.out_start[u + 1]]:
            total += estimate[v]
            if estimate[v] > estimate[best]:
                best = v
        estimate[u] = min(total, size - u)
        parent[u] = best
        next_sibling[u] = first_child[best]
        first_child[best] = u
    return parent, first_child, next_sibling


@kernel
def butr_with_visits(dag: Dag) -> tuple[Flags, int]:
    """Walk the tree with the current vertex's descendants marked, so only new ones are visited."""
    out_start, successors = dag.out_start, dag.successors
    root = len(out_start) - 1
    parent, next_child, next_sibling = _spanning_tree(dag)
    keep = np.ones(len(successors), np.bool_)
    marked = np.zeros(root, np.bool_)
    trail = np.empty(root, np.int32)  # the marked vertices, oldest first
    trail_before = np.zeros(root + 1, np.int32)
    length = visits = 0
    u = root
    while u != NONE:
        child = next_child[u]
        if child == NONE:
            for at in range(trail_before[u], length):
                marked[trail[at]] = False
            length = trail_before[u]
            u = parent[u]
            continue
        next_child[u] = next_sibling[child]
        u = child
        trail_before[u] = length
        # Successors ascend, so one that another reaches is marked by the time its turn comes.
        for edge in range(out_start[u], out_start[u + 1]):
            v = successors[edge]
            if marked[v]:
                keep[edge] = False
                continue
            marked[v] = True
            trail[length] = v
            length += 1
            done = length if v == parent[u] else length - 1  # the parent's descendants are marked
            while done < length:
                x = trail[done]
                done += 1
                for y in successors[out_start[x] : out_start[x + 1]]:
                    if not marked[y]:
                        marked[y] = True
                        trail[length] = y
                        length += 1
        visits += length - trail_before[u]
    return keep, visits


def butr(dag: Dag) -> Flags:
    return butr_with_visits(dag)[0]
