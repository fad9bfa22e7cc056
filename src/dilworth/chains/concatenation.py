"""Joining paths into chains (Kritikakis 2021, section 3.1)."""

import numpy as np
from numpy.typing import NDArray

from dilworth.chains.links import reverse_links
from dilworth.graph.dag import Dag
from dilworth.support.arrays import NONE, Vertices
from dilworth.support.jit import inline, kernel, subroutine

Lookup = tuple[NDArray[np.uint32], ...]


@inline
def new_lookup(dag: Dag, nearest: int) -> Lookup:
    """What `reverse_lookup` carries between searches over so many predecessors a vertex."""
    size = len(dag.in_start) - 1
    cursor, end, shortcut, path = np.empty((4, size), np.uint32)
    for v in range(size):
        cursor[v], end[v] = dag.in_start[v], min(dag.in_start[v + 1], dag.in_start[v] + nearest)
        shortcut[v] = v
    return cursor, end, shortcut, path


@subroutine
def reverse_lookup(predecessors: Vertices, links: Vertices, head: int, lookup: Lookup) -> int:
    """The first chain tail that a depth-first search over predecessors meets, or NONE.

    A vertex that has stopped being a tail never becomes one again. So each vertex keeps a cursor
    past the predecessors that lead to no tail, which removes the paper's set R for good. Only the
    path P is walked again, and `shortcut` lets the next search skip half of it, to the same result.
    """
    cursor, end, shortcut, path = lookup
    path[0] = head
    depth = 0
    while depth >= 0:
        u = path[depth]
        if cursor[u] == end[u]:
            depth -= 1
            continue
        step = shortcut[u]
        if step == u or cursor[step] == end[step]:
            step = np.uint32(predecessors[cursor[u]])
            if links[step] == NONE:
                for at in range(depth):
                    shortcut[path[at]] = path[(at + depth + 1) // 2]
                return np.int32(step)  # type: ignore[return-value]
            if cursor[step] == end[step]:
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
    lookup = new_lookup(dag, len(links))
    for head in range(len(links)):
        if previous[head] == NONE:
            tail = reverse_lookup(dag.predecessors, links, head, lookup)
            if tail != NONE:
                links[tail] = head
    return links
