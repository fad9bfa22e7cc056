"""Joining paths into chains (Kritikakis 2021, section 3.1)."""

import numpy as np

from dilworth.chains.links import reverse_links
from dilworth.graph.dag import Dag
from dilworth.support.arrays import NONE, Offsets, Vertices
from dilworth.support.jit import inline, kernel


@inline
def new_lookup(dag: Dag) -> tuple[Offsets, Vertices, Vertices]:
    """What `reverse_lookup` carries from one search to the next."""
    size = len(dag.in_start) - 1
    return dag.in_start[:-1].copy(), np.arange(size, dtype=np.int32), np.empty(size, np.int32)


@kernel
def reverse_lookup(
    dag: Dag, links: Vertices, head: int, lookup: tuple[Offsets, Vertices, Vertices]
) -> int:
    """The first chain tail that a depth-first search over predecessors meets, or NONE.

    A vertex that has stopped being a tail never becomes one again. So each vertex keeps a cursor
    past the predecessors that lead to no tail, which removes the paper's set R for good. Only the
    path P is walked again, and `shortcut` lets the next search skip half of it, to the same result.
    """
    in_start, predecessors = dag.in_start, dag.predecessors
    cursor, shortcut, path = lookup
    path[0] = head
    depth = 0
    while depth >= 0:
        u = path[depth]
        if cursor[u] == in_start[u + 1]:
            depth -= 1
            continue
        step = shortcut[u]
        if step == u or cursor[step] == in_start[step + 1]:
            step = predecessors[cursor[u]]
            if links[step] == NONE:
                for at in range(depth):
                    shortcut[path[at]] = path[(at + depth + 1) // 2]
                return step
            if cursor[step] == in_start[step + 1]:
                cursor[u] += 1
                continue
        depth += 1
        path[depth] = step
    return NONE


@kernel
def concatenate(dag: Dag, paths: Vertices) -> Vertices:
    """Algorithm 3: hang each path on a chain whose tail reaches it. O(|E| + c·l)."""
    links = paths.copy()
    previous = reverse_links(paths)
    lookup = new_lookup(dag)
    for head in range(len(links)):
        if previous[head] == NONE:
            tail = reverse_lookup(dag, links, head, lookup)
            if tail != NONE:
                links[tail] = head
    return links
